/* The LL(1) table of a grammar's useful rules. For a grammar with EBNF, pass the result of
 * expanded_top_down: the usual expansion is left-recursive. */
#pragma once

#include "core/grammar/grammar.h"

typedef struct {
    const Grammar *grammar;
    BitMatrix predict; /* for each rule, the terminals on which it is chosen */
    /* The first cell with two rules. The nonterminal is NONE if the grammar is LL(1). */
    Symbol clash_nonterminal, clash_terminal;
} Ll1Table;

Ll1Table ll1_build(Pool *pool, const Grammar *grammar);
/* Replaces the contents of `rules`. */
void ll1_cell(Pool *pool, const Ll1Table *table, Symbol nonterminal, Symbol terminal,
              IndexVec *rules);
/* Why the grammar is not LL(1), or NULL. */
const char *ll1_fault(Pool *pool, const Ll1Table *table);
