/* A hash map from 64-bit keys to indices. A zeroed one is empty. */
#pragma once

#include "core/base/pool.h"

typedef struct {
    uint64_t key;
    uint32_t value;
    uint32_t epoch; /* the slot is in use if this is the map's */
} MapSlot;

typedef struct {
    MapSlot *slots;
    uint32_t count, capacity, epoch;
} Map;

static inline uint64_t map_key(uint32_t high, uint32_t low) {
    return (uint64_t)high << 32 | low;
}

/* NONE if the key is absent. */
uint32_t map_get(const Map *map, uint64_t key);
/* The key's value, added as NONE if it was absent. The pointer lasts until the next addition. */
uint32_t *map_at(Pool *pool, Map *map, uint64_t key);
/* Takes constant time. */
void map_clear(Map *map);
