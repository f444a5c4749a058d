/* Deals ranges of vertices to the ranks, so that each gets as many sources and as many origins. */
#include "gss/reach/territory.h"

#include "gss/reach/sets.h"
#include "gss/reach/share.h"

/* Neighbours lead to much the same nodes, which favours long ranges; balance favours many. */
#define MOST_SLICES_PER_RANGE 2
#define LEAST_RANGES_PER_RANK 8

/* In parts of WHOLE. Integers, since ranks on unlike processors must agree. */
#define WHOLE ((uint64_t)1 << 31)
typedef struct {
    uint64_t sources, origins;
} Load;

static uint32_t range_shift(const Call *call, uint32_t vertex_count) {
    uint32_t slice = slice_width(call->options);
    uint32_t even = vertex_count / share_ranks(call) / LEAST_RANGES_PER_RANK;
    uint32_t width = MIN(MAX(even, slice / 2 + 1), slice * MOST_SLICES_PER_RANGE);
    return 31 - (uint32_t)__builtin_clz(width);
}

/* A vertex is taken for an origin if an edge leads there that a call may follow. Gives their
 * number. */
static uint32_t count_origins(Pool *pool, const Machine *machine, const EdgeSet *edges,
                              uint32_t vertex_count, uint32_t shift, uint32_t *by_range) {
    uint64_t *seen = bitset_new(pool, vertex_count);
    uint32_t total = 0;
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        const Step *step = &machine->steps.items[i];
        bool before_call = step->kind == STEP_EDGE && machine->states.items[step->to].calls;
        for (uint32_t edge = 0; before_call && edge < edges[step->symbol].count; edge++) {
            Vertex vertex = edges[step->symbol].to[edge];
            uint32_t is_new = !bitset_has(seen, vertex);
            bitset_add(seen, vertex);
            by_range[vertex >> shift] += is_new;
            total += is_new;
        }
    }
    return total;
}

/* The rank that has least of what the range brings. */
static uint32_t neediest(const Load *loads, uint32_t ranks, Load range) {
    uint32_t best = 0;
    uint64_t least = 0;
    for (uint32_t rank = 0; rank < ranks; rank++) {
        uint64_t load = loads[rank].sources * range.sources + loads[rank].origins * range.origins;
        if (rank == 0 || load < least) {
            best = rank;
            least = load;
        }
    }
    return best;
}

Territory territory_new(Pool *pool, const Machine *machine, const EdgeSet *edges,
                        uint32_t vertex_count) {
    Call *call = pool->call;
    if (share_ranks(call) == 1) {
        return (Territory){0};
    }
    Pool *work = pool_new(call);
    uint32_t shift = range_shift(call, vertex_count);
    size_t ranges = ((size_t)vertex_count >> shift) + 1;
    uint32_t *origins = POOL_ARRAY(work, uint32_t, ranges);
    uint32_t total = count_origins(work, machine, edges, vertex_count, shift, origins);
    Load *loads = POOL_ARRAY(work, Load, share_ranks(call));
    bool *owned = POOL_ARRAY(pool, bool, ranges);
    for (size_t i = 0; i < ranges; i++) {
        Load range = {WHOLE / ranges, WHOLE * origins[i] / MAX(total, 1)};
        uint32_t rank = neediest(loads, share_ranks(call), range);
        loads[rank].sources += range.sources;
        loads[rank].origins += range.origins;
        owned[i] = rank == call->options->share.rank;
    }
    pool_clear(work);
    return (Territory){shift, owned};
}
