/* Finds which rules are operators: open to the left or right, or left dangling by a longer rule. */
#include <string.h>

#include "tables/operators.h"
#include "tables/resolve.h"

#define MAX_DANGLING 64

static bool is_unit(const Grammar *grammar, const Rule *rule) {
    return rule->length == 1 && !grammar_is_terminal(grammar, rule->body[0]);
}

/* For each nonterminal, those that it derives through unit rules, and itself. */
static BitMatrix unit_closure(Call *call, const Grammar *grammar) {
    uint32_t terminals = grammar->terminal_count;
    uint32_t count = grammar->symbol_count - terminals;
    BitMatrix reaches = bitmatrix_new(&call->scratch, count, count);
    PairVec units = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        bitset_add(bitmatrix_row(reaches, rule->head - terminals), rule->head - terminals);
        if (rule->useful && is_unit(grammar, rule)) {
            VEC_PUSH(&call->scratch, units,
                     (Pair){rule->head - terminals, rule->body[0] - terminals});
        }
    }
    relation_close(call, relation_from_pairs(&call->scratch, count, units.items, units.count),
                   reaches);
    return reaches;
}

static bool can_replace(const Grammar *grammar, BitMatrix reaches, Symbol head, Symbol operand) {
    uint32_t terminals = grammar->terminal_count;
    return operand >= terminals &&
           bitset_has(bitmatrix_row(reaches, operand - terminals), head - terminals);
}

static RuleShape shape_of(const Grammar *grammar, BitMatrix reaches, const Rule *rule) {
    RuleShape shape = {.passes = is_unit(grammar, rule)};
    if (rule->length < 2) {
        return shape;
    }
    shape.left_open = can_replace(grammar, reaches, rule->head, rule->body[0]);
    shape.right_open = can_replace(grammar, reaches, rule->head, rule->body[rule->length - 1]);
    if (shape.left_open) {
        Precedence second = grammar->symbols[rule->body[1]].precedence;
        bool marked = grammar_is_terminal(grammar, rule->body[1]) && second.level;
        shape.of_operator = marked ? second : rule->precedence;
    }
    return shape;
}

/* The terminal with which `longer` goes on after the whole of `rule`, if it binds tighter. */
static Symbol dangling_terminal(const Grammar *grammar, const Rule *rule, const Rule *longer) {
    if (!longer->useful || longer->length <= rule->length ||
        memcmp(rule->body, longer->body, rule->length * sizeof(Symbol)) != 0) {
        return NONE;
    }
    Symbol next = longer->body[rule->length];
    bool binds =
        grammar_is_terminal(grammar, next) &&
        precedence_compare(rule->precedence, grammar->symbols[next].precedence) == PREFER_SHIFT;
    return binds ? next : NONE;
}

static uint64_t *find_dangling(Pool *pool, const Grammar *grammar, RuleShape *shapes) {
    uint64_t *bits = POOL_ARRAY(pool, uint64_t, grammar->terminal_count);
    uint32_t used = 0;
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        bool may_dangle = shapes[r].right_open && rule->precedence.level;
        for (uint32_t other = 0; may_dangle && other < grammar->rule_count; other++) {
            Symbol terminal = dangling_terminal(grammar, rule, &grammar->rules[other]);
            if (terminal == NONE) {
                continue;
            }
            if (!bits[terminal] && used == MAX_DANGLING) {
                Place place = grammar_place(grammar, grammar->symbols[terminal].offset);
                call_fail_at(pool->call, THICKET_LIMIT, &place,
                             "more than %d tokens dangle as \"else\" does, the most that can",
                             MAX_DANGLING);
            }
            if (!bits[terminal]) {
                bits[terminal] = (uint64_t)1 << used++;
            }
            shapes[r].dangles |= bits[terminal];
        }
    }
    return bits;
}

Operators *operators_shapes(Pool *pool, const Grammar *grammar) {
    BitMatrix reaches = unit_closure(pool->call, grammar);
    RuleShape *shapes = POOL_ARRAY(pool, RuleShape, grammar->rule_count);
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        if (grammar->rules[r].useful) {
            shapes[r] = shape_of(grammar, reaches, &grammar->rules[r]);
        }
    }
    Operators *operators = POOL_NEW(pool, Operators);
    operators->grammar = grammar;
    operators->dangling_bit = find_dangling(pool, grammar, shapes);
    operators->shapes = shapes;
    return operators;
}
