/* The forest as its readers see it: only what the root reaches, with spans, and with each packed
 * alternative's children in a row. It is the same whichever table and driver made the tape, apart
 * from the numbering of nodes, so nothing that is printed may depend on that numbering. */
#pragma once

#include "sppf/tape.h"

/* The symbol of a node that stands for the rest of a rule's body, where that is ambiguous. */
#define SYMBOL_REST NONE

typedef struct {
    Symbol symbol;
    uint32_t start, end; /* byte offsets in a text, vertices in a graph */
    uint32_t first_pack; /* its packs run up to the next node's first; a token has none */
} ForestNode;

/* One way to derive a node. Its children match the rule's body from `dot` to its end, except that
 * the last may be a SYMBOL_REST node for all that is left. `dot` is 0 but in such a node. */
typedef struct {
    uint32_t rule;
    uint32_t dot;
    uint32_t first_child; /* its children run up to the next pack's first */
} Pack;

/* Nodes of helper symbols and of SYMBOL_REST are parts: in a tree, their children stand in their
 * place. A node's packs are sorted by rule, then by where their children end, longest first. */
typedef struct {
    const Grammar *grammar;
    const ForestNode *nodes; /* with one more at the end, for its first_pack */
    const Pack *packs;       /* likewise */
    const uint32_t *children;
    const uint32_t *payloads; /* for each node that is a token; NULL if the tape has none */
    uint32_t node_count, pack_count;
    uint32_t root;
    /* If false, each node has at most one pack, and children come before their parents; only
     * nodes that derive the empty word are shared. If true, there may be cycles. */
    bool ambiguous;
} Forest;

static inline uint32_t forest_pack_count(const Forest *forest, uint32_t node) {
    return forest->nodes[node + 1].first_pack - forest->nodes[node].first_pack;
}

static inline uint32_t forest_child_count(const Forest *forest, uint32_t pack) {
    return forest->packs[pack + 1].first_child - forest->packs[pack].first_child;
}

static inline const uint32_t *forest_children(const Forest *forest, uint32_t pack) {
    return forest->children + forest->packs[pack].first_child;
}

static inline bool forest_is_token(const Forest *forest, uint32_t node) {
    return grammar_is_terminal(forest->grammar, forest->nodes[node].symbol);
}

static inline bool forest_is_part(const Forest *forest, uint32_t node) {
    Symbol symbol = forest->nodes[node].symbol;
    return symbol == SYMBOL_REST || forest->grammar->symbols[symbol].kind == SYMBOL_KIND_HELPER;
}

/* Builds the readers' view of a tape in `pool`. */
const Forest *forest_unpack(Pool *pool, const Grammar *grammar, const Tape *tape);
/* A copy with only the packs in the bit set `kept`, and what the root still reaches through them.
 * Each node that stays must keep a pack that has a finite tree. */
const Forest *forest_prune(Pool *pool, const Forest *forest, const uint64_t *kept);
/* Numbers each node's strong component so that children's come no later than their parents'. */
uint32_t forest_components(Call *call, const Forest *forest, uint32_t *component);
