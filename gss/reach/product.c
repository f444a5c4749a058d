/* Numbers the nodes of the product, and follows the steps that call nothing. */
#include "gss/reach/product.h"

#include "core/base/cpu.h"

/* Other numbers share a word with a node's: see summaries.h. */
#define MAX_NODES (UINT32_MAX / 2)
#define NODES_PER_PROGRESS 65536
/* Finding a node costs as much as a pass over so many vertices and edges. */
#define GRAPH_SIZE_PER_NODE 64

static IndexMap *maps_by_vertex(const Product *product, uint32_t count) {
    IndexMap *maps = POOL_ARRAY(product->tables, IndexMap, count);
    for (uint32_t i = 0; i < count; i++) {
        maps[i].range = product->vertex_count;
    }
    return maps;
}

void product_init(Product *product, Pool *pool, Pool *tables, const Machine *machine,
                  const BoundGraph *graph, const EdgeSet *edges, uint32_t terminal_count) {
    *product = (Product){.pool = pool, .tables = tables, .machine = machine, .all_targets = true};
    product->vertex_count = graph->vertex_count;
    product->adjacency = POOL_ARRAY(tables, Adjacency, terminal_count);
    uint64_t size = graph->vertex_count;
    for (Symbol terminal = SYMBOL_END + 1; terminal < terminal_count; terminal++) {
        product->adjacency[terminal].edges = edges[terminal];
        product->adjacency[terminal].vertex_count = graph->vertex_count;
        size += edges[terminal].count;
    }
    product->terminal_count = terminal_count;
    product->large_search = (uint32_t)MIN(size / GRAPH_SIZE_PER_NODE, MAX_NODES);
    product->plain_nodes = maps_by_vertex(product, machine->states.count);
    product->origins_of = maps_by_vertex(product, machine->boxes.count);
    product->values = POOL_ARRAY(tables, uint32_t, machine->register_count + 1) + 1;
    product->next_values = POOL_ARRAY(tables, uint32_t, machine->register_count + 1) + 1;
    VEC_PUSH(pool, product->first, 0);
    VEC_RESERVE(pool, product->edges, 1);
}

void product_restrict_targets(Product *product, const Vertex *targets, uint32_t count) {
    product->all_targets = false;
    index_map_reserve(product->tables, &product->targets, product->vertex_count, count);
    for (uint32_t i = 0; i < count; i++) {
        *index_map_at(product->tables, &product->targets, targets[i]) = true;
    }
}

void product_drop_indexes(Product *product) {
    for (Symbol terminal = 0; terminal < product->terminal_count; terminal++) {
        adjacency_drop_index(product->tables, &product->adjacency[terminal]);
    }
}

static void note_leaving_edges(Product *product) {
    uint8_t *leaving = POOL_ARRAY(product->tables, uint8_t, product->vertex_count);
    for (Symbol terminal = 0; terminal < product->terminal_count; terminal++) {
        EdgeSet edges = product->adjacency[terminal].edges;
        for (uint32_t i = 0; i < edges.count; i++) {
            leaving[edges.from[i]] |= terminal_bit(terminal);
        }
    }
    product->leaving = leaving;
}

bool product_finds_look_ahead(Product *product, const State *state, Vertex vertex) {
    for (uint32_t i = 0; i < state->look_count; i++) {
        EdgeRange range =
            adjacency_range(product->tables, &product->adjacency[state->look[i]], vertex);
        if (range.begin < range.end) {
            return true;
        }
    }
    return false;
}

/* The state and then the registers of a context that binds something. */
static inline const uint32_t *bound_context(const Product *product, uint32_t context) {
    return interner_key(&product->contexts, context - product->machine->states.count);
}

static inline uint32_t load_context(const Product *product, uint32_t context, uint32_t *values) {
    bool plain = context < product->machine->states.count;
    const uint32_t *key = plain ? NULL : bound_context(product, context);
    for (uint32_t i = 0; i < product->machine->register_count; i++) {
        values[i] = key ? key[i + 1] : NONE;
    }
    return key ? key[0] : context;
}

uint32_t product_load(const Product *product, uint32_t context, uint32_t *values) {
    return load_context(product, context, values);
}

uint32_t product_context_after(Product *product, const Step *step) {
    if (step->keeps_none) {
        return step->to;
    }
    uint32_t *values = product->next_values;
    uint32_t count = product->machine->register_count;
    bool binds = false;
    for (uint32_t i = 0; i < count; i++) {
        values[i] = bitset_has(step->kept, i) ? values[i] : NONE;
        binds |= values[i] != NONE;
    }
    if (!binds) {
        return step->to;
    }
    values[-1] = step->to;
    return product->machine->states.count + interner_add(product->tables, &product->contexts,
                                                         values - 1, (count + 1) * sizeof *values);
}

static inline uint32_t add_node(Product *product, uint32_t context, Vertex vertex) {
    uint32_t node = product->nodes.count;
    if (UNLIKELY(node == product->large_search)) {
        note_leaving_edges(product);
    }
    if (UNLIKELY(node == MAX_NODES)) {
        call_fail(product->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 nodes, which is the most that any can hold");
    }
    VEC_PUSH(product->pool, product->nodes, (NodeKey){context, vertex});
    return node;
}

static uint32_t bound_node(Product *product, uint32_t context, Vertex vertex) {
    if (!product_is_viable(product, bound_context(product, context)[0], vertex)) {
        return NONE;
    }
    uint32_t *node = map_at(product->tables, &product->bound_nodes, map_key(context, vertex));
    return *node != NONE ? *node : (*node = add_node(product, context, vertex));
}

ALWAYS_INLINE uint32_t find_node(Product *product, uint32_t context, Vertex vertex) {
    if (context >= product->machine->states.count) {
        return bound_node(product, context, vertex);
    }
    if (!product_is_viable(product, context, vertex)) {
        return NONE;
    }
    uint32_t *plus_one = index_map_at(product->tables, &product->plain_nodes[context], vertex);
    return (*plus_one ? *plus_one : (*plus_one = add_node(product, context, vertex) + 1)) - 1;
}

uint32_t product_node(Product *product, uint32_t context, Vertex vertex) {
    return find_node(product, context, vertex);
}

ALWAYS_INLINE void add_edge(Product *product, IndexVec *edges, uint32_t context, Vertex vertex) {
    uint32_t node = find_node(product, context, vertex);
    if (node != NONE) {
        VEC_PUSH(product->pool, *edges, node);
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

static void follow_matching_edges(Product *product, const Step *step, Vertex vertex,
                                  IndexVec *edges) {
    uint32_t index = product->values[step->registers[0]];
    uint32_t context = context_with(product, step, index);
    product->found.count = 0;
    adjacency_indexed(product->tables, &product->adjacency[step->symbol], vertex, index,
                      &product->found);
    for (uint32_t i = 0; i < product->found.count; i++) {
        add_edge(product, edges, context, product->found.items[i]);
    }
}

void product_follow_edges(Product *product, const Step *step, Vertex vertex, IndexVec *edges) {
    Adjacency *adjacency = &product->adjacency[step->symbol];
    const EdgeSet *set = &adjacency->edges;
    EdgeRange range = adjacency_range(product->tables, adjacency, vertex);
    if (range.begin == range.end || (step->register_count && !set->index)) {
        return;
    }
    if (step->register_count == 0) {
        uint32_t context = context_with(product, step, NONE);
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            add_edge(product, edges, context, set->to[edge]);
        }
    } else if (product->values[step->registers[0]] != NONE) {
        follow_matching_edges(product, step, vertex, edges);
    } else {
        for (uint32_t edge = range.begin; edge < range.end; edge++) {
            if (set->index[edge] != NONE) {
                add_edge(product, edges, context_with(product, step, set->index[edge]),
                         set->to[edge]);
            }
        }
    }
}

/* The first register is bound, since a rule binds all that its head has. */
static void follow_equation(Product *product, const Step *step, Vertex vertex) {
    uint32_t value = product->values[step->registers[0]];
    uint32_t other = product->values[step->registers[1]];
    if (other == NONE || other == value) {
        add_edge(product, &product->edges, context_with(product, step, value), vertex);
    }
}

static uint8_t explore_exit(Product *product, uint32_t node, uint32_t box) {
    uint8_t role = 0;
    if (box == 0 && product_is_target(product, product->nodes.items[node].vertex)) {
        role |= ROLE_ACCEPT;
    }
    if (product_add_ports(product, node, &product->machine->boxes.items[box])) {
        role |= ROLE_EXIT;
    }
    return role;
}

/* Adds the node's edges, and gives its roles. */
static uint8_t explore_node(Product *product, uint32_t node) {
    const Machine *machine = product->machine;
    NodeKey key = product->nodes.items[node];
    uint32_t state = load_context(product, key.context, product->values);
    const State *info = &machine->states.items[state];
    if (machine_is_exit(machine, state)) {
        return explore_exit(product, node, info->box);
    }
    uint8_t role = 0;
    for (uint32_t i = info->first_step; i < info->end_step; i++) {
        const Step *step = &machine->steps.items[i];
        if (step->kind == STEP_EDGE) {
            if (product_may_leave(product, key.vertex, terminal_bit(step->symbol))) {
                product_follow_edges(product, step, key.vertex, &product->edges);
            }
        } else if (step->kind == STEP_SKIP) {
            add_edge(product, &product->edges, context_with(product, step, NONE), key.vertex);
        } else if (step->kind == STEP_EQUATE) {
            follow_equation(product, step, key.vertex);
        } else if (product_add_demand(product, i, node)) {
            role = ROLE_CALLER;
        }
    }
    return role;
}

void product_explore(Product *product) {
    for (uint32_t node = product->roles.count; node < product->nodes.count; node++) {
        uint8_t role = explore_node(product, node);
        VEC_PUSH(product->pool, product->roles, role);
        VEC_PUSH(product->pool, product->first, product->edges.count);
        if ((node + 1) % NODES_PER_PROGRESS == 0) {
            call_progress(product->pool->call, "exploring", node + 1, 0);
        }
    }
}
