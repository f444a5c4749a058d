/* Walks as shared concatenations, so that joining two takes constant time. */
#pragma once

#include "gss/paths/witness/witness.h"

typedef uint32_t Rope;
#define ROPE_EMPTY 0
/* Lengths stop growing here, far beyond any that can be spelt out. */
#define ROPE_LONGEST ((uint64_t)1 << 48)

/* Two ropes that are not empty; or, with length 1, a terminal and a position. */
typedef struct {
    uint64_t length;
    uint32_t left, right;
} Knot;

/* A polynomial in the steps, modulo 2^61 - 1: equal walks have equal values however they were
 * joined. `power` is the base to the walk's length. */
typedef struct {
    uint64_t value, power;
} Fingerprint;

typedef struct {
    Pool *pool;
    bool has_fingerprints;
    VEC(Knot) knots;
    VEC(Fingerprint) fingerprints;
    IndexVec stack;
    WalkSteps steps;
} Ropes;

Ropes ropes_new(Pool *pool, bool has_fingerprints);
/* Steps of equal `identity` count as the same. */
Rope ropes_step(Ropes *ropes, WalkStep step, uint64_t identity);
Rope ropes_join(Ropes *ropes, Rope left, Rope right);
Fingerprint ropes_joined_fingerprint(const Ropes *ropes, Rope left, Rope right);
WalkSteps ropes_spell(Ropes *ropes, Rope rope, bool backwards);

static inline uint64_t ropes_length(const Ropes *ropes, Rope rope) {
    return ropes->knots.items[rope].length;
}
