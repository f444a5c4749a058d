/* Sources are explored in batches. No edge leads from a batch's nodes to a later one's, so another
 * thread can give each batch its calls and its places in the flow while the next is explored. */
#include "gss/reach/opening.h"

#include <stdatomic.h>

#include "gss/reach/mirror.h"
#include "gss/reach/share.h"

#define SLICES_PER_BATCH 4
#define MAX_BATCHES 64

typedef struct {
    Product *product;
    Answers *answers;
    ReachEnd sources;
    uint32_t batch_size, batch_count;
    Pool *batch_pool;
    Growth batches[MAX_BATCHES];

    atomic_uint waiting; /* batches that are not yet in the flow; whoever raises it from 0 builds */
    uint32_t built;
    Mirror mirror; /* of the built batches */
    FlowSearch *search;
} Opening;

/* Chosen sources may all lie in one rank's territory, so they are dealt in turn. */
static bool owns_source(const Opening *opening, uint32_t number) {
    const Answers *answers = opening->answers;
    return opening->sources.restricted
               ? share_owns(answers->pool->call, number / answers->crew->slice_width)
               : territory_has(opening->product->territory, number);
}

static void add_sources(Opening *opening, uint32_t batch) {
    Product *product = opening->product;
    Answers *answers = opening->answers;
    ReachEnd sources = opening->sources;
    uint32_t start = product->machine->boxes.items[0].start;
    uint64_t first = (uint64_t)batch * opening->batch_size;
    for (uint64_t i = first; i < MIN(first + opening->batch_size, sources.count); i++) {
        Vertex vertex = sources.restricted ? sources.vertices[i] : (Vertex)i;
        uint32_t node =
            owns_source(opening, (uint32_t)i) ? product_node(product, start, vertex) : NONE;
        if (node != NONE) {
            VEC_PUSH(answers->pool, answers->sources, vertex);
            VEC_PUSH(answers->pool, answers->starts, node);
        }
    }
}

static void explore_batches(void *context, Team *team) {
    Opening *opening = context;
    for (uint32_t batch = 0; batch < opening->batch_count; batch++) {
        add_sources(opening, batch);
        product_explore_edges(opening->product);
        opening->batches[batch] = mirror_note(opening->batch_pool, opening->product,
                                              batch ? &opening->batches[batch - 1] : NULL);
        team_release(team, batch + 1);
    }
}

/* One thread at a time builds, and takes over the tasks that others are given meanwhile. */
static void build_batch(void *context, Call *call, uint32_t member, uint32_t task) {
    Opening *opening = context;
    (void)member;
    (void)task;
    if (atomic_fetch_add(&opening->waiting, 1) > 0) {
        return;
    }
    do {
        mirror_follow(&opening->mirror, call, &opening->batches[opening->built++]);
        flow_catch_up(opening->search, call);
    } while (atomic_fetch_sub(&opening->waiting, 1) > 1);
}

static void explore_and_build(Opening *opening, Flow *flow) {
    Call *call = flow->pool->call;
    product_index_graph(opening->product, crew_threads(opening->answers->crew));
    mirror_init(&opening->mirror, opening->product);
    opening->batch_pool = pool_new(call);
    opening->search =
        flow_begin(flow, &(Summaries){.product = &opening->mirror.product}, FLOW_TO_EXITS, false);
    team_run(call, 2,
             (TeamJob){opening, opening->batch_count, build_batch, .prepare = explore_batches});
    flow_catch_up(opening->search, call);
    flow_end(opening->search);
    mirror_end(&opening->mirror, opening->product);
    pool_clear(opening->batch_pool);
}

static bool has_calls(const Machine *machine) {
    bool calls = false;
    for (uint32_t i = 0; i < machine->boxes.count; i++) {
        calls |= machine->boxes.items[i].callers.count > 0;
    }
    return calls;
}

/* Other ranks would add nodes before the first round. */
static bool is_worth_a_thread(const Opening *opening) {
    const Product *product = opening->product;
    return has_calls(product->machine) && share_ranks(product->pool->call) == 1 &&
           opening->sources.count >= product->large_search &&
           crew_overlaps(opening->answers->crew, opening->sources.count);
}

void opening_explore(Product *product, Answers *answers, ReachEnd sources, Flow *flow) {
    sources.count = sources.restricted ? sources.count : product->vertex_count;
    uint32_t size =
        MAX(SLICES_PER_BATCH * answers->crew->slice_width, sources.count / MAX_BATCHES + 1);
    Opening opening = {product, answers, sources, size,
                       .batch_count = (uint32_t)(((uint64_t)sources.count + size - 1) / size)};
    if (is_worth_a_thread(&opening)) {
        explore_and_build(&opening, flow);
        return;
    }
    product_expect(product, sources.count);
    for (uint32_t batch = 0; batch < opening.batch_count; batch++) {
        add_sources(&opening, batch);
        product_explore(product);
    }
}
