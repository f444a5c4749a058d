/* Removing left recursion, and Greibach's normal form, by the left-corner transform. Unlike
 * substitution in a fixed order it never grows exponentially, and on direct recursion it gives the
 * textbook's E -> T E', E' -> "+" T E' | ε. */
#include <string.h>

#include "core/grammar/properties.h"
#include "core/grammar/transform/rewrite.h"
#include "core/grammar/transform/transform.h"

/* The symbol A_B derives what is left of an A that has begun with a B. */
typedef struct {
    Rewrite rewrite;
    const uint32_t *group; /* of each symbol; NONE leaves its rules alone */
    Map rests;
    PairVec corners;
} Corners;

static Symbol rest_of(Corners *corners, Symbol goal, Symbol corner) {
    return rewrite_pair_symbol(&corners->rewrite, &corners->rests, &corners->corners,
                               (Pair){goal, corner}, "_");
}

static void invert_rules(Corners *corners, Symbol goal) {
    Rewrite *rewrite = &corners->rewrite;
    const Grammar *grammar = rewrite->old;
    Symbol done = rewrite_symbol(rewrite, goal, "'");
    *map_at(rewrite->pool, &corners->rests, map_key(goal, goal)) = done;
    corners->corners.count = 0;
    VEC_PUSH(rewrite->pool, corners->corners, (Pair){goal, goal});
    for (uint32_t i = 0; i < corners->corners.count; i++) {
        Symbol corner = corners->corners.items[i].to;
        Symbol rest = rest_of(corners, goal, corner);
        RELATION_EACH (r, grammar->rules_of, corner) {
            const Rule *rule = &grammar->rules[*r];
            if (rule->length > 0 && corners->group[rule->body[0]] == corners->group[goal]) {
                rewrite_add(rewrite, rest_of(corners, goal, rule->body[0]), body_from(rule, 1),
                            rest);
            } else {
                rewrite_add(rewrite, goal, body_from(rule, 0), rest);
            }
        }
    }
    rewrite_add(rewrite, done, (String){0}, NONE);
}

/* Within a group, only the start and the symbols that stand elsewhere than in a corner are goals.
 */
static const Grammar *by_left_corners(Call *call, const Grammar *grammar, const uint32_t *group) {
    Corners corners = {.rewrite = rewrite_begin(call, grammar), .group = group};
    bool *is_goal = POOL_ARRAY(corners.rewrite.pool, bool, grammar->symbol_count);
    is_goal[grammar->start] = true;
    RULES_EACH(rule, grammar) {
        for (uint32_t i = 0; i < rule->length; i++) {
            is_goal[rule->body[i]] |= i > 0 || group[rule->body[0]] != group[rule->head];
        }
        if (group[rule->head] == NONE) {
            rewrite_add(&corners.rewrite, rule->head, body_from(rule, 0), NONE);
        }
    }
    for (Symbol symbol = grammar->terminal_count; symbol < grammar->symbol_count; symbol++) {
        if (is_goal[symbol] && group[symbol] != NONE) {
            invert_rules(&corners, symbol);
        }
    }
    return rewrite_finish(&corners.rewrite);
}

static const Grammar *by_recursive_corners(Call *call, const Grammar *grammar) {
    LeftRecursion recursion = find_left_recursion(&call->scratch, grammar);
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        recursion.component[symbol] =
            recursion.recursive[symbol] ? recursion.component[symbol] : NONE;
    }
    return by_left_corners(call, grammar, recursion.component);
}

static const Grammar *by_all_corners(Call *call, const Grammar *grammar) {
    uint32_t *group = POOL_ARRAY(&call->scratch, uint32_t, grammar->symbol_count);
    memset(group, 0xFF, grammar->terminal_count * sizeof *group);
    return by_left_corners(call, grammar, group);
}

static bool is_left_recursive(Call *call, const Grammar *grammar) {
    return find_left_recursion(&call->scratch, grammar).any;
}

/* Empty rules and unit rules go only if they hide recursion or form cycles. */
const Grammar *without_left_recursion(Call *call, const Grammar *grammar) {
    const Grammar *result = by_recursive_corners(call, grammar);
    if (is_left_recursive(call, result)) {
        grammar = without_empty_rules(call, grammar);
        result = by_recursive_corners(call, grammar);
    }
    if (is_left_recursive(call, result)) {
        result = by_recursive_corners(call, without_unit_rules(call, grammar));
    }
    return result;
}

/* The symbols, each after all that it can begin with. There is no left recursion. */
static Symbol *corners_first(Call *call, const Grammar *grammar) {
    const uint32_t *component = find_left_recursion(&call->scratch, grammar).component;
    Symbol *order = POOL_ARRAY(&call->scratch, Symbol, grammar->symbol_count);
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        order[component[symbol]] = symbol;
    }
    return order;
}

static bool begins_with_nonterminal(const Grammar *grammar, const Rule *rule) {
    return rule->length > 0 && !grammar_is_terminal(grammar, rule->body[0]);
}

/* How many rules with_corners_substituted would make, at most. */
static double count_substituted(Call *call, const Grammar *grammar) {
    const Symbol *order = corners_first(call, grammar);
    double *counts = POOL_ARRAY(&call->scratch, double, grammar->symbol_count);
    double total = 0;
    for (uint32_t i = 0; i < grammar->symbol_count; i++) {
        RELATION_EACH (r, grammar->rules_of, order[i]) {
            const Rule *rule = &grammar->rules[*r];
            counts[order[i]] += begins_with_nonterminal(grammar, rule) ? counts[rule->body[0]] : 1;
        }
        total += counts[order[i]];
    }
    return total;
}

static const Grammar *with_corners_substituted(Call *call, const Grammar *grammar) {
    const Symbol *order = corners_first(call, grammar);
    Rewrite rewrite = rewrite_begin(call, grammar);
    Pair *made = POOL_ARRAY(rewrite.pool, Pair, grammar->symbol_count); /* a range of new rules */
    for (uint32_t i = 0; i < grammar->symbol_count; i++) {
        Symbol head = order[i];
        made[head].from = rewrite.rules.count;
        RELATION_EACH (r, grammar->rules_of, head) {
            const Rule *rule = &grammar->rules[*r];
            if (!begins_with_nonterminal(grammar, rule)) {
                rewrite_add(&rewrite, head, body_from(rule, 0), NONE);
                continue;
            }
            for (uint32_t j = made[rule->body[0]].from; *r != 0 && j < made[rule->body[0]].to;
                 j++) {
                rewrite_open(&rewrite, head);
                rewrite_push_string(&rewrite, body_from(&rewrite.rules.items[j], 0));
                rewrite_push_string(&rewrite, body_from(rule, 1));
                rewrite_close(&rewrite);
            }
        }
        made[head].to = rewrite.rules.count;
    }
    return rewrite_finish(&rewrite);
}

/* The textbook's way reads best, but can be exponential; all corners at once never are. */
const Grammar *in_greibach_form(Call *call, const Grammar *grammar) {
    enum { GROWTH_BEFORE_DOUBT = 20 };
    const Grammar *proper = without_empty_rules(call, grammar);
    const Grammar *best = without_empty_rules(call, without_left_recursion(call, proper));
    double count = count_substituted(call, best);
    if (count > (double)GROWTH_BEFORE_DOUBT * proper->rule_count) {
        const Grammar *other =
            without_empty_rules(call, by_all_corners(call, without_unit_rules(call, proper)));
        best = count_substituted(call, other) < count ? other : best;
    }
    return with_terminals_wrapped(call, with_corners_substituted(call, best), 1);
}
