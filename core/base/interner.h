/* Numbers distinct byte strings 0, 1, 2, ... in the order they come. A zeroed one is empty. */
#pragma once

#include "core/base/vec.h"

typedef struct {
    uint32_t start; /* in `words` */
    uint32_t length;
} InternedKey;

typedef struct {
    uint32_t hash;
    uint32_t id_plus_one;
} InternerSlot;

typedef struct {
    IndexVec words; /* each key is aligned to four bytes, and followed by a NUL */
    VEC(InternedKey) keys;
    InternerSlot *slots;
    uint32_t slot_count;
} Interner;

/* The key's number. It is new if it equals the count before the call. */
uint32_t interner_add(Pool *pool, Interner *interner, const void *key, size_t length);
/* NONE if the key is absent. */
uint32_t interner_find(const Interner *interner, const void *key, size_t length);

static inline uint32_t interner_count(const Interner *interner) {
    return interner->keys.count;
}

/* The pointer lasts until the next addition. */
static inline const void *interner_key(const Interner *interner, uint32_t id) {
    return interner->words.items + interner->keys.items[id].start;
}

/* In bytes. */
static inline uint32_t interner_length(const Interner *interner, uint32_t id) {
    return interner->keys.items[id].length;
}
