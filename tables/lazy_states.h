/* LR(0) states that are made when a parse first reaches them. State 0 is the first. */
#pragma once

#include "tables/tables.h"

typedef struct LazyStates LazyStates;

LazyStates *lazy_states_new(Pool *pool, const Tables *tables);
/* NONE if there is no such transition. The caller remembers the answer. */
State lazy_states_goto(LazyStates *states, State state, Symbol symbol);
/* Appends the kernel's items that reduce on a terminal. */
void lazy_states_reductions(LazyStates *states, State state, Symbol terminal, IndexVec *items);
/* It lasts until the next goto. */
Kernel lazy_states_kernel(const LazyStates *states, State state);
