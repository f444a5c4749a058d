/* Sorts a forest's nodes, children first, by their strong components. */
#include "sppf/trees/order.h"

static bool has_loop(Relation children) {
    for (uint32_t node = 0; node < children.size; node++) {
        RELATION_EACH (child, children, node) {
            if (*child == node) {
                return true;
            }
        }
    }
    return false;
}

ForestOrder forest_order(Pool *pool, const Forest *forest) {
    uint32_t count = forest->node_count;
    ForestOrder order = {.component = POOL_ARRAY(pool, uint32_t, count)};
    order.children = (Relation){count, POOL_ARRAY(pool, uint32_t, (size_t)count + 1),
                                (uint32_t *)forest->children};
    for (size_t node = 0; node <= count; node++) {
        order.children.first[node] = forest->packs[forest->nodes[node].first_pack].first_child;
    }
    uint32_t components = relation_components(pool->call, order.children, order.component);
    Pair *pairs = POOL_ARRAY(pool, Pair, count);
    for (uint32_t node = 0; node < count; node++) {
        pairs[node] = (Pair){order.component[node], node};
    }
    order.members = relation_from_pairs(pool, components, pairs, count);
    pool_release(pool, pairs);
    order.cyclic = components < count || has_loop(order.children);
    return order;
}
