/* Adds to a flow without building it anew: the new parts are neither condensed nor sorted. */
#include "gss/reach/flow.h"

#include <string.h>

#include "core/base/cpu.h"

#define PREFETCH_DISTANCE 8
/* Once a flow gains one part in so many, moving its lists one by one would be slower than a pass
 * over all, or would waste much memory. */
#define BULK_SHARE 16
#define FRUGAL_BULK_SHARE 256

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

static void add_nodes(Flow *flow, const Product *product, Pool *pool, PairVec *edges) {
    uint32_t first = flow->node_places.count;
    add_places(flow, &flow->node_places, product->nodes.count);
    const uint32_t *place_of = flow->node_places.items;
    for (uint32_t node = first; node < product->nodes.count; node++) {
        if (product->roles.items[node] & ROLE_CALLER) {
            flow->places.items[place_of[node]].tag = TAG_CALLER;
        }
        for (uint32_t i = product->first.items[node]; i < product->first.items[node + 1]; i++) {
            if (place_of[product->edges.items[i]] != NONE) {
                VEC_PUSH(pool, *edges, (Pair){place_of[node], place_of[product->edges.items[i]]});
            }
        }
    }
    for (; flow->exit_count < product->calls.exits.count; flow->exit_count++) {
        uint32_t node = product->calls.exits.items[flow->exit_count].node;
        flow->places.items[place_of[node]].tag = flow->exit_count;
    }
}

static void add_links(Flow *flow, const Summaries *summaries, Pool *pool, PairVec *edges) {
    const uint32_t *const places[] = {flow->node_places.items, flow->hub_places.items};
    VEC_RESERVE(pool, *edges, summaries->links.count - flow->link_count);
    Pair *edge = edges->items + edges->count;
    for (uint32_t i = flow->link_count, end = summaries->links.count; i < end; i++) {
        const Pair *link = links_at(&summaries->links, i);
        *edge = (Pair){places[link->from / HUB][link->from % HUB],
                       places[link->to / HUB][link->to % HUB]};
        edge += edge->to != NONE && edge->to != edge->from;
    }
    edges->count = (uint32_t)(edge - edges->items);
    flow->link_count = summaries->links.count;
}

static void add_one_by_one(Flow *flow, PairVec edges) {
    for (uint32_t i = 0; i < edges.count; i++) {
        prefetch(
            &flow->places.items[edges.items[MIN(i + PREFETCH_DISTANCE, edges.count - 1)].from]);
        add_edge(flow, edges.items[i].from, edges.items[i].to);
    }
}

/* Moves the lists up, to leave a gap after each that gains edges. Turns each gain into its gap. */
static void open_gaps(Flow *flow, uint32_t *gains, uint32_t gaining, uint32_t total) {
    Pair *moves = pool_resize(flow->pool, NULL, (size_t)gaining + 1, sizeof(Pair));
    uint32_t count = 0;
    uint32_t old_end = 0;
    uint32_t shift = 0;
    for (uint32_t i = 0, places = flow->places.count; i < places; i++) {
        FlowPlace *place = &flow->places.items[i];
        uint32_t gain = gains[i];
        place->first = old_end + shift;
        old_end += place->count;
        place->count += gain;
        gains[i] = old_end + shift;
        shift += gain;
        moves[count] = (Pair){old_end, old_end + shift};
        count += gain != 0;
    }
    VEC_RESERVE(flow->pool, flow->edges, total);
    for (uint32_t *lists = flow->edges.items; count--; old_end = moves[count].from) {
        memmove(lists + moves[count].to, lists + moves[count].from,
                (old_end - moves[count].from) * sizeof *lists);
    }
    flow->packed_edges = flow->edges.count += total;
    pool_release(flow->pool, moves);
}

/* All lists must be packed, in the order of their places. They stay so. */
static void add_in_bulk(Flow *flow, PairVec edges) {
    uint32_t *gains = POOL_ARRAY(flow->pool, uint32_t, flow->places.count);
    uint32_t gaining = 0;
    for (uint32_t i = 0; i < edges.count; i++) {
        gaining += gains[edges.items[i].from]++ == 0;
    }
    open_gaps(flow, gains, gaining, edges.count);
    for (uint32_t i = 0; i < edges.count; i++) {
        flow->edges.items[gains[edges.items[i].from]++] = edges.items[i].to;
    }
    pool_release(flow->pool, gains);
}

void flow_extend(Flow *flow, const Summaries *summaries, bool replaced, Pool *pool,
                 PairVec *bridges) {
    uint32_t old_places = flow->places.count;
    if (replaced) {
        flow->hub_places.count = flow->link_count = 0;
    }
    VEC_RESERVE(pool, *bridges, 1);
    VEC_RESERVE(flow->pool, flow->edges, 1);
    add_nodes(flow, summaries->product, pool, bridges);
    add_places(flow, &flow->hub_places, summaries->hub_count);
    flow->place_bound = flow->places.count;
    if (flow->link_count < summaries->links.count) {
        add_links(flow, summaries, pool, bridges);
    }
    bool bulk = flow->packed_edges == flow->edges.count &&
                bridges->count >
                    flow_size(flow) / (call_is_frugal(pool->call) ? FRUGAL_BULK_SHARE : BULK_SHARE);
    (bulk ? add_in_bulk : add_one_by_one)(flow, *bridges);
    uint32_t count = 0;
    for (uint32_t i = 0; i < bridges->count; i++) {
        bridges->items[count] = bridges->items[i];
        count += bridges->items[i].from < old_places;
    }
    bridges->count = count;
    if (bulk) {
        bridges->items = pool_resize(pool, bridges->items, count, sizeof(Pair));
        bridges->capacity = count;
    }
}
