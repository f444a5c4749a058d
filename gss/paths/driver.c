/* In a text, a stack node is finished before the next token is read. In a graph it can gain edges
 * at any time, so each node keeps the reductions that have come to it, and a new edge wakes them.
 * An edge and a reduction meet exactly once: each joins its node's list when it leaves the
 * worklist, and then meets those that are on the other list. */
#include "gss/paths/driver.h"

#include <stdlib.h>

#include "core/base/statistic.h"
#include "tables/rows.h"

typedef struct {
    Row row;
    Vertex vertex;
    uint32_t last_edge, last_reduction;
} StackNode;

typedef enum { LINK_EDGE, LINK_REDUCTION } LinkKind;

/* An edge down to the node `other`, or a reduction that stands at the item `other`. */
typedef struct {
    LinkKind kind;
    uint32_t node;
    uint32_t other;
    Derivation derivation; /* of the edge's symbol; of the rule's rest, NONE before the first pop */
    uint32_t previous;
} Link;

/* The edges of one terminal that leave a vertex. */
typedef struct {
    Symbol terminal;
    uint32_t first;
} Fan;

typedef struct {
    Pool *pool;
    const PathsJob *job;
    Rows *rows;
    PathsResult result;
    VEC(StackNode) nodes;
    VEC(Link) links;
    uint32_t expanded, linked; /* the worklists are what follows these in `nodes` and `links` */
    Map node_at;               /* by row and vertex */
    Map arrived;               /* by stack node and the derivation that starts there */
    Map fans_of;               /* by vertex: the start of a list in `fans` that SYMBOL_END ends */
    VEC(Fan) fans;
    IndexVec items, empties;
    uint64_t steps;
} Driver;

static int compare_vertices(const void *a, const void *b) {
    return (*(const Vertex *)a > *(const Vertex *)b) - (*(const Vertex *)a < *(const Vertex *)b);
}

static bool end_wants(ReachEnd end, Vertex vertex) {
    return !end.restricted || (end.count && bsearch(&vertex, end.vertices, end.count, sizeof vertex,
                                                    compare_vertices));
}

static bool is_allowed(const Driver *driver, Vertex vertex) {
    return !driver->job->allowed || bitset_has(driver->job->allowed, vertex);
}

static bool is_new(Driver *driver, Map *map, uint32_t high, uint32_t low) {
    uint32_t *seen = map_at(driver->pool, map, map_key(high, low));
    bool fresh = *seen == NONE;
    *seen = 0;
    return fresh;
}

static void count_step(Driver *driver) {
    if (++driver->steps % 65536 == 0) {
        call_progress(driver->pool->call, "parsing", driver->steps, 0);
    }
}

static uint32_t node_at(Driver *driver, Row row, Vertex vertex) {
    uint32_t *node = map_at(driver->pool, &driver->node_at, map_key(row, vertex));
    if (*node == NONE) {
        *node = driver->nodes.count;
        VEC_PUSH(driver->pool, driver->nodes, (StackNode){row, vertex, NONE, NONE});
    }
    return *node;
}

static void add_link(Driver *driver, LinkKind kind, uint32_t node, uint32_t other,
                     Derivation derivation) {
    VEC_PUSH(driver->pool, driver->links, (Link){kind, node, other, derivation, NONE});
}

static void accept(Driver *driver, Vertex source, Vertex target, Derivation root) {
    if (end_wants(driver->job->targets, target)) {
        VEC_PUSH(driver->pool, driver->result.accepted, (Acceptance){source, target, root});
    }
}

static const Fan *fans_at(Driver *driver, Vertex vertex) {
    uint32_t *start = map_at(driver->pool, &driver->fans_of, vertex);
    if (*start == NONE) {
        *start = driver->fans.count;
        for (Symbol terminal = 1; terminal < driver->job->tables->grammar->terminal_count;
             terminal++) {
            const EdgeSet *edges = &driver->job->graph->edges[terminal];
            uint32_t first = edges_seek(edges, vertex);
            if (first < edges->count && edges->from[first] == vertex) {
                VEC_PUSH(driver->pool, driver->fans, (Fan){terminal, first});
            }
        }
        VEC_PUSH(driver->pool, driver->fans, (Fan){SYMBOL_END, 0});
    }
    return driver->fans.items + *start;
}

static void shift(Driver *driver, uint32_t node, Row row, Fan fan) {
    const EdgeSet *edges = &driver->job->graph->edges[fan.terminal];
    Vertex vertex = edges->from[fan.first];
    for (uint32_t at = fan.first; at < edges->count && edges->from[at] == vertex; at++) {
        if (is_allowed(driver, edges->to[at])) {
            Derivation token = derivations_token(driver->result.forest, fan.terminal, edges, at);
            add_link(driver, LINK_EDGE, node_at(driver, row, edges->to[at]), node, token);
        }
    }
}

/* Returns the row to shift to, or 0. */
static Row note_moves(Driver *driver, Row row, Symbol lookahead) {
    const Moves *moves = rows_moves(driver->rows, row, lookahead);
    VEC_APPEND(driver->pool, driver->items, moves->list, moves->reduction_count);
    VEC_APPEND(driver->pool, driver->empties, moves->list + moves->reduction_count,
               moves->empty_count);
    return moves->shift;
}

/* The look-ahead is every label that leaves the vertex, and the end where it is a target. */
static void expand(Driver *driver, uint32_t id) {
    StackNode node = driver->nodes.items[id];
    driver->items.count = driver->empties.count = 0;
    for (const Fan *fan = fans_at(driver, node.vertex); fan->terminal != SYMBOL_END; fan++) {
        Row row = note_moves(driver, node.row, fan->terminal);
        if (row) {
            shift(driver, id, row, *fan);
        }
    }
    if (end_wants(driver->job->targets, node.vertex)) {
        note_moves(driver, node.row, SYMBOL_END);
    }
    uint32_t count = indices_sort_unique(driver->items.items, driver->items.count);
    for (uint32_t i = 0; i < count; i++) {
        add_link(driver, LINK_REDUCTION, id, driver->items.items[i], NONE);
    }
    count = indices_sort_unique(driver->empties.items, driver->empties.count);
    for (uint32_t i = 0; i < count; i++) {
        Row row = rows_goto(driver->rows, node.row, driver->empties.items[i]);
        add_link(driver, LINK_EDGE, node_at(driver, row, node.vertex), id, DERIVATION_EMPTY);
    }
}

/* Takes a reduction down one edge. */
static void pop(Driver *driver, Link reduction, Link edge) {
    count_step(driver);
    if (reduction.derivation == NONE && edge.derivation == DERIVATION_EMPTY) {
        return; /* the node below has this reduction too, right-nulled */
    }
    Derivations *forest = driver->result.forest;
    StackNode below = driver->nodes.items[edge.other];
    Item item = reduction.other - 1;
    Derivation made =
        derivations_join(forest, item, below.vertex, edge.derivation, reduction.derivation);
    if (made == NONE || !is_new(driver, &driver->arrived, edge.other, made)) {
        return;
    }
    DerivationNode node = forest->nodes.items[made];
    if (node.symbol == NONE) {
        add_link(driver, LINK_REDUCTION, edge.other, item, made);
        return;
    }
    Row row = rows_goto(driver->rows, below.row, node.symbol);
    add_link(driver, LINK_EDGE, node_at(driver, row, node.end), edge.other, made);
    if (below.row == driver->rows->start && node.symbol == forest->grammar->start) {
        accept(driver, below.vertex, node.end, made);
    }
}

static void meet(Driver *driver, uint32_t id) {
    Link link = driver->links.items[id];
    StackNode *node = &driver->nodes.items[link.node];
    bool is_edge = link.kind == LINK_EDGE;
    uint32_t *own = is_edge ? &node->last_edge : &node->last_reduction;
    driver->links.items[id].previous = *own;
    *own = id;
    for (uint32_t at = is_edge ? node->last_reduction : node->last_edge; at != NONE;) {
        Link other = driver->links.items[at];
        pop(driver, is_edge ? other : link, is_edge ? link : other);
        at = other.previous;
    }
}

static void run_from(Driver *driver, Vertex source) {
    const Grammar *grammar = driver->job->tables->grammar;
    if (grammar->symbols[grammar->start].nullable) {
        accept(driver, source, source, DERIVATION_EMPTY);
    }
    if (is_allowed(driver, source)) {
        node_at(driver, driver->rows->start, source);
    }
    while (driver->expanded < driver->nodes.count || driver->linked < driver->links.count) {
        count_step(driver);
        if (driver->expanded < driver->nodes.count) {
            expand(driver, driver->expanded++);
        } else {
            meet(driver, driver->linked++);
        }
    }
}

static int compare_acceptances(const void *a, const void *b) {
    const Acceptance *x = a;
    const Acceptance *y = b;
    int order = compare_vertices(&x->source, &y->source);
    order = order ? order : compare_vertices(&x->target, &y->target);
    return order ? order : compare_vertices(&x->root, &y->root);
}

PathsResult paths_parse(Pool *pool, const PathsJob *job) {
    Pool *stack = pool_new(pool->call);
    Driver driver = {.pool = stack, .job = job, .rows = rows_new(stack, job->tables, false)};
    PathsResult *result = &driver.result;
    result->forest =
        derivations_new(pool, job->tables->grammar, job->tables->items, job->keeps_packs);
    uint32_t count = job->sources.restricted ? job->sources.count : job->graph->vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        run_from(&driver, job->sources.restricted ? job->sources.vertices[i] : i);
    }
    if (result->accepted.count) {
        qsort(result->accepted.items, result->accepted.count, sizeof(Acceptance),
              compare_acceptances);
        pool_move(stack, pool, result->accepted.items);
    }
    const thicket_options *options = pool->call->options;
    statistic_count(options, "stack nodes", driver.nodes.count);
    statistic_count(options, "stack edges and reductions", driver.links.count);
    statistic_count(options, "derivation nodes", result->forest->nodes.count - 1);
    pool_clear(stack);
    return *result;
}
