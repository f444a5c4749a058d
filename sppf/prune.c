/* Copies a forest without some of its packs. */
#include "sppf/builder.h"

typedef struct {
    uint32_t node;
    uint32_t pack;
    uint32_t child; /* in `children` */
} Visit;

typedef struct {
    const Forest *forest;
    const uint64_t *kept;
    Pool *scratch;
    uint32_t *number; /* of each node in the copy */
    IndexVec order;
    IndexVec row;
    bool shares;
} Pruner;

/* The one kept pack of a rest node, which then stands in its parent's row, or NONE. */
static uint32_t lone_rest_pack(const Pruner *pruner, uint32_t node) {
    const ForestNode *info = &pruner->forest->nodes[node];
    uint32_t lone = NONE;
    for (uint32_t pack = info->first_pack; info->symbol == SYMBOL_REST && pack < info[1].first_pack;
         pack++) {
        if (bitset_has(pruner->kept, pack)) {
            if (lone != NONE) {
                return NONE;
            }
            lone = pack;
        }
    }
    return lone;
}

/* Numbers the nodes that stay, children first. */
static void number_nodes(Pruner *pruner, uint32_t *lone_pack) {
    const Forest *forest = pruner->forest;
    uint64_t *seen = bitset_new(pruner->scratch, forest->node_count);
    VEC(Visit) visits = {0};
    VEC_RESERVE(pruner->scratch, visits, 1);
    uint32_t entering = forest->root;
    do {
        if (entering != NONE) {
            uint32_t pack = forest->nodes[entering].first_pack;
            bitset_add(seen, entering);
            VEC_PUSH(pruner->scratch, visits,
                     (Visit){entering, pack, forest->packs[pack].first_child});
            entering = NONE;
        }
        Visit *visit = &VEC_LAST(visits);
        if (visit->pack == forest->nodes[visit->node + 1].first_pack) {
            lone_pack[visit->node] = lone_rest_pack(pruner, visit->node);
            if (lone_pack[visit->node] == NONE) {
                pruner->number[visit->node] = pruner->order.count;
                VEC_PUSH(pruner->scratch, pruner->order, visit->node);
            }
            visits.count--;
        } else if (!bitset_has(pruner->kept, visit->pack) ||
                   visit->child == forest->packs[visit->pack + 1].first_child) {
            visit->child = forest->packs[++visit->pack].first_child;
        } else {
            uint32_t child = forest->children[visit->child++];
            entering = bitset_has(seen, child) ? NONE : child;
            pruner->shares |= entering == NONE && forest->payloads;
        }
    } while (visits.count);
}

static void copy_pack(Pruner *pruner, ForestBuilder *copy, uint32_t pack,
                      const uint32_t *lone_pack) {
    const Forest *forest = pruner->forest;
    pruner->row.count = 0;
    for (uint32_t part = pack, next; part != NONE; part = next) {
        next = NONE;
        for (uint32_t i = 0; i < forest_child_count(forest, part); i++) {
            uint32_t child = forest_children(forest, part)[i];
            next = lone_pack[child];
            if (next == NONE) {
                VEC_PUSH(pruner->scratch, pruner->row, pruner->number[child]);
            }
        }
    }
    builder_add_pack(copy, forest->packs[pack].rule, forest->packs[pack].dot, pruner->row.items,
                     pruner->row.count);
}

const Forest *forest_prune(Pool *pool, const Forest *forest, const uint64_t *kept) {
    Pruner pruner = {.forest = forest, .kept = kept, .scratch = pool_new(pool->call)};
    pruner.number = POOL_ARRAY(pruner.scratch, uint32_t, forest->node_count);
    uint32_t *lone_pack = POOL_ARRAY(pruner.scratch, uint32_t, forest->node_count);
    number_nodes(&pruner, lone_pack);
    ForestBuilder copy = {.pool = pool};
    bool ambiguous = pruner.shares;
    for (uint32_t i = 0; i < pruner.order.count; i++) {
        uint32_t node = pruner.order.items[i];
        const ForestNode *info = &forest->nodes[node];
        builder_add_node(&copy, info->symbol, info->start, info->end);
        if (forest->payloads) {
            VEC_PUSH(pool, copy.payloads, forest->payloads[node]);
        }
        for (uint32_t pack = info->first_pack; pack < info[1].first_pack; pack++) {
            if (bitset_has(kept, pack)) {
                copy_pack(&pruner, &copy, pack, lone_pack);
            }
        }
        ambiguous |= copy.packs.count - copy.nodes.items[i].first_pack > 1;
    }
    uint32_t root = pruner.number[forest->root];
    pool_clear(pruner.scratch);
    return builder_finish(&copy, forest->grammar, root, ambiguous);
}

uint32_t forest_components(Call *call, const Forest *forest, uint32_t *component) {
    uint32_t *first = pool_resize(&call->scratch, NULL, forest->node_count + 1, sizeof *first);
    for (uint32_t node = 0; node <= forest->node_count; node++) {
        first[node] = forest->packs[forest->nodes[node].first_pack].first_child;
    }
    uint32_t count = relation_components(
        call, (Relation){forest->node_count, first, (uint32_t *)forest->children}, component);
    pool_release(&call->scratch, first);
    return count;
}
