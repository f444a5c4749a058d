/* Predictions, left corners and look-ahead filters for Earley's algorithm. */
#include "benchmarks/rivals/earley_tables.h"

#include "core/grammar/first_follow.h"

static void find_corners(Run *run, EarleyTables *tables) {
    const Grammar *grammar = run->grammar;
    uint32_t base = grammar->terminal_count, count = grammar->symbol_count - base;
    PairVec corners = {0}, predicts = {0};
    tables->empty_prefix = POOL_ARRAY(run->pool, uint32_t, run->items.count);
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t dot = 0; rule->useful && dot < rule->length; dot++) {
            Symbol symbol = rule->body[dot];
            Item item = run->items.first[r] + dot;
            VEC_PUSH(run->scratch, corners, (Pair){symbol, item});
            if (symbol >= base) {
                VEC_PUSH(run->scratch, predicts, (Pair){rule->head - base, symbol - base});
            }
            if (!grammar->symbols[symbol].nullable) {
                break;
            }
            tables->empty_prefix[item + 1] = derivations_join(
                &run->forest, NONE, tables->empty_prefix[item], run->forest.empty[symbol]);
        }
    }
    tables->corners =
        relation_from_pairs(run->pool, grammar->symbol_count, corners.items, corners.count);
    tables->predictions = bitmatrix_new(run->pool, count, count);
    for (uint32_t i = 0; i < count; i++) {
        bitset_add(bitmatrix_row(tables->predictions, i), i);
    }
    relation_close(run->call,
                   relation_from_pairs(run->scratch, count, predicts.items, predicts.count),
                   tables->predictions);
}

static void find_right_recursion(Run *run, EarleyTables *tables) {
    const Grammar *grammar = run->grammar;
    PairVec ends = {0};
    for (const Rule *rule = grammar->rules; rule < grammar->rules + grammar->rule_count; rule++) {
        if (rule->useful && rule->length) {
            VEC_PUSH(run->scratch, ends, (Pair){rule->head, rule->body[rule->length - 1]});
        }
    }
    uint32_t *component = POOL_ARRAY(run->scratch, uint32_t, grammar->symbol_count);
    relation_components(
        run->call, relation_from_pairs(run->scratch, grammar->symbol_count, ends.items, ends.count),
        component);
    tables->right_recursive = POOL_ARRAY(run->pool, bool, grammar->symbol_count);
    for (uint32_t i = 0; i < ends.count; i++) {
        Pair end = ends.items[i];
        tables->right_recursive[end.to] |= component[end.from] == component[end.to];
    }
}

EarleyTables *earley_tables_new(Run *run) {
    EarleyTables *tables = POOL_NEW(run->pool, EarleyTables);
    tables->nullable = POOL_ARRAY(run->pool, bool, run->grammar->symbol_count);
    for (Symbol symbol = 0; symbol < run->grammar->symbol_count; symbol++) {
        tables->nullable[symbol] = run->grammar->symbols[symbol].nullable;
    }
    find_corners(run, tables);
    find_right_recursion(run, tables);
    tables->first = first_sets(run->pool, run->grammar);
    tables->follow = follow_sets(run->pool, run->grammar, tables->first);
    tables->any_outlook = POOL_ARRAY(run->pool, uint8_t, run->grammar->symbol_count);
    memset(tables->any_outlook, CAN_BEGIN | CAN_END, run->grammar->symbol_count);
    return tables;
}

static uint8_t *outlook_new(Run *run, const EarleyTables *tables, Terminals terminals) {
    uint32_t base = run->grammar->terminal_count;
    uint8_t *outlook = POOL_ARRAY(run->pool, uint8_t, run->grammar->symbol_count);
    for (uint32_t i = 0; i < terminals.count; i++) {
        Symbol terminal = terminals.items[i];
        outlook[terminal] = CAN_BEGIN;
        for (Symbol symbol = base; symbol < run->grammar->symbol_count; symbol++) {
            outlook[symbol] |=
                bitset_has(bitmatrix_row(tables->first, symbol - base), terminal) * CAN_BEGIN |
                bitset_has(bitmatrix_row(tables->follow, symbol - base), terminal) * CAN_END;
        }
    }
    return outlook;
}

const uint8_t *earley_outlook(Run *run, EarleyTables *tables, uint32_t position) {
    uint32_t kind = run->tokens.kinds.items[position];
    while (tables->outlooks.count <= kind) {
        VEC_PUSH(run->pool, tables->outlooks, NULL);
    }
    if (!tables->outlooks.items[kind]) {
        tables->outlooks.items[kind] = outlook_new(run, tables, token_terminals(run, position));
    }
    return tables->outlooks.items[kind];
}
