/* Numbers the contexts and the nodes of the product. */
#include "core/base/team.h"
#include "gss/reach/product_parts.h"

/* Other numbers share a word with a node's: see summaries.h. */
#define MAX_NODES (UINT32_MAX / 2)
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
    product->territory = territory_new(tables, machine, edges, graph->vertex_count);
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
    product->calls.origins_of = maps_by_vertex(product, machine->boxes.count);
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

/* The states that calls return to are looked up for every arrival that another rank tells of. */
static void pack_tables(Product *product) {
    const Machine *machine = product->machine;
    uint64_t *busy = bitset_new(product->tables, machine->states.count);
    for (uint32_t i = 0; product->territory.owned && i < machine->steps.count; i++) {
        if (machine->steps.items[i].return_edge != NONE) {
            bitset_add(busy, machine->steps.items[machine->steps.items[i].return_edge].to);
        }
    }
    for (uint32_t state = 0; state < machine->states.count; state++) {
        if (!bitset_has(busy, state)) {
            index_map_pack(product->tables, &product->plain_nodes[state]);
        }
    }
    for (uint32_t box = 0; box < machine->boxes.count; box++) {
        index_map_pack(product->tables, &product->calls.origins_of[box]);
    }
    pool_release(product->tables, busy);
}

void product_drop_indexes(Product *product) {
    for (Symbol terminal = 0; terminal < product->terminal_count; terminal++) {
        adjacency_drop_index(product->tables, &product->adjacency[terminal]);
    }
    if (call_is_frugal(product->pool->call)) {
        pack_tables(product);
    }
}

static void note_offers(Pool *pool, Product *product) {
    Offers *offers = pool_resize(pool, NULL, product->vertex_count, sizeof *offers);
    for (Vertex vertex = 0; vertex < product->vertex_count; vertex++) {
        offers[vertex] = OFFERS_ITSELF | (product_is_target(product, vertex) ? OFFERS_TARGET : 0);
    }
    for (Symbol terminal = 0; terminal < product->terminal_count; terminal++) {
        EdgeSet edges = product->adjacency[terminal].edges;
        for (uint32_t i = 0; i < edges.count; i++) {
            offers[edges.from[i]] |= terminal_bit(terminal);
        }
    }
    product->offers = offers;
    product->exact_offers = product->terminal_count <= TERMINALS_WITH_OWN_BIT ? offers : NULL;
}

void product_expect(Product *product, uint32_t nodes) {
    if (!product->offers && nodes >= product->large_search &&
        product->pool->call->options->fast_path) {
        note_offers(product->tables, product);
    }
}

typedef struct {
    Product *product;
    Pool **pools; /* by member of the team */
} Indexing;

/* SYMBOL_END has no edges, so its task makes the offers. */
static void index_terminal(void *context, Call *call, uint32_t member, uint32_t terminal) {
    const Indexing *indexing = context;
    Pool *pool = indexing->pools[member];
    pool->call = call;
    if (terminal != SYMBOL_END) {
        adjacency_build_index(pool, &indexing->product->adjacency[terminal]);
    } else if (call->options->fast_path) {
        note_offers(pool, indexing->product);
    }
}

void product_index_graph(Product *product, uint32_t threads) {
    Call *call = product->pool->call;
    uint32_t members = MIN(threads, product->terminal_count);
    Indexing indexing = {product, team_new_pools(call, members)};
    team_run(call, members, (TeamJob){&indexing, product->terminal_count, .run = index_terminal});
    team_merge_pools(indexing.pools, members, product->tables);
}

bool product_finds_look_ahead(Product *product, const State *state, Vertex vertex) {
    if (state->look_count == NONE) {
        return true;
    }
    for (uint32_t i = 0; i < state->look_count; i++) {
        if (product->offers && !(product->offers[vertex] & terminal_bit(state->look[i]))) {
            continue;
        }
        EdgeRange range =
            adjacency_range(product->tables, &product->adjacency[state->look[i]], vertex);
        if (range.begin < range.end) {
            return true;
        }
    }
    return false;
}

uint32_t product_load(const Product *product, uint32_t context, uint32_t *values) {
    bool plain = context < product->machine->states.count;
    const uint32_t *key = plain ? NULL : product_bound_context(product, context);
    for (uint32_t i = 0; i < product->machine->register_count; i++) {
        values[i] = key ? key[i + 1] : NONE;
    }
    return key ? key[0] : context;
}

uint32_t product_context(Product *product, uint32_t state) {
    uint32_t *values = product->next_values;
    uint32_t count = product->machine->register_count;
    bool binds = false;
    for (uint32_t i = 0; i < count; i++) {
        binds |= values[i] != NONE;
    }
    if (!binds) {
        return state;
    }
    values[-1] = state;
    return product->machine->states.count + interner_add(product->tables, &product->contexts,
                                                         values - 1, (count + 1) * sizeof *values);
}

uint32_t product_context_after(Product *product, const Step *step) {
    uint32_t *values = product->next_values;
    for (uint32_t i = 0; i < product->machine->register_count; i++) {
        values[i] = bitset_has(step->kept, i) ? values[i] : NONE;
    }
    return product_context(product, step->to);
}

void product_reserve_nodes(Product *product, uint32_t count) {
    if (count >= MAX_NODES - product->nodes.count) {
        call_fail(product->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 nodes, which is the most that any can hold");
    }
    VEC_RESERVE(product->pool, product->nodes, count);
    product->nodes.capacity = MIN(product->nodes.capacity, MAX_NODES - 1);
}

static inline uint32_t add_node(Product *product, uint32_t context, Vertex vertex) {
    if (UNLIKELY(product->nodes.count == product->nodes.capacity)) {
        product_reserve_nodes(product, 1);
    }
    product->nodes.items[product->nodes.count] = (NodeKey){context, vertex};
    return product->nodes.count++;
}

static __attribute__((noinline)) uint32_t bound_node(Product *product, uint32_t context,
                                                     Vertex vertex) {
    if (!product_is_viable(product, product_bound_context(product, context)[0], vertex)) {
        return NONE;
    }
    uint32_t *node = map_at(product->tables, &product->bound_nodes, map_key(context, vertex));
    return *node != NONE ? *node : (*node = add_node(product, context, vertex));
}

uint32_t product_node(Product *product, uint32_t context, Vertex vertex) {
    if (context >= product->machine->states.count) {
        return bound_node(product, context, vertex);
    }
    if (!product_is_viable(product, context, vertex)) {
        return NONE;
    }
    uint32_t *plus_one = index_map_at(product->tables, &product->plain_nodes[context], vertex);
    return (*plus_one ? *plus_one : (*plus_one = add_node(product, context, vertex) + 1)) - 1;
}

uint32_t product_nodes(Product *product, uint32_t context, const Vertex *vertices, uint32_t count,
                       uint32_t *nodes) {
    bool dense = context < product->machine->states.count && product->plain_nodes[context].dense;
    const uint32_t *plus_ones = dense ? product->plain_nodes[context].slots : NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t node =
            dense ? plus_ones[vertices[i]] - 1 : product_find(product, context, vertices[i]);
        if (UNLIKELY(node == NONE) &&
            (node = product_node(product, context, vertices[i])) == NONE) {
            continue;
        }
        nodes[kept++] = node;
    }
    return kept;
}
