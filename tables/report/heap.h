/* A priority queue of indices. Equal costs come out by index, so every run is the same. */
#pragma once

#include "core/base/vec.h"

typedef struct {
    uint64_t cost;
    uint32_t index;
} Costed;

typedef VEC(Costed) CostHeap;

static inline bool costed_before(Costed a, Costed b) {
    return a.cost != b.cost ? a.cost < b.cost : a.index < b.index;
}

static inline void cost_heap_push(Pool *pool, CostHeap *heap, uint64_t cost, uint32_t index) {
    Costed entry = {cost, index};
    uint32_t at = heap->count;
    VEC_PUSH(pool, *heap, entry);
    for (; at > 0 && costed_before(entry, heap->items[(at - 1) / 2]); at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = entry;
}

static inline Costed cost_heap_pop(CostHeap *heap) {
    Costed least = heap->items[0];
    Costed entry = VEC_POP(*heap);
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child +=
            child + 1 < heap->count && costed_before(heap->items[child + 1], heap->items[child]);
        if (!costed_before(heap->items[child], entry)) {
            break;
        }
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = entry;
    return least;
}
