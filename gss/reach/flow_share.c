/* A place whose set can come from only one other holds the same set, so the two become one. This
 * suits only a flow that will gain no more edges. */
#include "gss/reach/flow.h"

#define SEVERAL (NONE - 1)

/* For each place, the highest with the same set, or NONE if no set comes to it. */
static uint32_t *find_owners(Pool *pool, const Flow *flow, const uint32_t *seeds, uint32_t count) {
    uint32_t *owners = pool_nones(pool, flow->places.count);
    for (uint32_t i = 0; i < count; i++) {
        owners[seeds[i]] = SEVERAL;
    }
    for (uint32_t place = flow->places.count; place--;) {
        uint32_t owner = owners[place] = owners[place] == SEVERAL ? place : owners[place];
        FlowPlace info = flow->places.items[place];
        for (uint32_t i = 0; i < info.count && owner != NONE; i++) {
            uint32_t *next = &owners[flow->edges.items[info.first + i]];
            *next = *next == NONE || *next == owner ? owner : SEVERAL;
        }
    }
    return owners;
}

/* The merged flow in the making. Its places' `count` and `tag` first measure their edges and
 * targets, and then say where the next of each goes. */
typedef struct {
    const Flow *flow;
    const uint32_t *owners;
    uint32_t *numbers; /* by place: its new one, if it is an owner; else NONE */
    FlowPlace *places;
    uint32_t *edges;
    Relation targets;
} Merger;

static inline void pour_places(Merger merger, bool measuring) {
    const Flow *flow = merger.flow;
    for (uint32_t place = 0; place < flow->places.count; place++) {
        if (merger.owners[place] == NONE) {
            continue;
        }
        FlowPlace info = flow->places.items[place];
        FlowPlace *merged = &merger.places[merger.numbers[merger.owners[place]]];
        if (info.tag != TAG_NONE && !measuring) {
            merger.targets.targets[merged->tag] = info.tag;
        }
        merged->tag += info.tag != TAG_NONE;
        for (uint32_t i = 0; i < info.count; i++) {
            uint32_t to = merger.numbers[flow->edges.items[info.first + i]];
            if (to != NONE && !measuring) {
                merger.edges[merged->count] = to;
            }
            merged->count += to != NONE;
        }
    }
}

/* Gives the number of edges. */
static uint32_t lay_out(Pool *pool, Merger *merger) {
    Relation *targets = &merger->targets;
    uint32_t edges = 0;
    targets->first = POOL_ARRAY(pool, uint32_t, (size_t)targets->size + 1);
    for (uint32_t place = 0; place < targets->size; place++) {
        FlowPlace measured = merger->places[place];
        merger->places[place] = (FlowPlace){edges, edges, targets->first[place]};
        targets->first[place + 1] = targets->first[place] + measured.tag;
        edges += measured.count;
    }
    targets->targets = pool_resize(pool, NULL, targets->first[targets->size], sizeof(uint32_t));
    merger->edges = pool_resize(pool, NULL, edges, sizeof(uint32_t));
    return edges;
}

/* Drops repeated edges, sets the tags, and gives the number of edges that are left. */
static uint32_t finish_places(Pool *work, Merger merger) {
    uint64_t *listed = bitset_new(work, merger.targets.size);
    uint32_t kept = 0;
    for (uint32_t place = 0; place < merger.targets.size; place++) {
        FlowPlace poured = merger.places[place];
        uint32_t first = kept;
        kept += flow_distinct_places(listed, merger.edges + poured.first,
                                     poured.count - poured.first, merger.edges + first);
        bool accepts = poured.tag > merger.targets.first[place];
        merger.places[place] = (FlowPlace){first, kept - first, accepts ? place : TAG_NONE};
    }
    return kept;
}

Relation flow_share_sets(const Flow *flow, Flow *shared, uint32_t *seeds, uint32_t seed_count) {
    Pool *work = pool_new(flow->pool->call);
    Merger merger = {flow, find_owners(work, flow, seeds, seed_count),
                     .numbers = POOL_ARRAY(work, uint32_t, flow->places.count)};
    uint32_t count = 0;
    for (uint32_t place = 0; place < flow->places.count; place++) {
        merger.numbers[place] = merger.owners[place] == place ? count++ : NONE;
    }
    merger.targets.size = count;
    merger.places = POOL_ARRAY(shared->pool, FlowPlace, count);
    pour_places(merger, true);
    shared->edges.capacity = lay_out(shared->pool, &merger);
    pour_places(merger, false);
    shared->edges.count = shared->packed_edges = finish_places(work, merger);
    shared->edges.items = merger.edges;
    shared->places.items = merger.places;
    shared->places.count = shared->places.capacity = shared->place_bound = count;
    for (uint32_t i = 0; i < seed_count; i++) {
        seeds[i] = merger.numbers[seeds[i]];
    }
    pool_clear(work);
    return merger.targets;
}
