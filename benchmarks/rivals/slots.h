/* The hash table of the rivals' inner loops: core/base/map.h, but inlined and with a cheaper hash.
 */
#pragma once

#include "core/base/map.h"

static inline MapSlot *slots_probe(const Map *map, uint64_t key) {
    uint32_t at = (uint32_t)((key ^ key >> 29) * 0x9E3779B97F4A7C15U >> 32);
    for (;; at++) {
        MapSlot *slot = &map->slots[at & (map->capacity - 1)];
        if (slot->epoch != map->epoch || slot->key == key) {
            return slot;
        }
    }
}

typedef struct {
    Map map;
} Slots;

void slots_grow(Pool *pool, Slots *slots);

/* The key's value, added as NONE if it was absent. The pointer lasts until the next addition. */
static inline uint32_t *slots_at(Pool *pool, Slots *slots, uint64_t key) {
    Map *map = &slots->map;
    if (UNLIKELY(map->count >= map->capacity / 4)) {
        slots_grow(pool, slots);
    }
    MapSlot *slot = slots_probe(map, key);
    if (slot->epoch != map->epoch) {
        *slot = (MapSlot){key, NONE, map->epoch};
        map->count++;
    }
    return &slot->value;
}

static inline void slots_clear(Slots *slots) {
    slots->map.count = 0;
    if (UNLIKELY(++slots->map.epoch == 0)) {
        *slots = (Slots){0};
    }
}
