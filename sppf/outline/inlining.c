/* Counts the ways of parts, depth first and on demand. The order of the search is that of packs
 * and children, so the place where a cycle is cut does not depend on how nodes are numbered. */
#include "sppf/outline/inlining.h"

enum { UNKNOWN = 0, MOST_WAYS = 16, STAYS = MOST_WAYS + 1, OPEN = UINT8_MAX };

void inlining_start(Inlining *inlining, const Forest *forest) {
    pool_release(inlining->pool, inlining->ways);
    inlining->ways = NULL;
    inlining->forest = forest;
    if (forest->ambiguous && !inlining->by_packs) {
        inlining->ways = POOL_ARRAY(inlining->pool, uint8_t, forest->node_count);
    }
}

static uint32_t first_slot(const Forest *forest, uint32_t node) {
    return forest->packs[forest->nodes[node].first_pack].first_child;
}

/* The rows that a pack gives with all its counted children inlined, up to STAYS. */
static uint32_t ways_of_pack(const Inlining *inlining, uint32_t pack) {
    const uint32_t *children = forest_children(inlining->forest, pack);
    uint32_t product = 1;
    for (uint32_t i = 0; i < forest_child_count(inlining->forest, pack); i++) {
        uint32_t ways = inlining->ways[children[i]];
        if (ways != UNKNOWN && ways <= MOST_WAYS) {
            product = MIN(product * ways, STAYS);
        }
    }
    return product;
}

static uint8_t ways_of_node(const Inlining *inlining, uint32_t node) {
    const ForestNode *nodes = inlining->forest->nodes;
    uint32_t sum = 0;
    for (uint32_t pack = nodes[node].first_pack; pack < nodes[node + 1].first_pack; pack++) {
        uint32_t ways = ways_of_pack(inlining, pack);
        sum = MIN(sum + (ways > MOST_WAYS ? 1 : ways), STAYS);
    }
    return sum > 1 && !forest_is_part(inlining->forest, node) ? STAYS : (uint8_t)sum;
}

static void meet(Inlining *inlining, uint32_t node) {
    if (inlining->ways[node] == OPEN) {
        inlining->ways[node] = STAYS;
    } else if (inlining->ways[node] == UNKNOWN && inlining_is_candidate(inlining, node)) {
        inlining->ways[node] = OPEN;
        VEC_PUSH(inlining->pool, inlining->stack,
                 (InliningFrame){node, first_slot(inlining->forest, node)});
    }
}

static void count_ways(Inlining *inlining, uint32_t start) {
    meet(inlining, start);
    while (inlining->stack.count > 0) {
        InliningFrame *frame = &VEC_LAST(inlining->stack);
        uint32_t node = frame->node;
        if (frame->next_child < first_slot(inlining->forest, node + 1)) {
            meet(inlining, inlining->forest->children[frame->next_child++]);
            continue;
        }
        if (inlining->ways[node] == OPEN) {
            inlining->ways[node] = ways_of_node(inlining, node);
        }
        inlining->stack.count--;
    }
}

uint32_t inlining_allowance(Inlining *inlining, uint32_t pack) {
    if (!inlining->ways) {
        return 1;
    }
    for (uint32_t i = 0; i < forest_child_count(inlining->forest, pack); i++) {
        count_ways(inlining, forest_children(inlining->forest, pack)[i]);
    }
    return ways_of_pack(inlining, pack) > MOST_WAYS ? 1 : MOST_WAYS;
}
