/* What the readers of rules and of other statements share. Each starts at the first word. */
#pragma once

#include "core/grammar/read/scanner.h"

typedef struct {
    Scanner scanner;
    Draft *draft;
    ExprVec stack;
    Interner variables; /* the index names of the current alternative */
} Notation;

void read_rule(Notation *notation);

/* Whether the statement before the current word has ended. */
bool at_statement_end(const Scanner *scanner);
