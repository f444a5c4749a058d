/* Growing and sorting arrays. */
#include "core/base/vec.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/call.h"

/* Past this, flat blocks grow without copying, so small steps cost little and waste less. */
#define DOUBLING_LIMIT ((size_t)8 << 20)
/* Past this, unused room matters near a limit, and on huge pages, where it is resident. */
#define SMALL_BLOCK ((size_t)64 << 10)

void *vec_grow(Pool *pool, void *items, uint32_t *capacity, size_t needed, size_t size) {
    if (needed >= NONE) {
        call_fail(pool->call, THICKET_LIMIT,
                  "a table would have 2^32 entries, which is the most that any can hold");
    }
    size_t old = *capacity;
    size_t step = old * size < DOUBLING_LIMIT || pool->kind != POOL_FLAT ? old : old / 4;
    if (pool->kind == POOL_FLAT && old * size >= SMALL_BLOCK &&
        (call_is_near_limit(pool->call) || call_has_huge_heap(pool->call))) {
        step = MIN(step, old / (call_is_frugal(pool->call) ? 8 : 2));
    }
    size_t grown = MIN(MAX(MAX(old + step, needed), 8), (size_t)NONE - 1);
    items = pool_resize(pool, items, grown, size);
    *capacity = (uint32_t)grown;
    return items;
}

void vec_copy_in(void *items, uint32_t *count, const void *source, size_t length, size_t size) {
    if (length) {
        memcpy((char *)items + *count * size, source, length * size);
        *count += (uint32_t)length;
    }
}

static int compare_indices(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void indices_sort(uint32_t *indices, size_t count) {
    if (count > 40) {
        qsort(indices, count, sizeof *indices, compare_indices);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint32_t value = indices[i];
        size_t at = i;
        for (; at > 0 && indices[at - 1] > value; at--) {
            indices[at] = indices[at - 1];
        }
        indices[at] = value;
    }
}

uint32_t indices_sort_unique(uint32_t *indices, uint32_t count) {
    indices_sort(indices, count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (kept == 0 || indices[kept - 1] != indices[i]) {
            indices[kept++] = indices[i];
        }
    }
    return kept;
}
