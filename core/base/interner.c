/* Keys packed in one array, found by open addressing. */
#include "core/base/interner.h"

#include <string.h>

#include "core/base/call.h"
#include "core/base/hash.h"

/* The key's slot, or the free one where it belongs. */
static InternerSlot *probe(const Interner *interner, const void *key, size_t length,
                           uint32_t hash) {
    uint32_t mask = interner->slot_count - 1;
    for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
        InternerSlot *slot = &interner->slots[at];
        uint32_t id = slot->id_plus_one - 1;
        if (id == NONE || (slot->hash == hash && interner_length(interner, id) == length &&
                           (length == 0 || memcmp(interner_key(interner, id), key, length) == 0))) {
            return slot;
        }
    }
}

static void grow(Pool *pool, Interner *interner) {
    if (interner->slot_count > UINT32_MAX / 2) {
        call_fail(pool->call, THICKET_LIMIT,
                  "a set would have 2^30 members, which is the most that any can hold");
    }
    uint32_t count = MAX(interner->slot_count * 2, 16);
    InternerSlot *slots = POOL_ARRAY(pool, InternerSlot, count);
    for (uint32_t i = 0; i < interner->slot_count; i++) {
        InternerSlot slot = interner->slots[i];
        if (slot.id_plus_one) {
            uint32_t at = slot.hash & (count - 1);
            while (slots[at].id_plus_one) {
                at = (at + 1) & (count - 1);
            }
            slots[at] = slot;
        }
    }
    pool_release(pool, interner->slots);
    interner->slots = slots;
    interner->slot_count = count;
}

static void store(Pool *pool, Interner *interner, const void *key, size_t length) {
    if (length >= NONE) {
        call_fail(pool->call, THICKET_LIMIT, "a name is 4 GiB long, which none can be");
    }
    size_t words = length / sizeof(uint32_t) + 1;
    VEC_RESERVE(pool, interner->words, words);
    uint32_t start = interner->words.count;
    interner->words.items[start + words - 1] = 0;
    if (length) {
        memcpy(interner->words.items + start, key, length);
    }
    VEC_PUSH(pool, interner->keys, (InternedKey){start, (uint32_t)length});
    interner->words.count += (uint32_t)words;
}

uint32_t interner_add(Pool *pool, Interner *interner, const void *key, size_t length) {
    if (interner->keys.count >= interner->slot_count / 2) {
        grow(pool, interner);
    }
    uint32_t hash = (uint32_t)hash_bytes(key, length);
    InternerSlot *slot = probe(interner, key, length, hash);
    if (!slot->id_plus_one) {
        store(pool, interner, key, length);
        *slot = (InternerSlot){hash, interner->keys.count};
    }
    return slot->id_plus_one - 1;
}

uint32_t interner_find(const Interner *interner, const void *key, size_t length) {
    if (interner->keys.count == 0) {
        return NONE;
    }
    return probe(interner, key, length, (uint32_t)hash_bytes(key, length))->id_plus_one - 1;
}
