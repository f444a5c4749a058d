/* Finds the name that a misspelt one most likely means. */
#pragma once

#include "core/base/pool.h"

/* Insertions, deletions, replacements and swaps of neighbours, over code points, with the case of
 * ASCII letters ignored. Only the first 64 code points of a name are compared one by one. */
uint32_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length);

/* Offer it each candidate in turn; the first of the nearest wins. */
typedef struct {
    const char *name;
    size_t length;
    uint32_t id; /* of the nearest so far, or NONE */
    uint32_t distance;
} Nearest;

static inline Nearest nearest_to(const char *name, size_t length) {
    return (Nearest){name, length, NONE, NONE};
}

void nearest_offer(Nearest *nearest, const char *candidate, size_t length, uint32_t id);
