/* The graph along which origin sets flow: the product and its summaries, with each cycle made one
 * place, dead ends dropped, and places that only pass a set on skipped. It is numbered so that
 * edges lead to lower places, except for those that flow_extend has added since. */
#pragma once

#include "gss/reach/summaries.h"

#define TAG_NONE NONE
#define TAG_CALLER (NONE - 1)

typedef struct {
    uint32_t first, count; /* its edges */
    uint32_t tag;          /* below TAG_CALLER: the number of an exit, or a target vertex */
} FlowPlace;

typedef struct {
    Pool *pool;
    VEC(FlowPlace) places;
    IndexVec edges;
    uint32_t place_bound;  /* no place is as high; unlike their count, it is set while they grow */
    uint32_t sorted_edges; /* how many it was built with */
    uint32_t packed_edges; /* lists that start before this have no room to grow */
    IndexVec node_places, hub_places; /* NONE for a dead end */
    uint32_t link_count, exit_count;  /* how many are in */
} Flow;

typedef enum {
    FLOW_TO_EXITS,  /* tags exits and callers, and may be extended */
    FLOW_TO_TARGETS /* tags the ends of whole words */
} FlowGoal;

typedef struct FlowSearch FlowSearch;

/* Starts to replace the flow. All nodes must have been explored. With `overlapped`, other threads
 * may sweep from a node's place as soon as flow_reach has given it, since the arrays never move. */
FlowSearch *flow_begin(Flow *flow, const Summaries *summaries, FlowGoal goal, bool overlapped);
/* Builds all that the node leads to, and gives its place, or NONE for a dead end. */
uint32_t flow_reach(FlowSearch *search, uint32_t node);
/* Builds the nodes that the product has gained, in a flow to exits without summaries that is not
 * overlapped. The flow and the search then belong to the thread of `call`. */
void flow_catch_up(FlowSearch *search, Call *call);
/* Frees the search. A flow to exits is built to its end; one to targets forgets its nodes. */
void flow_end(FlowSearch *search);

void flow_release(Flow *flow);

/* Adds the new nodes and links, and fills the empty `bridges` with the new edges that leave older
 * places. With `replaced`, all hubs and links are new. */
void flow_extend(Flow *flow, const Summaries *summaries, bool replaced, Pool *pool,
                 PairVec *bridges);

/* Copies a flow to targets whose sets start only at `seeds`, merging the places that must hold
 * equal sets, and renumbers the seeds. In the copy a tag is the place's own number, which the
 * result relates to its targets; nodes have no places. */
Relation flow_share_sets(const Flow *flow, Flow *shared, uint32_t *seeds, uint32_t seed_count);

static inline uint64_t flow_size(const Flow *flow) {
    return (uint64_t)flow->places.count + flow->edges.count;
}

/* Copies each of the places once to `kept`, which may be the list itself or begin before it, and
 * gives their number. `listed` is a bitset by place, empty before and after. */
static inline uint32_t flow_distinct_places(uint64_t *listed, const uint32_t *places,
                                            uint32_t count, uint32_t *kept) {
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = kept[distinct] = places[i];
        distinct += !bitset_has(listed, place);
        bitset_add(listed, place);
    }
    for (uint32_t i = 0; i < distinct; i++) {
        listed[kept[i] / 64] = 0;
    }
    return distinct;
}
