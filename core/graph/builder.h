/* Collects edges, and makes the finished graph of them. */
#pragma once

#include "core/grammar/grammar.h"
#include "core/graph/edge_sort.h"

struct thicket_builder {
    Pool *pool; /* holds the handle too */
    const thicket_options *options;
    const Grammar *grammar; /* or NULL */
    thicket_graph *graph;   /* in a pool of its own; NULL once it is handed over */
    bool closed;
    double started;
    EdgeVec edges;
    uint32_t last_label;
    struct Table *table; /* see table.h */
};

/* Its pool and its graph's are from pool_new. */
thicket_builder *builder_new(Call *call, const char *file, const Grammar *grammar);
/* An empty index is none. */
void builder_add(thicket_builder *builder, const NameKey *source, const NameKey *target, Text label,
                 Text index);
void builder_add_texts(thicket_builder *builder, Text source, Text target, Text label, Text index);
thicket_graph *builder_finish(Call *call, thicket_builder *builder);
