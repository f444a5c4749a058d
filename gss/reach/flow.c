/* Builds a flow in one depth-first search: Tarjan's strong components come out in reverse
 * topological order, so each can be given its place and edges as soon as it is complete. */
#include "gss/reach/flow.h"

#include <string.h>

#define UNVISITED 0
#define COMPLETE NONE

typedef struct {
    uint32_t node;
    uint32_t order; /* when it was entered */
    const uint32_t *next, *end;
    bool in_links; /* past the product's own edges */
} Frame;

typedef struct {
    Flow *flow;
    Pool *work;
    const Product *product;
    Relation links;
    uint8_t pinning_roles; /* a node with one of these needs a place of its own */
    uint32_t *low;
    uint32_t *place_of;
    uint32_t entered;
    VEC(Frame) frames;
    IndexVec open;        /* entered nodes that are in no complete component */
    IndexVec last_source; /* by place: one more than the last node that had an edge to it */
} Search;

static inline void open_links(const Search *search, Frame *frame) {
    frame->next = search->links.targets + search->links.first[frame->node];
    frame->end = search->links.targets + search->links.first[frame->node + 1];
    frame->in_links = true;
}

static inline Frame open_edges(const Search *search, uint32_t node) {
    const Product *product = search->product;
    Frame frame = {.node = node};
    if (node < product->nodes.count) {
        frame.next = product->edges.items + product->first.items[node];
        frame.end = product->edges.items + product->first.items[node + 1];
        frame.in_links = !(product->roles.items[node] & ROLE_CALLER);
    } else {
        open_links(search, &frame);
    }
    return frame;
}

/* NONE after the last. */
static inline uint32_t next_successor(const Search *search, Frame *frame) {
    if (frame->next == frame->end && !frame->in_links) {
        open_links(search, frame);
    }
    return frame->next == frame->end ? NONE : *frame->next++;
}

static inline void enter(Search *search, uint32_t node) {
    Frame frame = open_edges(search, node);
    search->low[node] = frame.order = ++search->entered;
    VEC_PUSH(search->work, search->frames, frame);
    VEC_PUSH(search->work, search->open, node);
}

static inline void add_successors(Search *search, uint32_t node, uint32_t root) {
    Frame frame = open_edges(search, node);
    for (uint32_t next; (next = next_successor(search, &frame)) != NONE;) {
        uint32_t place = search->place_of[next];
        if (place != NONE && search->last_source.items[place] != root + 1) {
            search->last_source.items[place] = root + 1;
            VEC_PUSH(search->flow->pool, search->flow->edges, place);
        }
    }
}

static inline uint32_t choose_place(Search *search, uint32_t first_edge, uint8_t roles) {
    Flow *flow = search->flow;
    FlowPlace place = {first_edge, flow->edges.count - first_edge, TAG_NONE};
    if (place.count <= 1 && !roles) {
        return place.count ? VEC_POP(flow->edges) : NONE;
    }
    place.tag = roles & ROLE_CALLER ? TAG_CALLER : TAG_NONE;
    VEC_PUSH(flow->pool, flow->places, place);
    VEC_PUSH(search->work, search->last_source, 0);
    return flow->places.count - 1;
}

static inline void complete(Search *search, uint32_t root) {
    const Product *product = search->product;
    uint32_t first_edge = search->flow->edges.count;
    uint32_t first_member = search->open.count;
    uint8_t roles = 0;
    for (uint32_t node = NONE; node != root;) {
        node = search->open.items[--first_member];
        roles |= node < product->nodes.count ? product->roles.items[node] : 0;
        add_successors(search, node, root);
    }
    uint32_t place = choose_place(search, first_edge, roles & search->pinning_roles);
    while (search->open.count > first_member) {
        uint32_t node = VEC_POP(search->open);
        search->low[node] = COMPLETE;
        search->place_of[node] = place;
    }
}

static void search_from(Search *search, uint32_t start) {
    uint32_t *low = search->low;
    enter(search, start);
    while (search->frames.count) {
        Frame *frame = &VEC_LAST(search->frames);
        uint32_t node = frame->node;
        uint32_t next;
        while ((next = next_successor(search, frame)) != NONE && low[next] != UNVISITED) {
            low[node] = MIN(low[node], low[next]);
        }
        if (next != NONE) {
            enter(search, next);
            continue;
        }
        search->frames.count--;
        if (low[node] == frame->order) {
            complete(search, node);
        } else {
            low[frame[-1].node] = MIN(low[frame[-1].node], low[node]);
        }
    }
}

static void tag_exits(Flow *flow, const Product *product) {
    for (; flow->exit_count < product->exits.count; flow->exit_count++) {
        uint32_t node = product->exits.items[flow->exit_count].node;
        flow->places.items[flow->node_places.items[node]].tag = flow->exit_count;
    }
}

static void tag_targets(Flow *flow, const Product *product) {
    for (uint32_t node = 0; node < product->nodes.count; node++) {
        if (product->roles.items[node] & ROLE_ACCEPT) {
            flow->places.items[flow->node_places.items[node]].tag =
                product->nodes.items[node].vertex;
        }
    }
}

void flow_build(Flow *flow, const Summaries *summaries, FlowGoal goal) {
    const Product *product = summaries->product;
    Search search = {.flow = flow, .work = pool_new(flow->pool->call), .product = product};
    search.pinning_roles = goal == FLOW_TO_EXITS ? ROLE_CALLER | ROLE_EXIT : ROLE_ACCEPT;
    search.links = summaries_relation(search.work, summaries);
    search.low = POOL_ARRAY(search.work, uint32_t, search.links.size);
    flow->places.count = flow->edges.count = flow->exit_count = 0;
    flow->node_places.count = flow->hub_places.count = 0;
    VEC_RESERVE(flow->pool, flow->node_places, search.links.size + 1);
    search.place_of = memset(flow->node_places.items, 0xFF, search.links.size * sizeof(uint32_t));
    for (uint32_t node = 0; node < search.links.size; node++) {
        if (search.low[node] == UNVISITED) {
            search_from(&search, node);
        }
    }
    pool_clear(search.work);
    flow->node_places.count = product->nodes.count;
    VEC_APPEND(flow->pool, flow->hub_places, search.place_of + product->nodes.count,
               summaries->hub_count);
    flow->packed_edges = flow->edges.count;
    flow->link_count = summaries->links.count;
    if (goal == FLOW_TO_EXITS) {
        tag_exits(flow, product);
    } else {
        tag_targets(flow, product);
    }
}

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
    tag_exits(flow, product);
}

static uint32_t place_of(const Flow *flow, uint32_t node_or_hub) {
    return node_or_hub & HUB ? flow->hub_places.items[node_or_hub ^ HUB]
                             : flow->node_places.items[node_or_hub];
}

void flow_extend(Flow *flow, const Summaries *summaries, bool replaced, Pool *pool,
                 PairVec *bridges) {
    uint32_t old_places = flow->places.count;
    if (replaced) {
        flow->hub_places.count = flow->link_count = 0;
    }
    add_nodes(flow, summaries->product);
    add_places(flow, &flow->hub_places, summaries->hub_count);
    for (; flow->link_count < summaries->links.count; flow->link_count++) {
        Pair link = summaries->links.items[flow->link_count];
        Pair edge = {place_of(flow, link.from), place_of(flow, link.to)};
        if (edge.to != NONE && edge.to != edge.from) {
            add_edge(flow, edge.from, edge.to);
            if (edge.from < old_places) {
                VEC_PUSH(pool, *bridges, edge);
            }
        }
    }
}
