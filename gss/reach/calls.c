/* Where the product's calls begin and end: sites and origins, ports and arrivals. */
#include "gss/reach/product_parts.h"

#include <stdlib.h>

/* The value of a channel that every caller of its step is in. */
#define ANY_VALUE NONE

static uint32_t channel_of(Product *product, uint32_t step, uint32_t value) {
    uint32_t *channel = map_at(product->tables, &product->calls.channel_of, map_key(step, value));
    if (*channel == NONE) {
        *channel = product->calls.last_ports.count;
        VEC_PUSH(product->tables, product->calls.last_ports, NONE);
    }
    return *channel;
}

static uint32_t site_of(Product *product, uint32_t step, uint32_t context) {
    uint32_t *known = map_at(product->tables, &product->calls.site_of, map_key(step, context));
    if (*known == NONE) {
        product_load(product, context, product->values);
        const Step *call = &product->machine->steps.items[step];
        uint32_t value = call->join == JOIN_ALL ? ANY_VALUE : product->values[call->join_register];
        Site site = {
            step,
            context,
            {channel_of(product, step, value), NONE},
            call->return_edge == NONE ? NONE : product->machine->steps.items[call->return_edge].to};
        if (call->join == JOIN_ARGUMENT) {
            /* For exits that leave the argument unbound. */
            site.channels[1] = channel_of(product, step, ANY_VALUE);
        }
        *known = product->calls.sites.count;
        VEC_PUSH(product->tables, product->calls.sites, site);
    }
    return *known;
}

static uint32_t origin_of(Product *product, FoundCall call) {
    Calls *calls = &product->calls;
    IndexMap *origins = &calls->origins_of[product->machine->steps.items[call.step].symbol];
    uint32_t *plus_one =
        index_map_at(product->tables, origins, product->nodes.items[call.caller].vertex);
    if (*plus_one == 0) {
        VEC_PUSH(product->tables, calls->origins, call.entry);
        *plus_one = calls->origins.count;
    }
    return *plus_one - 1;
}

static int compare_entries(const void *a, const void *b, void *context) {
    const NodeKey *nodes = context;
    NodeKey left = nodes[*(const uint32_t *)a];
    NodeKey right = nodes[*(const uint32_t *)b];
    return left.context != right.context
               ? (left.context > right.context) - (left.context < right.context)
               : (left.vertex > right.vertex) - (left.vertex < right.vertex);
}

void product_sort_origins(Product *product) {
    IndexVec origins = product->calls.origins;
    if (origins.count == 0) {
        return;
    }
    uint32_t *numbers = POOL_ARRAY(product->tables, uint32_t, origins.count);
    qsort_r(origins.items, origins.count, sizeof(uint32_t), compare_entries, product->nodes.items);
    for (uint32_t i = 0; i < origins.count; i++) {
        NodeKey entry = product->nodes.items[origins.items[i]];
        IndexMap *map =
            &product->calls.origins_of[product->machine->states.items[entry.context].box];
        uint32_t *plus_one = index_map_at(product->tables, map, entry.vertex);
        numbers[*plus_one - 1] = i;
        *plus_one = i + 1;
    }
    for (uint32_t i = 0; i < product->calls.demands.count; i++) {
        product->calls.demands.items[i].origin = numbers[product->calls.demands.items[i].origin];
    }
    pool_release(product->tables, numbers);
}

static bool note_foreign_caller(Product *product, uint32_t callee_start, uint32_t node) {
    IndexVec *callers = &product->foreign_callers;
    bool viable = product_is_viable(product, callee_start, product->nodes.items[node].vertex);
    if (viable && (!callers->count || VEC_LAST(*callers) != node)) {
        VEC_PUSH(product->tables, *callers, node);
    }
    return viable;
}

bool product_find_call(Product *product, uint32_t step, uint32_t node) {
    NodeKey caller = product->nodes.items[node];
    const Machine *machine = product->machine;
    uint32_t box = machine->steps.items[step].symbol;
    uint32_t start = machine->boxes.items[box].start;
    if (!territory_has(product->territory, caller.vertex)) {
        return note_foreign_caller(product, start, node);
    }
    uint32_t entry = product_node(product, start, caller.vertex);
    if (entry != NONE) {
        VEC_PUSH(product->tables, product->found_calls, (FoundCall){step, node, entry});
    }
    return entry != NONE;
}

/* An exit has one port in a channel, however many edges lead on from it. */
static void add_port(Product *product, uint32_t exit, uint32_t step, uint32_t value, Vertex next) {
    uint32_t channel = channel_of(product, step, value);
    uint32_t *last = &product->calls.last_ports.items[channel];
    if (*last != NONE && product->calls.ports.items[*last].exit == exit) {
        product->calls.ports.items[*last].next = NONE;
        return;
    }
    *last = product->calls.ports.count;
    VEC_PUSH(product->pool, product->calls.ports, (Port){exit, NONE, NONE, next});
    VEC_PUSH(product->tables, product->calls.port_channels, channel);
}

/* The ports of a call that only edges may follow. */
static void add_edge_ports(Product *product, uint32_t exit, uint32_t step) {
    const Machine *machine = product->machine;
    const Step *call = &machine->steps.items[step];
    const State *after = &machine->states.items[call->to];
    for (uint32_t i = after->first_step; i < after->end_step; i++) {
        Adjacency *adjacency = &product->adjacency[machine->steps.items[i].symbol];
        EdgeRange range =
            adjacency_range(product->tables, adjacency, product->nodes.items[exit].vertex);
        if (call->join == JOIN_ALL) { /* two edges already make the port what it will be */
            range.end = range.begin + MIN(range.end - range.begin, 2);
        }
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            uint32_t value =
                call->join == JOIN_ALL ? ANY_VALUE : edges_index(&adjacency->edges, edge);
            if (call->join == JOIN_ALL || value != NONE) {
                add_port(product, exit, step, value,
                         call->return_edge == NONE ? NONE : adjacency->edges.to[edge]);
            }
        }
    }
}

static void add_ports(Product *product, uint32_t node) {
    uint32_t state = product_load(product, product->nodes.items[node].context, product->values);
    const Box *box = &product->machine->boxes.items[product->machine->states.items[state].box];
    uint32_t first = product->calls.ports.count;
    for (uint32_t i = 0; i < box->callers.count; i++) {
        uint32_t step = box->callers.items[i];
        const Step *call = &product->machine->steps.items[step];
        if (!product_is_viable(product, call->to, product->nodes.items[node].vertex)) {
            continue;
        }
        if (call->join == JOIN_EDGE || call->return_edge != NONE) {
            add_edge_ports(product, node, step);
        } else {
            add_port(product, node, step,
                     call->join == JOIN_ALL ? ANY_VALUE : product->values[call->join_argument],
                     NONE);
        }
    }
    if (product->calls.ports.count > first) {
        VEC_PUSH(product->tables, product->calls.exits,
                 (Exit){node, first, product->calls.ports.count});
    }
}

void product_add_calls(Product *product) {
    Calls *calls = &product->calls;
    for (uint32_t node = calls->nodes_done; node < product->roles.count; node++) {
        if (product->roles.items[node] & ROLE_EXIT) {
            add_ports(product, node);
        }
    }
    calls->nodes_done = product->roles.count;
    for (uint32_t i = 0; i < product->found_calls.count; i++) {
        FoundCall call = product->found_calls.items[i];
        Demand demand = {site_of(product, call.step, product->nodes.items[call.caller].context),
                         origin_of(product, call), call.caller};
        VEC_PUSH(product->tables, calls->demands, demand);
    }
    product->found_calls.count = 0;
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
        product_follow_edges(product, next, exit.vertex);
        uint32_t count = edges->count - end;
        edges->count = end;
        if (count <= 1) {
            return count ? edges->items[end] : NONE;
        }
    }
    return product_node(product, context, exit.vertex);
}

uint32_t product_new_arrival(Product *product, uint32_t site, uint32_t port) {
    Port *info = &product->calls.ports.items[port];
    if (info->next != NONE) {
        info->site = ALL_SITES;
        info->arrival =
            product_node(product, product->calls.sites.items[site].return_state, info->next);
        return info->arrival;
    }
    uint64_t key = map_key(site, port);
    uint32_t arrival = info->site == NONE ? NONE : map_get(&product->calls.arrival_of, key);
    if (arrival != NONE) {
        return arrival;
    }
    arrival =
        find_arrival(product, &product->calls.sites.items[site], product->nodes.items[info->exit]);
    if (info->site == NONE) {
        info->site = site;
        info->arrival = arrival;
    } else if (arrival != NONE) {
        *map_at(product->tables, &product->calls.arrival_of, key) = arrival;
        VEC_PUSH(product->pool, product->calls.other_returns, (Pair){info->exit, arrival});
    }
    return arrival;
}
