/* The packed forest that the rivals build, and its readers. It holds only what counting and a
 * parse need: no spans, and one leaf for all tokens. */
#pragma once

#include "core/grammar/grammar.h"

#define LEAF 0

/* A pack is the words: next pack of its node or 0, rule or NONE, child count, children. The rules
 * that a walk meets, each before its children, are a left parse. */
enum { PACK_NEXT, PACK_RULE, PACK_COUNT, PACK_CHILDREN };

/* While it is off, every node is LEAF. */
typedef struct {
    Pool *pool;
    bool on;
    IndexVec newest_pack; /* of each node */
    IndexVec words;
    uint32_t *empty; /* for each nullable symbol: all the ways it derives the empty word */
} Derivations;

Derivations derivations_new(Pool *pool, const Grammar *grammar, bool on);

static inline uint32_t derivations_node(Derivations *forest) {
    if (!forest->on) {
        return LEAF;
    }
    VEC_PUSH(forest->pool, forest->newest_pack, 0);
    return forest->newest_pack.count - 1;
}

/* Adds a pack to a forest that is on, and gives the room for its children. */
static inline uint32_t *derivations_pack(Derivations *forest, uint32_t node, uint32_t rule,
                                         uint32_t count) {
    VEC_RESERVE(forest->pool, forest->words, PACK_CHILDREN + count);
    uint32_t *pack = forest->words.items + forest->words.count;
    pack[PACK_NEXT] = forest->newest_pack.items[node];
    pack[PACK_RULE] = rule;
    pack[PACK_COUNT] = count;
    forest->newest_pack.items[node] = forest->words.count;
    forest->words.count += PACK_CHILDREN + count;
    return pack + PACK_CHILDREN;
}

static inline void derivations_pair(Derivations *forest, uint32_t node, uint32_t rule,
                                    uint32_t left, uint32_t right) {
    if (forest->on) {
        uint32_t *children = derivations_pack(forest, node, rule, 2);
        children[0] = left;
        children[1] = right;
    }
}

/* A new node with one pack. */
static inline uint32_t derivations_join(Derivations *forest, uint32_t rule, uint32_t left,
                                        uint32_t right) {
    uint32_t node = derivations_node(forest);
    derivations_pair(forest, node, rule, left, right);
    return node;
}

/* The number of trees in decimal, or "infinite". */
const char *derivations_count(Pool *pool, const Derivations *forest, uint32_t root);

/* The rules of one finite tree, which prefers older packs: each before its children, or after. */
IndexVec derivations_parse(Pool *pool, const Derivations *forest, uint32_t root, bool rules_first);
