/* An immutable labelled graph in flat arrays. Vertices, labels and indices are numbered from 0. */
#pragma once

#include "core/base/call.h"
#include "core/graph/names.h"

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
    EdgeSet *reversed;    /* the same with their ends swapped; see binding_reverse */
} BoundGraph;

typedef struct {
    EdgeSet forward;
    EdgeSet backward; /* empty if the option backward-index was off */
    bool mixed;       /* some of its edges have an index, and some none */
    /* Of a label such as call_17: the length of "call", and the number of the index "17". */
    uint32_t stem_length;
    uint32_t suffix; /* NONE if there is none */
} Label;

struct thicket_graph {
    Pool *pool; /* holds the handle too */
    const char *file;
    Names vertices, label_names, indices;
    const Label *labels;
    uint64_t edge_count;
    Names prefixes;
    VEC(const char *) prefix_iris;
};

/* The position of the first edge that leaves `vertex` or a later one. */
static inline uint32_t edges_seek(const EdgeSet *edges, Vertex vertex) {
    uint32_t low = 0;
    for (uint32_t high = edges->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (edges->from[middle] < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static inline uint32_t edges_index(const EdgeSet *edges, uint32_t position) {
    return edges->index ? edges->index[position] : NONE;
}
