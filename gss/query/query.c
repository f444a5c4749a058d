/* Queries: their ends, and their pairs from either solver. */
#include "gss/query/query.h"

#include <stdlib.h>

#include "core/base/map.h"
#include "core/base/statistic.h"
#include "gss/reach/share.h"

thicket_query *thicket_query_new(const thicket_grammar *grammar, const thicket_graph *graph,
                                 const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!grammar || !graph) {
        call_fail(&call, THICKET_INVALID, "a query needs a grammar and a graph");
    }
    Pool *pool = pool_new(&call);
    thicket_query *query = POOL_NEW(pool, thicket_query);
    query->pool = pool;
    query->answer_pool = pool_new(&call);
    query->search_pool = pool_new(&call);
    query->options = options_copy(pool, call.options);
    query->grammar = grammar;
    query->binding = binding_new(pool, grammar->grammar, graph);
    call_keep(&call, query->search_pool);
    call_keep(&call, query->answer_pool);
    call_keep(&call, pool);
    call_end(&call);
    return query;
}

void thicket_query_free(thicket_query *query) {
    if (query) {
        reach_free(query->answer.reach);
        pool_free(query->search_pool);
        pool_free(query->answer_pool);
        pool_free(query->pool);
    }
}

static void restart(thicket_query *query) {
    reach_free(query->answer.reach);
    pool_clear(query->search_pool);
    pool_clear(query->answer_pool);
    query->answer = (Answer){0};
}

void query_enter(Call *call, thicket_query *query) {
    query->pool->call = query->answer_pool->call = query->search_pool->call = call;
    call->bytes = (int64_t)(query->pool->bytes + query->answer_pool->bytes +
                            query->search_pool->bytes + query->binding->graph->pool->bytes);
    if (query->failed) {
        restart(query);
    }
    query->failed = true;
}

void query_leave(Call *call, thicket_query *query) {
    query->failed = false;
    call_end(call);
}

static bool set_end(thicket_query *query, ReachEnd *end, const uint32_t *vertices, size_t count,
                    thicket_error **error) {
    Call call;
    call_begin(&call, query->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    query_enter(&call, query);
    restart(query);
    if (vertices && end == &query->targets) {
        binding_reverse(query->pool, query->binding);
    }
    IndexVec sorted = {0};
    for (size_t i = 0; vertices && i < count; i++) {
        if (vertices[i] >= query->binding->bound.vertex_count) {
            call_fail(&call, THICKET_INVALID, "the graph has no vertex numbered %u", vertices[i]);
        }
        VEC_PUSH(&call.scratch, sorted, vertices[i]);
    }
    sorted.count = indices_sort_unique(sorted.items, sorted.count);
    const Vertex *kept = pool_copy(query->pool, sorted.items, sorted.count, sizeof(Vertex));
    pool_release(query->pool, (void *)end->vertices);
    *end = (ReachEnd){vertices != NULL, kept, sorted.count};
    query_leave(&call, query);
    return true;
}

bool thicket_query_from(thicket_query *query, const uint32_t *vertices, size_t count,
                        thicket_error **error) {
    return set_end(query, &query->sources, vertices, count, error);
}

bool thicket_query_to(thicket_query *query, const uint32_t *vertices, size_t count,
                      thicket_error **error) {
    return set_end(query, &query->targets, vertices, count, error);
}

PathsResult query_parse(thicket_query *query, Pool *pool, const uint64_t *allowed,
                        bool keeps_packs) {
    Call *call = pool->call;
    /* Precedence has no say on a graph, so tables that it has settled will not do. */
    const Tables *tables =
        call->options->tables == TABLES_AUTO
            ? tables_on_demand(pool, query->binding->grammar)
            : tables_build(pool, query->binding->grammar, (TableKind)call->options->tables);
    PathsJob job = {tables,     &query->binding->bound, query->sources, query->targets, allowed,
                    keeps_packs};
    return paths_parse(pool, &job);
}

static int compare_pairs(const void *a, const void *b) {
    uint64_t x = map_key(((const Pair *)a)->from, ((const Pair *)a)->to);
    uint64_t y = map_key(((const Pair *)b)->from, ((const Pair *)b)->to);
    return (x > y) - (x < y);
}

/* Puts the pairs in the order that the origin sets give them. */
static void solve_generally(thicket_query *query) {
    Answer *answer = &query->answer;
    Pool *work = pool_new(query->pool->call);
    PathsResult result = query_parse(query, work, NULL, false);
    uint32_t sources =
        query->sources.restricted ? query->sources.count : query->binding->bound.vertex_count;
    bool by_target = query->targets.restricted && query->targets.count < sources;
    for (uint32_t i = 0; i < result.accepted.count; i++) {
        Acceptance found = result.accepted.items[i];
        Pair pair =
            by_target ? (Pair){found.target, found.source} : (Pair){found.source, found.target};
        if (share_owns(work->call, pair.from) &&
            (!answer->pairs.count || compare_pairs(&pair, &VEC_LAST(answer->pairs)) != 0)) {
            VEC_PUSH(query->answer_pool, answer->pairs, pair);
        }
    }
    if (by_target && answer->pairs.count) {
        qsort(answer->pairs.items, answer->pairs.count, sizeof(Pair), compare_pairs);
    }
    answer->row.by_target = by_target;
    pool_clear(work);
}

static void query_solve(thicket_query *query) {
    Answer *answer = &query->answer;
    if (answer->solved) {
        return;
    }
    double started = statistic_clock();
    if (query->options->solver == SOLVER_GENERAL) {
        solve_generally(query);
    } else {
        answer->reach = reach_solve(query->answer_pool, query->binding->grammar,
                                    &query->binding->bound, query->sources, query->targets);
    }
    answer->solved = true;
    statistic_seconds(query->options, "solving time", statistic_clock() - started);
}

static void free_reach(void *reach) {
    reach_free(reach);
}

/* A rank's share lacks the insides of the calls that others own, and they may not be asking. */
static void mark_walks_alone(const thicket_query *query, uint64_t *vertices) {
    Call *call = query->pool->call;
    Pool *work = pool_new(call);
    thicket_options *alone = options_copy(&call->scratch, query->options);
    alone->share.ranks = alone->share.rank = 0;
    alone->on_statistic = NULL;
    call->options = alone;
    Reach *reach = reach_solve(work, query->binding->grammar, &query->binding->bound,
                               query->sources, query->targets);
    call->options = query->options;
    Cleanup cleanup;
    call_defer(call, &cleanup, free_reach, reach);
    reach_mark_walks(reach, vertices);
    call_undefer(call);
    reach_free(reach);
    pool_clear(work);
}

const uint64_t *query_relevant_vertices(thicket_query *query) {
    bool restricted = query->sources.restricted || query->targets.restricted;
    if (restricted && query->options->solver == SOLVER_SETS && !query->answer.relevant) {
        uint64_t *vertices = bitset_new(query->answer_pool, query->binding->bound.vertex_count);
        if (share_ranks(query->pool->call) > 1) {
            mark_walks_alone(query, vertices);
        } else {
            query_solve(query);
            reach_mark_walks(query->answer.reach, vertices);
        }
        query->answer.relevant = vertices;
    }
    return query->answer.relevant;
}

static bool next_row(thicket_query *query) {
    Answer *answer = &query->answer;
    query_solve(query);
    answer->row_given = answer->row.count = answer->others.count = 0;
    if (answer->reach) {
        ReachRow row;
        answer->row = reach_next(answer->reach, &row) ? row : answer->row;
        return answer->row.count != 0;
    }
    for (; answer->pairs_given < answer->pairs.count; answer->pairs_given++) {
        Pair pair = answer->pairs.items[answer->pairs_given];
        if (answer->others.count && pair.from != answer->row.vertex) {
            break;
        }
        answer->row.vertex = pair.from;
        VEC_PUSH(query->answer_pool, answer->others, pair.to);
    }
    answer->row.others = answer->others.items;
    answer->row.count = answer->others.count;
    return answer->row.count != 0;
}

static bool filters_by_length(const thicket_query *query) {
    return query->options->max_length != UINT64_MAX;
}

static bool next_pair(thicket_query *query) {
    Answer *answer = &query->answer;
    do {
        if (answer->row_given == answer->row.count) {
            if (!next_row(query)) {
                return false;
            }
            uint64_t before = answer->pairs_passed;
            answer->pairs_passed += answer->row.count;
            if (before >> 16 != answer->pairs_passed >> 16) {
                call_progress(query->pool->call, "listing", before, 0);
            }
        }
        answer->row_given++;
    } while (filters_by_length(query) && !query_pair_is_near(query));
    return true;
}

static bool next_pair_in_call(thicket_query *query, thicket_error **error) {
    Call call;
    call_begin(&call, query->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    query_enter(&call, query);
    bool found = next_pair(query);
    query_leave(&call, query);
    return found;
}

bool thicket_query_next(thicket_query *query, uint32_t *source, uint32_t *target,
                        thicket_error **error) {
    Answer *answer = &query->answer;
    if (answer->row_given < answer->row.count && !query->failed && !filters_by_length(query)) {
        answer->row_given++;
        if (error) {
            *error = NULL;
        }
    } else if (!next_pair_in_call(query, error)) {
        return false;
    }
    answer->walks_given = 0;
    Vertex other = answer->row.others[answer->row_given - 1];
    *source = answer->row.by_target ? other : answer->row.vertex;
    *target = answer->row.by_target ? answer->row.vertex : other;
    return true;
}

static void free_solver(void *query) {
    reach_free(((thicket_query *)query)->answer.reach);
}

/* Lengths are known only pair by pair. A twin lists them, so that the query keeps its place. */
static uint64_t count_near_pairs(Call *call, const thicket_query *query) {
    thicket_query twin = *query;
    twin.answer = (Answer){0};
    twin.answer_pool = pool_new(call);
    twin.search_pool = pool_new(call);
    Cleanup cleanup;
    call_defer(call, &cleanup, free_solver, &twin);
    uint64_t count = 0;
    while (next_pair(&twin)) {
        count++;
    }
    call_undefer(call);
    free_solver(&twin);
    return count;
}

bool thicket_query_count(thicket_query *query, uint64_t *count, thicket_error **error) {
    Call call;
    call_begin(&call, query->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    query_enter(&call, query);
    if (filters_by_length(query)) {
        *count = count_near_pairs(&call, query);
    } else {
        query_solve(query);
        *count = query->answer.reach ? reach_count(query->answer.reach) : query->answer.pairs.count;
    }
    query_leave(&call, query);
    return true;
}
