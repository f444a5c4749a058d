/* Allocates and frees the pages of a list of links. */
#include "gss/reach/links.h"

#include "core/base/call.h"

void links_add_page(Pool *pool, Links *links) {
    if (links->count >= NONE - LINKS_PER_PAGE) {
        call_fail(pool->call, THICKET_LIMIT,
                  "the search would have 2^32 summary edges, which is the most that any can hold");
    }
    Pair *page = pool_resize(pool, NULL, LINKS_PER_PAGE, sizeof *page);
    VEC_PUSH(pool, links->pages, page);
}

void links_clear(Pool *pool, Links *links) {
    while (links->pages.count) {
        pool_release(pool, VEC_POP(links->pages));
    }
    links->count = 0;
}
