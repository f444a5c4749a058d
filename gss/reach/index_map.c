/* Growing an index map, turning it into an array, and packing that. */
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
    if (grown.dense) {
        for (uint32_t key = 0; map->groups && key < map->range; key++) {
            const uint32_t *packed = index_map_packed_at(map, key);
            grown.slots[key] = packed ? *packed : grown.slots[key];
        }
        index_map_release(pool, map);
    } else {
        grown.groups = map->groups;
        grown.packed = map->packed;
        pool_release(pool, map->slots);
    }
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

void index_map_pack(Pool *pool, IndexMap *map) {
    uint32_t count = 0;
    for (uint32_t key = 0; map->dense && key < map->range; key++) {
        count += map->slots[key] != 0;
    }
    if (!map->dense || count > map->range - map->range / 4) {
        return;
    }
    IndexMap packed = {.range = map->range};
    packed.groups = POOL_ARRAY(pool, PackedGroup, map->range / 32 + 1);
    packed.packed = pool_resize(pool, NULL, (size_t)count + 1, sizeof(uint32_t));
    const uint32_t *values = map->slots;
    count = 0;
    for (size_t first = 0; first < map->range; first += 32) {
        PackedGroup group = {0, count};
        for (uint32_t i = 0, end = (uint32_t)MIN(32, map->range - first); i < end; i++) {
            uint32_t value = packed.packed[count] = values[first + i];
            group.keys |= (uint32_t)(value != 0) << i;
            count += value != 0;
        }
        packed.groups[first / 32] = group;
    }
    index_map_release(pool, map);
    *map = packed;
}

void index_map_release(Pool *pool, IndexMap *map) {
    pool_release(pool, map->groups);
    pool_release(pool, map->packed);
    pool_release(pool, map->slots);
    *map = (IndexMap){0};
}

uint32_t *index_map_hashed_at(Pool *pool, IndexMap *map, uint32_t key) {
    uint32_t *packed = index_map_packed_at(map, key);
    if (packed) {
        return packed;
    }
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
