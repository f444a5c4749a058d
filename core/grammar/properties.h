/* What can be told of a grammar's useful rules without an automaton. */
#pragma once

#include "core/grammar/grammar.h"

typedef struct {
    /* For each symbol, its strong component under "can begin with". None begins with a higher. */
    uint32_t *component;
    bool *recursive;
    bool any;
} LeftRecursion;

LeftRecursion find_left_recursion(Pool *pool, const Grammar *grammar);
bool language_is_finite(Pool *pool, const Grammar *grammar);
/* Whether the rules differ from the alternatives that they come from. */
bool grammar_has_ebnf(const Grammar *grammar);
