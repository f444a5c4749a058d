/* What a state can do on a terminal by way of symbols that derive the empty word. */
#pragma once

#include "core/base/map.h"
#include "tables/actions.h"

typedef struct {
    Symbol symbol;
    State target;
} EmptyStep;

/* A step out of a state that the search has reached. */
typedef struct {
    uint32_t from, to; /* in `reached` */
    Symbol symbol;
    bool allowed;
} EmptyLink;

typedef struct {
    State state;
    uint32_t first_link, link_count;
    bool shifts; /* it shifts the terminal, at once or after allowed links */
} EmptyReach;

typedef struct {
    Actions *actions;
    IndexVec nullable;
    Map steps_of; /* from a state to its run in `steps`, which ends in the symbol NONE */
    VEC(EmptyStep) steps;

    /* Of the latest search. */
    Symbol terminal;
    Map index_of;
    VEC(EmptyReach) reached;
    VEC(EmptyLink) links;
} EmptyMoves;

EmptyMoves empty_moves_new(Actions *actions);
void empty_moves_search(EmptyMoves *moves, State state, Symbol terminal);

/* After a search: appends the nonterminals whose empty push leads on to shifting the terminal. */
void empty_moves_list(const EmptyMoves *moves, IndexVec *symbols);
/* After a search, where actions follow yacc: whether the textbook table would take all the empty
 * reductions that a right-nulled one stands for, and then that one. */
bool empty_moves_yacc_reduces(EmptyMoves *moves, Item item);
