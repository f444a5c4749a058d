/* The closure of a kernel: its items, and the first item of every rule that they predict. */
#pragma once

#include "tables/automaton.h"

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    Items items;
    IndexVec closed;    /* the result, sorted */
    IndexVec predicted; /* its nonterminals */
    uint32_t *predicted_in;
    uint32_t round;
    uint64_t *rules;

    /* For LR(1) */
    BitMatrix first;
    BitMatrix lookaheads; /* of each predicted nonterminal's rules, by nonterminal */
    IndexVec waiting;
    bool *is_waiting;
} Closure;

Closure closure_new(Pool *pool, const Automaton *automaton);
void closure_of(Closure *closure, const Item *kernel, uint32_t count);

/* After closure_of: gives each kernel item's look-ahead in turn, and then spreads them. */
void closure_seed(Closure *closure, Item item, const uint64_t *lookahead);
void closure_spread(Closure *closure);
