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

/* Makes the flow's places and edges those of the relation, without its repeats. */
static void replace_places(Pool *work, Flow *flow, Relation next, Relation targets) {
    uint32_t *last_source = pool_nones(work, next.size);
    flow->places.count = next.size;
    flow->edges.count = 0;
    for (uint32_t place = 0; place < next.size; place++) {
        uint32_t first = flow->edges.count;
        RELATION_EACH (to, next, place) {
            if (last_source[*to] != place) {
                last_source[*to] = place;
                flow->edges.items[flow->edges.count++] = *to;
            }
        }
        bool accepts = targets.first[place] < targets.first[place + 1];
        flow->places.items[place] =
            (FlowPlace){first, flow->edges.count - first, accepts ? place : TAG_NONE};
    }
}

Relation flow_share_sets(Flow *flow, uint32_t *seeds, uint32_t seed_count) {
    Pool *work = pool_new(flow->pool->call);
    const uint32_t *owners = find_owners(work, flow, seeds, seed_count);
    uint32_t *numbers = POOL_ARRAY(work, uint32_t, flow->places.count);
    uint32_t count = 0;
    for (uint32_t place = 0; place < flow->places.count; place++) {
        numbers[place] = owners[place] == place ? count++ : NONE;
    }
    PairVec edges = {0};
    PairVec tags = {0};
    edges.items = POOL_ARRAY(work, Pair, flow->edges.count);
    for (uint32_t place = 0; place < flow->places.count; place++) {
        FlowPlace info = flow->places.items[place];
        if (owners[place] == NONE) {
            continue;
        }
        if (info.tag != TAG_NONE) {
            VEC_PUSH(work, tags, (Pair){numbers[owners[place]], info.tag});
        }
        for (uint32_t i = 0; i < info.count; i++) {
            Pair edge = {numbers[owners[place]], numbers[flow->edges.items[info.first + i]]};
            edges.items[edges.count] = edge;
            edges.count += edge.to != NONE;
        }
    }
    Relation targets = relation_from_pairs(flow->pool, count, tags.items, tags.count);
    replace_places(work, flow, relation_from_pairs(work, count, edges.items, edges.count), targets);
    for (uint32_t i = 0; i < seed_count; i++) {
        seeds[i] = numbers[seeds[i]];
    }
    pool_clear(work);
    pool_release(flow->pool, flow->node_places.items);
    flow->node_places = (IndexVec){0};
    return targets;
}
