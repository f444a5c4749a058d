/* The stages of draft_finish. */
#pragma once

#include "core/grammar/draft/draft.h"

typedef VEC(SymbolInfo) SymbolVec;
typedef VEC(Rule) RuleVec;

/* Warns of the undefined names that look like mistakes. */
void warn_of_slips(Draft *draft);

/* Decides what each name is, and gives all in the draft its final symbol numbers. */
SymbolVec number_symbols(Draft *draft);

/* Gives each nonterminal its count of indices, and holds all uses to it. */
void count_indices(Draft *draft, SymbolVec *symbols);

/* Sets what is nullable, useful and cyclic, and Grammar.rules_of. The arrays are the grammar's. */
void analyse_grammar(Call *call, Grammar *grammar, SymbolInfo *symbols, Rule *rules);
