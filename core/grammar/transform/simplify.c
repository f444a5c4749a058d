/* Removing empty rules and unit rules, and Chomsky's normal form. */
#include "core/grammar/transform/rewrite.h"
#include "core/grammar/transform/transform.h"

/* A rule with n nullable symbols becomes 2^n rules, so one with more is cut in pieces first. */
enum { MOST_NULLABLE = 6 };

const Grammar *with_plain_rules(Call *call, const Grammar *grammar) {
    Rewrite rewrite = rewrite_begin(call, grammar);
    RULES_EACH(rule, grammar) {
        rewrite_add(&rewrite, rule->head, body_from(rule, 0), NONE);
    }
    return rewrite_finish(&rewrite);
}

static const Grammar *with_few_nullable(Call *call, const Grammar *grammar) {
    Rewrite rewrite = rewrite_begin(call, grammar);
    RULES_EACH(rule, grammar) {
        uint32_t nullable = 0;
        rewrite_open(&rewrite, rule->head);
        for (uint32_t i = 0; i < rule->length; i++) {
            nullable += grammar->symbols[rule->body[i]].nullable;
            if (nullable == MOST_NULLABLE && i + 1 < rule->length) {
                Symbol rest = rewrite_symbol(&rewrite, rule->head, "");
                rewrite_push(&rewrite, rest);
                rewrite_close(&rewrite);
                rewrite_open(&rewrite, rest);
                nullable = 1;
            }
            rewrite_push(&rewrite, rule->body[i]);
        }
        rewrite_close(&rewrite);
    }
    return rewrite_finish(&rewrite);
}

static void add_without_nullable(Rewrite *rewrite, const Rule *rule) {
    const SymbolInfo *symbols = rewrite->old->symbols;
    uint32_t variants = 1;
    for (uint32_t i = 0; i < rule->length; i++) {
        variants <<= symbols[rule->body[i]].nullable;
    }
    for (uint32_t omitted = 0; omitted < variants; omitted++) {
        rewrite_open(rewrite, rule->head);
        for (uint32_t i = 0, bit = variants; i < rule->length; i++) {
            bit >>= symbols[rule->body[i]].nullable;
            if (!symbols[rule->body[i]].nullable || !(omitted & bit)) {
                rewrite_push(rewrite, rule->body[i]);
            }
        }
        uint32_t length = rewrite->body.count - 1;
        if (length > 1 || (length == 1 && VEC_LAST(rewrite->body) != rule->head)) {
            rewrite_close(rewrite);
        }
    }
}

static bool start_stands_in_a_body(const Grammar *grammar) {
    RULES_EACH(rule, grammar) {
        for (uint32_t i = 0; i < rule->length; i++) {
            if (rule->body[i] == grammar->start) {
                return true;
            }
        }
    }
    return false;
}

const Grammar *without_empty_rules(Call *call, const Grammar *grammar) {
    grammar = with_few_nullable(call, grammar);
    Rewrite rewrite = rewrite_begin(call, grammar);
    RULES_EACH(rule, grammar) {
        add_without_nullable(&rewrite, rule);
    }
    if (grammar->symbols[grammar->start].nullable) {
        if (start_stands_in_a_body(grammar)) {
            rewrite.start = rewrite_symbol(&rewrite, grammar->start, "'");
            rewrite_add(&rewrite, rewrite.start, (String){0}, grammar->start);
        }
        rewrite_add(&rewrite, rewrite.start, (String){0}, NONE);
    }
    return rewrite_finish(&rewrite);
}

typedef struct {
    Rewrite rewrite;
    IndexVec needed; /* the nonterminals that the new rules use */
    bool *is_needed;
    uint32_t *reached_from;
    IndexVec reached;
} Units;

static void need(Units *units, Symbol symbol) {
    if (!grammar_is_terminal(units->rewrite.old, symbol) && !units->is_needed[symbol]) {
        units->is_needed[symbol] = true;
        VEC_PUSH(units->rewrite.pool, units->needed, symbol);
    }
}

static void reach(Units *units, Symbol head, Symbol symbol) {
    rewrite_spend(&units->rewrite, 1);
    if (units->reached_from[symbol] != head) {
        units->reached_from[symbol] = head;
        VEC_PUSH(units->rewrite.pool, units->reached, symbol);
    }
}

/* Gives the head the other rules of all that it reaches by unit rules. */
static void inherit_rules(Units *units, Symbol head) {
    const Grammar *grammar = units->rewrite.old;
    units->reached.count = 0;
    reach(units, head, head);
    for (uint32_t next = 0; next < units->reached.count; next++) {
        Symbol symbol = units->reached.items[next];
        RELATION_EACH (r, grammar->rules_of, symbol) {
            const Rule *rule = &grammar->rules[*r];
            if (rule->length == 1 && !grammar_is_terminal(grammar, rule->body[0])) {
                reach(units, head, rule->body[0]);
                continue;
            }
            rewrite_add(&units->rewrite, head, body_from(rule, 0), NONE);
            for (uint32_t i = 0; i < rule->length; i++) {
                need(units, rule->body[i]);
            }
        }
    }
}

const Grammar *without_unit_rules(Call *call, const Grammar *grammar) {
    Units units = {.rewrite = rewrite_begin(call, grammar)};
    units.is_needed = POOL_ARRAY(units.rewrite.pool, bool, grammar->symbol_count);
    units.reached_from = pool_nones(units.rewrite.pool, grammar->symbol_count);
    need(&units, grammar->start);
    for (uint32_t i = 0; i < units.needed.count; i++) {
        inherit_rules(&units, units.needed.items[i]);
    }
    return rewrite_finish(&units.rewrite);
}

const Grammar *with_terminals_wrapped(Call *call, const Grammar *grammar, uint32_t first) {
    Rewrite rewrite = rewrite_begin(call, grammar);
    Symbol *wrappers = pool_nones(rewrite.pool, grammar->terminal_count);
    RULES_EACH(rule, grammar) {
        rewrite_open(&rewrite, rule->head);
        for (uint32_t i = 0; i < rule->length; i++) {
            Symbol symbol = rule->body[i];
            bool wraps = rule->length > 1 && i >= first && grammar_is_terminal(grammar, symbol);
            if (wraps && wrappers[symbol] == NONE) {
                wrappers[symbol] = rewrite_symbol(&rewrite, symbol, "");
            }
            rewrite_push(&rewrite, wraps ? wrappers[symbol] : symbol);
        }
        rewrite_close(&rewrite);
    }
    for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
        if (wrappers[terminal] != NONE) {
            rewrite_add(&rewrite, wrappers[terminal], (String){0}, terminal);
        }
    }
    return rewrite_finish(&rewrite);
}

/* Equal ends of bodies share their nonterminals. */
static const Grammar *with_short_bodies(Call *call, const Grammar *grammar) {
    Rewrite rewrite = rewrite_begin(call, grammar);
    Map tails = {0};
    RULES_EACH(rule, grammar) {
        Symbol tail = rule->length > 0 ? rule->body[rule->length - 1] : NONE;
        for (uint32_t i = rule->length; i > 2; i--) {
            uint32_t *longer = map_at(rewrite.pool, &tails, map_key(rule->body[i - 2], tail));
            if (*longer == NONE) {
                *longer = rewrite_symbol(&rewrite, rule->head, "");
                rewrite_add(&rewrite, *longer, (String){rule->body + i - 2, 1}, tail);
            }
            tail = *longer;
        }
        rewrite_add(&rewrite, rule->head, (String){rule->body, rule->length > 1}, tail);
    }
    return rewrite_finish(&rewrite);
}

/* Short bodies come first, which keeps the result quadratic in size. */
const Grammar *in_chomsky_form(Call *call, const Grammar *grammar) {
    grammar = without_empty_rules(call, with_short_bodies(call, grammar));
    return with_terminals_wrapped(call, without_unit_rules(call, grammar), 0);
}
