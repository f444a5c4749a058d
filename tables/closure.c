/* Closures of item sets, with look-aheads for LR(1). */
#include "tables/closure.h"

#include <string.h>

#include "core/grammar/first_follow.h"

Closure closure_new(Pool *pool, const Automaton *automaton) {
    const Grammar *grammar = automaton->grammar;
    Closure closure = {.pool = pool,
                       .grammar = grammar,
                       .items = automaton->items,
                       .predicted_in = POOL_ARRAY(pool, uint32_t, grammar->symbol_count),
                       .rules = bitset_new(pool, grammar->rule_count)};
    if (automaton->kind == TABLES_LR1) {
        closure.first = first_sets(pool, grammar);
        closure.lookaheads = bitmatrix_new(pool, grammar->symbol_count - grammar->terminal_count,
                                           grammar->terminal_count);
        closure.is_waiting = POOL_ARRAY(pool, bool, grammar->symbol_count);
    }
    return closure;
}

static uint64_t *lookahead_of(const Closure *closure, Symbol symbol) {
    return bitmatrix_row(closure->lookaheads, symbol - closure->grammar->terminal_count);
}

static bool is_nonterminal(const Closure *closure, Symbol symbol) {
    return symbol != NONE && !grammar_is_terminal(closure->grammar, symbol);
}

static void predict(Closure *closure, Item item) {
    Symbol next = closure->items.info[item].next;
    if (!is_nonterminal(closure, next) || closure->predicted_in[next] == closure->round) {
        return;
    }
    closure->predicted_in[next] = closure->round;
    VEC_PUSH(closure->pool, closure->predicted, next);
    if (closure->lookaheads.bits) {
        memset(lookahead_of(closure, next), 0, closure->lookaheads.words * sizeof(uint64_t));
    }
}

/* Marks the predicted rules, and counts them. */
static uint32_t predict_rules(Closure *closure) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < closure->predicted.count; i++) {
        Symbol head = closure->predicted.items[i];
        RELATION_EACH (rule, closure->grammar->rules_of, head) {
            bitset_add(closure->rules, *rule);
            predict(closure, closure->items.first[*rule]);
            count++;
        }
    }
    return count;
}

void closure_of(Closure *closure, const Item *kernel, uint32_t count) {
    closure->round++;
    closure->predicted.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        predict(closure, kernel[i]);
    }
    uint32_t rules = predict_rules(closure);
    IndexVec *closed = &closure->closed;
    closed->count = 0;
    VEC_RESERVE(closure->pool, *closed, count + rules);
    size_t words = bitset_words(closure->grammar->rule_count);
    uint32_t taken = 0;
    for (uint32_t rule = 0; rules > 0; rules--) {
        rule = bitset_next(closure->rules, words, rule);
        bitset_remove(closure->rules, rule);
        Item item = closure->items.first[rule];
        while (taken < count && kernel[taken] < item) {
            closed->items[closed->count++] = kernel[taken++];
        }
        closed->items[closed->count++] = item;
    }
    while (taken < count) {
        closed->items[closed->count++] = kernel[taken++];
    }
}

static void wake(Closure *closure, Symbol symbol) {
    if (!closure->is_waiting[symbol]) {
        closure->is_waiting[symbol] = true;
        VEC_PUSH(closure->pool, closure->waiting, symbol);
    }
}

/* Adds what the rest of the item's rule can begin with to the symbol after its dot. */
static void add_first_of_rest(Closure *closure, Item item) {
    ItemInfo info = closure->items.info[item];
    if (is_nonterminal(closure, info.next)) {
        const Rule *rule = &closure->grammar->rules[info.rule];
        first_of_string(closure->grammar, closure->first, rule->body + info.dot + 1,
                        rule->length - info.dot - 1, lookahead_of(closure, info.next));
    }
}

static void pass_on(Closure *closure, Item item, const uint64_t *lookahead) {
    ItemInfo info = closure->items.info[item];
    if (is_nonterminal(closure, info.next) &&
        info.dot + 1 >= closure->grammar->rules[info.rule].nullable_from &&
        bitset_unite(lookahead_of(closure, info.next), lookahead, closure->lookaheads.words)) {
        wake(closure, info.next);
    }
}

void closure_seed(Closure *closure, Item item, const uint64_t *lookahead) {
    pass_on(closure, item, lookahead);
}

void closure_spread(Closure *closure) {
    for (uint32_t i = 0; i < closure->closed.count; i++) {
        add_first_of_rest(closure, closure->closed.items[i]);
    }
    for (uint32_t i = closure->predicted.count; i-- > 0;) {
        wake(closure, closure->predicted.items[i]);
    }
    while (closure->waiting.count) {
        Symbol head = VEC_POP(closure->waiting);
        closure->is_waiting[head] = false;
        RELATION_EACH (rule, closure->grammar->rules_of, head) {
            pass_on(closure, closure->items.first[*rule], lookahead_of(closure, head));
        }
    }
}
