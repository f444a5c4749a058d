/* Searches and indexes the edges of one terminal. */
#include "gss/reach/adjacency.h"

#include <stdlib.h>

/* One search costs about as much as indexing so many edges. */
#define EDGES_PER_SEARCH 64
/* An index that was dropped to save memory must be missed more. */
#define EDGES_PER_LATE_SEARCH 4
#define MAX_BUCKETS_PER_EDGE 16
#define MAX_SCANNED_EDGES 16

void adjacency_build_index(Pool *pool, Adjacency *adjacency) {
    const EdgeSet *edges = &adjacency->edges;
    if (edges->count == 0) {
        return;
    }
    uint64_t buckets = adjacency->vertex_count;
    while (buckets > (uint64_t)edges->count * MAX_BUCKETS_PER_EDGE) {
        buckets = (buckets + 1) / 2;
        adjacency->shift++;
    }
    uint32_t *first = POOL_ARRAY(pool, uint32_t, buckets + 1);
    for (uint32_t i = 0; i < edges->count; i++) {
        first[(edges->from[i] >> adjacency->shift) + 1]++;
    }
    for (uint64_t i = 0; i < buckets; i++) {
        first[i + 1] += first[i];
    }
    adjacency->first = first;
}

void adjacency_drop_index(Pool *pool, Adjacency *adjacency) {
    pool_release(pool, adjacency->first);
    adjacency->first = NULL;
    adjacency->shift = adjacency->searches = 0;
    adjacency->dropped = true;
}

/* The first edge of the range that leaves this vertex or a later one. */
static uint32_t lower_bound(const Vertex *from, EdgeRange range, uint64_t vertex) {
    while (range.begin < range.end) {
        uint32_t middle = range.begin + (range.end - range.begin) / 2;
        if (from[middle] < vertex) {
            range.begin = middle + 1;
        } else {
            range.end = middle;
        }
    }
    return range.begin;
}

EdgeRange adjacency_search(Pool *pool, Adjacency *adjacency, Vertex vertex) {
    EdgeRange range = {0, adjacency->edges.count};
    if (range.end == 0) {
        return range;
    }
    uint32_t worth = adjacency->dropped ? EDGES_PER_LATE_SEARCH : EDGES_PER_SEARCH;
    if (!adjacency->first && ++adjacency->searches > range.end / worth) {
        adjacency_build_index(pool, adjacency);
    }
    if (adjacency->first) {
        const uint32_t *bucket = adjacency->first + (vertex >> adjacency->shift);
        range = (EdgeRange){bucket[0], bucket[1]};
    }
    range.begin = lower_bound(adjacency->edges.from, range, vertex);
    range.end = lower_bound(adjacency->edges.from, range, (uint64_t)vertex + 1);
    return range;
}

static int compare_pairs(const void *a, const void *b) {
    uint64_t left = map_key(((const Pair *)a)->from, ((const Pair *)a)->to);
    uint64_t right = map_key(((const Pair *)b)->from, ((const Pair *)b)->to);
    return (left > right) - (left < right);
}

static const Pair *sorted_by_index(Pool *pool, Adjacency *adjacency, Vertex vertex,
                                   EdgeRange range) {
    uint32_t *start = map_at(pool, &adjacency->sorted_at, vertex);
    if (*start == NONE) {
        *start = adjacency->sorted.count;
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            VEC_PUSH(pool, adjacency->sorted, (Pair){adjacency->edges.index[edge], edge});
        }
        qsort(adjacency->sorted.items + *start, range.end - range.begin, sizeof(Pair),
              compare_pairs);
    }
    return adjacency->sorted.items + *start;
}

void adjacency_indexed(Pool *pool, Adjacency *adjacency, Vertex vertex, uint32_t index,
                       IndexVec *targets) {
    const EdgeSet *edges = &adjacency->edges;
    EdgeRange range = adjacency_range(pool, adjacency, vertex);
    uint32_t count = range.end - range.begin;
    if (count <= MAX_SCANNED_EDGES) {
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            if (edges->index[edge] == index) {
                VEC_PUSH(pool, *targets, edges->to[edge]);
            }
        }
        return;
    }
    const Pair *sorted = sorted_by_index(pool, adjacency, vertex, range);
    uint32_t low = 0;
    for (uint32_t high = count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (sorted[middle].from < index) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    for (; low < count && sorted[low].from == index; low++) {
        VEC_PUSH(pool, *targets, edges->to[sorted[low].to]);
    }
}
