/* Reads actions off the states, and leaves out those that precedence drops. */
#include "tables/actions.h"

Actions actions_new(Pool *pool, const Tables *tables, bool with_precedence, bool split) {
    const Grammar *grammar = tables->grammar;
    Actions actions = {.pool = pool,
                       .grammar = grammar,
                       .items = tables->items,
                       .automaton = tables->automaton,
                       .lazy = tables->automaton ? NULL : lazy_states_new(pool, tables, split)};
    if (with_precedence) {
        actions.settles = tables->automaton && pool->call->options->resolve == RESOLVE_YACC;
        actions.yacc_precedence = tables->automaton && grammar->has_precedence &&
                                  (grammar->yacc_precedence || actions.settles);
        actions.operators = actions.settles ? NULL : tables->operators;
    }
    return actions;
}

static const Cell *yacc_cell(Actions *actions, State state, Symbol terminal) {
    Cell *cell = &actions->cell;
    cell_fill(actions->pool, cell, actions->automaton, state, terminal);
    if (actions->yacc_precedence) {
        cell_apply_precedence(cell, actions->grammar, terminal);
    }
    if (actions->settles || cell->forbidden) {
        cell_settle(cell);
    }
    return cell;
}

State actions_goto(Actions *actions, State state, Symbol symbol) {
    return actions->lazy ? lazy_states_goto(actions->lazy, state, symbol)
                         : automaton_goto(actions->automaton, state, symbol);
}

State actions_shift(Actions *actions, State state, Symbol terminal) {
    if (actions_follow_yacc(actions)) {
        return yacc_cell(actions, state, terminal)->shift;
    }
    if (actions->operators &&
        operators_drop_shift(actions->operators, automaton_kernel(actions->automaton, state),
                             terminal)) {
        return NONE;
    }
    return actions_goto(actions, state, terminal);
}

static void add_table_reductions(Actions *actions, State state, Symbol terminal, IndexVec *items) {
    const Automaton *automaton = actions->automaton;
    const StateInfo *info = &automaton->states[state];
    for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
        Reduction reduction = automaton->reductions[r];
        if (actions->items.info[reduction.item].dot > 0 &&
            (terminal == NONE ||
             bitset_has(bitmatrix_row(automaton->lookaheads, reduction.lookahead), terminal))) {
            VEC_PUSH(actions->pool, *items, reduction.item);
        }
    }
}

static void add_reductions(Actions *actions, State state, Symbol terminal, IndexVec *items) {
    if (actions->lazy) {
        lazy_states_reductions(actions->lazy, state, terminal, items);
    } else {
        add_table_reductions(actions, state, terminal, items);
    }
}

void actions_all_reductions(Actions *actions, State state, IndexVec *items) {
    add_reductions(actions, state, NONE, items);
}

void actions_reductions(Actions *actions, State state, Symbol terminal, IndexVec *items) {
    uint32_t kept = items->count;
    add_reductions(actions, state, terminal, items);
    if (!actions->operators) {
        return;
    }
    for (uint32_t i = kept; i < items->count; i++) {
        if (!operators_drop_reduction(actions->operators,
                                      automaton_kernel(actions->automaton, state), items->items[i],
                                      terminal)) {
            items->items[kept++] = items->items[i];
        }
    }
    items->count = kept;
}

bool actions_yacc_reduces(Actions *actions, State state, Symbol terminal, uint32_t rule) {
    const Cell *cell = yacc_cell(actions, state, terminal);
    for (uint32_t i = 0; i < cell->rules.count; i++) {
        if (cell->rules.items[i] == rule) {
            return true;
        }
    }
    return false;
}
