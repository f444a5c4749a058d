/* Numbers the distinct origin sets of a slice. */
#include "gss/reach/sets.h"

#include <string.h>

#include "core/base/call.h"
#include "core/base/hash.h"

#define MIN_SLOTS 64

const Bitmap *sets_new_fixed(Pool *pool) {
    Bitmap *fixed = POOL_ARRAY(pool, Bitmap, FIRST_STORED_SET);
    for (uint32_t origin = 0; origin < SLICE_ORIGINS; origin++) {
        bitset_add(fixed[1 + origin].words, origin);
    }
    return fixed;
}

static void grow_slots(Pool *pool, SetTable *table) {
    if (table->stored.count >= SET_DRAFT / 4) {
        call_fail(pool->call, THICKET_LIMIT,
                  "a slice would have 2^29 origin sets, which is the most that any can hold");
    }
    uint32_t count = MIN_SLOTS;
    while (count / 2 <= table->stored.count) {
        count *= 2;
    }
    SetId *slots = POOL_ARRAY(pool, SetId, count);
    pool_release(pool, table->slots);
    table->slots = slots;
    table->slot_count = count;
    for (uint32_t i = 0; i < table->infos.count; i++) {
        uint32_t at = table->infos.items[i].hash & (count - 1);
        while (slots[at]) {
            at = (at + 1) & (count - 1);
        }
        slots[at] = FIRST_STORED_SET + i;
    }
}

static inline bool has_several(const Bitmap *bitmap) {
    uint64_t any = 0;
    uint64_t repeated = 0;
    for (size_t i = 0; i < SLICE_WORDS; i++) {
        repeated |= any & bitmap->words[i];
        any |= bitmap->words[i];
    }
    return repeated || (any & (any - 1));
}

static uint32_t count_members(const Bitmap *bitmap) {
    uint32_t size = 0;
    for (size_t i = 0; i < SLICE_WORDS; i++) {
        size += bitmap->words[i] ? (uint32_t)__builtin_popcountll(bitmap->words[i]) : 0;
    }
    return size;
}

SetId sets_add(Pool *pool, SetTable *table, const Bitmap *bitmap) {
    if (!has_several(bitmap)) {
        uint32_t origin = bitset_next(bitmap->words, SLICE_WORDS, 0);
        return origin == NONE ? SET_EMPTY : 1 + origin;
    }
    if (UNLIKELY(table->stored.count >= table->slot_count / 2)) {
        grow_slots(pool, table);
    }
    uint32_t hash = (uint32_t)hash_bytes(bitmap, sizeof *bitmap);
    uint32_t at = hash & (table->slot_count - 1);
    for (; table->slots[at]; at = (at + 1) & (table->slot_count - 1)) {
        uint32_t i = table->slots[at] - FIRST_STORED_SET;
        if (table->infos.items[i].hash == hash &&
            memcmp(&table->stored.items[i], bitmap, sizeof *bitmap) == 0) {
            return table->slots[at];
        }
    }
    VEC_PUSH(pool, table->stored, *bitmap);
    VEC_PUSH(pool, table->infos, (SetInfo){hash, count_members(bitmap)});
    return table->slots[at] = FIRST_STORED_SET + table->stored.count - 1;
}

void sets_clear(SetTable *table) {
    /* Slot by slot, since an earlier slice may have left the table far larger than this one. */
    for (uint32_t i = 0; i < table->infos.count; i++) {
        uint32_t at = table->infos.items[i].hash & (table->slot_count - 1);
        for (; table->slots[at]; at = (at + 1) & (table->slot_count - 1)) {
            table->slots[at] = SET_EMPTY;
        }
    }
    table->stored.count = table->infos.count = 0;
}

SetTable sets_copy(Pool *pool, const SetTable *table) {
    SetTable copy = {.fixed = table->fixed};
    VEC_APPEND(pool, copy.stored, table->stored.items, table->stored.count);
    VEC_APPEND(pool, copy.infos, table->infos.items, table->infos.count);
    return copy;
}

SetId sets_filter(Pool *pool, SetTable *table, SetId set, const Bitmap *filter, bool invert) {
    if (set != SET_EMPTY && set < FIRST_STORED_SET) {
        return bitset_has(filter->words, set - 1) != invert ? set : SET_EMPTY;
    }
    const Bitmap *whole = sets_bitmap(table, set);
    uint64_t flip = invert ? UINT64_MAX : 0;
    uint64_t any_kept = 0;
    uint64_t any_lost = 0;
    Bitmap kept;
    for (size_t i = 0; i < SLICE_WORDS; i++) {
        kept.words[i] = whole->words[i] & (filter->words[i] ^ flip);
        any_kept |= kept.words[i];
        any_lost |= kept.words[i] ^ whole->words[i];
    }
    if (!any_kept || !any_lost) {
        return any_kept ? set : SET_EMPTY;
    }
    return sets_add(pool, table, &kept);
}
