/* Groups a builder's edges by label, and sorts each group in both directions, so that a query
 * begins without a pass over the graph. */
#include "core/graph/builder.h"

#include "core/base/statistic.h"

thicket_builder *builder_new(Call *call, const char *file, const Grammar *grammar) {
    Pool *graph_pool = pool_new(call);
    thicket_graph *graph = POOL_NEW(graph_pool, thicket_graph);
    graph->pool = graph_pool;
    graph->file = pool_text(graph_pool, file, strlen(file));
    Pool *pool = pool_new(call);
    thicket_builder *builder = POOL_NEW(pool, thicket_builder);
    *builder = (thicket_builder){.pool = pool,
                                 .options = options_copy(pool, call->options),
                                 .grammar = grammar,
                                 .graph = graph,
                                 .started = statistic_clock()};
    return builder;
}

uint32_t builder_index(thicket_builder *builder, Text index) {
    size_t point = index.length && index.text[0] == '-';
    size_t sign = point;
    while (point < index.length && index.text[point] >= '0' && index.text[point] <= '9') {
        point++;
    }
    size_t end = point + 1;
    while (end < index.length && index.text[end] == '0') {
        end++;
    }
    if (point > sign && end > point + 1 && end == index.length && index.text[point] == '.') {
        index.length = point;
    }
    return index.length ? names_add(builder->graph->pool, &builder->graph->indices, index) : NONE;
}

void builder_add_texts(thicket_builder *builder, Text source, Text target, Text label, Text index) {
    thicket_graph *graph = builder->graph;
    NameKey source_key = names_key(&graph->vertices, source);
    NameKey target_key = names_key(&graph->vertices, target);
    builder_add(builder, &source_key, &target_key, builder_label(builder, label),
                builder_index(builder, index));
}

static Label finish_label(thicket_graph *graph, Text name, EdgeRun run) {
    Label label = {.suffix = NONE};
    edges_sort_unique(&run);
    label.forward = edges_to_set(graph->pool, &run);
    edges_turn(&run);
    label.backward = edges_to_set(graph->pool, &run);
    const char *bar = memrchr(name.text, '_', name.length);
    if (bar && bar[1] && name.length < NONE) {
        label.stem_length = (uint32_t)(bar - name.text);
        Text suffix = {bar + 1, name.length - label.stem_length - 1};
        label.suffix = names_add(graph->pool, &graph->indices, suffix);
    }
    return label;
}

thicket_graph *builder_finish(Call *call, thicket_builder *builder) {
    thicket_graph *graph = builder->graph;
    uint32_t count = builder->edges.count;
    EdgeRun all = {builder->edges.items, pool_resize(builder->pool, NULL, count, sizeof(Edge)),
                   count};
    edges_sort_by(&all, EDGE_LABEL);
    Label *labels = POOL_ARRAY(graph->pool, Label, graph->label_names.count);
    for (uint32_t id = 0, end = 0; id < graph->label_names.count; id++) {
        uint32_t start = end;
        while (end < count && all.edges[end].part[EDGE_LABEL] == id) {
            end++;
        }
        if (start >> 20 != end >> 20) {
            call_progress(call, "sorting", start, count);
        }
        labels[id] = finish_label(graph, names_text(&graph->label_names, id),
                                  (EdgeRun){all.edges + start, all.spare, end - start});
        graph->edge_count += labels[id].forward.count;
    }
    graph->labels = labels;
    pool_release(builder->pool, all.edges);
    pool_release(builder->pool, all.spare);
    builder->edges = (EdgeVec){0};
    statistic_count(call->options, "vertices", graph->vertices.count);
    statistic_count(call->options, "edges", graph->edge_count);
    statistic_count(call->options, "labels", graph->label_names.count);
    statistic_seconds(call->options, "loading time", statistic_clock() - builder->started);
    builder->graph = NULL;
    return graph;
}
