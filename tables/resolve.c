/* Conflicts as yacc settles them. */
#include "tables/resolve.h"

void cell_fill(Pool *pool, Cell *cell, const Automaton *automaton, State state, Symbol terminal) {
    cell->shift = automaton_goto(automaton, state, terminal);
    cell->rules.count = 0;
    cell->forbidden = false;
    const StateInfo *info = &automaton->states[state];
    for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
        Reduction reduction = automaton->reductions[r];
        if (!automaton_is_right_nulled(automaton, reduction) &&
            bitset_has(bitmatrix_row(automaton->lookaheads, reduction.lookahead), terminal)) {
            VEC_PUSH(pool, cell->rules, automaton->items.info[reduction.item].rule);
        }
    }
}

Preference precedence_compare(Precedence of_reduction, Precedence of_shift) {
    static const Preference at_equal_levels[] = {[ASSOC_NONE] = PREFER_NEITHER,
                                                 [ASSOC_LEFT] = PREFER_REDUCE,
                                                 [ASSOC_RIGHT] = PREFER_SHIFT,
                                                 [ASSOC_NONASSOC] = PREFER_ERROR};
    if (of_reduction.level == 0 || of_shift.level == 0) {
        return PREFER_NEITHER;
    }
    if (of_reduction.level == of_shift.level) {
        return at_equal_levels[of_shift.associativity];
    }
    return of_reduction.level > of_shift.level ? PREFER_REDUCE : PREFER_SHIFT;
}

/* Once a rule has removed the shift, later rules have nothing to lose against. */
void cell_apply_precedence(Cell *cell, const Grammar *grammar, Symbol terminal) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < cell->rules.count; i++) {
        uint32_t rule = cell->rules.items[i];
        Preference preference = cell->shift == NONE
                                    ? PREFER_NEITHER
                                    : precedence_compare(grammar->rules[rule].precedence,
                                                         grammar->symbols[terminal].precedence);
        if (preference == PREFER_REDUCE || preference == PREFER_ERROR) {
            cell->shift = NONE;
        }
        if (preference == PREFER_REDUCE || preference == PREFER_NEITHER) {
            cell->rules.items[kept++] = rule;
        }
        cell->forbidden |= preference == PREFER_ERROR;
    }
    cell->rules.count = kept;
}

void cell_settle(Cell *cell) {
    cell->rules.count = cell->shift != NONE || cell->forbidden ? 0 : MIN(cell->rules.count, 1);
}
