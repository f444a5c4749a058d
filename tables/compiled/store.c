/* Writes an automaton. What follows from the grammar is left out: each transition's symbol, and
 * each reduction's item. */
#include "core/base/hash.h"
#include "tables/compiled/stored_automaton.h"

uint64_t automaton_fingerprint(Call *call, const Grammar *grammar) {
    Writer out = writer_to_memory(&call->scratch);
    bytes_write_number(&out, grammar->terminal_count);
    bytes_write_number(&out, grammar->symbol_count);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        bytes_write_number(&out, rule->head);
        bytes_write_number(&out, rule->length);
        for (uint32_t i = 0; i < rule->length; i++) {
            bytes_write_number(&out, rule->body[i]);
        }
    }
    return hash_bytes(out.buffer, writer_length(&out));
}

static void store_kernels(Writer *out, const Automaton *automaton) {
    for (State state = 0; state < automaton->state_count; state++) {
        Kernel kernel = automaton_kernel(automaton, state);
        bytes_write_number(out, kernel.count);
        for (uint32_t i = 0; i < kernel.count; i++) {
            bytes_write_number(out, kernel.items[i] - (i ? kernel.items[i - 1] : 0));
        }
    }
}

/* Targets mostly rise by one, so each is stored as a difference, with its sign in the low bit. */
static void store_transitions(Writer *out, const Automaton *automaton) {
    for (State state = 0; state < automaton->state_count; state++) {
        const StateInfo *info = &automaton->states[state];
        bytes_write_number(out, info[1].first_transition - info[0].first_transition);
        State last = 0;
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            State target = automaton->transitions[t].target;
            bytes_write_number(out, target >= last ? (target - last) * 2 : (last - target) * 2 - 1);
            last = target;
        }
    }
}

static void store_lookaheads(Writer *out, const Automaton *automaton) {
    Pool *scratch = &out->pool->call->scratch;
    BitMatrix rows = automaton->lookaheads;
    size_t bytes = rows.words * sizeof(uint64_t);
    uint32_t count = automaton->states[automaton->state_count].first_reduction;
    uint32_t *set_of = POOL_ARRAY(scratch, uint32_t, count);
    Interner sets = {0};
    IndexVec row_of_set = {0};
    for (uint32_t r = 0; r < count; r++) {
        uint32_t row = automaton->reductions[r].lookahead;
        set_of[r] = interner_add(scratch, &sets, bitmatrix_row(rows, row), bytes);
        if (set_of[r] == row_of_set.count) {
            VEC_PUSH(scratch, row_of_set, row);
        }
    }
    bytes_write_number(out, row_of_set.count);
    for (uint32_t set = 0; set < row_of_set.count; set++) {
        for (size_t i = 0; i < rows.words; i++) {
            bytes_write_fixed(out, bitmatrix_row(rows, row_of_set.items[set])[i], sizeof(uint64_t));
        }
    }
    for (uint32_t r = 0; r < count; r++) {
        bytes_write_number(out, set_of[r]);
    }
}

void automaton_store(Writer *out, const Automaton *automaton) {
    StateInfo totals = automaton->states[automaton->state_count];
    bytes_write_number(out, automaton->kind - TABLES_LR0);
    bytes_write_number(out, automaton->state_count);
    bytes_write_number(out, totals.first_transition);
    store_kernels(out, automaton);
    store_transitions(out, automaton);
    store_lookaheads(out, automaton);
}
