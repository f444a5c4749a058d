/* The three kinds of statement in Thicket's notation. Each reader starts at the first word. */
#pragma once

#include "core/grammar/read/scanner.h"

typedef struct {
    Scanner scanner;
    Draft *draft;
    ExprVec stack;
    Interner variables; /* the index names of the current alternative */
} Notation;

void read_rule(Notation *notation);
void read_token_definition(Notation *notation);
void read_directive(Notation *notation);

/* Whether the statement before the current word has ended. */
bool at_statement_end(const Scanner *scanner);
void set_start(Draft *draft, const Word *name);
