/* Finds a terminal's edges that leave a vertex. It begins by binary search, and builds an index
 * only once the searches have cost as much, so a small query never pays for a large graph. */
#pragma once

#include "core/base/map.h"
#include "core/base/relation.h"
#include "core/graph/graph.h"

typedef struct {
    uint32_t begin, end;
} EdgeRange;

typedef struct {
    EdgeSet edges;
    uint32_t vertex_count;
    uint32_t searches;
    uint32_t *first; /* by vertex >> shift; NULL until it is built */
    uint32_t shift;
    bool dropped;
    Map sorted_at;  /* from a vertex with many edges to where they stand in `sorted` */
    PairVec sorted; /* (index, edge), by index */
} Adjacency;

void adjacency_build_index(Pool *pool, Adjacency *adjacency);
void adjacency_drop_index(Pool *pool, Adjacency *adjacency);
EdgeRange adjacency_search(Pool *pool, Adjacency *adjacency, Vertex vertex);

static inline EdgeRange adjacency_range(Pool *pool, Adjacency *adjacency, Vertex vertex) {
    if (adjacency->first && adjacency->shift == 0) {
        return (EdgeRange){adjacency->first[vertex], adjacency->first[vertex + 1]};
    }
    return adjacency_search(pool, adjacency, vertex);
}

/* Appends the targets of the vertex's edges that bear the index. */
void adjacency_indexed(Pool *pool, Adjacency *adjacency, Vertex vertex, uint32_t index,
                       IndexVec *targets);
