/* One state of an automaton at a time, as a textbook shows it: all its items with their
 * look-aheads, and its cells. */
#pragma once

#include "tables/closure.h"
#include "tables/report/conflicts.h"

typedef struct {
    Item item;
    bool in_kernel;
    const uint64_t *lookahead; /* NULL where the kind of table gives the item none */
} ShownItem;

typedef struct {
    Pool *pool;
    const Automaton *automaton;
    uint32_t shown_states; /* under the option "states" */
    BitMatrix follow;
    Closure closure;

    State state;
    VEC(ShownItem) items; /* the kernel first */
    Clashes clashes;
    uint64_t *terminals; /* those that have a cell */

    Cell written; /* by the rules alone */
    Cell cell;    /* after precedence, and the option "resolve" */
} StateView;

StateView state_view_new(Pool *pool, const Grammar *grammar);
void state_view_enter(StateView *view, State state);
/* Fills `written` and `cell`, and tells whether the latter is a conflict. */
bool state_view_cell(StateView *view, Symbol terminal);

/* The state after the end of input. */
static inline bool state_view_accepts(const StateView *view) {
    ItemInfo first = view->automaton->items.info[view->items.items[0].item];
    return first.rule == 0 && first.next == NONE;
}
