/* For each caller's place, the slices that hold a set there: those that a new edge from it wakes.
 */
#pragma once

#include "core/base/vec.h"

typedef struct {
    uint32_t slice;
    uint32_t next_plus_one;
} Holder;

typedef struct {
    IndexVec first_plus_one; /* by place */
    VEC(Holder) all;
} Holders;

static inline void holders_clear(Holders *holders) {
    holders->first_plus_one.count = holders->all.count = 0;
}

static inline void holders_add(Pool *pool, Holders *holders, uint32_t place, uint32_t slice) {
    while (holders->first_plus_one.count <= place) {
        VEC_PUSH(pool, holders->first_plus_one, 0);
    }
    VEC_PUSH(pool, holders->all, (Holder){slice, holders->first_plus_one.items[place]});
    holders->first_plus_one.items[place] = holders->all.count;
}

/* These give NULL after the last. */
static inline const Holder *holders_first(const Holders *holders, uint32_t place) {
    uint32_t at = place < holders->first_plus_one.count ? holders->first_plus_one.items[place] : 0;
    return at ? &holders->all.items[at - 1] : NULL;
}

static inline const Holder *holders_next(const Holders *holders, const Holder *holder) {
    return holder->next_plus_one ? &holders->all.items[holder->next_plus_one - 1] : NULL;
}
