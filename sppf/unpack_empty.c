/* Makes the nodes for the ways in which a symbol derives the empty word at a position. */
#include "sppf/unpacker.h"

static bool is_settled(const Rule *rule, const uint32_t *first_empty_rule) {
    for (uint32_t i = 0; i < rule->length; i++) {
        if (first_empty_rule[rule->body[i]] == NONE) {
            return false;
        }
    }
    return true;
}

static uint32_t *find_first_empty_rules(Pool *pool, const Grammar *grammar) {
    uint32_t *first = pool_nones(pool, grammar->symbol_count);
    PairVec pairs = {0};
    IndexVec ready = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && rule->nullable_from == 0 && i < rule->length; i++) {
            VEC_PUSH(pool, pairs, (Pair){rule->body[i], r});
        }
        if (rule->useful && rule->length == 0) {
            VEC_PUSH(pool, ready, r);
        }
    }
    Relation uses = relation_from_pairs(pool, grammar->symbol_count, pairs.items, pairs.count);
    for (uint32_t i = 0; i < ready.count; i++) {
        const Rule *rule = &grammar->rules[ready.items[i]];
        if (first[rule->head] == NONE && is_settled(rule, first)) {
            first[rule->head] = ready.items[i];
            RELATION_EACH (use, uses, rule->head) {
                VEC_PUSH(pool, ready, *use);
            }
        }
    }
    return first;
}

static bool has_other_empty_rules(const Grammar *grammar, Symbol symbol) {
    uint32_t count = 0;
    RELATION_EACH (rule, grammar->rules_of, symbol) {
        count += grammar->rules[*rule].nullable_from == 0;
    }
    return count > 1;
}

/* Makes the node if those of its children exist, and else puts the missing ones on the stack. */
static void try_empty_node(Unpacker *unpacker, Symbol symbol, uint32_t position) {
    const Rule *rule = &unpacker->grammar->rules[unpacker->first_empty_rule[symbol]];
    IndexVec *row = &unpacker->empty_row;
    row->count = 0;
    for (uint32_t i = 0; i < rule->length; i++) {
        uint32_t child = map_get(&unpacker->empty_nodes, map_key(rule->body[i], position));
        if (child == NONE) {
            VEC_PUSH(unpacker->scratch, unpacker->empty_waiting, rule->body[i]);
        } else {
            VEC_PUSH(unpacker->scratch, *row, child);
        }
    }
    if (row->count < rule->length) {
        return;
    }
    uint32_t node = builder_add_node(&unpacker->forest, symbol, position, position);
    builder_add_pack(&unpacker->forest, unpacker->first_empty_rule[symbol], 0, row->items,
                     row->count);
    *map_at(unpacker->scratch, &unpacker->empty_nodes, map_key(symbol, position)) = node;
    if (!unpacker->tape->one_empty_tree && has_other_empty_rules(unpacker->grammar, symbol)) {
        VEC_PUSH(unpacker->scratch, unpacker->unfinished, (Pair){node, NONE});
    }
}

uint32_t unpack_empty(Unpacker *unpacker, Symbol symbol, uint32_t position) {
    if (!unpacker->first_empty_rule) {
        unpacker->first_empty_rule = find_first_empty_rules(unpacker->scratch, unpacker->grammar);
    }
    IndexVec *waiting = &unpacker->empty_waiting;
    uint32_t node = NONE;
    VEC_PUSH(unpacker->scratch, *waiting, symbol);
    while (waiting->count) {
        node = map_get(&unpacker->empty_nodes, map_key(VEC_LAST(*waiting), position));
        if (node == NONE) {
            try_empty_node(unpacker, VEC_LAST(*waiting), position);
        } else {
            waiting->count--;
        }
    }
    return node;
}
