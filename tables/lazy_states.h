/* LR(0) states that are made when a parse first reaches them. State 0 is the first.
 *
 * They come whole, or split as in Aycock and Horspool's "Practical Earley Parsing": a state then
 * has only its kernel's transitions, and the rules that all the states at one place in a text
 * predict make up one further state. Where many stacks live at once and predict much the same, as
 * in a grammar of English, each phrase is then begun once and not on every stack. */
#pragma once

#include "tables/tables.h"

typedef struct LazyStates LazyStates;

LazyStates *lazy_states_new(Pool *pool, const Tables *tables, bool split);
/* NONE if there is no such transition. The caller remembers the answer. */
State lazy_states_goto(LazyStates *states, State state, Symbol symbol);
/* Appends the kernel's items that reduce on a terminal, or on any if it is NONE. */
void lazy_states_reductions(LazyStates *states, State state, Symbol terminal, IndexVec *items);
/* It lasts until the next call. */
Kernel lazy_states_kernel(LazyStates *states, State state);

/* Sets of the kernel's, which last until the next call. Nonterminals count from the first. */
typedef struct {
    const uint64_t *first;     /* the terminals that the rest of some item can begin with */
    const uint64_t *awaited;   /* the nonterminals after a dot */
    const uint64_t *predicted; /* and all that those begin with */
} Outlook;

Outlook lazy_states_outlook(LazyStates *states, State state);
/* Of split states: the one that begins the rules of a set of nonterminals. Its outlook is empty. */
State lazy_states_predicting(LazyStates *states, const uint64_t *nonterminals);
bool lazy_states_is_predicting(const LazyStates *states, State state);
