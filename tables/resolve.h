/* A cell of the textbook table, without right-nulled reductions, and what yacc makes of it. */
#pragma once

#include "tables/automaton.h"

/* The values of the option "resolve". */
typedef enum { RESOLVE_NONE, RESOLVE_YACC } Resolve;

/* A zeroed one is ready, and can be filled again and again. */
typedef struct {
    State shift;    /* or NONE */
    IndexVec rules; /* to reduce by, in order */
    /* %nonassoc made the cell an error. Bison still counts conflicts among the rules left. */
    bool forbidden;
} Cell;

void cell_fill(Pool *pool, Cell *cell, const Automaton *automaton, State state, Symbol terminal);
/* Removes what loses by precedence, exactly as Bison does. */
void cell_apply_precedence(Cell *cell, const Grammar *grammar, Symbol terminal);
/* Leaves one action at most: the shift, or else the first rule. */
void cell_settle(Cell *cell);

typedef enum { PREFER_NEITHER, PREFER_SHIFT, PREFER_REDUCE, PREFER_ERROR } Preference;

Preference precedence_compare(Precedence of_reduction, Precedence of_shift);
