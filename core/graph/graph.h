/* An immutable labelled graph in flat arrays. Vertices, labels and indices are numbered from 0. */
#pragma once

#include "core/base/call.h"

typedef uint32_t Vertex;

/* The edges that one terminal of a grammar matches, in the direction it walks them. They are
 * sorted by `from`, then `to`, then index, without repeats. */
typedef struct {
    uint32_t count;
    const Vertex *from;
    const Vertex *to;
    const uint32_t *index; /* NULL if no edge has one; else NONE for an edge without */
} EdgeSet;

/* A graph as one grammar sees it. Index numbers are shared by all its terminals. */
typedef struct {
    uint32_t vertex_count;
    uint32_t index_count;
    const EdgeSet *edges; /* one for each terminal */
} BoundGraph;
