/* A state is kept as its kernel and the set of nonterminals that it predicts. Its closure is never
 * listed: a goto looks only at the rules that begin with its symbol. */
#include "tables/lazy_states.h"

struct LazyStates {
    Pool *pool;
    const Tables *tables;
    const Grammar *grammar;
    const ItemInfo *info;
    Relation beginning_with; /* from a symbol to the first items that it follows */
    Relation begins_with;    /* from a nonterminal to those that begin its rules */
    size_t words;
    uint64_t **corners; /* for each nonterminal, all that it predicts; NULL until needed */
    Interner kernels;
    VEC(uint64_t *) predicted; /* for each state; NULL until needed */
    IndexVec kernel, waiting;
};

static void relate_rules(LazyStates *states) {
    const Grammar *grammar = states->grammar;
    Pool *scratch = &states->pool->call->scratch;
    PairVec items = {0};
    PairVec corners = {0};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        if (!rule->useful || rule->length == 0) {
            continue;
        }
        VEC_PUSH(scratch, items, (Pair){rule->body[0], states->tables->items.first[r]});
        if (!grammar_is_terminal(grammar, rule->body[0])) {
            VEC_PUSH(scratch, corners, (Pair){rule->head, rule->body[0]});
        }
    }
    states->beginning_with =
        relation_from_pairs(states->pool, grammar->symbol_count, items.items, items.count);
    states->begins_with =
        relation_from_pairs(states->pool, grammar->symbol_count, corners.items, corners.count);
}

static State add_state(LazyStates *states) {
    Call *call = states->pool->call;
    VEC_RESERVE(states->pool, states->predicted, 1);
    State state = interner_add(states->pool, &states->kernels, states->kernel.items,
                               states->kernel.count * sizeof(Item));
    if (state == states->predicted.count) {
        VEC_PUSH(states->pool, states->predicted, NULL);
    }
    if (state >= call->options->max_states) {
        call_fail_limit(call, NULL, "the number of table states", call->options->max_states,
                        "max-states");
    }
    return state;
}

LazyStates *lazy_states_new(Pool *pool, const Tables *tables) {
    const Grammar *grammar = tables->grammar;
    LazyStates *states = POOL_NEW(pool, LazyStates);
    *states = (LazyStates){.pool = pool,
                           .tables = tables,
                           .grammar = grammar,
                           .info = tables->items.info,
                           .words = bitset_words(grammar->symbol_count - grammar->terminal_count),
                           .corners = POOL_ARRAY(pool, uint64_t *, grammar->symbol_count)};
    relate_rules(states);
    VEC_PUSH(pool, states->kernel, tables->items.first[0]);
    add_state(states);
    return states;
}

Kernel lazy_states_kernel(const LazyStates *states, State state) {
    return (Kernel){states->info, interner_key(&states->kernels, state),
                    interner_length(&states->kernels, state) / sizeof(Item)};
}

static const uint64_t *corners_of(LazyStates *states, Symbol symbol) {
    if (states->corners[symbol]) {
        return states->corners[symbol];
    }
    uint32_t terminals = states->grammar->terminal_count;
    uint64_t *set = POOL_ARRAY(states->pool, uint64_t, states->words);
    bitset_add(set, symbol - terminals);
    states->waiting.count = 0;
    VEC_PUSH(states->pool, states->waiting, symbol);
    while (states->waiting.count) {
        Symbol head = VEC_POP(states->waiting);
        RELATION_EACH (corner, states->begins_with, head) {
            if (bitset_has(set, *corner - terminals)) {
                continue;
            }
            if (states->corners[*corner]) {
                bitset_unite(set, states->corners[*corner], states->words);
            } else {
                bitset_add(set, *corner - terminals);
                VEC_PUSH(states->pool, states->waiting, *corner);
            }
        }
    }
    states->corners[symbol] = set;
    return set;
}

static const uint64_t *predicted_by(LazyStates *states, State state) {
    if (states->predicted.items[state]) {
        return states->predicted.items[state];
    }
    uint32_t terminals = states->grammar->terminal_count;
    uint64_t *set = POOL_ARRAY(states->pool, uint64_t, states->words);
    Kernel kernel = lazy_states_kernel(states, state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        Symbol next = states->info[kernel.items[i]].next;
        if (next != NONE && next >= terminals && !bitset_has(set, next - terminals)) {
            bitset_unite(set, corners_of(states, next), states->words);
        }
    }
    states->predicted.items[state] = set;
    return set;
}

State lazy_states_goto(LazyStates *states, State state, Symbol symbol) {
    const uint64_t *predicted = predicted_by(states, state);
    Kernel from = lazy_states_kernel(states, state);
    const uint32_t *first = states->beginning_with.first + symbol;
    states->kernel.count = 0;
    VEC_RESERVE(states->pool, states->kernel, from.count + (first[1] - first[0]) + 1);
    Item *out = states->kernel.items;
    uint32_t taken = 0;
    RELATION_EACH (item, states->beginning_with, symbol) {
        for (; taken < from.count && from.items[taken] < *item; taken++) {
            *out = from.items[taken] + 1;
            out += states->info[from.items[taken]].next == symbol;
        }
        *out = *item + 1;
        out += bitset_has(predicted, states->info[*item].head - states->grammar->terminal_count);
    }
    for (; taken < from.count; taken++) {
        *out = from.items[taken] + 1;
        out += states->info[from.items[taken]].next == symbol;
    }
    states->kernel.count = (uint32_t)(out - states->kernel.items);
    return states->kernel.count ? add_state(states) : NONE;
}

void lazy_states_reductions(LazyStates *states, State state, Symbol terminal, IndexVec *items) {
    const Grammar *grammar = states->grammar;
    Kernel kernel = lazy_states_kernel(states, state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = states->info[kernel.items[i]];
        if (info.rule != 0 && info.dot >= grammar->rules[info.rule].nullable_from &&
            bitset_has(bitmatrix_row(states->tables->follow, info.head - grammar->terminal_count),
                       terminal)) {
            VEC_PUSH(states->pool, *items, kernel.items[i]);
        }
    }
}
