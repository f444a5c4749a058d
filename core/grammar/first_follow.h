/* FIRST and FOLLOW over a grammar's useful rules. Rows are sets of terminals, one for each
 * nonterminal: the row of symbol X is X - terminal_count. */
#pragma once

#include "core/grammar/grammar.h"

BitMatrix first_sets(Pool *pool, const Grammar *grammar);
BitMatrix follow_sets(Pool *pool, const Grammar *grammar, BitMatrix first);

/* Adds FIRST of a string of symbols to `set`, and tells whether the string can be empty. */
bool first_of_string(const Grammar *grammar, BitMatrix first, const Symbol *symbols,
                     uint32_t length, uint64_t *set);
