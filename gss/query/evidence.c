/* The walks behind a pair, and the forest of all walks between a query's ends. */
#include "gss/query/query.h"

#include "gss/paths/witness/witness.h"
#include "sppf/handle.h"

/* A search that has grown past this is dropped before the next row, unless most of it is what
 * a single row needs, and would only be found again. */
#define SEARCH_BUDGET ((size_t)1 << 30)

static uint32_t find_walk(thicket_query *query, uint64_t rank) {
    Answer *answer = &query->answer;
    if (answer->witnesses && answer->searched_from != answer->row.vertex &&
        query->search_pool->bytes > MIN(SEARCH_BUDGET, query->options->max_memory / 4) &&
        query->search_pool->bytes / 2 > answer->first_search_bytes) {
        pool_clear(query->search_pool);
        answer->witnesses = NULL;
    }
    if (!answer->witnesses) {
        binding_reverse(query->pool, query->binding);
        WitnessJob job = {query->binding, answer->row.by_target, query_relevant_vertices(query)};
        answer->witnesses = witnesses_new(query->search_pool, job);
        answer->first_start = answer->row.vertex;
    }
    answer->searched_from = answer->row.vertex;
    uint32_t walk = witnesses_find(answer->witnesses, answer->row.vertex,
                                   answer->row.others[answer->row_given - 1], rank);
    if (answer->row.vertex == answer->first_start) {
        answer->first_search_bytes = query->search_pool->bytes;
    }
    return walk;
}

bool query_pair_is_near(thicket_query *query) {
    return find_walk(query, 0) != NONE;
}

static void show_steps(thicket_query *query, WalkSteps steps) {
    const Binding *binding = query->binding;
    const thicket_graph *graph = binding->graph;
    query->answer.steps.count = 0;
    for (uint32_t i = 0; i < steps.count; i++) {
        WalkStep step = steps.items[i];
        StepLabel label = binding_step(binding, step.terminal, step.position);
        VEC_PUSH(query->answer_pool, query->answer.steps,
                 (thicket_step){
                     names_text(&graph->label_names, label.label).text,
                     label.index == NONE ? NULL : names_text(&graph->indices, label.index).text,
                     label.backwards, binding->bound.edges[step.terminal].to[step.position]});
    }
}

bool thicket_query_next_walk(thicket_query *query, const thicket_step **steps, size_t *length,
                             thicket_error **error) {
    Call call;
    call_begin(&call, query->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    query_enter(&call, query);
    Answer *answer = &query->answer;
    if (!answer->row_given) {
        call_fail(&call, THICKET_INVALID, "there is no pair: thicket_query_next must come first");
    }
    uint32_t walk =
        answer->walks_given < query->options->paths ? find_walk(query, answer->walks_given) : NONE;
    if (walk != NONE) {
        answer->walks_given++;
        show_steps(query, witnesses_spell(answer->witnesses, walk));
        *steps = answer->steps.items;
        *length = answer->steps.count;
    }
    query_leave(&call, query);
    return walk != NONE;
}

/* What a forest knows of its graph. A token's payload is the number of its label here. */
typedef struct {
    const thicket_graph *graph;
    Names labels;
} ForestNames;

typedef struct {
    Pool *pool;
    const Binding *binding;
    ForestNames *names;
} Namer;

static uint32_t name_token(void *context, Symbol terminal, uint32_t position) {
    const Namer *namer = context;
    Pool *scratch = &namer->pool->call->scratch;
    char *text = step_label_text(scratch, namer->binding->graph,
                                 binding_step(namer->binding, terminal, position));
    uint32_t payload = names_add(namer->pool, &namer->names->labels, text_of(text));
    pool_release(scratch, text);
    return payload;
}

static const char *vertex_name(const void *context, uint32_t vertex, size_t *length) {
    return thicket_graph_vertex_name(((const ForestNames *)context)->graph, vertex, length);
}

static const char *edge_label(const void *context, uint32_t payload, size_t *length) {
    Text label = names_text(&((const ForestNames *)context)->labels, payload);
    if (length) {
        *length = label.length;
    }
    return label.text;
}

static thicket_forest *make_forest(Call *call, const Binding *binding, PathsResult result) {
    thicket_forest *forest = forest_handle_new(call, binding->grammar);
    Namer namer = {forest->pool, binding, POOL_NEW(forest->pool, ForestNames)};
    namer.names->graph = binding->graph;
    uint32_t count = result.accepted.count;
    Derivation *words = POOL_ARRAY(&call->scratch, Derivation, count);
    for (uint32_t i = 0; i < count; i++) {
        words[i] = result.accepted.items[i].root;
    }
    forest->tape = derivations_write(result.forest, forest->pool, words, count, name_token, &namer);
    TapeRoot *roots = POOL_ARRAY(forest->pool, TapeRoot, count);
    for (uint32_t i = 0; i < count; i++) {
        roots[i] = (TapeRoot){words[i], result.accepted.items[i].source};
    }
    forest->tape.roots = roots;
    forest->tape.root_count = count;
    forest->file = binding->graph->file;
    forest->vertex_name = vertex_name;
    forest->edge_label = edge_label;
    forest->graph_context = namer.names;
    return forest;
}

thicket_forest *thicket_query_forest(thicket_query *query, thicket_error **error) {
    Call call;
    call_begin(&call, query->options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    query_enter(&call, query);
    PathsResult result = query_parse(query, pool_new(&call), query_relevant_vertices(query), true);
    if (!result.accepted.count) {
        query->failed = false;
        call_fail(&call, THICKET_REJECTED, "no walk between these vertices spells a sentence");
    }
    thicket_forest *forest = make_forest(&call, query->binding, result);
    call_keep(&call, forest->pool);
    query_leave(&call, query);
    return forest;
}
