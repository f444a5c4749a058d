/* Every hash is XXH3, inlined. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static inline uint64_t hash_bytes(const void *bytes, size_t length) {
    return XXH3_64bits(bytes, length);
}

static inline uint64_t hash_word(uint64_t word) {
    return XXH3_64bits(&word, sizeof word);
}
