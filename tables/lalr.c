/* DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982), whose names
 * the relations bear. A goto is a transition on a nonterminal. Two departures: Read sets are kept
 * for states, since a goto's depends only on its target; and `lookback` also leads from every
 * right-nulled reduction. */
#include "tables/lalr.h"

#include <string.h>

typedef struct {
    Automaton *automaton;
    const Grammar *grammar;
    Call *call;
    Pool *scratch;
    uint32_t *goto_base; /* added to the index of a state's transition, it numbers the goto */
    uint32_t goto_count;
    BitMatrix follow;       /* for each goto */
    uint32_t *first_step;   /* for each symbol, its transition from the state in hand */
    uint32_t *included_for; /* for each goto, the last that it was found to include */
    Pair *last_step;        /* for each item: walks from many states soon run together */
    PairVec includes;
} Lalr;

static uint32_t first_goto_transition(const Automaton *automaton, State state) {
    uint32_t t = automaton->states[state + 1].first_transition;
    while (t > automaton->states[state].first_transition &&
           !grammar_is_terminal(automaton->grammar, automaton->transitions[t - 1].symbol)) {
        t--;
    }
    return t;
}

static void number_gotos(Lalr *lalr) {
    const Automaton *automaton = lalr->automaton;
    lalr->goto_base = POOL_ARRAY(lalr->scratch, uint32_t, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++) {
        uint32_t first = first_goto_transition(automaton, state);
        lalr->goto_base[state] = lalr->goto_count - first;
        lalr->goto_count += automaton->states[state + 1].first_transition - first;
    }
}

static BitMatrix read_sets(Lalr *lalr) {
    const Automaton *automaton = lalr->automaton;
    BitMatrix read =
        bitmatrix_new(lalr->scratch, automaton->state_count, lalr->grammar->terminal_count);
    PairVec reads = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        const StateInfo *info = &automaton->states[state];
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            Transition transition = automaton->transitions[t];
            if (grammar_is_terminal(lalr->grammar, transition.symbol)) {
                bitset_add(bitmatrix_row(read, state), transition.symbol);
            } else if (lalr->grammar->symbols[transition.symbol].nullable) {
                VEC_PUSH(lalr->scratch, reads, (Pair){state, transition.target});
            }
        }
    }
    relation_close(
        lalr->call,
        relation_from_pairs(lalr->scratch, automaton->state_count, reads.items, reads.count), read);
    return read;
}

/* The transition that a rule's walk takes at `dot`. */
static uint32_t step(const Lalr *lalr, State state, Item item, uint32_t dot) {
    Symbol symbol = lalr->automaton->items.info[item].next;
    if (dot == 0) {
        return lalr->first_step[symbol];
    }
    Pair *last = &lalr->last_step[item];
    if (last->from != state) {
        *last = (Pair){state, automaton_find_transition(lalr->automaton, state, symbol)};
    }
    return last->to;
}

static void find_includes(Lalr *lalr, State state, uint32_t from_goto, uint32_t rule_index) {
    const Rule *rule = &lalr->grammar->rules[rule_index];
    if (rule->length == 0 || grammar_is_terminal(lalr->grammar, rule->body[rule->length - 1])) {
        return;
    }
    for (uint32_t dot = 0; dot < rule->length; dot++) {
        uint32_t t = step(lalr, state, lalr->automaton->items.first[rule_index] + dot, dot);
        if (dot + 1 >= rule->nullable_from &&
            !grammar_is_terminal(lalr->grammar, rule->body[dot])) {
            uint32_t inner = lalr->goto_base[state] + t;
            if (lalr->included_for[inner] != from_goto) {
                lalr->included_for[inner] = from_goto;
                VEC_PUSH(lalr->scratch, lalr->includes, (Pair){inner, from_goto});
            }
        }
        state = lalr->automaton->transitions[t].target;
    }
}

/* The entry with `item` among some that are sorted by it, `stride` words apart. */
static uint32_t find_item(const Item *items, size_t stride, uint32_t first, uint32_t end,
                          Item item) {
    while (end - first > 1) {
        uint32_t middle = first + (end - first) / 2;
        if (items[middle * stride] <= item) {
            first = middle;
        } else {
            end = middle;
        }
    }
    return first;
}

static void look_back(Lalr *lalr, State state, uint32_t from_goto, uint32_t rule_index) {
    const Automaton *automaton = lalr->automaton;
    const Rule *rule = &lalr->grammar->rules[rule_index];
    const uint64_t *follow = bitmatrix_row(lalr->follow, from_goto);
    for (uint32_t dot = 0;; dot++) {
        const StateInfo *info = &automaton->states[state];
        Item item = automaton->items.first[rule_index] + dot;
        if (dot == rule->length || (dot > 0 && dot >= rule->nullable_from)) {
            uint32_t row = find_item(&automaton->reductions->item, sizeof(Reduction) / sizeof(Item),
                                     info[0].first_reduction, info[1].first_reduction, item);
            bitset_unite(bitmatrix_row(automaton->lookaheads, row), follow, lalr->follow.words);
        }
        if (dot > 0 && automaton->kernel_lookaheads) {
            uint32_t entry =
                find_item(automaton->kernels, 1, info[0].first_item, info[1].first_item, item);
            bitset_unite(bitmatrix_row(automaton->lookaheads, automaton->kernel_lookaheads[entry]),
                         follow, lalr->follow.words);
        }
        if (dot == rule->length) {
            return;
        }
        state = automaton->transitions[step(lalr, state, item, dot)].target;
    }
}

typedef void Walk(Lalr *lalr, State state, uint32_t from_goto, uint32_t rule);

/* Walks each rule of each goto's symbol through the automaton. */
static void walk_all(Lalr *lalr, Walk *walk) {
    const Automaton *automaton = lalr->automaton;
    for (State state = 0; state < automaton->state_count; state++) {
        const StateInfo *info = &automaton->states[state];
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            lalr->first_step[automaton->transitions[t].symbol] = t;
        }
        for (uint32_t t = first_goto_transition(automaton, state); t < info[1].first_transition;
             t++) {
            RELATION_EACH (rule, lalr->grammar->rules_of, automaton->transitions[t].symbol) {
                walk(lalr, state, lalr->goto_base[state] + t, *rule);
            }
        }
        if (state % 1024 == 1023) {
            call_progress(lalr->call, "look-aheads", state, automaton->state_count);
        }
    }
}

static void find_follow(Lalr *lalr) {
    const Automaton *automaton = lalr->automaton;
    BitMatrix read = read_sets(lalr);
    lalr->follow = bitmatrix_new(lalr->scratch, lalr->goto_count, lalr->grammar->terminal_count);
    for (State state = 0; state < automaton->state_count; state++) {
        for (uint32_t t = first_goto_transition(automaton, state);
             t < automaton->states[state + 1].first_transition; t++) {
            memcpy(bitmatrix_row(lalr->follow, (uint32_t)(lalr->goto_base[state] + t)),
                   bitmatrix_row(read, automaton->transitions[t].target),
                   read.words * sizeof(uint64_t));
        }
    }
    lalr->included_for = pool_nones(lalr->scratch, lalr->goto_count);
    walk_all(lalr, find_includes);
    Relation includes = relation_from_pairs(lalr->scratch, lalr->goto_count, lalr->includes.items,
                                            lalr->includes.count);
    relation_close(lalr->call, includes, lalr->follow);
}

void lalr_add_lookaheads(Pool *pool, Automaton *automaton, bool item_lookaheads) {
    Lalr lalr = {.automaton = automaton,
                 .grammar = automaton->grammar,
                 .call = pool->call,
                 .scratch = pool_new(pool->call)};
    lalr.first_step = POOL_ARRAY(lalr.scratch, uint32_t, lalr.grammar->symbol_count);
    lalr.last_step = POOL_ARRAY(lalr.scratch, Pair, automaton->items.count);
    number_gotos(&lalr);
    find_follow(&lalr);

    StateInfo totals = automaton->states[automaton->state_count];
    uint32_t rows = totals.first_reduction;
    if (item_lookaheads) {
        uint32_t *kernel_rows = POOL_ARRAY(pool, uint32_t, totals.first_item);
        for (uint32_t i = 0; i < totals.first_item; i++) {
            kernel_rows[i] = rows++;
        }
        automaton->kernel_lookaheads = kernel_rows;
    }
    automaton->lookaheads = bitmatrix_new(pool, rows, lalr.grammar->terminal_count);
    walk_all(&lalr, look_back);
    pool_clear(lalr.scratch);
}
