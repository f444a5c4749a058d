/* Builds an automaton of each kind: its item sets, then its look-aheads. */
#include "tables/automaton.h"

#include "core/grammar/first_follow.h"
#include "tables/item_sets.h"
#include "tables/lalr.h"

#define MAX_PHRASES_AT_START 1500

static void add_lookaheads(Pool *pool, Automaton *automaton, bool item_lookaheads) {
    const Grammar *grammar = automaton->grammar;
    Reduction *reductions = (Reduction *)automaton->reductions;
    uint32_t count = automaton->states[automaton->state_count].first_reduction;
    if (automaton->kind == TABLES_LR0) {
        automaton->lookaheads = bitmatrix_new(pool, 1, grammar->terminal_count);
        for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
            bitset_add(automaton->lookaheads.bits, terminal);
        }
    } else if (automaton->kind == TABLES_SLR) {
        automaton->lookaheads =
            follow_sets(pool, grammar, first_sets(&pool->call->scratch, grammar));
        for (uint32_t r = 0; r < count; r++) {
            reductions[r].lookahead =
                automaton->items.info[reductions[r].item].head - grammar->terminal_count;
        }
    } else if (automaton->kind == TABLES_LALR) {
        lalr_add_lookaheads(pool, automaton, item_lookaheads);
        for (uint32_t r = 0; r < count; r++) {
            reductions[r].lookahead = r;
        }
    }
}

static Automaton *new_automaton(Pool *pool, const Grammar *grammar, TableKind kind) {
    Automaton *automaton = POOL_NEW(pool, Automaton);
    automaton->grammar = grammar;
    automaton->items = items_build(pool, grammar);
    automaton->kind = kind == TABLES_AUTO        ? TABLES_LALR
                      : kind == TABLES_ON_DEMAND ? TABLES_SLR
                                                 : kind;
    return automaton;
}

const Automaton *automaton_build(Pool *pool, const Grammar *grammar, TableKind kind,
                                 bool item_lookaheads) {
    Automaton *automaton = new_automaton(pool, grammar, kind);
    item_sets_build(pool, automaton, false);
    add_lookaheads(pool, automaton, item_lookaheads);
    return automaton;
}

/* A grammar of a natural language lets a text begin with almost any of its phrases. */
static bool begins_with_anything(Pool *scratch, const Grammar *grammar) {
    uint64_t *seen = bitset_new(scratch, grammar->symbol_count);
    IndexVec heads = {0};
    uint32_t phrases = 0;
    VEC_PUSH(scratch, heads, grammar->rules[0].head);
    while (heads.count && phrases <= MAX_PHRASES_AT_START) {
        Symbol head = VEC_POP(heads);
        RELATION_EACH (r, grammar->rules_of, head) {
            const Rule *rule = &grammar->rules[*r];
            if (rule->length == 0 || grammar_is_terminal(grammar, rule->body[0])) {
                continue;
            }
            phrases++;
            if (!bitset_has(seen, rule->body[0])) {
                bitset_add(seen, rule->body[0]);
                VEC_PUSH(scratch, heads, rule->body[0]);
            }
        }
    }
    return phrases > MAX_PHRASES_AT_START;
}

const Automaton *automaton_build_if_worthwhile(Pool *pool, const Grammar *grammar) {
    if (begins_with_anything(&pool->call->scratch, grammar)) {
        return NULL;
    }
    Automaton *automaton = new_automaton(pool, grammar, TABLES_LALR);
    if (!item_sets_build(pool, automaton, true)) {
        return NULL;
    }
    add_lookaheads(pool, automaton, false);
    return automaton;
}

uint32_t automaton_find_transition(const Automaton *automaton, State state, Symbol symbol) {
    uint32_t first = automaton->states[state].first_transition;
    uint32_t count = automaton->states[state + 1].first_transition - first;
    while (count > 1) {
        uint32_t half = count / 2;
        first += automaton->transitions[first + half].symbol <= symbol ? half : 0;
        count -= half;
    }
    return count && automaton->transitions[first].symbol == symbol ? first : NONE;
}

State automaton_goto(const Automaton *automaton, State state, Symbol symbol) {
    uint32_t transition = automaton_find_transition(automaton, state, symbol);
    return transition == NONE ? NONE : automaton->transitions[transition].target;
}
