/* Sixteen bytes at a time, in the compiler's portable vectors. A true lane holds -1. */
#pragma once

#include <stdint.h>
#include <string.h>

#define LANE_COUNT ((size_t)16)
/* How many comparisons a lane can count before it must be summed. */
#define LANE_ROUNDS 127

typedef int8_t Lanes __attribute__((vector_size(16)));

static inline Lanes lanes_load(const char *bytes) {
    Lanes lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return lanes;
}

static inline size_t lanes_sum(Lanes lanes) {
    size_t sum = 0;
    for (size_t i = 0; i < LANE_COUNT; i++) {
        sum += (uint8_t)lanes[i];
    }
    return sum;
}
