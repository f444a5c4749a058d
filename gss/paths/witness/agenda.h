/* A radix heap: a priority queue for keys that never fall below the last one taken. */
#pragma once

#include "core/base/vec.h"

/* A way to reach a goal: two ropes, which are joined only if it is taken. */
typedef struct {
    uint64_t time;
    uint32_t goal, left, right;
} Offer;

typedef struct {
    uint64_t now;
    VEC(Offer) buckets[65]; /* by the highest bit in which the time differs from now */
} Agenda;

static inline void agenda_add(Pool *pool, Agenda *agenda, Offer offer) {
    uint64_t difference = offer.time ^ agenda->now;
    int bucket = difference ? 64 - __builtin_clzll(difference) : 0;
    VEC_PUSH(pool, agenda->buckets[bucket], offer);
}

/* Moves on to the earliest offer, which is then the last of bucket 0. False if there is none. */
static inline bool agenda_advance(Pool *pool, Agenda *agenda) {
    size_t bucket = 0;
    while (bucket < COUNT_OF(agenda->buckets) && !agenda->buckets[bucket].count) {
        bucket++;
    }
    if (bucket == 0 || bucket == COUNT_OF(agenda->buckets)) {
        return bucket == 0;
    }
    const Offer *offers = agenda->buckets[bucket].items;
    uint32_t count = agenda->buckets[bucket].count;
    agenda->buckets[bucket].count = 0;
    agenda->now = UINT64_MAX;
    for (uint32_t i = 0; i < count; i++) {
        agenda->now = MIN(agenda->now, offers[i].time);
    }
    for (uint32_t i = 0; i < count; i++) {
        agenda_add(pool, agenda, offers[i]);
    }
    return true;
}
