/* The forest's nodes keep their numbers, and the copies of parts follow them. */
#include "sppf/outline/separate.h"

#include <string.h>

#include "sppf/outline/inlining.h"
#include "sppf/trees/choices.h"

typedef struct {
    VEC(ForestNode) nodes;
    VEC(Pack) packs;
    IndexVec children;
} Rows;

/* A child that is to be replaced by a copy of one of its packs. */
typedef struct {
    Rows *rows;
    uint32_t slot;
} Pending;

typedef struct {
    Pool *pool;
    const Forest *forest;
    Inlining inlining;
    Choices choices;
    VEC(Pending) pending;
    Rows originals, copies;
} Separator;

static void add_node(Separator *separator, Rows *rows, ForestNode node) {
    node.first_pack = rows->packs.count;
    VEC_PUSH(separator->pool, rows->nodes, node);
}

static void add_pack(Separator *separator, Rows *rows, uint32_t index, bool separate) {
    const Forest *forest = separator->forest;
    Pack pack = forest->packs[index];
    const uint32_t *children = forest_children(forest, index);
    uint32_t count = forest_child_count(forest, index);
    pack.first_child = rows->children.count;
    VEC_PUSH(separator->pool, rows->packs, pack);
    VEC_APPEND(separator->pool, rows->children, children, count);
    uint32_t allowance = separate ? inlining_allowance(&separator->inlining, index) : 0;
    while (count-- > 0) {
        uint32_t ways = separator->inlining.ways[children[count]];
        if (ways > 1 && ways <= allowance) {
            VEC_PUSH(separator->pool, separator->pending,
                     (Pending){rows, pack.first_child + count});
        }
    }
}

static void copy_pending_parts(Separator *separator) {
    const Forest *forest = separator->forest;
    while (separator->pending.count > 0) {
        Pending pending = VEC_POP(separator->pending);
        uint32_t part = pending.rows->children.items[pending.slot];
        pending.rows->children.items[pending.slot] =
            forest->node_count + separator->copies.nodes.count;
        uint32_t way =
            choices_take(separator->pool, &separator->choices, forest_pack_count(forest, part));
        add_node(separator, &separator->copies, forest->nodes[part]);
        add_pack(separator, &separator->copies, forest->nodes[part].first_pack + way, true);
    }
}

static const Forest *join(Separator *separator) {
    Pool *pool = separator->pool;
    Rows *all = &separator->originals;
    const Rows *copies = &separator->copies;
    for (uint32_t i = 0; i < copies->nodes.count; i++) {
        add_node(separator, all, copies->nodes.items[i]);
        VEC_PUSH(pool, all->packs, copies->packs.items[i]);
        VEC_LAST(all->packs).first_child += all->children.count;
    }
    VEC_APPEND(pool, all->children, copies->children.items, copies->children.count);
    Forest *joined = pool_copy(pool, separator->forest, 1, sizeof *joined);
    joined->node_count = all->nodes.count;
    joined->pack_count = all->packs.count;
    add_node(separator, all, (ForestNode){0});
    VEC_PUSH(pool, all->packs, (Pack){.first_child = all->children.count});
    joined->nodes = all->nodes.items;
    joined->packs = all->packs.items;
    joined->children = all->children.items;
    if (joined->payloads) {
        joined->payloads = memcpy(POOL_ARRAY(pool, uint32_t, joined->node_count), joined->payloads,
                                  separator->forest->node_count * sizeof(uint32_t));
    }
    return joined;
}

const Forest *forest_separate_readings(Pool *pool, const Forest *forest) {
    if (!forest->ambiguous) {
        return forest;
    }
    Separator separator = {.pool = pool, .forest = forest, .inlining = {.pool = pool}};
    inlining_start(&separator.inlining, forest);
    for (uint32_t node = 0; node < forest->node_count; node++) {
        const ForestNode *info = &forest->nodes[node];
        add_node(&separator, &separator.originals, *info);
        for (uint32_t pack = info->first_pack; pack < info[1].first_pack; pack++) {
            do {
                add_pack(&separator, &separator.originals, pack, !forest_is_part(forest, node));
                copy_pending_parts(&separator);
            } while (choices_advance(&separator.choices));
        }
    }
    return separator.copies.nodes.count > 0 ? join(&separator) : forest;
}
