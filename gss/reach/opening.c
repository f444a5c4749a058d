/* Sources are explored in batches. No edge leads from a batch's nodes to a later one's, so each
 * batch can join the flow while the next is explored. */
#include "gss/reach/opening.h"

#include <stdatomic.h>

#include "gss/reach/share.h"

/* Batches decide the numbers of the nodes, so they must not depend on threads or memory. */
#define SLICES_PER_BATCH 4
#define MAX_BATCHES 64

/* What exploring a batch added to the product's arrays, which move as they grow. */
typedef struct {
    uint32_t node_count, edge_count;
    const uint8_t *roles;
    const uint32_t *edge_ends, *edges;
} Batch;

typedef struct {
    Product *product;
    Answers *answers;
    ReachEnd sources;
    uint32_t batch_size, batch_count;
    uint32_t viable; /* sources so far that have a node */
    Pool *batch_pool;
    Batch batches[MAX_BATCHES];

    atomic_uint waiting; /* batches that are not yet in the flow; whoever raises it from 0 builds */
    uint32_t built;
    Product *copy; /* the nodes of the built batches, and nothing else */
    FlowSearch *search;
} Opening;

/* Every rank searches from all sources, but answers only for its own. */
static void explore_batch(Opening *opening, uint32_t number) {
    Product *product = opening->product;
    Answers *answers = opening->answers;
    ReachEnd sources = opening->sources;
    uint64_t first = (uint64_t)number * opening->batch_size;
    for (uint64_t i = first; i < MIN(first + opening->batch_size, sources.count); i++) {
        Vertex vertex = sources.restricted ? sources.vertices[i] : (Vertex)i;
        uint32_t node = product_node(product, product->machine->boxes.items[0].start, vertex);
        if (node != NONE &&
            share_owns(answers->pool->call, opening->viable++ / answers->crew->slice_width)) {
            VEC_PUSH(answers->pool, answers->sources, vertex);
            VEC_PUSH(answers->pool, answers->starts, node);
        }
    }
    product_explore(product);
}

static void explore_and_copy(void *context, Team *team) {
    Opening *opening = context;
    const Product *product = opening->product;
    Pool *pool = opening->batch_pool;
    for (uint32_t number = 0; number < opening->batch_count; number++) {
        uint32_t node = product->nodes.count;
        uint32_t edge = product->edges.count;
        explore_batch(opening, number);
        Batch batch = {.node_count = product->nodes.count - node,
                       .edge_count = product->edges.count - edge};
        if (batch.node_count) {
            batch.roles = pool_copy(pool, product->roles.items + node, batch.node_count, 1);
            batch.edge_ends = pool_copy(pool, product->first.items + node + 1, batch.node_count,
                                        sizeof(uint32_t));
            batch.edges =
                pool_copy(pool, product->edges.items + edge, batch.edge_count, sizeof(uint32_t));
        }
        opening->batches[number] = batch;
        team_release(team, number + 1);
    }
}

/* One thread at a time builds, and takes over the tasks that others are given meanwhile. */
static void build_batch(void *context, Call *call, uint32_t member, uint32_t task) {
    Opening *opening = context;
    Product *copy = opening->copy;
    (void)member;
    (void)task;
    if (atomic_fetch_add(&opening->waiting, 1) > 0) {
        return;
    }
    do {
        const Batch *batch = &opening->batches[opening->built++];
        copy->pool->call = call;
        VEC_APPEND(copy->pool, copy->roles, batch->roles, batch->node_count);
        VEC_APPEND(copy->pool, copy->first, batch->edge_ends, batch->node_count);
        VEC_APPEND(copy->pool, copy->edges, batch->edges, batch->edge_count);
        copy->nodes.count = copy->roles.count;
        flow_catch_up(opening->search, call);
    } while (atomic_fetch_sub(&opening->waiting, 1) > 1);
}

static void explore_and_build(Opening *opening, Flow *flow) {
    Call *call = flow->pool->call;
    Pool *pool = pool_new(call);
    Product *copy = opening->copy = POOL_NEW(pool, Product);
    copy->pool = pool;
    VEC_PUSH(pool, copy->first, 0);
    VEC_RESERVE(pool, copy->edges, 1);
    opening->batch_pool = pool_new(call);
    opening->search = flow_begin(flow, &(Summaries){.product = copy}, FLOW_TO_EXITS, false);
    team_run(call, 2,
             (TeamJob){opening, opening->batch_count, build_batch, explore_and_copy, NULL});
    pool->call = call;
    flow_catch_up(opening->search, call);
    flow_end(opening->search);
    pool_clear(opening->batch_pool);
    pool_clear(pool);
}

static bool has_calls(const Machine *machine) {
    bool calls = false;
    for (uint32_t i = 0; i < machine->boxes.count; i++) {
        calls |= machine->boxes.items[i].callers.count > 0;
    }
    return calls;
}

void opening_explore(Product *product, Answers *answers, ReachEnd sources, Flow *flow) {
    sources.count = sources.restricted ? sources.count : product->vertex_count;
    uint32_t size =
        MAX(SLICES_PER_BATCH * answers->crew->slice_width, sources.count / MAX_BATCHES + 1);
    Opening opening = {product, answers, sources, size,
                       .batch_count = (uint32_t)(((uint64_t)sources.count + size - 1) / size)};
    if (has_calls(product->machine) && crew_overlaps(answers->crew, sources.count)) {
        explore_and_build(&opening, flow);
        return;
    }
    for (uint32_t number = 0; number < opening.batch_count; number++) {
        explore_batch(&opening, number);
    }
}
