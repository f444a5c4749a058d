/* Open addressing with linear probing, at most five eighths full. */
#include "core/base/map.h"

#include <string.h>

#include "core/base/call.h"
#include "core/base/hash.h"

/* The key's slot, or the free one where it belongs. */
static inline MapSlot *probe(const Map *map, uint64_t key) {
    size_t mask = map->capacity - 1;
    for (size_t at = hash_word(key) & mask;; at = (at + 1) & mask) {
        MapSlot *slot = &map->slots[at];
        if (slot->epoch != map->epoch || slot->key == key) {
            return slot;
        }
    }
}

static void grow(Pool *pool, Map *map) {
    if (map->capacity > UINT32_MAX / 2) {
        call_fail(pool->call, THICKET_LIMIT,
                  "a hash table would have 2^30 entries, which is the most that any can hold");
    }
    Map grown = {.count = map->count, .capacity = MAX(map->capacity * 2, 16), .epoch = 1};
    grown.slots = POOL_ARRAY(pool, MapSlot, grown.capacity);
    for (uint32_t i = 0; i < map->capacity; i++) {
        MapSlot slot = map->slots[i];
        if (slot.epoch == map->epoch) {
            *probe(&grown, slot.key) = (MapSlot){slot.key, slot.value, grown.epoch};
        }
    }
    pool_release(pool, map->slots);
    *map = grown;
}

uint32_t map_get(const Map *map, uint64_t key) {
    if (map->count == 0) {
        return NONE;
    }
    const MapSlot *slot = probe(map, key);
    return slot->epoch == map->epoch ? slot->value : NONE;
}

uint32_t *map_at(Pool *pool, Map *map, uint64_t key) {
    if (UNLIKELY(map->count >= map->capacity / 8 * 5)) {
        grow(pool, map);
    }
    MapSlot *slot = probe(map, key);
    if (slot->epoch != map->epoch) {
        *slot = (MapSlot){key, NONE, map->epoch};
        map->count++;
    }
    return &slot->value;
}

void map_clear(Map *map) {
    if (map->count == 0) {
        return;
    }
    map->count = 0;
    if (UNLIKELY(++map->epoch == 0)) {
        memset(map->slots, 0, map->capacity * sizeof *map->slots);
        map->epoch = 1;
    }
}
