/* Converts a grammar to Chomsky normal form. */
#include "benchmarks/rivals/normal_form.h"

#include "core/base/map.h"

static Symbol prefix_symbol(Run *run, NormalForm *form, Map *prefixes, Symbol left, Symbol right) {
    uint32_t *prefix = map_at(run->scratch, prefixes, map_key(left, right));
    if (*prefix == NONE) {
        *prefix = form->symbol_count++;
        uint32_t first = form->empty.items[left], second = form->empty.items[right];
        bool nullable = first != NONE && second != NONE;
        VEC_PUSH(run->pool, form->empty,
                 nullable ? derivations_join(&run->forest, NONE, first, second) : NONE);
        VEC_PUSH(run->pool, form->rules, (PairRule){*prefix, left, right, NONE});
    }
    return *prefix;
}

static void split_rules(Run *run, NormalForm *form) {
    Map prefixes = {0};
    for (uint32_t r = 1; r < run->grammar->rule_count; r++) {
        const Rule *rule = &run->grammar->rules[r];
        if (!rule->useful || rule->length == 0) {
            continue;
        }
        Symbol left = rule->body[0];
        for (uint32_t i = 1; i + 1 < rule->length; i++) {
            left = prefix_symbol(run, form, &prefixes, left, rule->body[i]);
        }
        Symbol right = rule->length > 1 ? rule->body[rule->length - 1] : NONE;
        VEC_PUSH(run->pool, form->rules, (PairRule){rule->head, left, right, r});
    }
}

static Relation relate(Pool *pool, const NormalForm *form, PairVec pairs) {
    return relation_from_pairs(pool, form->symbol_count, pairs.items, pairs.count);
}

static Relation close_units(Run *run, const NormalForm *form, Relation parents) {
    uint32_t *seen_from = pool_nones(run->scratch, form->symbol_count);
    PairVec heads = {0};
    for (Symbol symbol = 0; symbol < form->symbol_count; symbol++) {
        seen_from[symbol] = symbol;
        VEC_PUSH(run->scratch, heads, (Pair){symbol, symbol});
        for (uint32_t next = heads.count - 1; next < heads.count; next++) {
            Symbol child = heads.items[next].to;
            RELATION_EACH (parent, parents, child) {
                if (seen_from[*parent] != symbol) {
                    seen_from[*parent] = symbol;
                    VEC_PUSH(run->scratch, heads, (Pair){symbol, *parent});
                }
            }
        }
    }
    return relate(run->pool, form, heads);
}

NormalForm *normal_form_new(Run *run) {
    NormalForm *form = POOL_NEW(run->pool, NormalForm);
    form->symbol_count = run->grammar->symbol_count;
    for (Symbol symbol = 0; symbol < form->symbol_count; symbol++) {
        bool nullable = run->grammar->symbols[symbol].nullable;
        VEC_PUSH(run->pool, form->empty, nullable ? run->forest.empty[symbol] : NONE);
    }
    split_rules(run, form);
    PairVec by_head = {0}, by_left = {0}, parents = {0};
    for (uint32_t r = 0; r < form->rules.count; r++) {
        PairRule rule = form->rules.items[r];
        VEC_PUSH(run->scratch, by_head, (Pair){rule.head, r});
        if (rule.right == NONE || form->empty.items[rule.right] != NONE) {
            VEC_PUSH(run->scratch, parents, (Pair){rule.left, rule.head});
        }
        if (rule.right != NONE) {
            VEC_PUSH(run->scratch, by_left, (Pair){rule.left, r});
            if (form->empty.items[rule.left] != NONE) {
                VEC_PUSH(run->scratch, parents, (Pair){rule.right, rule.head});
            }
        }
    }
    form->by_head = relate(run->pool, form, by_head);
    form->by_left = relate(run->pool, form, by_left);
    form->heads = close_units(run, form, relate(run->scratch, form, parents));
    return form;
}
