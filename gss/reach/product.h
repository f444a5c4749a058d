/* The product of a machine and a graph, discovered from the sources outwards. A node is a state,
 * the values of its registers, and a vertex. Its edges here are the steps that call nothing; a
 * call is bridged by summaries (summaries.h), once its callee is known to get somewhere. */
#pragma once

#include "gss/reach/adjacency.h"
#include "gss/reach/index_map.h"
#include "gss/reach/machine.h"
#include "gss/reach/territory.h"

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
    ROLE_EXIT = 2,   /* ends a box that is called */
    ROLE_ACCEPT = 4  /* a whole word may end here, at a wanted target */
};

/* A call step in one context. Its callers return alike from any exit, and it meets the ports of
 * its channels. A channel is a call step with one value of the register that joins it, or any. */
typedef struct {
    uint32_t step, context;
    uint32_t channels[2];  /* the second may be NONE */
    uint32_t return_state; /* after the step's return edge, or NONE */
} Site;

/* A way to return from an exit. It remembers where the first site to use it arrived. */
typedef struct {
    uint32_t exit; /* a node */
    uint32_t site, arrival;
    Vertex next; /* where its call has a return edge, and only one leads on; else NONE */
} Port;

/* The site of a port that has been used, and has a next vertex. */
#define ALL_SITES (NONE - 1)

typedef struct {
    uint32_t node;
    uint32_t first_port, end_port;
} Exit;

typedef struct {
    uint32_t step;
    uint32_t caller, entry; /* nodes */
} FoundCall;

/* The site has a caller at the origin's vertex. */
typedef struct {
    uint32_t site, origin;
    uint32_t caller; /* a node */
} Demand;

/* How callers and exits find each other. It is all that a sweep reads of the product. */
typedef struct {
    uint32_t nodes_done;
    VEC(Demand) demands;  /* new ones; whoever takes them empties this */
    IndexVec origins;     /* the nodes at which called boxes start */
    IndexMap *origins_of; /* by box, then vertex: the origin plus one */
    VEC(Site) sites;
    Map site_of, channel_of;
    VEC(Exit) exits; /* those with ports */
    VEC(Port) ports;
    IndexVec port_channels;
    IndexVec last_ports;   /* by channel, or NONE */
    Map arrival_of;        /* by site and port, where the port remembers another site */
    PairVec other_returns; /* the same, as (exit, arrival) */
} Calls;

typedef struct {
    Pool *pool;
    Pool *tables; /* for what only discovery needs */
    const Machine *machine;
    uint32_t vertex_count;
    uint32_t terminal_count;
    Adjacency *adjacency; /* by terminal */
    /* By vertex. It is made once there are `large_search` nodes, so that a small search takes no
     * pass over the graph. */
    Offers *offers;
    const Offers *exact_offers; /* the same, if they tell all terminals apart; else NULL */
    uint32_t large_search;
    Territory territory;
    bool all_targets;
    IndexMap targets;

    VEC(NodeKey) nodes;
    VEC(uint8_t) roles; /* for each node that is explored */
    IndexVec first;     /* the edges of node n are edges[first[n]] up to edges[first[n + 1]] */
    IndexVec edges;
    IndexMap *plain_nodes; /* by state, then vertex: the node plus one */
    Map bound_nodes;
    Interner contexts;

    VEC(FoundCall) found_calls; /* not yet among the demands */
    IndexVec foreign_callers;   /* new ones at other ranks' vertices; emptied as demands are */
    Calls calls;

    uint32_t *values, *next_values; /* registers, each with room for a state before it */
    IndexVec found;
} Product;

/* `edges` has a set for each of `terminal_count` terminals. All targets are wanted at first. */
void product_init(Product *product, Pool *pool, Pool *tables, const Machine *machine,
                  const BoundGraph *graph, const EdgeSet *edges, uint32_t terminal_count);
void product_restrict_targets(Product *product, const Vertex *targets, uint32_t count);

/* Prepares for a search that will have at least so many nodes. */
void product_expect(Product *product, uint32_t nodes);
/* Makes all that a large search would, after which a look at the graph changes nothing. */
void product_index_graph(Product *product, uint32_t threads);
/* Frees what only speeds up a large search. It comes back if the search grows much further. */
void product_drop_indexes(Product *product);

/* Finds or adds a node. NONE where the look-ahead shows that it leads nowhere. */
uint32_t product_node(Product *product, uint32_t context, Vertex vertex);
/* The same, for many vertices. Leaves out the NONEs, and gives how many nodes remain. */
uint32_t product_nodes(Product *product, uint32_t context, const Vertex *vertices, uint32_t count,
                       uint32_t *nodes);
/* Gives all new nodes their edges and calls, and so on for the nodes that those lead to. */
void product_explore(Product *product);
/* The same, but leaves the calls for later, so it may run beside sweeps. */
void product_explore_edges(Product *product);

/* Numbers the origins by box and vertex, so that neighbours share a slice even if they were found
 * by different ranks. No demand may have been taken. */
void product_sort_origins(Product *product);

uint32_t product_new_arrival(Product *product, uint32_t site, uint32_t port);

/* The node at which a site's callers go on after they return through a port, or NONE. */
static inline uint32_t product_arrival(Product *product, uint32_t site, uint32_t port) {
    const Port *known = &product->calls.ports.items[port];
    return known->site == ALL_SITES || known->site == site
               ? known->arrival
               : product_new_arrival(product, site, port);
}

/* NONE if there is no such node yet. */
static inline uint32_t product_find(const Product *product, uint32_t context, Vertex vertex) {
    return context < product->machine->states.count
               ? index_map_get(&product->plain_nodes[context], vertex) - 1
               : map_get(&product->bound_nodes, map_key(context, vertex));
}
