/* A state's actions on a terminal, after precedence, from either an automaton or lazy states. */
#pragma once

#include "tables/lazy_states.h"
#include "tables/operators.h"
#include "tables/resolve.h"

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    Items items;
    const Automaton *automaton;
    LazyStates *lazy;
    const Operators *operators;
    bool yacc_precedence, settles;
    Cell cell;
} Actions;

/* Only states on demand can be split. */
Actions actions_new(Pool *pool, const Tables *tables, bool with_precedence, bool split);

/* Whether conflicts are settled in the textbook table, so that an empty rule can lose too. */
static inline bool actions_follow_yacc(const Actions *actions) {
    return actions->yacc_precedence || actions->settles;
}

/* NONE if there is no such transition. */
State actions_goto(Actions *actions, State state, Symbol symbol);
State actions_shift(Actions *actions, State state, Symbol terminal);
/* Appends the items that reduce and pop something, right-nulled ones too. Where actions follow
 * yacc, the caller still has to check each with actions_yacc_reduces. */
void actions_reductions(Actions *actions, State state, Symbol terminal, IndexVec *items);
/* The same for any terminal, and without precedence. */
void actions_all_reductions(Actions *actions, State state, IndexVec *items);
/* Whether the textbook table, as yacc leaves it, reduces by a rule. */
bool actions_yacc_reduces(Actions *actions, State state, Symbol terminal, uint32_t rule);

static inline Kernel actions_kernel(const Actions *actions, State state) {
    return actions->lazy ? lazy_states_kernel(actions->lazy, state)
                         : automaton_kernel(actions->automaton, state);
}
