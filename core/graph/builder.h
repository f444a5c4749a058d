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
    uint32_t recent_labels[64]; /* a guess at the number, by the label's length and ends */
    struct Table *table;        /* see table.h */
};

/* Its pool and its graph's are from pool_new. */
thicket_builder *builder_new(Call *call, const char *file, const Grammar *grammar);

/* The label's number, for an edge that must follow. */
static inline uint32_t builder_label(thicket_builder *builder, Text label) {
    Names *names = &builder->graph->label_names;
    size_t ends =
        label.length ? (uint8_t)label.text[0] * 5U + (uint8_t)label.text[label.length - 1] : 0;
    uint32_t *guess =
        &builder->recent_labels[(ends + label.length * 7) % COUNT_OF(builder->recent_labels)];
    if (*guess >= names->count || !text_equals(label, names_text(names, *guess))) {
        *guess = names_add(builder->graph->pool, names, label);
    }
    return *guess;
}

static inline void builder_add(thicket_builder *builder, const NameKey *source,
                               const NameKey *target, uint32_t label, uint32_t index) {
    thicket_graph *graph = builder->graph;
    Vertex from = names_add_key(graph->pool, &graph->vertices, source);
    Vertex to = names_add_key(graph->pool, &graph->vertices, target);
    VEC_PUSH(builder->pool, builder->edges, (Edge){{from, to, index, label}});
}

/* The index's number, or NONE for an empty one. 7.0 is 7, as a column with gaps is often saved as
 * floating point. */
uint32_t builder_index(thicket_builder *builder, Text index);
/* An empty index is none. */
void builder_add_texts(thicket_builder *builder, Text source, Text target, Text label, Text index);
thicket_graph *builder_finish(Call *call, thicket_builder *builder);
