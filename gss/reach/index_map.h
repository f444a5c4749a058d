/* A map from indices to non-zero numbers: a hash table while it is sparse, and then an array. So
 * its cost follows its entries, however large the range of keys. A zeroed one is empty. */
#pragma once

#include "core/base/bitset.h"
#include "core/base/hash.h"
#include "core/base/pool.h"

/* Which of 32 keys have values, and how many lower keys do. */
typedef struct {
    uint32_t keys, before;
} PackedGroup;

typedef struct {
    uint32_t *slots; /* an array of values; or pairs of a key plus one and a value */
    uint32_t capacity;
    uint32_t count; /* kept only in a hash table */
    uint32_t range; /* keys are below it */
    bool dense;
    /* Beside a hash table, the entries that index_map_pack found: their values, by key. */
    PackedGroup *groups;
    uint32_t *packed;
} IndexMap;

/* Widens the range of keys, and prepares for about `expected` entries. */
void index_map_reserve(Pool *pool, IndexMap *map, uint32_t range, uint32_t expected);
/* Stores the entries of an array without its gaps. The range cannot be widened after that. */
void index_map_pack(Pool *pool, IndexMap *map);
void index_map_release(Pool *pool, IndexMap *map);

/* The key's pair in a hash table, or the free one where it belongs. */
static inline uint32_t *index_map_probe(const IndexMap *map, uint32_t key) {
    size_t mask = map->capacity - 1;
    for (size_t at = hash_word(key) & mask;; at = (at + 1) & mask) {
        uint32_t *pair = map->slots + 2 * at;
        if (pair[0] == key + 1 || pair[0] == 0) {
            return pair;
        }
    }
}

/* NULL unless the key is among the packed ones. */
static inline uint32_t *index_map_packed_at(const IndexMap *map, uint32_t key) {
    uint32_t bit = (uint32_t)1 << key % 32;
    if (!map->groups || !(map->groups[key / 32].keys & bit)) {
        return NULL;
    }
    PackedGroup group = map->groups[key / 32];
    return &map->packed[group.before + count_bits(group.keys & (bit - 1))];
}

/* 0 if the key is absent. */
static inline uint32_t index_map_get(const IndexMap *map, uint32_t key) {
    if (map->dense) {
        return map->slots[key];
    }
    const uint32_t *packed = index_map_packed_at(map, key);
    return packed ? *packed : map->count ? index_map_probe(map, key)[1] : 0;
}

uint32_t *index_map_hashed_at(Pool *pool, IndexMap *map, uint32_t key);

/* The key's value, added as 0 if it was absent. The pointer lasts until the next addition. */
static inline uint32_t *index_map_at(Pool *pool, IndexMap *map, uint32_t key) {
    return map->dense ? &map->slots[key] : index_map_hashed_at(pool, map, key);
}
