/* Grammars for top-down parsers: left factoring, and EBNF expanded to the right. */
#include "core/grammar/properties.h"
#include "core/grammar/transform/rewrite.h"
#include "core/grammar/transform/transform.h"

typedef VEC(String) StringVec;

/* A head and the bodies that it is still to get. */
typedef struct {
    Symbol head, family;
    StringVec bodies;
} Choices;

typedef VEC(Choices) ChoicesVec;

static uint32_t common_length(StringVec bodies) {
    String first = bodies.items[0];
    for (uint32_t length = 0; length < first.length; length++) {
        for (uint32_t i = 1; i < bodies.count; i++) {
            if (bodies.items[i].length == length ||
                bodies.items[i].symbols[length] != first.symbols[length]) {
                return length;
            }
        }
    }
    return first.length;
}

static void factor(Rewrite *rewrite, Choices choices, ChoicesVec *pending) {
    Map numbers = {0};
    StringVec *groups = POOL_ARRAY(rewrite->pool, StringVec, choices.bodies.count);
    uint32_t group_count = 0;
    rewrite_spend(rewrite, choices.bodies.count);
    for (uint32_t i = 0; i < choices.bodies.count; i++) {
        String body = choices.bodies.items[i];
        uint32_t *number = map_at(rewrite->pool, &numbers, body.length ? body.symbols[0] : NONE);
        if (*number == NONE) {
            *number = group_count++;
        }
        VEC_PUSH(rewrite->pool, groups[*number], body);
    }
    for (uint32_t i = 0; i < group_count; i++) {
        StringVec group = groups[i];
        String prefix = {group.items[0].symbols, common_length(group)};
        Symbol rest = group.count > 1 ? rewrite_symbol(rewrite, choices.family, "'") : NONE;
        rewrite_add(rewrite, choices.head, prefix, rest);
        for (uint32_t j = 0; j < group.count; j++) {
            group.items[j].symbols += prefix.length;
            group.items[j].length -= prefix.length;
        }
        if (rest != NONE) {
            VEC_PUSH(rewrite->pool, *pending, (Choices){rest, choices.family, group});
        }
    }
}

const Grammar *left_factored(Call *call, const Grammar *grammar) {
    grammar = with_plain_rules(call, grammar); /* so that no two bodies of a head are equal */
    Rewrite rewrite = rewrite_begin(call, grammar);
    ChoicesVec pending = {0};
    for (Symbol head = grammar->terminal_count + 1; head < grammar->symbol_count; head++) {
        Choices choices = {head, head, {0}};
        RELATION_EACH (r, grammar->rules_of, head) {
            VEC_PUSH(rewrite.pool, choices.bodies, body_from(&grammar->rules[*r], 0));
        }
        VEC_PUSH(rewrite.pool, pending, choices);
    }
    for (uint32_t i = 0; i < pending.count; i++) {
        factor(&rewrite, pending.items[i], &pending);
    }
    return rewrite_finish(&rewrite);
}

static String string_of(Rewrite *rewrite, Symbol owner, const Expr *expr);

/* The nonterminal for any number of the part, or for `count` at most; NONE for none. */
static Symbol optional_copies(Rewrite *rewrite, Symbol owner, String part, uint32_t count) {
    Symbol tail = NONE;
    for (uint32_t i = 0; i < (count == UNBOUNDED ? 1 : count); i++) {
        Symbol longer = rewrite_symbol(rewrite, owner, "");
        rewrite_add(rewrite, longer, part, count == UNBOUNDED ? longer : tail);
        rewrite_add(rewrite, longer, (String){0}, NONE);
        tail = longer;
    }
    return tail;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static void append_expr(Rewrite *rewrite, Symbol owner, const Expr *expr, IndexVec *string) {
    Symbol last = expr->kind == EXPR_SYMBOL ? expr->symbol : NONE;
    if (expr->kind == EXPR_REPEAT) {
        String part = string_of(rewrite, owner, expr->parts[0]);
        rewrite_spend(rewrite, (uint64_t)expr->min * (part.length + 1));
        for (uint32_t i = 0; i < expr->min; i++) {
            VEC_APPEND(rewrite->pool, *string, part.symbols, part.length);
        }
        last = optional_copies(rewrite, owner, part,
                               expr->max == UNBOUNDED ? UNBOUNDED : expr->max - expr->min);
    } else if (expr->kind == EXPR_CHOICE) {
        last = rewrite_symbol(rewrite, owner, "");
        for (uint32_t i = 0; i < expr->part_count; i++) {
            rewrite_add(rewrite, last, string_of(rewrite, owner, expr->parts[i]), NONE);
        }
    } else {
        for (uint32_t i = 0; i < expr->part_count; i++) {
            append_expr(rewrite, owner, expr->parts[i], string);
        }
    }
    if (last != NONE) {
        VEC_PUSH(rewrite->pool, *string, last);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static String string_of(Rewrite *rewrite, Symbol owner, const Expr *expr) {
    IndexVec string = {0};
    append_expr(rewrite, owner, expr, &string);
    return (String){string.items, string.count};
}

const Grammar *expanded_top_down(Call *call, const Grammar *grammar) {
    if (!grammar_has_ebnf(grammar)) {
        return grammar;
    }
    /* Without their rules, the old helpers take up no names. */
    Grammar symbols_only = *grammar;
    symbols_only.rule_count = 1;
    Rewrite rewrite = rewrite_begin(call, &symbols_only);
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        const Alternative *alternative = &grammar->alternatives[i];
        rewrite_add(&rewrite, alternative->head,
                    string_of(&rewrite, alternative->head, alternative->body), NONE);
    }
    return rewrite_finish(&rewrite);
}
