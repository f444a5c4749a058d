/* Growable arrays in a pool. A zeroed one is empty. The macros evaluate `vec` more than once. */
#pragma once

#include "core/base/pool.h"

#define VEC(Type)                                                                                  \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

typedef VEC(uint32_t) IndexVec;
typedef VEC(char) CharVec;

/* Fails the call, rather than wrap, at 2^32 - 1 items. */
void *vec_grow(Pool *pool, void *items, uint32_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* Makes room for `extra` more items. */
#define VEC_RESERVE(pool, vec, extra)                                                              \
    ((void)(UNLIKELY((size_t)(vec).count + (extra) > (vec).capacity) &&                            \
            ((vec).items = vec_grow(pool, (vec).items, &(vec).capacity,                            \
                                    (size_t)(vec).count + (extra), sizeof(*(vec).items)))))

/* The value is evaluated after the array may have moved, and must not push onto it. */
#define VEC_PUSH(pool, vec, ...)                                                                   \
    (VEC_RESERVE(pool, vec, 1), (vec).items[(vec).count] = (__VA_ARGS__), (void)(vec).count++)

#define VEC_APPEND(pool, vec, source, length)                                                      \
    (VEC_RESERVE(pool, vec, length),                                                               \
     vec_copy_in((vec).items, &(vec).count, source, length, sizeof(*(vec).items)))

#define VEC_POP(vec) ((vec).items[--(vec).count])
#define VEC_LAST(vec) ((vec).items[(vec).count - 1])

void vec_copy_in(void *items, uint32_t *count, const void *source, size_t length, size_t size);

void indices_sort(uint32_t *indices, size_t count);
/* Sorts, drops repeats, and returns the new count. */
uint32_t indices_sort_unique(uint32_t *indices, uint32_t count);
