/* The LL(1) table of a grammar's useful rules. */
#include "tables/report/ll1.h"

#include "core/grammar/first_follow.h"
#include "tables/report/phrases.h"

static void find_clash(Pool *pool, Ll1Table *table) {
    const Grammar *grammar = table->grammar;
    size_t words = table->predict.words;
    uint64_t *taken = bitset_new(pool, grammar->terminal_count);
    for (Symbol head = grammar->terminal_count; head < grammar->symbol_count; head++) {
        memset(taken, 0, words * sizeof *taken);
        RELATION_EACH (rule, grammar->rules_of, head) {
            BITSET_EACH (terminal, bitmatrix_row(table->predict, *rule), words) {
                if (bitset_has(taken, terminal)) {
                    table->clash_nonterminal = head;
                    table->clash_terminal = terminal;
                    return;
                }
                bitset_add(taken, terminal);
            }
        }
    }
}

Ll1Table ll1_build(Pool *pool, const Grammar *grammar) {
    BitMatrix first = first_sets(pool, grammar);
    BitMatrix follow = follow_sets(pool, grammar, first);
    Ll1Table table = {grammar, bitmatrix_new(pool, grammar->rule_count, grammar->terminal_count),
                      NONE, NONE};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        uint64_t *predict = bitmatrix_row(table.predict, r);
        if (rule->useful && first_of_string(grammar, first, rule->body, rule->length, predict)) {
            bitset_unite(predict, bitmatrix_row(follow, rule->head - grammar->terminal_count),
                         follow.words);
        }
    }
    find_clash(pool, &table);
    return table;
}

void ll1_cell(Pool *pool, const Ll1Table *table, Symbol nonterminal, Symbol terminal,
              IndexVec *rules) {
    rules->count = 0;
    RELATION_EACH (rule, table->grammar->rules_of, nonterminal) {
        if (bitset_has(bitmatrix_row(table->predict, *rule), terminal)) {
            VEC_PUSH(pool, *rules, *rule);
        }
    }
}

const char *ll1_fault(Pool *pool, const Ll1Table *table) {
    if (table->clash_nonterminal == NONE) {
        return NULL;
    }
    return pool_format(pool, "%s has more than one rule to choose on %s",
                       symbol_label(table->grammar, table->clash_nonterminal),
                       symbol_label(table->grammar, table->clash_terminal));
}
