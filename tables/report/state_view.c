/* One state of an automaton at a time, as a textbook shows it. */
#include "tables/report/state_view.h"

#include <string.h>

#include "core/grammar/first_follow.h"

StateView state_view_new(Pool *pool, const Grammar *grammar) {
    const thicket_options *options = pool->call->options;
    const Automaton *automaton = automaton_build(pool, grammar, (TableKind)options->tables, true);
    Automaton with_lookaheads = *automaton;
    with_lookaheads.kind = TABLES_LR1;
    return (StateView){.pool = pool,
                       .automaton = automaton,
                       .shown_states = (uint32_t)MIN(options->shown_states, automaton->state_count),
                       .follow = follow_sets(pool, grammar, first_sets(pool, grammar)),
                       .closure = closure_new(pool, &with_lookaheads),
                       .clashes = clashes_new(pool, automaton),
                       .terminals = bitset_new(pool, grammar->terminal_count)};
}

/* `kernel` is the item's index in Automaton.kernels, or NONE. */
static const uint64_t *lookahead_of(const StateView *view, Item item, uint32_t kernel) {
    const Automaton *automaton = view->automaton;
    ItemInfo info = automaton->items.info[item];
    uint32_t row = info.head - automaton->grammar->terminal_count;
    if (info.rule == 0 || automaton->kind == TABLES_LR0) {
        return NULL;
    }
    if (automaton->kind == TABLES_SLR) {
        return info.next == NONE ? bitmatrix_row(view->follow, row) : NULL;
    }
    return kernel == NONE
               ? bitmatrix_row(view->closure.lookaheads, row)
               : bitmatrix_row(automaton->lookaheads, automaton->kernel_lookaheads[kernel]);
}

static void list_items(StateView *view) {
    const Automaton *automaton = view->automaton;
    const StateInfo *info = &automaton->states[view->state];
    Closure *closure = &view->closure;
    closure_of(closure, automaton->kernels + info->first_item,
               info[1].first_item - info->first_item);
    view->items.count = 0;
    for (uint32_t i = info[0].first_item; i < info[1].first_item; i++) {
        Item item = automaton->kernels[i];
        VEC_PUSH(view->pool, view->items, (ShownItem){item, true, lookahead_of(view, item, i)});
        if (automaton->kernel_lookaheads) {
            closure_seed(closure, item,
                         bitmatrix_row(automaton->lookaheads, automaton->kernel_lookaheads[i]));
        }
    }
    if (automaton->kernel_lookaheads) {
        closure_spread(closure);
    }
    for (uint32_t i = 0; i < closure->closed.count; i++) {
        Item item = closure->closed.items[i];
        if (automaton->items.info[item].dot == 0 && automaton->items.info[item].rule != 0) {
            VEC_PUSH(view->pool, view->items,
                     (ShownItem){item, false, lookahead_of(view, item, NONE)});
        }
    }
}

void state_view_enter(StateView *view, State state) {
    view->state = state;
    list_items(view);
    clashes_find(&view->clashes, state);
    memcpy(view->terminals, view->clashes.shifted, view->clashes.words * sizeof(uint64_t));
    bitset_unite(view->terminals, view->clashes.reduced, view->clashes.words);
}

bool state_view_cell(StateView *view, Symbol terminal) {
    cell_fill(view->pool, &view->written, view->automaton, view->state, terminal);
    cell_fill(view->pool, &view->cell, view->automaton, view->state, terminal);
    cell_apply_precedence(&view->cell, view->automaton->grammar, terminal);
    if (view->pool->call->options->resolve == RESOLVE_YACC) {
        cell_settle(&view->cell);
    }
    return view->cell.rules.count + (view->cell.shift != NONE) > 1;
}
