/* Gives the product's new nodes their edges: the steps that call nothing. */
#include "gss/reach/product_parts.h"

#define NODES_PER_STRETCH 1024
#define NODES_PER_PROGRESS 65536

static inline void add_edge(Product *product, uint32_t context, Vertex vertex) {
    uint32_t node = product_node(product, context, vertex);
    if (node != NONE) {
        VEC_PUSH(product->pool, product->edges, node);
    }
}

/* The context after a step that gives `value` to each of its registers. */
static inline uint32_t context_with(Product *product, const Step *step, uint32_t value) {
    if (step->keeps_none) {
        return step->to;
    }
    for (uint32_t i = 0; i < product->machine->register_count; i++) {
        product->next_values[i] = product->values[i];
    }
    for (uint32_t i = 0; i < step->register_count; i++) {
        product->next_values[step->registers[i]] = value;
    }
    return product_context_after(product, step);
}

static void follow_matching_edges(Product *product, const Step *step, Vertex vertex) {
    uint32_t index = product->values[step->registers[0]];
    uint32_t context = context_with(product, step, index);
    product->found.count = 0;
    adjacency_indexed(product->tables, &product->adjacency[step->symbol], vertex, index,
                      &product->found);
    for (uint32_t i = 0; i < product->found.count; i++) {
        add_edge(product, context, product->found.items[i]);
    }
}

void product_follow_edges(Product *product, const Step *step, Vertex vertex) {
    Adjacency *adjacency = &product->adjacency[step->symbol];
    const EdgeSet *set = &adjacency->edges;
    EdgeRange range = adjacency_range(product->tables, adjacency, vertex);
    if (range.begin == range.end || (step->register_count && !set->index)) {
        return;
    }
    if (step->register_count == 0) {
        uint32_t context = context_with(product, step, NONE);
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            add_edge(product, context, set->to[edge]);
        }
    } else if (product->values[step->registers[0]] != NONE) {
        follow_matching_edges(product, step, vertex);
    } else {
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            if (set->index[edge] != NONE) {
                add_edge(product, context_with(product, step, set->index[edge]), set->to[edge]);
            }
        }
    }
}

/* As product_follow_edges, for the usual step of a large search, and with no branch for an edge. */
ALWAYS_INLINE void follow_plain_edges(Product *product, const Step *step, Vertex vertex) {
    Adjacency *adjacency = &product->adjacency[step->symbol];
    EdgeRange range = adjacency_range(product->tables, adjacency, vertex);
    uint32_t most = range.end - range.begin;
    if (UNLIKELY(most > product->nodes.capacity - product->nodes.count)) {
        product_reserve_nodes(product, most);
    }
    VEC_RESERVE(product->pool, product->edges, most);
    uint32_t state = step->to;
    Offers needs = product->machine->states.items[state].needs;
    uint32_t *plus_ones = product->plain_nodes[state].slots;
    uint32_t nodes = product->nodes.count;
    uint32_t edges = product->edges.count;
    for (uint32_t edge = range.begin; edge < range.end; edge++) {
        Vertex to = adjacency->edges.to[edge];
        uint32_t plus_one = plus_ones[to];
        uint32_t is_new = (plus_one == 0) & ((product->exact_offers[to] & needs) != 0);
        product->nodes.items[nodes] = (NodeKey){state, to};
        nodes += is_new;
        plus_one |= nodes & -is_new;
        plus_ones[to] = plus_one;
        product->edges.items[edges] = plus_one - 1;
        edges += plus_one != 0;
    }
    product->nodes.count = nodes;
    product->edges.count = edges;
}

/* The first register is bound, since a rule binds all that its head has. */
static void follow_equation(Product *product, const Step *step, Vertex vertex) {
    uint32_t value = product->values[step->registers[0]];
    uint32_t other = product->values[step->registers[1]];
    if (other == NONE || other == value) {
        add_edge(product, context_with(product, step, value), vertex);
    }
}

static uint8_t roles_of_exit(const Product *product, uint32_t box, Vertex vertex) {
    return (product->machine->boxes.items[box].callers.count ? ROLE_EXIT : 0) |
           (box == 0 && product_is_target(product, vertex) ? ROLE_ACCEPT : 0);
}

/* Gives the roles that the step lends the node. */
ALWAYS_INLINE uint8_t take_step(Product *product, const Step *step, uint32_t node, Vertex vertex) {
    if (step->kind == STEP_EDGE) {
        if (step->keeps_none && step->register_count == 0 && product->exact_offers &&
            product->plain_nodes[step->to].dense) {
            follow_plain_edges(product, step, vertex);
        } else {
            product_follow_edges(product, step, vertex);
        }
    } else if (step->accepts) {
        /* Most vertices then need no node for the exit. */
        if (product_may_read(product, &product->machine->states.items[step->to], vertex)) {
            add_edge(product, context_with(product, step, NONE), vertex);
        }
        return product_is_target(product, vertex) ? ROLE_ACCEPT : 0;
    } else if (step->kind == STEP_CALL) {
        return product_find_call(product, (uint32_t)(step - product->machine->steps.items), node)
                   ? ROLE_CALLER
                   : 0;
    } else if (step->kind == STEP_SKIP) {
        add_edge(product, context_with(product, step, NONE), vertex);
    } else {
        follow_equation(product, step, vertex);
    }
    return 0;
}

/* Adds the node's edges, and gives its roles. Its registers are in `values`. */
ALWAYS_INLINE uint8_t explore_node(Product *product, uint32_t node, uint32_t state, Vertex vertex) {
    const State *info = &product->machine->states.items[state];
    if (info->first_step == info->end_step) {
        return machine_is_exit(product->machine, state) ? roles_of_exit(product, info->box, vertex)
                                                        : 0;
    }
    Offers offers = product->offers ? product->offers[vertex] : UINT16_MAX;
    const Step *steps = product->machine->steps.items;
    uint8_t role = 0;
    for (const Step *step = steps + info->first_step, *end = steps + info->end_step; step < end;
         step++) {
        if (offers & step->needs) {
            role |= take_step(product, step, node, vertex);
        }
    }
    return role;
}

/* Explores some of the new nodes. */
static void explore_stretch(Product *product) {
    uint32_t first = product->roles.count;
    uint32_t end = MIN(product->nodes.count, first + NODES_PER_STRETCH);
    uint32_t states = product->machine->states.count;
    product_expect(product, product->nodes.count);
    VEC_RESERVE(product->pool, product->roles, end - first);
    VEC_RESERVE(product->pool, product->first, end - first);
    bool all_unbound = false;
    for (uint32_t node = first; node < end; node++) {
        NodeKey key = product->nodes.items[node];
        uint32_t state = key.context;
        if (state >= states || !all_unbound) {
            all_unbound = state < states;
            state = product_load(product, key.context, product->values);
        }
        product->roles.items[node] = explore_node(product, node, state, key.vertex);
        product->first.items[node + 1] = product->edges.count;
    }
    product->roles.count = end;
    product->first.count = end + 1;
    if (first / NODES_PER_PROGRESS != end / NODES_PER_PROGRESS) {
        call_progress(product->pool->call, "exploring", end, 0);
    }
}

void product_explore_edges(Product *product) {
    while (product->roles.count < product->nodes.count) {
        explore_stretch(product);
    }
}

void product_explore(Product *product) {
    for (product_add_calls(product); product->roles.count < product->nodes.count;
         product_add_calls(product)) {
        explore_stretch(product);
    }
}
