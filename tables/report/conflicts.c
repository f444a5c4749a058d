/* Counts conflicts a word of terminals at a time, and looks into a cell only for precedence. */
#include "tables/report/conflicts.h"

#include <string.h>

Clashes clashes_new(Pool *pool, const Automaton *automaton) {
    uint32_t terminals = automaton->grammar->terminal_count;
    return (Clashes){.pool = pool,
                     .automaton = automaton,
                     .words = bitset_words(terminals),
                     .reduced = bitset_new(pool, terminals),
                     .shifted = bitset_new(pool, terminals),
                     .open = bitset_new(pool, terminals),
                     .lost_shifts = bitset_new(pool, terminals)};
}

static ConflictCounts counts_of(const Cell *cell) {
    return (ConflictCounts){cell->shift != NONE && cell->rules.count > 0,
                            MAX(cell->rules.count, 1) - 1};
}

static void apply_precedence(Clashes *clashes, State state, Symbol terminal) {
    Cell *cell = &clashes->cell;
    cell_fill(clashes->pool, cell, clashes->automaton, state, terminal);
    ConflictCounts before = counts_of(cell);
    cell_apply_precedence(cell, clashes->automaton->grammar, terminal);
    ConflictCounts after = counts_of(cell);
    clashes->left.shift_reduce -= before.shift_reduce - after.shift_reduce;
    clashes->left.reduce_reduce -= before.reduce_reduce - after.reduce_reduce;
    if (cell->shift == NONE) {
        bitset_add(clashes->lost_shifts, terminal);
    }
    if (!conflicts_any(after)) {
        bitset_remove(clashes->open, terminal);
        clashes->settled++;
    }
}

static void add_reductions(Clashes *clashes, const StateInfo *info) {
    const Automaton *automaton = clashes->automaton;
    for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
        if (automaton_is_right_nulled(automaton, automaton->reductions[r])) {
            continue;
        }
        const uint64_t *lookahead =
            bitmatrix_row(automaton->lookaheads, automaton->reductions[r].lookahead);
        for (size_t i = 0; i < clashes->words; i++) {
            uint64_t again = lookahead[i] & clashes->reduced[i];
            clashes->raw.reduce_reduce += again ? (uint64_t)__builtin_popcountll(again) : 0;
            clashes->open[i] |= again;
            clashes->reduced[i] |= lookahead[i];
        }
    }
}

void clashes_find(Clashes *clashes, State state) {
    const Automaton *automaton = clashes->automaton;
    const Grammar *grammar = automaton->grammar;
    const StateInfo *info = &automaton->states[state];
    uint64_t *sets[] = {clashes->reduced, clashes->shifted, clashes->open, clashes->lost_shifts};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        memset(sets[i], 0, clashes->words * sizeof(uint64_t));
    }
    clashes->raw = (ConflictCounts){0};
    clashes->settled = 0;
    add_reductions(clashes, info);
    clashes->left = clashes->raw;
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        Symbol terminal = automaton->transitions[t].symbol;
        if (!grammar_is_terminal(grammar, terminal)) {
            break;
        }
        bitset_add(clashes->shifted, terminal);
        if (bitset_has(clashes->reduced, terminal)) {
            bitset_add(clashes->open, terminal);
            clashes->raw.shift_reduce++;
            clashes->left.shift_reduce++;
            if (grammar->symbols[terminal].precedence.level != 0) {
                apply_precedence(clashes, state, terminal);
            }
        }
    }
}

static void add_counts(ConflictCounts *total, ConflictCounts counts) {
    total->shift_reduce += counts.shift_reduce;
    total->reduce_reduce += counts.reduce_reduce;
}

Census census_take(Pool *pool, const Automaton *automaton) {
    Census census = {
        .automaton = automaton,
        .reachable = POOL_ARRAY(pool, bool, automaton->state_count),
        .lost = bitset_new(pool, automaton->states[automaton->state_count].first_transition)};
    Clashes clashes = clashes_new(pool, automaton);
    State *queue = POOL_ARRAY(pool, State, automaton->state_count);
    census.reachable[0] = true;
    census.state_count = 1;
    for (uint32_t next = 0; next < census.state_count; next++) {
        const StateInfo *info = &automaton->states[queue[next]];
        clashes_find(&clashes, queue[next]);
        add_counts(&census.raw, clashes.raw);
        add_counts(&census.left, clashes.left);
        census.settled += clashes.settled;
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            Transition step = automaton->transitions[t];
            if (grammar_is_terminal(automaton->grammar, step.symbol) &&
                bitset_has(clashes.lost_shifts, step.symbol)) {
                bitset_add(census.lost, t);
            } else if (!census.reachable[step.target]) {
                census.reachable[step.target] = true;
                queue[census.state_count++] = step.target;
            }
        }
    }
    for (State state = 0; state < automaton->state_count; state++) {
        if (!census.reachable[state]) {
            clashes_find(&clashes, state);
            add_counts(&census.raw, clashes.raw);
        }
    }
    pool_release(pool, queue);
    return census;
}

/* A call of its own tries first, so that the limit does not end the caller's. */
static bool fits_limit(Call *outer, const Grammar *grammar) {
    thicket_options options = *outer->options;
    options.max_states = MIN(options.max_states, options.max_lr1_states);
    thicket_error *error = NULL;
    Call call;
    call_begin(&call, &options, &error);
    if (setjmp(call.escape)) {
        if (thicket_error_status(*call.error) != THICKET_LIMIT) {
            call_raise(outer, *call.error);
        }
        thicket_error_free(*call.error);
        return false;
    }
    automaton_build(&call.scratch, grammar, TABLES_LR1, false);
    call_end(&call);
    return true;
}

const Automaton *try_canonical_automaton(Pool *pool, const Grammar *grammar) {
    return fits_limit(pool->call, grammar) ? automaton_build(pool, grammar, TABLES_LR1, false)
                                           : NULL;
}
