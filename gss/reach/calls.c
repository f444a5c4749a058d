/* Where the product's calls begin and end: sites and origins, ports and arrivals. */
#include "gss/reach/product.h"

/* The value of a channel that every caller of its step is in. */
#define ANY_VALUE NONE

static uint32_t channel_of(Product *product, uint32_t step, uint32_t value) {
    uint32_t count = product->channel_of.count;
    uint32_t *channel = map_at(product->tables, &product->channel_of, map_key(step, value));
    return *channel = *channel == NONE ? count : *channel;
}

static uint32_t site_of(Product *product, uint32_t step, uint32_t context) {
    uint32_t *known = map_at(product->tables, &product->site_of, map_key(step, context));
    if (*known == NONE) {
        const Step *call = &product->machine->steps.items[step];
        uint32_t value = call->join == JOIN_ALL ? ANY_VALUE : product->values[call->join_register];
        Site site = {step, context, {channel_of(product, step, value), NONE}};
        if (call->join == JOIN_ARGUMENT) {
            /* For exits that leave the argument unbound. */
            site.channels[1] = channel_of(product, step, ANY_VALUE);
        }
        *known = product->sites.count;
        VEC_PUSH(product->tables, product->sites, site);
    }
    return *known;
}

static uint32_t origin_of(Product *product, uint32_t box, Vertex vertex, uint32_t entry) {
    uint32_t *origin_plus_one = index_map_at(product->tables, &product->origins_of[box], vertex);
    if (*origin_plus_one == 0) {
        VEC_PUSH(product->tables, product->origins, entry);
        *origin_plus_one = product->origins.count;
    }
    return *origin_plus_one - 1;
}

bool product_add_demand(Product *product, uint32_t step, uint32_t node) {
    NodeKey caller = product->nodes.items[node];
    const Machine *machine = product->machine;
    uint32_t box = machine->steps.items[step].symbol;
    uint32_t entry = product_node(product, machine->boxes.items[box].start, caller.vertex);
    if (entry != NONE) {
        Demand demand = {site_of(product, step, caller.context),
                         origin_of(product, box, caller.vertex, entry), node};
        VEC_PUSH(product->tables, product->demands, demand);
    }
    return entry != NONE;
}

static void add_port(Product *product, uint32_t exit, uint32_t step, uint32_t value) {
    Port port = {channel_of(product, step, value), exit, NONE, NONE};
    VEC_PUSH(product->pool, product->ports, port);
}

/* A port for each index on the edges that may follow the call. */
static void add_edge_ports(Product *product, uint32_t exit, uint32_t step) {
    const Machine *machine = product->machine;
    const State *after = &machine->states.items[machine->steps.items[step].to];
    IndexVec *indices = &product->found;
    indices->count = 0;
    for (uint32_t i = after->first_step; i < after->end_step; i++) {
        Adjacency *adjacency = &product->adjacency[machine->steps.items[i].symbol];
        EdgeRange range =
            adjacency_range(product->tables, adjacency, product->nodes.items[exit].vertex);
        if (adjacency->edges.index) {
            VEC_APPEND(product->tables, *indices, adjacency->edges.index + range.begin,
                       range.end - range.begin);
        }
    }
    indices->count = indices_sort_unique(indices->items, indices->count);
    for (uint32_t i = 0; i < indices->count && indices->items[i] != NONE; i++) {
        add_port(product, exit, step, indices->items[i]);
    }
}

bool product_add_ports(Product *product, uint32_t node, const Box *box) {
    uint32_t first = product->ports.count;
    for (uint32_t i = 0; i < box->callers.count; i++) {
        uint32_t step = box->callers.items[i];
        const Step *call = &product->machine->steps.items[step];
        if (!product_is_viable(product, call->to, product->nodes.items[node].vertex)) {
            continue;
        }
        if (call->join == JOIN_EDGE) {
            add_edge_ports(product, node, step);
        } else {
            add_port(product, node, step,
                     call->join == JOIN_ALL ? ANY_VALUE : product->values[call->join_argument]);
        }
    }
    if (product->ports.count > first) {
        VEC_PUSH(product->tables, product->exits, (Exit){node, first, product->ports.count});
    }
    return product->ports.count > first;
}

/* The caller's context after the call, or NONE if the exit's parameters disagree with it. */
static uint32_t context_on_return(Product *product, const Site *site, uint32_t exit_context) {
    const Step *call = &product->machine->steps.items[site->step];
    product_load(product, site->context, product->next_values);
    product_load(product, exit_context, product->values);
    for (uint32_t i = 0; i < call->register_count; i++) {
        uint32_t *held = &product->next_values[call->registers[i]];
        uint32_t returned = product->values[i];
        if (*held != NONE && returned != NONE && *held != returned) {
            return NONE;
        }
        *held = MIN(*held, returned);
    }
    return product_context_after(product, call);
}

/* A call is mostly followed by a single edge, and then needs no node between the two. */
static uint32_t find_arrival(Product *product, const Site *site, NodeKey exit) {
    uint32_t context = context_on_return(product, site, exit.context);
    if (context == NONE) {
        return NONE;
    }
    uint32_t state = product_load(product, context, product->values);
    const Step *next = machine_only_step(product->machine, state);
    if (next && next->kind == STEP_EDGE) {
        /* The end of the edges is free between the exploring of two nodes. */
        IndexVec *edges = &product->edges;
        uint32_t end = edges->count;
        product_follow_edges(product, next, exit.vertex, edges);
        uint32_t count = edges->count - end;
        edges->count = end;
        if (count <= 1) {
            return count ? edges->items[end] : NONE;
        }
    }
    return product_node(product, context, exit.vertex);
}

uint32_t product_new_arrival(Product *product, uint32_t site, uint32_t port) {
    Port *info = &product->ports.items[port];
    uint64_t key = map_key(site, port);
    uint32_t arrival = info->site == NONE ? NONE : map_get(&product->arrival_of, key);
    if (arrival != NONE) {
        return arrival;
    }
    arrival = find_arrival(product, &product->sites.items[site], product->nodes.items[info->exit]);
    if (info->site == NONE) {
        info->site = site;
        info->arrival = arrival;
    } else if (arrival != NONE) {
        *map_at(product->tables, &product->arrival_of, key) = arrival;
        VEC_PUSH(product->pool, product->other_returns, (Pair){info->exit, arrival});
    }
    return arrival;
}
