/* Builds a flow in one depth-first search: Tarjan's strong components come out in reverse
 * topological order, so each can be given its place and edges as soon as it is complete. */
#include "gss/reach/flow.h"

#include "core/base/cpu.h"
#include "core/base/team.h"

/* A node's mark is UNVISITED; then that plus the earliest open node that it is known to reach; and
 * at last its place, or DEAD_END. One array for all keeps the search to one miss an edge. */
#define UNVISITED ((uint32_t)1 << 31)
#define DEAD_END NONE

typedef struct {
    const uint32_t *next, *end;
    uint32_t node;
    uint32_t order; /* when it was entered, from 1 */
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
    VEC(Frame) frames;      /* all but the innermost */
    IndexVec open;          /* nodes that have been left, but whose component is not complete */
    IndexVec found;         /* the places that open nodes have edges to */
    uint64_t *listed;       /* by place; empty between two components */
    IndexMap target_places; /* by vertex: the place plus one */
};

ALWAYS_INLINE void open_links(const FlowSearch *search, Frame *frame) {
    frame->next = search->links.targets + search->links.first[frame->node];
    frame->end = search->links.targets + search->links.first[frame->node + 1];
    frame->links_left = false;
}

ALWAYS_INLINE Frame enter(FlowSearch *search, uint32_t node, FlowGoal goal) {
    const Product *product = search->product;
    Frame frame = {.node = node, .first_found = search->found.count};
    frame.low = frame.order = ++search->entered;
    search->marks[node] = UNVISITED + frame.order;
    if (node >= product->nodes.count) {
        open_links(search, &frame);
        return frame;
    }
    uint8_t role = product->roles.items[node];
    frame.next = product->edges.items + product->first.items[node];
    frame.end = product->edges.items + product->first.items[node + 1];
    frame.calls = role & ROLE_CALLER;
    frame.links_left = frame.calls && search->links.size;
    if (goal == FLOW_TO_TARGETS && (role & ROLE_ACCEPT)) {
        Vertex target = product->nodes.items[node].vertex;
        VEC_PUSH(search->work, search->found, index_map_get(&search->target_places, target) - 1);
    }
    return frame;
}

/* Goes through the frame's list up to the first node that is unvisited. */
ALWAYS_INLINE void pass_visited(FlowSearch *search, Frame *frame) {
    VEC_RESERVE(search->work, search->found, (size_t)(frame->end - frame->next));
    const uint32_t *marks = search->marks;
    uint32_t *found = search->found.items;
    size_t count = search->found.count;
    for (uint32_t mark; frame->next < frame->end && (mark = marks[*frame->next]) != UNVISITED;
         frame->next++) {
        found[count] = mark;
        count += mark < UNVISITED;
        /* For a place or a dead end, this is above every order. */
        frame->low = MIN(frame->low, mark - UNVISITED);
    }
    search->found.count = (uint32_t)count;
}

/* Gives the mark of the component's members. */
ALWAYS_INLINE uint32_t choose_place(FlowSearch *search, uint32_t first_found, bool pinned) {
    Flow *flow = search->flow;
    uint32_t *found = search->found.items + first_found;
    uint32_t count = search->found.count - first_found;
    search->found.count = first_found;
    if (count > 1) {
        count = flow_distinct_places(search->listed, found, count, found);
    }
    if (count <= 1 && !pinned) {
        return count ? *found : DEAD_END;
    }
    FlowPlace place = {flow->edges.count, count, pinned ? TAG_CALLER : TAG_NONE};
    VEC_RESERVE(flow->pool, flow->edges, count);
    for (uint32_t i = 0; i < count; i++) {
        flow->edges.items[place.first + i] = found[i];
    }
    flow->edges.count += count;
    VEC_PUSH(flow->pool, flow->places, place);
    return flow->places.count - 1;
}

ALWAYS_INLINE void leave(FlowSearch *search, Frame frame, FlowGoal goal) {
    uint32_t *marks = search->marks;
    if (frame.low < frame.order) {
        marks[frame.node] = UNVISITED + frame.low;
        VEC_LAST(search->frames).calls |= frame.calls;
        VEC_PUSH(search->work, search->open, frame.node);
        return;
    }
    uint32_t mark = choose_place(search, frame.first_found, frame.calls && goal == FLOW_TO_EXITS);
    marks[frame.node] = mark;
    while (search->open.count && marks[VEC_LAST(search->open)] >= UNVISITED + frame.order) {
        marks[VEC_POP(search->open)] = mark;
    }
}

ALWAYS_INLINE void visit(FlowSearch *search, uint32_t root, FlowGoal goal) {
    for (Frame frame = enter(search, root, goal);;) {
        pass_visited(search, &frame);
        if (frame.next < frame.end) {
            VEC_PUSH(search->work, search->frames, frame);
            frame = enter(search, *frame.next, goal);
        } else if (frame.links_left) {
            open_links(search, &frame);
        } else {
            leave(search, frame, goal);
            if (!search->frames.count) {
                return;
            }
            frame = VEC_POP(search->frames);
        }
    }
}

uint32_t flow_reach(FlowSearch *search, uint32_t node) {
    if (search->marks[node] == UNVISITED && search->goal == FLOW_TO_EXITS) {
        visit(search, node, FLOW_TO_EXITS);
    } else if (search->marks[node] == UNVISITED) {
        visit(search, node, FLOW_TO_TARGETS);
    }
    return search->marks[node];
}

/* Places are components of nodes and hubs, or else targets. */
static uint64_t most_places(const FlowSearch *search, uint64_t size) {
    const Product *product = search->product;
    return size +
           (search->goal == FLOW_TO_TARGETS ? MIN(product->nodes.count, product->vertex_count) : 0);
}

static void place_exits(FlowSearch *search) {
    Flow *flow = search->flow;
    const Product *product = search->product;
    for (; flow->exit_count < product->calls.exits.count; flow->exit_count++) {
        search->marks[product->calls.exits.items[flow->exit_count].node] = flow->places.count;
        VEC_PUSH(flow->pool, flow->places, (FlowPlace){0, 0, flow->exit_count});
    }
}

/* All words that end at a vertex meet in one place. */
static void place_targets(FlowSearch *search) {
    Flow *flow = search->flow;
    const Product *product = search->product;
    index_map_reserve(search->work, &search->target_places, product->vertex_count,
                      product->nodes.count);
    for (uint32_t node = 0; node < product->nodes.count; node++) {
        Vertex vertex = product->nodes.items[node].vertex;
        if ((product->roles.items[node] & ROLE_ACCEPT) &&
            !index_map_get(&search->target_places, vertex)) {
            VEC_PUSH(flow->pool, flow->places, (FlowPlace){0, 0, vertex});
            *index_map_at(search->work, &search->target_places, vertex) = flow->places.count;
        }
    }
}

/* Takes in the nodes and hubs up to `size`. Exits and targets have no edges: they take the next
 * places at once, so that a sweep meets them in order. */
static void widen(FlowSearch *search, uint64_t size) {
    Flow *flow = search->flow;
    if (most_places(search, size) >= UNVISITED - 2) {
        call_fail(flow->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 nodes and hubs, which is the most that any can hold");
    }
    pool_release(search->work, search->listed);
    search->listed = bitset_new(search->work, most_places(search, size));
    /* The hubs' marks follow the nodes'. */
    VEC_RESERVE(flow->pool, flow->node_places, size + 1);
    uint32_t *marks = search->marks = flow->node_places.items;
    for (uint32_t node = search->size; node < size; node++) {
        marks[node] = UNVISITED;
    }
    (search->goal == FLOW_TO_EXITS ? place_exits : place_targets)(search);
    search->size = (uint32_t)size;
}

typedef struct {
    FlowSearch *search;
    const Summaries *summaries;
    Pool *pool; /* for the links */
} Start;

static void sort_links(void *context, Call *call, uint32_t member, uint32_t task) {
    Start *start = context;
    (void)member;
    (void)task;
    start->pool->call = call;
    start->search->links = summaries_relation(start->pool, start->summaries);
}

static void mark_nodes(void *context, Team *team) {
    const Start *start = context;
    team_release(team, 1);
    widen(start->search,
          (uint64_t)start->summaries->product->nodes.count + start->summaries->hub_count);
}

FlowSearch *flow_begin(Flow *flow, const Summaries *summaries, FlowGoal goal, bool overlapped) {
    const Product *product = summaries->product;
    uint64_t size = (uint64_t)product->nodes.count + summaries->hub_count;
    Pool *work = pool_new(flow->pool->call);
    FlowSearch *search = POOL_NEW(work, FlowSearch);
    *search = (FlowSearch){flow, work, product, .goal = goal, .overlapped = overlapped};
    VEC_RESERVE(work, search->found, 1);
    flow->places.count = flow->edges.count = flow->exit_count = 0;
    flow->node_places.count = flow->hub_places.count = 0;
    flow->link_count = summaries->links.count;
    if (overlapped) {
        size_t accepts = goal == FLOW_TO_TARGETS ? product->nodes.count : 0;
        VEC_RESERVE(flow->pool, flow->places, most_places(search, size));
        VEC_RESERVE(flow->pool, flow->edges, accepts + product->edges.count + flow->link_count);
        flow->place_bound = (uint32_t)most_places(search, size);
    }
    Start start = {search, summaries, pool_new(work->call)};
    team_run(work->call, overlapped && flow->link_count ? 2 : 1,
             (TeamJob){&start, flow->link_count > 0, sort_links, .prepare = mark_nodes});
    pool_move_all(start.pool, work);
    return search;
}

static void reach_all(FlowSearch *search) {
    for (; search->reached < search->size; search->reached++) {
        if (search->marks[search->reached] == UNVISITED) {
            flow_reach(search, search->reached);
        }
    }
}

void flow_catch_up(FlowSearch *search, Call *call) {
    search->work->call = search->flow->pool->call = call;
    widen(search, search->product->nodes.count);
    reach_all(search);
}

/* Updates will add all the links and hubs once more, and then some. Arrays that grew while the
 * slices fill the heap would leave holes of their own size in it. */
static void make_room_for_updates(const FlowSearch *search) {
    Flow *flow = search->flow;
    size_t hubs = search->size - flow->node_places.count;
    if (!search->overlapped && !call_is_near_limit(flow->pool->call)) {
        VEC_RESERVE(flow->pool, flow->edges, (size_t)flow->link_count + flow->link_count / 2);
        VEC_RESERVE(flow->pool, flow->places, hubs + hubs / 2);
    }
}

void flow_end(FlowSearch *search) {
    Flow *flow = search->flow;
    uint32_t nodes = search->product->nodes.count;
    if (search->goal == FLOW_TO_EXITS) {
        reach_all(search);
        flow->node_places.count = nodes;
        make_room_for_updates(search);
        VEC_APPEND(flow->pool, flow->hub_places, search->marks + nodes, search->size - nodes);
    } else {
        pool_release(flow->pool, flow->node_places.items);
        flow->node_places = (IndexVec){0};
    }
    flow->sorted_edges = flow->packed_edges = flow->edges.count;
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
