/* Adds to a flow without building it anew: the new parts are neither condensed nor sorted. */
#include "gss/reach/flow.h"

#include <string.h>

#include "core/base/cpu.h"

#define BATCH 64

/* A list that has moved has room up to the next power of two. */
static void add_edge(Flow *flow, uint32_t from, uint32_t to) {
    FlowPlace *place = &flow->places.items[from];
    uint32_t count = place->count;
    if (place->first < flow->packed_edges || (count & (count - 1)) == 0) {
        size_t room = 1;
        while (room <= count) {
            room *= 2;
        }
        VEC_RESERVE(flow->pool, flow->edges, room);
        memcpy(flow->edges.items + flow->edges.count, flow->edges.items + place->first,
               count * sizeof(uint32_t));
        place->first = flow->edges.count;
        flow->edges.count += (uint32_t)room;
    }
    flow->edges.items[place->first + place->count++] = to;
}

/* Those found first get the higher places, as their edges mostly lead to those found later. */
static void add_places(Flow *flow, IndexVec *places, uint32_t total) {
    uint32_t count = total - places->count;
    VEC_RESERVE(flow->pool, flow->places, count);
    VEC_RESERVE(flow->pool, *places, count);
    for (uint32_t i = 0; i < count; i++) {
        places->items[total - 1 - i] = flow->places.count;
        flow->places.items[flow->places.count++] = (FlowPlace){0, 0, TAG_NONE};
    }
    places->count = total;
}

static void add_nodes(Flow *flow, const Product *product) {
    uint32_t first = flow->node_places.count;
    add_places(flow, &flow->node_places, product->nodes.count);
    const uint32_t *place_of = flow->node_places.items;
    for (uint32_t node = first; node < product->nodes.count; node++) {
        if (product->roles.items[node] & ROLE_CALLER) {
            flow->places.items[place_of[node]].tag = TAG_CALLER;
        }
        for (uint32_t i = product->first.items[node]; i < product->first.items[node + 1]; i++) {
            if (place_of[product->edges.items[i]] != NONE) {
                add_edge(flow, place_of[node], place_of[product->edges.items[i]]);
            }
        }
    }
    for (; flow->exit_count < product->exits.count; flow->exit_count++) {
        uint32_t node = product->exits.items[flow->exit_count].node;
        flow->places.items[place_of[node]].tag = flow->exit_count;
    }
}

static uint32_t place_of(const Flow *flow, uint32_t node_or_hub) {
    return node_or_hub & HUB ? flow->hub_places.items[node_or_hub ^ HUB]
                             : flow->node_places.items[node_or_hub];
}

/* All places are looked up before any is changed, so that the cache misses overlap. */
static void add_links(Flow *flow, const Pair *links, uint32_t count, uint32_t old_places,
                      Pool *pool, PairVec *bridges) {
    Pair edges[BATCH];
    for (uint32_t i = 0; i < count; i++) {
        edges[i] = (Pair){place_of(flow, links[i].from), place_of(flow, links[i].to)};
        prefetch(&flow->places.items[edges[i].from]);
    }
    for (uint32_t i = 0; i < count; i++) {
        prefetch(flow->edges.items + flow->places.items[edges[i].from].first);
    }
    for (const Pair *edge = edges; edge < edges + count; edge++) {
        if (edge->to != NONE && edge->to != edge->from) {
            add_edge(flow, edge->from, edge->to);
            if (edge->from < old_places) {
                VEC_PUSH(pool, *bridges, *edge);
            }
        }
    }
}

void flow_extend(Flow *flow, const Summaries *summaries, bool replaced, Pool *pool,
                 PairVec *bridges) {
    uint32_t old_places = flow->places.count;
    if (replaced) {
        flow->hub_places.count = flow->link_count = 0;
    }
    add_nodes(flow, summaries->product);
    add_places(flow, &flow->hub_places, summaries->hub_count);
    flow->place_bound = flow->places.count;
    VEC_RESERVE(flow->pool, flow->edges, 1);
    while (flow->link_count < summaries->links.count) {
        uint32_t count = MIN(summaries->links.count - flow->link_count, BATCH);
        add_links(flow, summaries->links.items + flow->link_count, count, old_places, pool,
                  bridges);
        flow->link_count += count;
    }
}
