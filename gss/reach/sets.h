/* Sets of the origins of one slice, as bitmaps. Equal sets share a number, so that most steps of
 * a sweep copy or compare a number and touch no bitmap. */
#pragma once

#include "core/base/bitset.h"
#include "core/base/options.h"
#include "core/base/vec.h"

/* One cache line. Wider slices sweep a dense graph a little faster, but are fewer to share out,
 * and waste memory on a sparse one. */
#define SLICE_WORDS 8
#define SLICE_ORIGINS (64 * SLICE_WORDS)

static inline uint32_t slice_width(const thicket_options *options) {
    return options->slice_width ? (uint32_t)MIN(options->slice_width, SLICE_ORIGINS)
                                : SLICE_ORIGINS;
}

typedef struct {
    uint64_t words[SLICE_WORDS];
} Bitmap;

/* 0 is the empty set, and 1 + i holds origin i alone. */
typedef uint32_t SetId;
#define SET_EMPTY 0
#define FIRST_STORED_SET (1 + SLICE_ORIGINS)
/* No set's number has this bit. */
#define SET_DRAFT ((uint32_t)1 << 31)

typedef struct {
    uint32_t hash;
    uint32_t size;
} SetInfo;

typedef struct {
    const Bitmap *fixed; /* those below FIRST_STORED_SET */
    VEC(Bitmap) stored;
    VEC(SetInfo) infos;
    SetId *slots; /* a hash table, which is made anew when it is missing */
    uint32_t slot_count;
} SetTable;

const Bitmap *sets_new_fixed(Pool *pool);
/* The bitmap must not be one of the table's own. */
SetId sets_add(Pool *pool, SetTable *table, const Bitmap *bitmap);
/* Leaves only the fixed sets. */
void sets_clear(SetTable *table);
SetTable sets_copy(Pool *pool, const SetTable *table);

/* The pointer lasts until the next addition. */
static inline const Bitmap *sets_bitmap(const SetTable *table, SetId set) {
    return set < FIRST_STORED_SET ? &table->fixed[set]
                                  : &table->stored.items[set - FIRST_STORED_SET];
}

static inline uint32_t sets_size(const SetTable *table, SetId set) {
    return set < FIRST_STORED_SET ? set != SET_EMPTY
                                  : table->infos.items[set - FIRST_STORED_SET].size;
}

/* The members of `set` that are in `filter`, or with `invert` those that are not. */
SetId sets_filter(Pool *pool, SetTable *table, SetId set, const Bitmap *filter, bool invert);
