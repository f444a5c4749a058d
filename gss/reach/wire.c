/* Writes and reads the words that ranks exchange. */
#include "gss/reach/wire.h"

#include "gss/reach/product_parts.h"

#define BOUND ((uint32_t)1 << 31)

/* Gives the position of the run's count. */
static inline uint32_t begin_run(Pool *pool, IndexVec *words, const Product *product,
                                 uint32_t context, uint32_t most_vertices) {
    uint32_t registers = product->machine->register_count;
    VEC_RESERVE(pool, *words, (size_t)most_vertices + registers + 2);
    uint32_t start = words->count++;
    words->items[start] = 0;
    if (context < product->machine->states.count) {
        words->items[words->count++] = context;
        return start;
    }
    uint32_t *state = words->items + words->count;
    *state = BOUND | product_load(product, context, state + 1);
    words->count += 1 + registers;
    return start;
}

static inline void extend_run(IndexVec *words, uint32_t start, Vertex vertex) {
    words->items[start]++;
    words->items[words->count++] = vertex;
}

void wire_put_node(Pool *pool, IndexVec *words, const Product *product, uint32_t node) {
    NodeKey key = product->nodes.items[node];
    extend_run(words, begin_run(pool, words, product, key.context, 1), key.vertex);
}

/* Puts the ports that know their next vertex, and tells whether any others remain. */
static bool put_next_vertices(Pool *pool, IndexVec *words, const Product *product,
                              const uint32_t *block) {
    uint32_t state = product->calls.sites.items[block[BLOCK_SITE]].return_state;
    if (state == NONE) {
        return true;
    }
    uint32_t start = begin_run(pool, words, product, state, block[BLOCK_PORTS]);
    const Port *ports = product->calls.ports.items;
    Vertex *vertices = words->items + words->count;
    uint32_t count = 0;
    for (const uint32_t *port = block_ports(block), *end = port + block[BLOCK_PORTS]; port < end;
         port++) {
        Vertex next = vertices[count] = ports[*port].next;
        count += next != NONE;
    }
    words->items[start] = count;
    words->count = count ? words->count + count : start;
    return count < block[BLOCK_PORTS];
}

static void put_other_arrivals(Pool *pool, IndexVec *words, Product *product,
                               const uint32_t *block) {
    uint32_t context = NONE;
    uint32_t start = 0;
    for (uint32_t i = 0; i < block[BLOCK_PORTS]; i++) {
        uint32_t port = block_ports(block)[i];
        uint32_t arrival = product->calls.ports.items[port].next == NONE
                               ? product_arrival(product, block[BLOCK_SITE], port)
                               : NONE;
        if (arrival == NONE) {
            continue;
        }
        NodeKey key = product->nodes.items[arrival];
        if (key.context != context) {
            context = key.context;
            start = begin_run(pool, words, product, context, block[BLOCK_PORTS] - i);
        }
        extend_run(words, start, key.vertex);
    }
}

void wire_put_block(Pool *pool, IndexVec *words, Product *product, const uint32_t *block) {
    uint32_t context = product->calls.sites.items[block[BLOCK_SITE]].context;
    uint32_t count = block[BLOCK_CALLERS];
    uint32_t start = begin_run(pool, words, product, context, count + 1);
    Vertex *vertices = words->items + words->count;
    for (uint32_t i = 0; i < count; i++) {
        vertices[i] = product->nodes.items[block[BLOCK_HEADER + i]].vertex;
    }
    words->items[start] = count;
    uint32_t length_at = words->count + count;
    words->count = length_at + 1;
    if (put_next_vertices(pool, words, product, block)) {
        put_other_arrivals(pool, words, product, block);
    }
    words->items[length_at] = words->count - length_at - 1;
}

WireRun wire_take_run(Product *product, const uint32_t **words) {
    WireRun run = {(*words)[0], (*words)[1], *words + 2};
    if (run.context & BOUND) {
        for (uint32_t i = 0; i < product->machine->register_count; i++) {
            product->next_values[i] = *run.vertices++;
        }
        run.context = product_context(product, run.context ^ BOUND);
    }
    *words = run.vertices + run.count;
    return run;
}
