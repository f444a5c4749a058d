/* Seeded random numbers for property tests: the same on every machine. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* A linear congruential step with Knuth's MMIX constants; only the high bits are used. */
static inline uint32_t random_below(Random *random, uint32_t bound) {
    random->state = random->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((random->state >> 32) * bound >> 32);
}

static inline Random random_seeded(uint64_t seed) {
    Random random = {seed * 0x9E3779B97F4A7C15U};
    random_below(&random, 1);
    return random;
}

static inline bool random_percent(Random *random, uint32_t percent) {
    return random_below(random, 100) < percent;
}
