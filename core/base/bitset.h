/* Sets of small numbers as arrays of 64-bit words. */
#pragma once

#include "core/base/pool.h"

static inline size_t bitset_words(size_t bits) {
    return (bits + 63) / 64;
}

static inline uint64_t *bitset_new(Pool *pool, size_t bits) {
    return POOL_ARRAY(pool, uint64_t, bitset_words(bits));
}

/* Without the processor's own instruction, the builtin is a slower call. */
static inline uint32_t count_bits(uint32_t word) {
    word -= word >> 1 & 0x55555555;
    word = (word & 0x33333333) + (word >> 2 & 0x33333333);
    return ((word + (word >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
}

static inline bool bitset_has(const uint64_t *set, size_t bit) {
    return (set[bit / 64] >> (bit % 64)) & 1;
}

static inline void bitset_add(uint64_t *set, size_t bit) {
    set[bit / 64] |= (uint64_t)1 << (bit % 64);
}

static inline void bitset_remove(uint64_t *set, size_t bit) {
    set[bit / 64] &= ~((uint64_t)1 << (bit % 64));
}

/* Whether `into` grew. */
static inline bool bitset_unite(uint64_t *into, const uint64_t *from, size_t words) {
    uint64_t gained = 0;
    for (size_t i = 0; i < words; i++) {
        gained |= from[i] & ~into[i];
        into[i] |= from[i];
    }
    return gained != 0;
}

static inline bool bitset_meets(const uint64_t *a, const uint64_t *b, size_t words) {
    for (size_t i = 0; i < words; i++) {
        if (a[i] & b[i]) {
            return true;
        }
    }
    return false;
}

/* The least member that is at least `from`, or NONE. */
static inline uint32_t bitset_next(const uint64_t *set, size_t words, size_t from) {
    uint64_t mask = UINT64_MAX << (from % 64);
    for (size_t i = from / 64; i < words; i++, mask = UINT64_MAX) {
        if (set[i] & mask) {
            return (uint32_t)(i * 64 + (size_t)__builtin_ctzll(set[i] & mask));
        }
    }
    return NONE;
}

#define BITSET_EACH(member, set, words)                                                            \
    for (uint32_t member = bitset_next(set, words, 0); (member) != NONE;                           \
         (member) = bitset_next(set, words, (size_t)(member) + 1))

/* Sets of one size, side by side. */
typedef struct {
    uint64_t *bits;
    size_t words;
} BitMatrix;

static inline BitMatrix bitmatrix_new(Pool *pool, size_t rows, size_t bits) {
    size_t words = bitset_words(bits);
    return (BitMatrix){pool_alloc(pool, rows, words * sizeof(uint64_t)), words};
}

static inline uint64_t *bitmatrix_row(BitMatrix matrix, size_t row) {
    return matrix.bits + row * matrix.words;
}
