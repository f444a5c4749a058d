/* Turns loose edges into the sorted columns of an EdgeSet. */
#pragma once

#include "core/graph/graph.h"

enum { EDGE_FROM, EDGE_TO, EDGE_INDEX, EDGE_LABEL, EDGE_PARTS };

typedef struct {
    uint32_t part[EDGE_PARTS];
} Edge;

typedef VEC(Edge) EdgeVec;

/* Edges to sort, and as much room again. Sorting may swap the two. */
typedef struct {
    Edge *edges, *spare;
    uint32_t count;
} EdgeRun;

/* Stable, and quick where they are in order already. */
void edges_sort_by(EdgeRun *run, int part);
/* Groups them by label, in their order. `starts` is zeroed, and gets `labels` + 1 positions. */
void edges_group(EdgeRun *run, uint32_t *starts, uint32_t labels);
/* Sorts by from, to and index, and drops edges that repeat those. */
void edges_sort_unique(EdgeRun *run);
/* Swaps the ends of edges that edges_sort_unique has left, and restores their order. */
void edges_turn(EdgeRun *run);
uint32_t *edges_column(Pool *pool, const EdgeRun *run, int part);
EdgeSet edges_to_set(Pool *pool, const EdgeRun *run);
/* A copy with the ends swapped. */
EdgeSet edges_reversed(Pool *pool, const EdgeSet *set);
