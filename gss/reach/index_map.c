/* Growing an index map, and turning it into an array. */
#include "gss/reach/index_map.h"

#include <string.h>

/* A map becomes an array once it holds one key in so many. */
#define DENSE_SHARE 32
#define MIN_CAPACITY 8

static void make_room(Pool *pool, IndexMap *map, uint32_t expected) {
    IndexMap grown = {.range = map->range, .dense = expected >= map->range / DENSE_SHARE};
    if (grown.dense) {
        grown.capacity = map->range;
        grown.slots = POOL_ARRAY(pool, uint32_t, grown.capacity);
    } else {
        for (grown.capacity = MIN_CAPACITY; grown.capacity / 2 < expected;) {
            grown.capacity *= 2;
        }
        grown.slots = POOL_ARRAY(pool, uint32_t, 2 * (size_t)grown.capacity);
        grown.count = map->count;
    }
    for (size_t i = 0; i < map->capacity; i++) {
        const uint32_t *pair = map->slots + 2 * i;
        if (pair[0] && grown.dense) {
            grown.slots[pair[0] - 1] = pair[1];
        } else if (pair[0]) {
            memcpy(index_map_probe(&grown, pair[0] - 1), pair, 2 * sizeof *pair);
        }
    }
    pool_release(pool, map->slots);
    *map = grown;
}

void index_map_reserve(Pool *pool, IndexMap *map, uint32_t range, uint32_t expected) {
    map->range = MAX(map->range, range);
    if (!map->dense) {
        if (expected > map->capacity / 2) {
            make_room(pool, map, expected);
        }
    } else if (range > map->capacity) {
        uint32_t capacity = (uint32_t)MIN((uint64_t)range + range / 8, UINT32_MAX);
        map->slots = pool_resize(pool, map->slots, capacity, sizeof(uint32_t));
        memset(map->slots + map->capacity, 0, (capacity - map->capacity) * sizeof(uint32_t));
        map->capacity = capacity;
    }
}

void index_map_release(Pool *pool, IndexMap *map) {
    pool_release(pool, map->slots);
    *map = (IndexMap){0};
}

uint32_t *index_map_hashed_at(Pool *pool, IndexMap *map, uint32_t key) {
    if (UNLIKELY(map->count >= map->capacity / 2)) {
        make_room(pool, map, map->count + 1);
        if (map->dense) {
            return &map->slots[key];
        }
    }
    uint32_t *pair = index_map_probe(map, key);
    map->count += pair[0] == 0;
    pair[0] = key + 1;
    return &pair[1];
}
