/* The product of a machine and a graph, discovered from the sources outwards. A node is a state,
 * the values of its registers, and a vertex. Its edges here are the steps that call nothing; a
 * call is bridged by summaries (summaries.h), once its callee is known to get somewhere. */
#pragma once

#include "gss/reach/adjacency.h"
#include "gss/reach/index_map.h"
#include "gss/reach/machine.h"

/* Empties a list that serves one round. A small one keeps its memory, since rounds may be tiny. */
#define ROUND_RESET(pool, vec)                                                                     \
    ((vec).count = 0, (void)((vec).capacity > 256 && (pool_release(pool, (vec).items),             \
                                                      (vec).items = NULL, (vec).capacity = 0)))

/* A context is a state with the values of its registers. One that binds nothing has the number of
 * its state. */
typedef struct {
    uint32_t context;
    Vertex vertex;
} NodeKey;

enum {
    ROLE_CALLER = 1, /* may gain summary edges */
    ROLE_EXIT = 2,   /* some call may return from it */
    ROLE_ACCEPT = 4  /* ends a whole word at a wanted target */
};

/* A call step in one context. Its callers return alike from any exit, and it meets the ports of
 * its channels. A channel is a call step with one value of the register that joins it, or any. */
typedef struct {
    uint32_t step, context;
    uint32_t channels[2]; /* the second may be NONE */
} Site;

/* A way to return from an exit. It remembers where the first site to use it arrived. */
typedef struct {
    uint32_t channel;
    uint32_t exit; /* a node */
    uint32_t site, arrival;
} Port;

typedef struct {
    uint32_t node;
    uint32_t first_port, end_port;
} Exit;

/* The site has a caller at the origin's vertex. */
typedef struct {
    uint32_t site, origin;
    uint32_t caller; /* a node */
} Demand;

typedef struct {
    Pool *pool;
    Pool *tables; /* for what only discovery needs */
    const Machine *machine;
    uint32_t vertex_count;
    uint32_t terminal_count;
    Adjacency *adjacency; /* by terminal */
    /* By vertex, the terminal_bit of each edge that leaves it. It is made once there are
     * `large_search` nodes, so that a small search takes no pass over the graph. */
    uint8_t *leaving;
    uint32_t large_search;
    bool all_targets;
    IndexMap targets;

    VEC(NodeKey) nodes;
    VEC(uint8_t) roles; /* for each node that is explored */
    IndexVec first;     /* the edges of node n are edges[first[n]] up to edges[first[n + 1]] */
    IndexVec edges;
    IndexMap *plain_nodes; /* by state, then vertex: the node plus one */
    Map bound_nodes;
    Interner contexts;

    IndexVec origins;     /* the nodes at which called boxes start */
    IndexMap *origins_of; /* by box, then vertex: the origin plus one */
    VEC(Demand) demands;  /* new ones; whoever takes them empties this */
    VEC(Site) sites;
    Map site_of, channel_of;
    VEC(Exit) exits;
    VEC(Port) ports;
    Map arrival_of;        /* by site and port, where the port remembers another site */
    PairVec other_returns; /* the same, as (exit, arrival) */

    uint32_t *values, *next_values; /* registers, each with room for a state before it */
    IndexVec found;
} Product;

/* `edges` has a set for each of `terminal_count` terminals. All targets are wanted at first. */
void product_init(Product *product, Pool *pool, Pool *tables, const Machine *machine,
                  const BoundGraph *graph, const EdgeSet *edges, uint32_t terminal_count);
void product_restrict_targets(Product *product, const Vertex *targets, uint32_t count);

/* Frees what only speeds up a large search. It comes back if the search grows much further. */
void product_drop_indexes(Product *product);

/* Finds or adds a node. NONE where the look-ahead shows that it leads nowhere. */
uint32_t product_node(Product *product, uint32_t context, Vertex vertex);
/* Gives all new nodes their edges, and so on for the nodes that those lead to. */
void product_explore(Product *product);

uint32_t product_new_arrival(Product *product, uint32_t site, uint32_t port);

/* The node at which a site's callers go on after they return through a port, or NONE. */
static inline uint32_t product_arrival(Product *product, uint32_t site, uint32_t port) {
    const Port *known = &product->ports.items[port];
    return known->site == site ? known->arrival : product_new_arrival(product, site, port);
}

/* ---- Shared by product.c and calls.c. ---- */

/* Copies a context's registers to `values`, and gives its state. */
uint32_t product_load(const Product *product, uint32_t context, uint32_t *values);
/* The context after a step. Spoils `next_values`, which holds the registers. */
uint32_t product_context_after(Product *product, const Step *step);
/* Appends to `edges` the nodes that an edge step leads to, from the registers in `values`. */
void product_follow_edges(Product *product, const Step *step, Vertex vertex, IndexVec *edges);

/* Each tells whether it found any use. The node's registers are in `values`. */
bool product_add_demand(Product *product, uint32_t step, uint32_t node);
bool product_add_ports(Product *product, uint32_t node, const Box *box);

static inline bool product_is_target(const Product *product, Vertex vertex) {
    return product->all_targets || index_map_get(&product->targets, vertex);
}

/* False only if no edge with one of these terminal bits leaves the vertex. */
static inline bool product_may_leave(const Product *product, Vertex vertex, uint8_t bits) {
    return !product->leaving || (product->leaving[vertex] & bits);
}

bool product_finds_look_ahead(Product *product, const State *state, Vertex vertex);

/* Whether the vertex lets a word go on from the state. */
static inline bool product_is_viable(Product *product, uint32_t state, Vertex vertex) {
    const State *info = &product->machine->states.items[state];
    if (info->look_count == NONE || (info->may_end && product_is_target(product, vertex))) {
        return true;
    }
    return product_may_leave(product, vertex, info->look_bits) &&
           ((product->leaving && product->terminal_count <= TERMINALS_WITH_OWN_BIT) ||
            product_finds_look_ahead(product, info, vertex));
}
