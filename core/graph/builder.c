/* Groups a builder's edges by label, and sorts each group in both directions, so that a query
 * begins without a pass over the graph. */
#include "core/graph/builder.h"

#include "core/base/statistic.h"
#include "core/base/team.h"

/* Sorting so many edges is worth a thread. */
#define EDGES_PER_THREAD 20000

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

/* Each label is a task. */
typedef struct {
    Call *call;
    thicket_graph *graph;
    EdgeRun all;      /* by label */
    uint32_t *starts; /* by label, in `all` */
    Label *labels;
    Pool **pools; /* by member of the team */
} Sorting;

static void sort_label(void *context, Call *call, uint32_t member, uint32_t id) {
    const Sorting *sorting = context;
    uint32_t start = sorting->starts[id];
    EdgeRun run = {sorting->all.edges + start, sorting->all.spare + start,
                   sorting->starts[id + 1] - start};
    Pool *pool = sorting->pools[member];
    pool->call = call;
    edges_sort_unique(&run);
    sorting->labels[id].forward = edges_to_set(pool, &run);
    const uint32_t *index = sorting->labels[id].forward.index;
    for (uint32_t i = 0; index && i < run.count; i++) {
        sorting->labels[id].mixed |= index[i] == NONE;
    }
    if (call->options->backward_index) {
        edges_turn(&run);
        sorting->labels[id].backward = edges_to_set(pool, &run);
    }
}

static void finish_label(void *context, uint32_t id) {
    const Sorting *sorting = context;
    thicket_graph *graph = sorting->graph;
    Label *label = &sorting->labels[id];
    Text name = names_text(&graph->label_names, id);
    const char *bar = memrchr(name.text, '_', name.length);
    label->suffix = NONE;
    if (bar && bar[1] && name.length < NONE) {
        label->stem_length = (uint32_t)(bar - name.text);
        Text suffix = {bar + 1, name.length - label->stem_length - 1};
        label->suffix = names_add(graph->pool, &graph->indices, suffix);
    }
    graph->edge_count += label->forward.count;
    if (sorting->starts[id] >> 20 != sorting->starts[id + 1] >> 20) {
        call_progress(sorting->call, "sorting", sorting->starts[id + 1], sorting->all.count);
    }
}

static const Label *sort_labels(Call *call, thicket_graph *graph, EdgeRun all) {
    uint32_t count = graph->label_names.count;
    uint32_t members = MAX(MIN(count, all.count / EDGES_PER_THREAD), 1);
    members = members > 1 ? MIN(members, team_limit(call->options)) : 1;
    Sorting sorting = {call,
                       graph,
                       all,
                       POOL_ARRAY(&call->scratch, uint32_t, (size_t)count + 1),
                       POOL_ARRAY(graph->pool, Label, count),
                       team_new_pools(call, members)};
    edges_group(&sorting.all, sorting.starts, count);
    team_run(call, members, (TeamJob){&sorting, count, sort_label, .collect = finish_label});
    team_merge_pools(sorting.pools, members, graph->pool);
    return sorting.labels;
}

thicket_graph *builder_finish(Call *call, thicket_builder *builder) {
    thicket_graph *graph = builder->graph;
    uint32_t count = builder->edges.count;
    EdgeRun all = {builder->edges.items, pool_resize(builder->pool, NULL, count, sizeof(Edge)),
                   count};
    graph->labels = sort_labels(call, graph, all);
    pool_release(builder->pool, all.edges);
    pool_release(builder->pool, all.spare);
    builder->edges = (EdgeVec){0};
    names_trim(graph->pool, &graph->vertices);
    statistic_count(call->options, "vertices", graph->vertices.count);
    statistic_count(call->options, "edges", graph->edge_count);
    statistic_count(call->options, "labels", graph->label_names.count);
    statistic_seconds(call->options, "loading time", statistic_clock() - builder->started);
    builder->graph = NULL;
    return graph;
}
