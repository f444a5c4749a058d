/* Builds a flow in one depth-first search: Tarjan's strong components come out in reverse
 * topological order, so each can be given its place and edges as soon as it is complete. */
#include "gss/reach/flow.h"

#include <string.h>

/* A node's mark is UNVISITED; then the earliest open node that it is known to reach; and at last
 * COMPLETE with its place, or DEAD_END. One array for all keeps the search to one miss an edge. */
#define UNVISITED 0
#define COMPLETE ((uint32_t)1 << 31)
#define DEAD_END NONE

typedef struct {
    const uint32_t *next, *end;
    uint32_t node;
    uint32_t order; /* when it was entered */
    uint32_t low;
    uint32_t first_found; /* in Search.found */
    uint8_t roles;        /* its own, and those of the nodes known to be in its component */
    bool links_left;
} Frame;

typedef struct {
    Flow *flow;
    Pool *work;
    const Product *product;
    Relation links;
    uint8_t pinning_roles; /* a node with one of these needs a place of its own */
    uint32_t *marks;
    uint32_t entered;
    VEC(Frame) frames;
    IndexVec open;    /* nodes that have been left, but whose component is not complete */
    IndexVec found;   /* the places that open nodes have edges to */
    uint64_t *listed; /* by place; empty between two components */
} Search;

static inline void open_links(const Search *search, Frame *frame) {
    frame->next = search->links.targets + search->links.first[frame->node];
    frame->end = search->links.targets + search->links.first[frame->node + 1];
    frame->links_left = false;
}

static inline void enter(Search *search, uint32_t node) {
    const Product *product = search->product;
    Frame frame = {.node = node, .first_found = search->found.count};
    search->marks[node] = frame.low = frame.order = ++search->entered;
    if (node < product->nodes.count) {
        frame.next = product->edges.items + product->first.items[node];
        frame.end = product->edges.items + product->first.items[node + 1];
        frame.roles = product->roles.items[node];
        frame.links_left = frame.roles & ROLE_CALLER;
    } else {
        open_links(search, &frame);
    }
    VEC_PUSH(search->work, search->frames, frame);
}

/* Takes note of the successors that have been visited, and gives the next that has not, or NONE. */
static inline uint32_t next_unvisited(Search *search, Frame *frame) {
    for (;; frame->next++) {
        if (frame->next == frame->end && frame->links_left) {
            open_links(search, frame);
        }
        if (frame->next == frame->end) {
            return NONE;
        }
        uint32_t mark = search->marks[*frame->next];
        if (mark == UNVISITED) {
            return *frame->next;
        }
        if (mark < COMPLETE) {
            frame->low = MIN(frame->low, mark);
        } else if (mark != DEAD_END) {
            VEC_PUSH(search->work, search->found, mark ^ COMPLETE);
        }
    }
}

/* Moves the places found since `first` to the flow's edges, each once. */
static inline void take_edges(Search *search, uint32_t first) {
    IndexVec *edges = &search->flow->edges;
    uint32_t first_edge = edges->count;
    VEC_RESERVE(search->flow->pool, *edges, search->found.count - first);
    for (uint32_t i = first; i < search->found.count; i++) {
        uint32_t place = search->found.items[i];
        edges->items[edges->count] = place;
        edges->count += !bitset_has(search->listed, place);
        bitset_add(search->listed, place);
    }
    for (uint32_t i = first_edge; i < edges->count; i++) {
        search->listed[edges->items[i] / 64] = 0;
    }
    search->found.count = first;
}

/* Gives the mark of the component's members. */
static inline uint32_t choose_place(Search *search, const Frame *root) {
    Flow *flow = search->flow;
    uint8_t roles = root->roles & search->pinning_roles;
    FlowPlace place = {flow->edges.count, 0, roles & ROLE_CALLER ? TAG_CALLER : TAG_NONE};
    take_edges(search, root->first_found);
    place.count = flow->edges.count - place.first;
    if (place.count <= 1 && !roles) {
        return place.count ? COMPLETE | VEC_POP(flow->edges) : DEAD_END;
    }
    VEC_PUSH(flow->pool, flow->places, place);
    return COMPLETE | (flow->places.count - 1);
}

static inline void leave(Search *search, Frame *frame) {
    search->frames.count--;
    if (frame->low < frame->order) {
        search->marks[frame->node] = frame->low;
        frame[-1].roles |= frame->roles;
        VEC_PUSH(search->work, search->open, frame->node);
        return;
    }
    uint32_t mark = choose_place(search, frame);
    search->marks[frame->node] = mark;
    while (search->open.count && search->marks[VEC_LAST(search->open)] >= frame->order) {
        search->marks[VEC_POP(search->open)] = mark;
    }
}

static void search_from(Search *search, uint32_t start) {
    for (uint32_t next = start; next != NONE || search->frames.count;) {
        if (next != NONE) {
            enter(search, next);
        }
        Frame *frame = &VEC_LAST(search->frames);
        next = next_unvisited(search, frame);
        if (next == NONE) {
            leave(search, frame);
        }
    }
}

void flow_tag_exits(Flow *flow, const Product *product) {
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

/* Leaves the places of the nodes, and after them those of the hubs, in `node_places`. */
static void condense(Flow *flow, const Summaries *summaries, FlowGoal goal) {
    Search search = {.flow = flow, .work = pool_new(flow->pool->call)};
    search.product = summaries->product;
    search.pinning_roles = goal == FLOW_TO_EXITS ? ROLE_CALLER | ROLE_EXIT : ROLE_ACCEPT;
    search.links = summaries_relation(search.work, summaries);
    uint32_t size = search.links.size;
    search.listed = bitset_new(search.work, size);
    VEC_RESERVE(flow->pool, flow->node_places, size + 1);
    search.marks = memset(flow->node_places.items, UNVISITED, size * sizeof(uint32_t));
    for (uint32_t node = 0; node < size; node++) {
        if (search.marks[node] == UNVISITED) {
            search_from(&search, node);
        }
    }
    for (uint32_t node = 0; node < size; node++) {
        search.marks[node] ^= search.marks[node] == DEAD_END ? 0 : COMPLETE;
    }
    pool_clear(search.work);
}

void flow_build(Flow *flow, const Summaries *summaries, FlowGoal goal) {
    const Product *product = summaries->product;
    if ((uint64_t)product->nodes.count + summaries->hub_count >= COMPLETE - 1) {
        call_fail(flow->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 nodes and hubs, which is the most that any can hold");
    }
    flow->places.count = flow->edges.count = flow->exit_count = 0;
    flow->node_places.count = flow->hub_places.count = 0;
    condense(flow, summaries, goal);
    flow->node_places.count = product->nodes.count;
    VEC_APPEND(flow->pool, flow->hub_places, flow->node_places.items + product->nodes.count,
               summaries->hub_count);
    flow->packed_edges = flow->edges.count;
    flow->link_count = summaries->links.count;
    if (goal == FLOW_TO_EXITS) {
        flow_tag_exits(flow, product);
    } else {
        tag_targets(flow, product);
    }
}

void flow_release(Flow *flow) {
    pool_release(flow->pool, flow->places.items);
    pool_release(flow->pool, flow->edges.items);
    pool_release(flow->pool, flow->node_places.items);
    pool_release(flow->pool, flow->hub_places.items);
    *flow = (Flow){.pool = flow->pool};
}
