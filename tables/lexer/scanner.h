/* The lexer's fast path: one table look-up for each byte, and vector scans over runs. It answers
 * only where the longest match is one token that the rules rank first. */
#pragma once

#include "core/base/cpu.h"
#include "tables/lexer/lexer.h"

#if HAVE_AVX2
#include <immintrin.h>
#endif

/* A table entry is the offset of the next state's 256 entries, or has one of these flags. */
enum {
    SCAN_STOP = 1,    /* the token ends before this byte, and the upper 24 bits are the token */
    SCAN_RUN = 2,     /* the state loops */
    SCAN_UNKNOWN = 4, /* not worked out, or up to the code point */
    SCAN_UNSURE = 8,  /* the plain path must decide */
    SCAN_FLAGS = 15,
    SCAN_SHIFT = 8
};

/* The bytes on which a state loops. ASCII byte b does if bit b / 16 of nibbles[b % 16] is set. */
typedef struct {
    uint8_t nibbles[16];
    uint32_t beyond; /* all ones if every other byte loops too */
    uint32_t known;
    uint64_t padding;
} RunSet;

typedef struct {
    Lexer *lexer;
    IndexVec entries;
    VEC(RunSet) runs;
} Scanner;

Scanner scanner_new(Lexer *lexer);
/* Gives rows to the states that the lexer has gained. Call it before scanning from a new start. */
void scanner_catch_up(Scanner *scanner);
/* The entry for the character at `at`, in place of SCAN_UNKNOWN. The table may move. */
uint32_t scanner_work_out(Scanner *scanner, uint32_t state, const uint8_t *at);

typedef const uint8_t *RunSkipper(const RunSet *run, const uint8_t *at, const uint8_t *end);

static inline const uint8_t *skip_run_portable(const RunSet *run, const uint8_t *at,
                                               const uint8_t *end) {
    while (at < end &&
           (*at < 0x80 ? (uint32_t)run->nibbles[*at % 16] >> *at / 16 : run->beyond) & 1) {
        at++;
    }
    return at;
}

#if HAVE_AVX2
/* A shuffle gives 0 for a byte whose top bit is set. The last bytes of a text are left over. */
TARGET_AVX2 static inline const uint8_t *skip_run_avx2(const RunSet *run, const uint8_t *at,
                                                       const uint8_t *end) {
    __m256i nibbles = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)run->nibbles));
    __m256i bits = _mm256_set1_epi64x((int64_t)0x8040201008040201U);
    while (LIKELY(end - at >= 32)) {
        __m256i bytes = _mm256_loadu_si256((const __m256i *)at);
        __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
        __m256i hits =
            _mm256_and_si256(_mm256_shuffle_epi8(nibbles, bytes), _mm256_shuffle_epi8(bits, high));
        uint32_t stops =
            (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(hits, _mm256_setzero_si256())) &
            ~((uint32_t)_mm256_movemask_epi8(bytes) & run->beyond);
        if (LIKELY(stops)) {
            return at + __builtin_ctz(stops);
        }
        at += 32;
    }
    return at;
}
#endif

/* Moves `*cursor` past one token and gives it, or gives NONE. A token that touches `end` may go
 * on, and is left to the plain path. */
ALWAYS_INLINE Token scanner_next(Scanner *scanner, DfaState start, const uint8_t **cursor,
                                 const uint8_t *end, RunSkipper *skip_run) {
    const uint32_t *entries = scanner->entries.items;
    const uint8_t *at = *cursor;
    size_t state = (size_t)start << SCAN_SHIFT;
    while (LIKELY(at < end)) {
        uint32_t entry = entries[state + *at];
        if (!(entry & SCAN_FLAGS)) {
            state = entry;
            at++;
        } else if (LIKELY(entry & SCAN_STOP)) {
            *cursor = at;
            return entry >> SCAN_SHIFT;
        } else if (LIKELY(entry & SCAN_RUN)) {
            at = skip_run(&scanner->runs.items[state >> SCAN_SHIFT], at + 1, end);
        } else {
            entry = entry & SCAN_UNSURE ? entry : scanner_work_out(scanner, (uint32_t)state, at);
            entries = scanner->entries.items;
            if (entry & (SCAN_UNSURE | SCAN_STOP)) {
                *cursor = at;
                return entry & SCAN_STOP ? entry >> SCAN_SHIFT : NONE;
            }
            state = entry & ~(uint32_t)SCAN_FLAGS;
            at++;
        }
    }
    return NONE;
}
