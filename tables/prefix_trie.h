/* The rules of each nonterminal as a trie, so that one node stands for all the items that share a
 * head and what comes before the dot. Node X - terminal_count is the root of nonterminal X. */
#pragma once

#include "core/grammar/items.h"

typedef struct {
    Symbol head;
    Symbol last;          /* the symbol that leads here, or NONE at a root */
    uint64_t next_filter; /* bit s % 64 is set for each symbol s that leads on */
} TrieNode;

typedef struct {
    const TrieNode *nodes;
    Relation children;
    const Symbol *child_symbols; /* beside the targets of `children` */
    Relation items;
    Relation reductions;     /* the items whose rest can be empty */
    Relation beginning_with; /* from a symbol to the children of roots that it leads to, in order */
} PrefixTrie;

PrefixTrie prefix_trie_build(Pool *pool, const Grammar *grammar, Items items);

/* NONE if the symbol leads nowhere. */
static inline uint32_t prefix_trie_child(const PrefixTrie *trie, uint32_t node, Symbol symbol) {
    if (trie->nodes[node].next_filter >> symbol % 64 & 1) {
        RELATION_EACH (child, trie->children, node) {
            if (trie->child_symbols[child - trie->children.targets] == symbol) {
                return *child;
            }
        }
    }
    return NONE;
}
