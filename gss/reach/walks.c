/* Every node was reached from a source, so those that matter are the ones that lead to a wanted
 * target: along edges, over summaries, or by returning from an exit. */
#include "gss/reach/walks.h"

static Relation predecessors(Pool *pool, const Summaries *summaries) {
    const Product *product = summaries->product;
    PairVec pairs = {0};
    for (uint32_t node = 0; node < product->nodes.count; node++) {
        for (uint32_t i = product->first.items[node]; i < product->first.items[node + 1]; i++) {
            VEC_PUSH(pool, pairs, (Pair){product->edges.items[i], node});
        }
    }
    for (uint32_t i = 0; i < summaries->links.count; i++) {
        Pair link = *links_at(&summaries->links, i);
        VEC_PUSH(
            pool, pairs,
            (Pair){summaries_number(summaries, link.to), summaries_number(summaries, link.from)});
    }
    for (uint32_t i = 0; i < product->calls.ports.count; i++) {
        const Port *port = &product->calls.ports.items[i];
        if (port->arrival != NONE) {
            VEC_PUSH(pool, pairs, (Pair){port->arrival, port->exit});
        }
    }
    for (uint32_t i = 0; i < product->calls.other_returns.count; i++) {
        Pair other = product->calls.other_returns.items[i];
        VEC_PUSH(pool, pairs, (Pair){other.to, other.from});
    }
    return relation_from_pairs(pool, product->nodes.count + summaries->hub_count, pairs.items,
                               pairs.count);
}

void walks_mark(Call *call, const Summaries *summaries, uint64_t *vertices) {
    const Product *product = summaries->product;
    Pool *pool = pool_new(call);
    Relation before = predecessors(pool, summaries);
    uint64_t *seen = bitset_new(pool, before.size);
    IndexVec stack = {0};
    for (uint32_t node = 0; node < product->nodes.count; node++) {
        if (product->roles.items[node] & ROLE_ACCEPT) {
            bitset_add(seen, node);
            VEC_PUSH(pool, stack, node);
        }
    }
    while (stack.count) {
        uint32_t node = VEC_POP(stack);
        if (node < product->nodes.count) {
            bitset_add(vertices, product->nodes.items[node].vertex);
        }
        RELATION_EACH (earlier, before, node) {
            if (!bitset_has(seen, *earlier)) {
                bitset_add(seen, *earlier);
                VEC_PUSH(pool, stack, *earlier);
            }
        }
    }
    pool_clear(pool);
}
