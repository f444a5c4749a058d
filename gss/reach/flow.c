/* Builds a flow in one depth-first search: Tarjan's strong components come out in reverse
 * topological order, so each can be given its place and edges as soon as it is complete. */
#include "gss/reach/flow.h"

#include "core/base/cpu.h"

/* A node's mark is UNVISITED; then that plus the earliest open node that it is known to reach; and
 * at last its place, or DEAD_END. One array for all keeps the search to one miss an edge. */
#define UNVISITED ((uint32_t)1 << 31)
#define DEAD_END NONE
#define PREFETCH_DISTANCE 6

typedef struct {
    const uint32_t *next, *end;
    uint32_t node;
    uint32_t order; /* when it was entered */
    uint32_t low;
    uint32_t first_found; /* in FlowSearch.found */
    bool calls;           /* it does, or a node known to be in its component */
    bool links_left;
} Frame;

struct FlowSearch {
    Flow *flow;
    Pool *work;
    const Product *product;
    Relation links;
    FlowGoal goal;
    bool overlapped;
    uint32_t size; /* nodes and hubs */
    uint32_t *marks;
    uint32_t reached; /* all before it have their places */
    uint32_t entered;
    VEC(Frame) frames;
    IndexVec open;    /* nodes that have been left, but whose component is not complete */
    IndexVec found;   /* the places that open nodes have edges to */
    uint64_t *listed; /* by place; empty between two components */
};

/* What a visit to the node reads first. */
static inline void prefetch_node(const FlowSearch *search, uint32_t node) {
    prefetch(&search->marks[node]);
    prefetch(node < search->product->nodes.count ? &search->product->first.items[node]
                                                 : &search->links.first[node]);
}

static inline void prefetch_successors(const FlowSearch *search, const Frame *frame) {
    for (const uint32_t *next = frame->next;
         next < frame->end && next < frame->next + PREFETCH_DISTANCE; next++) {
        prefetch_node(search, *next);
    }
}

static inline void open_links(const FlowSearch *search, Frame *frame) {
    frame->next = search->links.targets + search->links.first[frame->node];
    frame->end = search->links.targets + search->links.first[frame->node + 1];
    frame->links_left = false;
    prefetch_successors(search, frame);
}

static inline void enter(FlowSearch *search, uint32_t node) {
    const Product *product = search->product;
    Frame frame = {.node = node, .first_found = search->found.count};
    search->marks[node] = frame.low = frame.order = ++search->entered;
    if (node < product->nodes.count) {
        frame.next = product->edges.items + product->first.items[node];
        frame.end = product->edges.items + product->first.items[node + 1];
        frame.calls = product->roles.items[node] & ROLE_CALLER;
        frame.links_left = frame.calls && search->links.size;
        prefetch_successors(search, &frame);
    } else {
        open_links(search, &frame);
    }
    VEC_PUSH(search->work, search->frames, frame);
}

/* Takes note of the successors that have been visited, and gives the next that has not, or NONE. */
static inline uint32_t next_unvisited(FlowSearch *search, Frame *frame) {
    for (;; frame->next++) {
        if (frame->next == frame->end && frame->links_left) {
            open_links(search, frame);
        }
        if (frame->next == frame->end) {
            return NONE;
        }
        if (frame->end - frame->next > PREFETCH_DISTANCE) {
            prefetch_node(search, frame->next[PREFETCH_DISTANCE]);
        }
        uint32_t mark = search->marks[*frame->next];
        if (mark == UNVISITED) {
            return *frame->next;
        }
        if (mark < UNVISITED) {
            VEC_PUSH(search->work, search->found, mark);
        } else {
            frame->low = MIN(frame->low, mark);
        }
    }
}

/* Moves the places found since `first` to the flow's edges, each once. */
static inline void take_edges(FlowSearch *search, uint32_t first) {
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
static inline uint32_t choose_place(FlowSearch *search, const Frame *root) {
    Flow *flow = search->flow;
    bool pinned = root->calls && search->goal == FLOW_TO_EXITS;
    FlowPlace place = {flow->edges.count, 0, pinned ? TAG_CALLER : TAG_NONE};
    take_edges(search, root->first_found);
    place.count = flow->edges.count - place.first;
    if (place.count <= 1 && !pinned) {
        return place.count ? VEC_POP(flow->edges) : DEAD_END;
    }
    VEC_PUSH(flow->pool, flow->places, place);
    return flow->places.count - 1;
}

static inline void leave(FlowSearch *search, Frame *frame) {
    search->frames.count--;
    if (frame->low < frame->order) {
        search->marks[frame->node] = frame->low;
        frame[-1].calls |= frame->calls;
        VEC_PUSH(search->work, search->open, frame->node);
        return;
    }
    uint32_t mark = choose_place(search, frame);
    search->marks[frame->node] = mark;
    while (search->open.count && search->marks[VEC_LAST(search->open)] >= frame->order) {
        search->marks[VEC_POP(search->open)] = mark;
    }
}

uint32_t flow_reach(FlowSearch *search, uint32_t node) {
    for (uint32_t next = search->marks[node] == UNVISITED ? node : NONE;
         next != NONE || search->frames.count;) {
        if (next != NONE) {
            enter(search, next);
        }
        Frame *frame = &VEC_LAST(search->frames);
        next = next_unvisited(search, frame);
        if (next == NONE) {
            leave(search, frame);
        }
    }
    return search->marks[node];
}

/* Takes in the nodes and hubs up to `size`. Exits and targets have no edges: they take the next
 * places at once, so that a sweep meets them in order. */
static void widen(FlowSearch *search, uint64_t size) {
    Flow *flow = search->flow;
    const Product *product = search->product;
    if (size >= UNVISITED - 2) {
        call_fail(flow->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 nodes and hubs, which is the most that any can hold");
    }
    pool_release(search->work, search->listed);
    search->listed = bitset_new(search->work, size);
    /* The hubs' marks follow the nodes'. */
    VEC_RESERVE(flow->pool, flow->node_places, size + 1);
    search->marks = flow->node_places.items;
    uint8_t role = search->goal == FLOW_TO_EXITS ? ROLE_EXIT : ROLE_ACCEPT;
    for (uint32_t node = search->size; node < size; node++) {
        search->marks[node] = UNVISITED;
        if (node < product->nodes.count && (product->roles.items[node] & role)) {
            search->marks[node] = flow->places.count;
            uint32_t tag =
                role == ROLE_EXIT ? flow->exit_count++ : product->nodes.items[node].vertex;
            VEC_PUSH(flow->pool, flow->places, (FlowPlace){0, 0, tag});
        }
    }
    search->size = (uint32_t)size;
}

FlowSearch *flow_begin(Flow *flow, const Summaries *summaries, FlowGoal goal, bool overlapped) {
    const Product *product = summaries->product;
    uint64_t size = (uint64_t)product->nodes.count + summaries->hub_count;
    Pool *work = pool_new(flow->pool->call);
    FlowSearch *search = POOL_NEW(work, FlowSearch);
    *search = (FlowSearch){
        flow, work, product, .goal = goal, .overlapped = overlapped, .entered = UNVISITED};
    flow->places.count = flow->edges.count = flow->exit_count = 0;
    flow->node_places.count = flow->hub_places.count = 0;
    flow->link_count = summaries->links.count;
    if (overlapped) {
        VEC_RESERVE(flow->pool, flow->places, size);
        VEC_RESERVE(flow->pool, flow->edges, (size_t)product->edges.count + flow->link_count);
        flow->place_bound = (uint32_t)size;
    }
    widen(search, size);
    if (flow->link_count) {
        search->links = summaries_relation(work, summaries);
    }
    return search;
}

static void reach_all(FlowSearch *search) {
    for (; search->reached < search->size; search->reached++) {
        flow_reach(search, search->reached);
    }
}

void flow_catch_up(FlowSearch *search, Call *call) {
    search->work->call = search->flow->pool->call = call;
    widen(search, search->product->nodes.count);
    reach_all(search);
}

void flow_end(FlowSearch *search) {
    Flow *flow = search->flow;
    uint32_t nodes = search->product->nodes.count;
    if (search->goal == FLOW_TO_EXITS) {
        reach_all(search);
        flow->node_places.count = nodes;
        VEC_APPEND(flow->pool, flow->hub_places, search->marks + nodes, search->size - nodes);
    } else {
        pool_release(flow->pool, flow->node_places.items);
        flow->node_places = (IndexVec){0};
    }
    flow->packed_edges = flow->edges.count;
    if (!search->overlapped) {
        flow->place_bound = flow->places.count;
    }
    pool_clear(search->work);
}

void flow_release(Flow *flow) {
    pool_release(flow->pool, flow->places.items);
    pool_release(flow->pool, flow->edges.items);
    pool_release(flow->pool, flow->node_places.items);
    pool_release(flow->pool, flow->hub_places.items);
    *flow = (Flow){.pool = flow->pool};
}
