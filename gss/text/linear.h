/* The fast path for text: a plain LR loop over the trunk, with the scanner in the same loop. */
#pragma once

#include "gss/text/stack.h"
#include "gss/text/steps.h"
#include "tables/lexer/scanner.h"

typedef struct {
    Steps steps;
    Stack *stack;
    Scanner *scanner;
    Tape *tape; /* may be NULL */
    bool avx2;
    bool rows_choose_start; /* some row has a lexer start of its own */
    uint64_t tokens;
} Linear;

/* A window of the text. With a tape, it begins at offset 0. */
typedef struct {
    const uint8_t *begin, *at, *end;
    const uint8_t *token_end;
} Window;

/* Takes tokens for as long as each has one reading and one action at each step. Stops at the start
 * of one that has not, and gives it and its end; or NONE, if the scanner could not tell it. */
Token linear_run(Linear *linear, Window *window);

/* Takes one token, or leaves stack and tape as they were. */
bool linear_take(Linear *linear, Symbol terminal, uint32_t start, uint32_t end);
