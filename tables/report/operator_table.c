/* Floyd's precedence relations, from the LEADING and TRAILING sets. */
#include "tables/report/operator_table.h"

#include "tables/report/phrases.h"
#include "tables/resolve.h"

static const char *find_unfit_rule(Pool *pool, const Grammar *grammar) {
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        if (rule->useful && rule->length == 0) {
            return pool_format(pool, "%s is empty", rule_text(pool, grammar, r, NONE));
        }
        for (uint32_t i = 1; rule->useful && i < rule->length; i++) {
            if (!grammar_is_terminal(grammar, rule->body[i - 1]) &&
                !grammar_is_terminal(grammar, rule->body[i])) {
                return pool_format(pool, "two nonterminals meet in %s",
                                   rule_text(pool, grammar, r, NONE));
            }
        }
    }
    return NULL;
}

/* For each symbol, the terminals that can be the first, or the last, in what it derives. */
static BitMatrix outer_terminals(Pool *pool, const Grammar *grammar, bool last) {
    BitMatrix sets = bitmatrix_new(pool, grammar->symbol_count, grammar->terminal_count);
    PairVec includes = {0};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            Symbol symbol = rule->body[last ? rule->length - 1 - i : i];
            if (grammar_is_terminal(grammar, symbol)) {
                bitset_add(bitmatrix_row(sets, rule->head), symbol);
                break;
            }
            VEC_PUSH(pool, includes, (Pair){rule->head, symbol});
        }
    }
    relation_close(pool->call,
                   relation_from_pairs(pool, grammar->symbol_count, includes.items, includes.count),
                   sets);
    return sets;
}

static void relate(OperatorTable *table, const Rule *rule, BitMatrix leading, BitMatrix trailing) {
    const Grammar *grammar = table->grammar;
    for (uint32_t i = 0; i + 1 < rule->length; i++) {
        Symbol left = rule->body[i];
        Symbol right = rule->body[i + 1];
        if (!grammar_is_terminal(grammar, left)) {
            BITSET_EACH (terminal, bitmatrix_row(trailing, left), trailing.words) {
                bitset_add(bitmatrix_row(table->greater, terminal), right);
            }
        } else if (grammar_is_terminal(grammar, right)) {
            bitset_add(bitmatrix_row(table->equal, left), right);
        } else {
            bitset_unite(bitmatrix_row(table->less, left), bitmatrix_row(leading, right),
                         leading.words);
            if (i + 2 < rule->length) {
                bitset_add(bitmatrix_row(table->equal, left), rule->body[i + 2]);
            }
        }
    }
}

OperatorTable operator_table_build(Pool *pool, const Grammar *grammar) {
    OperatorTable table = {.grammar = grammar,
                           .no_operator_grammar = find_unfit_rule(pool, grammar)};
    if (table.no_operator_grammar) {
        return table;
    }
    table.less = bitmatrix_new(pool, grammar->terminal_count, grammar->terminal_count);
    table.equal = bitmatrix_new(pool, grammar->terminal_count, grammar->terminal_count);
    table.greater = bitmatrix_new(pool, grammar->terminal_count, grammar->terminal_count);
    BitMatrix leading = outer_terminals(pool, grammar, false);
    BitMatrix trailing = outer_terminals(pool, grammar, true);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        if (grammar->rules[r].useful) {
            relate(&table, &grammar->rules[r], leading, trailing);
        }
    }
    bitset_unite(bitmatrix_row(table.less, SYMBOL_END), bitmatrix_row(leading, grammar->start),
                 leading.words);
    return table;
}

unsigned operator_relations(const OperatorTable *table, Symbol left, Symbol right) {
    return (bitset_has(bitmatrix_row(table->less, left), right) ? RELATION_LESS : 0) |
           (bitset_has(bitmatrix_row(table->equal, left), right) ? RELATION_EQUAL : 0) |
           (bitset_has(bitmatrix_row(table->greater, left), right) ? RELATION_GREATER : 0);
}

unsigned operator_relations_declared(const OperatorTable *table, Symbol left, Symbol right) {
    static const unsigned chosen[] = {[PREFER_NEITHER] = RELATION_LESS | RELATION_GREATER,
                                      [PREFER_SHIFT] = RELATION_LESS,
                                      [PREFER_REDUCE] = RELATION_GREATER,
                                      [PREFER_ERROR] = 0};
    const SymbolInfo *symbols = table->grammar->symbols;
    unsigned relations = operator_relations(table, left, right);
    if (relations != chosen[PREFER_NEITHER]) {
        return relations;
    }
    return chosen[precedence_compare(symbols[left].precedence, symbols[right].precedence)];
}

const char *operator_relations_text(unsigned relations) {
    static const char *const texts[] = {"", "<", "=", "<=", ">", "<>", "=>", "<=>"};
    return texts[relations];
}

const char *operator_table_fault(Pool *pool, const OperatorTable *table) {
    const Grammar *grammar = table->grammar;
    for (Symbol left = 0; !table->no_operator_grammar && left < grammar->terminal_count; left++) {
        for (Symbol right = 0; right < grammar->terminal_count; right++) {
            unsigned relations = operator_relations(table, left, right);
            if (relations & (relations - 1)) {
                return pool_format(pool, "more than one relation holds between %s and %s",
                                   symbol_label(grammar, left), symbol_label(grammar, right));
            }
        }
    }
    return table->no_operator_grammar;
}
