/* Decides which nodes give way to their children in an outline.
 *
 * Parts do, and spliced nodes in a syntax tree. An ambiguous part multiplies its parent's readings,
 * so one on a cycle, or with more than a few ways, stays as a node without a name. An ambiguous
 * nonterminal always stays. */
#pragma once

#include "sppf/forest.h"

typedef struct {
    uint32_t node;
    uint32_t next_child;
} InliningFrame;

typedef struct {
    Pool *pool;
    const Forest *forest;
    bool ast, by_packs; /* as in Shape */
    uint8_t *ways;      /* how many rows of children each node can give; NULL if always one */
    VEC(InliningFrame) stack;
} Inlining;

/* `pool`, `ast` and `by_packs` are set already. */
void inlining_start(Inlining *inlining, const Forest *forest);
/* The most ways that a child of this pack may have and still be inlined. */
uint32_t inlining_allowance(Inlining *inlining, uint32_t pack);

static inline bool inlining_is_candidate(const Inlining *inlining, uint32_t node) {
    const Forest *forest = inlining->forest;
    if (forest_is_part(forest, node)) {
        return !inlining->by_packs || forest_pack_count(forest, node) == 1;
    }
    if (!inlining->ast || forest_pack_count(forest, node) != 1) {
        return false;
    }
    const Rule *rule = &forest->grammar->rules[forest->packs[forest->nodes[node].first_pack].rule];
    return forest->grammar->alternatives[rule->alternative].spliced;
}

static inline bool inlining_applies(const Inlining *inlining, uint32_t node, uint32_t allowance) {
    return inlining_is_candidate(inlining, node) &&
           (!inlining->ways || inlining->ways[node] <= allowance);
}
