/* The solver from end to end: grammar to machine, machine and graph to summaries, and from those
 * the answers. */
#include "gss/reach/reach.h"

#include <string.h>

#include "core/base/statistic.h"
#include "core/base/system.h"
#include "gss/reach/opening.h"
#include "gss/reach/rounds.h"
#include "gss/reach/share.h"
#include "gss/reach/walks.h"

/* With fewer nodes, too little is freed to be worth a system call. */
#define LARGE_SEARCH 100000

struct Reach {
    Pool *pool;
    bool by_target;
    Product product;
    Summaries summaries;
    Crew crew;
    Answers answers;
};

void reach_free(Reach *reach) {
    if (reach) {
        answers_release(&reach->answers);
        crew_rest(&reach->crew, NULL);
    }
}

static void free_on_failure(void *reach) {
    reach_free(reach);
}

static Machine build_machine(Pool *pool, const Grammar *grammar, bool reversed, bool rewritten) {
    Pool *work = pool_new(pool->call);
    Boxes boxes = boxes_from_grammar(work, grammar, reversed);
    if (rewritten) {
        boxes_rewrite(&boxes);
    }
    Machine machine = machine_new(pool, &boxes);
    pool_clear(work);
    return machine;
}

const char *reach_rewritten_grammar(Pool *pool, const Grammar *grammar) {
    Machine machine = build_machine(pool, grammar, false, true);
    return machine_describe(pool, &machine, grammar);
}

static void report_machine(Pool *pool, const Machine *machine, const Grammar *grammar,
                           bool reversed) {
    const thicket_options *options = pool->call->options;
    if (options->on_statistic && options->rewrite) {
        statistic_text(options,
                       reversed ? "rewritten grammar, read backwards" : "rewritten grammar",
                       machine_describe(pool, machine, grammar));
    }
    statistic_count(options, "automaton states", machine->states.count);
}

/* Ascending, and without repeats. */
static ReachEnd tidy_end(Pool *pool, ReachEnd end) {
    if (end.restricted) {
        Vertex *vertices = pool_copy(pool, end.vertices, end.count, sizeof *vertices);
        end.count = indices_sort_unique(vertices, end.count);
        end.vertices = vertices;
    }
    return end;
}

static uint64_t digest_more(uint64_t digest, const void *items, size_t count, size_t size) {
    return hash_word(digest) ^ (items ? hash_bytes(items, count * size) : 0);
}

/* Ranks exchange the numbers of nodes, which mean the same to all only if their inputs are. */
static void check_ranks_agree(Pool *pool, const Product *product, const Grammar *grammar,
                              const ReachEnd ends[2]) {
    const char *rules = machine_describe(pool, product->machine, grammar);
    uint64_t sizes[] = {product->vertex_count, product->machine->states.count,
                        pool->call->options->slice_width, ends[0].restricted, ends[1].restricted};
    uint64_t digest = digest_more(hash_bytes(sizes, sizeof sizes), rules, strlen(rules), 1);
    for (int end = 0; end < 2; end++) {
        digest = digest_more(digest, ends[end].vertices, ends[end].count, sizeof(Vertex));
    }
    for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
        const EdgeSet *edges = &product->adjacency[terminal].edges;
        digest = digest_more(digest, edges->from, edges->count, sizeof(Vertex));
        digest = digest_more(digest, edges->to, edges->count, sizeof(Vertex));
        digest = digest_more(digest, edges->index, edges->count, sizeof(uint32_t));
    }
    share_check(pool->call, digest);
}

static void solve(Reach *reach, const Grammar *grammar, const BoundGraph *graph, ReachEnd sources,
                  ReachEnd targets) {
    Call *call = reach->pool->call;
    Pool *tables = pool_new(call);
    Machine machine = build_machine(tables, grammar, reach->by_target, call->options->rewrite);
    report_machine(tables, &machine, grammar, reach->by_target);
    product_init(&reach->product, reach->pool, tables, &machine, graph,
                 reach->by_target ? graph->reversed : graph->edges, grammar->terminal_count);
    if (targets.restricted) {
        product_restrict_targets(&reach->product, targets.vertices, targets.count);
    }
    if (share_ranks(call) > 1) {
        check_ranks_agree(tables, &reach->product, grammar, (ReachEnd[]){sources, targets});
    }
    Flow flow = {.pool = pool_new(call)};
    opening_explore(&reach->product, &reach->answers, sources, &flow);
    rounds_run(&reach->summaries, &reach->crew, flow);
    statistic_count(call->options, "search nodes", reach->product.nodes.count);
    crew_rest(&reach->crew, call);
    pool_clear(tables);
    reach->product.machine = NULL;
    if (call_is_near_limit(call) && reach->product.nodes.count > LARGE_SEARCH) {
        system_return_memory();
    }
}

Reach *reach_solve(Pool *pool, const Grammar *grammar, const BoundGraph *graph, ReachEnd sources,
                   ReachEnd targets) {
    Call *call = pool->call;
    Reach *reach = POOL_NEW(pool, Reach);
    reach->pool = reach->answers.pool = reach->answers.flow.pool = pool;
    reach->summaries.product = &reach->product;
    reach->answers.crew = &reach->crew;
    reach->answers.summaries = &reach->summaries;
    crew_init(&reach->crew, pool, &reach->product);
    sources = tidy_end(pool, sources);
    targets = tidy_end(pool, targets);
    reach->by_target = graph->reversed && targets.restricted &&
                       targets.count < (sources.restricted ? sources.count : graph->vertex_count);
    Cleanup cleanup;
    call_defer(call, &cleanup, free_on_failure, reach);
    if (reach->by_target) {
        solve(reach, grammar, graph, targets, sources);
    } else {
        solve(reach, grammar, graph, sources, targets);
    }
    call_undefer(call);
    return reach;
}

uint64_t reach_count(Reach *reach) {
    return answers_count(&reach->answers);
}

bool reach_next(Reach *reach, ReachRow *row) {
    row->by_target = reach->by_target;
    return answers_next(&reach->answers, row);
}

void reach_mark_walks(Reach *reach, uint64_t *vertices) {
    walks_mark(reach->pool->call, &reach->summaries, vertices);
}
