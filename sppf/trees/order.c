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

ForestOrder order_of(Pool *pool, Relation children) {
    uint32_t count = children.size;
    ForestOrder order = {.children = children, .component = POOL_ARRAY(pool, uint32_t, count)};
    uint32_t components = relation_components(pool->call, children, order.component);
    Pair *pairs = POOL_ARRAY(pool, Pair, count);
    for (uint32_t node = 0; node < count; node++) {
        pairs[node] = (Pair){order.component[node], node};
    }
    order.members = relation_from_pairs(pool, components, pairs, count);
    pool_release(pool, pairs);
    order.cyclic = components < count || has_loop(children);
    return order;
}

ForestOrder forest_order(Pool *pool, const Forest *forest) {
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)forest->node_count + 1);
    for (size_t node = 0; node <= forest->node_count; node++) {
        first[node] = forest->packs[forest->nodes[node].first_pack].first_child;
    }
    return order_of(pool, (Relation){forest->node_count, first, (uint32_t *)forest->children});
}
