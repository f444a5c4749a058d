/* Floyd's precedence relations between the terminals of an operator grammar. SYMBOL_END stands at
 * both ends of the input. */
#pragma once

#include "core/grammar/grammar.h"

enum { RELATION_LESS = 1, RELATION_EQUAL = 2, RELATION_GREATER = 4 };

typedef struct {
    const Grammar *grammar;
    const char *no_operator_grammar; /* the reason, or NULL; with one, there are no relations */
    BitMatrix less, equal, greater;  /* by the left terminal */
} OperatorTable;

OperatorTable operator_table_build(Pool *pool, const Grammar *grammar);
/* A sum of RELATION_..., as the rules alone give it. */
unsigned operator_relations(const OperatorTable *table, Symbol left, Symbol right);
/* The same, but where both < and > hold, %left and the like choose between them. */
unsigned operator_relations_declared(const OperatorTable *table, Symbol left, Symbol right);
/* "<", "<>" and so on. */
const char *operator_relations_text(unsigned relations);
/* Why the rules alone make no operator-precedence grammar, or NULL. */
const char *operator_table_fault(Pool *pool, const OperatorTable *table);
