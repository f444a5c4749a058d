/* Finds empty rules, cycles and left recursion among a grammar's useful rules. */
#include "benchmarks/rivals/classes.h"

#include "benchmarks/rivals/steps.h"
#include "core/grammar/properties.h"

void refuse_empty_rules(Run *run) {
    for (uint32_t r = 0; r < run->grammar->rule_count; r++) {
        if (run->grammar->rules[r].useful && run->grammar->rules[r].length == 0) {
            call_fail(run->call, THICKET_INVALID, "the grammar has an empty rule, %s",
                      step_rule(run, r));
        }
    }
}

void refuse_cycles(Run *run) {
    for (Symbol symbol = 0; symbol < run->grammar->symbol_count; symbol++) {
        const SymbolInfo *info = &run->grammar->symbols[symbol];
        if (info->useful && info->cyclic) {
            call_fail(run->call, THICKET_INVALID, "the grammar has a cycle: %s derives itself",
                      info->display);
        }
    }
}

/* How many of a rule's symbols can stand first in what it derives. */
static uint32_t corner_count(const Grammar *grammar, const Rule *rule) {
    uint32_t count = 0;
    for (bool open = rule->useful; open && count < rule->length; count++) {
        open = grammar->symbols[rule->body[count]].nullable;
    }
    return count;
}

void refuse_left_recursion(Run *run, bool hidden_only) {
    const Grammar *grammar = run->grammar;
    const uint32_t *component = find_left_recursion(run->scratch, grammar).component;
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = hidden_only, count = corner_count(grammar, rule); i < count; i++) {
            if (component[rule->body[i]] == component[rule->head]) {
                call_fail(run->call, THICKET_INVALID,
                          "the grammar has %sleft recursion, in rule %s", i ? "hidden " : "",
                          step_rule(run, r));
            }
        }
    }
}
