/* A list of pairs that grows by pages. It is the largest thing that grows while the slices hold
 * their sets, and an array would leave a hole of its own size in the heap each time it moved. */
#pragma once

#include "core/base/relation.h"

#define LINKS_PER_PAGE 4096

/* A zeroed one is empty. */
typedef struct {
    VEC(Pair *) pages;
    uint32_t count;
} Links;

void links_add_page(Pool *pool, Links *links);
void links_clear(Pool *pool, Links *links);

static inline Pair *links_at(const Links *links, uint32_t position) {
    return &links->pages.items[position / LINKS_PER_PAGE][position % LINKS_PER_PAGE];
}

static inline void links_add(Pool *pool, Links *links, Pair link) {
    if (UNLIKELY(links->count % LINKS_PER_PAGE == 0)) {
        links_add_page(pool, links);
    }
    *links_at(links, links->count++) = link;
}
