/* What can be told of a grammar's useful rules without an automaton. */
#include "core/grammar/properties.h"

#include "core/grammar/first_follow.h"

static uint32_t *components_of(Pool *pool, const Grammar *grammar, PairVec pairs) {
    uint32_t *component = POOL_ARRAY(pool, uint32_t, grammar->symbol_count);
    relation_components(pool->call,
                        relation_from_pairs(pool, grammar->symbol_count, pairs.items, pairs.count),
                        component);
    return component;
}

LeftRecursion find_left_recursion(Pool *pool, const Grammar *grammar) {
    PairVec begins = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            VEC_PUSH(pool, begins, (Pair){rule->head, rule->body[i]});
            if (!grammar->symbols[rule->body[i]].nullable) {
                break;
            }
        }
    }
    LeftRecursion found = {components_of(pool, grammar, begins),
                           POOL_ARRAY(pool, bool, grammar->symbol_count), false};
    for (uint32_t i = 0; i < begins.count; i++) {
        if (found.component[begins.items[i].from] == found.component[begins.items[i].to]) {
            found.recursive[begins.items[i].from] = found.any = true;
        }
    }
    return found;
}

static bool yields_terminals(const Grammar *grammar, BitMatrix first, Symbol symbol) {
    return grammar_is_terminal(grammar, symbol) ||
           bitset_next(bitmatrix_row(first, symbol - grammar->terminal_count), first.words, 0) !=
               NONE;
}

/* It is infinite if some symbol comes back to itself with a terminal beside it. */
bool language_is_finite(Pool *pool, const Grammar *grammar) {
    BitMatrix first = first_sets(pool, grammar);
    PairVec holds = {0};
    PairVec grows = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        uint32_t yielding = 0;
        for (uint32_t i = 0; i < rule->length; i++) {
            yielding += yields_terminals(grammar, first, rule->body[i]);
        }
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            VEC_PUSH(pool, holds, (Pair){rule->head, rule->body[i]});
            if (yielding > yields_terminals(grammar, first, rule->body[i])) {
                VEC_PUSH(pool, grows, VEC_LAST(holds));
            }
        }
    }
    const uint32_t *component = components_of(pool, grammar, holds);
    for (uint32_t i = 0; i < grows.count; i++) {
        if (component[grows.items[i].from] == component[grows.items[i].to]) {
            return false;
        }
    }
    return true;
}

bool grammar_has_ebnf(const Grammar *grammar) {
    return grammar->rule_count != grammar->alternative_count + 1;
}
