/* Builds the trie one nonterminal at a time. */
#include "tables/prefix_trie.h"

#include "core/base/map.h"

typedef struct {
    Pool *pool, *scratch;
    const Grammar *grammar;
    VEC(TrieNode) nodes;
    Map child_of;
    PairVec children, items, reductions, beginnings;
} Builder;

static uint32_t add_child(Builder *builder, uint32_t node, Symbol symbol) {
    uint32_t *child = map_at(builder->scratch, &builder->child_of, map_key(node, symbol));
    if (*child == NONE) {
        *child = builder->nodes.count;
        TrieNode parent = builder->nodes.items[node];
        builder->nodes.items[node].next_filter |= (uint64_t)1 << symbol % 64;
        VEC_PUSH(builder->pool, builder->nodes, (TrieNode){parent.head, symbol, 0});
        VEC_PUSH(builder->scratch, builder->children, (Pair){node, *child});
        if (parent.last == NONE) {
            VEC_PUSH(builder->scratch, builder->beginnings, (Pair){symbol, *child});
        }
    }
    return *child;
}

static void add_rule(Builder *builder, uint32_t index, Item first) {
    const Rule *rule = &builder->grammar->rules[index];
    uint32_t node = rule->head - builder->grammar->terminal_count;
    if (index == 0) {
        VEC_PUSH(builder->scratch, builder->items, (Pair){node, first});
    }
    for (uint32_t dot = 1; dot <= rule->length; dot++) {
        node = add_child(builder, node, rule->body[dot - 1]);
        VEC_PUSH(builder->scratch, builder->items, (Pair){node, first + dot});
        if (index != 0 && dot >= rule->nullable_from) {
            VEC_PUSH(builder->scratch, builder->reductions, (Pair){node, first + dot});
        }
    }
}

static Relation relate(const Builder *builder, uint32_t size, PairVec pairs) {
    return relation_from_pairs(builder->pool, size, pairs.items, pairs.count);
}

PrefixTrie prefix_trie_build(Pool *pool, const Grammar *grammar, Items items) {
    Builder builder = {.pool = pool, .scratch = pool_new(pool->call), .grammar = grammar};
    VEC_RESERVE(builder.scratch, builder.items, items.count);
    for (Symbol head = grammar->terminal_count; head < grammar->symbol_count; head++) {
        VEC_PUSH(pool, builder.nodes, (TrieNode){head, NONE, 0});
    }
    for (Symbol head = grammar->terminal_count; head < grammar->symbol_count; head++) {
        map_clear(&builder.child_of);
        RELATION_EACH (rule, grammar->rules_of, head) {
            add_rule(&builder, *rule, items.first[*rule]);
        }
    }
    uint32_t count = builder.nodes.count;
    Relation children = relate(&builder, count, builder.children);
    Symbol *symbols = pool_resize(pool, NULL, builder.children.count, sizeof *symbols);
    for (uint32_t i = 0; i < builder.children.count; i++) {
        symbols[i] = builder.nodes.items[children.targets[i]].last;
    }
    PrefixTrie trie = {builder.nodes.items,
                       children,
                       symbols,
                       relate(&builder, count, builder.items),
                       relate(&builder, count, builder.reductions),
                       relate(&builder, grammar->symbol_count, builder.beginnings)};
    pool_clear(builder.scratch);
    return trie;
}
