/* Appends nodes, packs and children to a forest in the making. */
#pragma once

#include "sppf/forest.h"

typedef struct {
    Pool *pool;
    VEC(ForestNode) nodes;
    VEC(Pack) packs;
    IndexVec children;
    IndexVec payloads; /* empty, or one for each node */
} ForestBuilder;

/* The packs that are added next are this node's. */
static inline uint32_t builder_add_node(ForestBuilder *builder, Symbol symbol, uint32_t start,
                                        uint32_t end) {
    VEC_PUSH(builder->pool, builder->nodes, (ForestNode){symbol, start, end, builder->packs.count});
    return builder->nodes.count - 1;
}

static inline void builder_add_pack(ForestBuilder *builder, uint32_t rule, uint32_t dot,
                                    const uint32_t *children, uint32_t count) {
    VEC_PUSH(builder->pool, builder->packs, (Pack){rule, dot, builder->children.count});
    VEC_RESERVE(builder->pool, builder->children, count + 1);
    uint32_t *out = builder->children.items + builder->children.count;
    for (uint32_t i = 0; i < count; i++) {
        out[i] = children[i];
    }
    builder->children.count += count;
}

static inline const Forest *builder_finish(ForestBuilder *builder, const Grammar *grammar,
                                           uint32_t root, bool ambiguous) {
    uint32_t node_count = builder_add_node(builder, SYMBOL_REST, 0, 0);
    builder_add_pack(builder, 0, 0, NULL, 0);
    Forest *forest = POOL_NEW(builder->pool, Forest);
    *forest = (Forest){.grammar = grammar,
                       .nodes = builder->nodes.items,
                       .packs = builder->packs.items,
                       .children = builder->children.items,
                       .payloads = builder->payloads.items,
                       .node_count = node_count,
                       .pack_count = builder->packs.count - 1,
                       .root = root,
                       .ambiguous = ambiguous};
    return forest;
}
