/* Takes tokens one at a time, on the fast path where it can and in the general driver elsewhere. */
#pragma once

#include "gss/text/level.h"
#include "gss/text/linear.h"

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    Rows *rows;
    Scanner scanner;
    Stack stack;
    Level *level;
    bool has_fast_path;
    Linear linear;
    bool inline_literals;
    bool chooses; /* the tables' conflicts are settled as yacc would */

    Tape *tape; /* NULL while recognising */
    uint64_t general_tokens;
} Engine;

/* With `inline_literals`, every literal token must be as long as its text. */
Engine *engine_new(Pool *pool, const Tables *tables, bool inline_literals);
/* `tape` may be NULL. */
void engine_begin(Engine *engine, Tape *tape, Pool *tape_pool);

static inline bool engine_is_linear(const Engine *engine) {
    return engine->stack.tops.count == 0;
}

/* Shifts a token if any stack can, and otherwise changes nothing. */
bool engine_advance(Engine *engine, Lookahead lookahead);
/* The same, for a token that the fast path has already declined. */
bool engine_advance_generally(Engine *engine, Lookahead lookahead);
/* The terminals that some live stack can shift, SYMBOL_END among them, in order. */
IndexVec engine_expected(Engine *engine, Pool *pool);
/* Takes the end of the input, and finishes the tape. */
bool engine_accept(Engine *engine, uint32_t offset);
/* The same from explicit tops, with no tape. */
bool engine_accept_on_trial(Engine *engine);

/* Makes the stack's tops explicit. */
const TopVec *engine_tops(Engine *engine);

/* The lexer's start state for the live stacks. */
DfaState engine_lexer_start(Engine *engine);
/* Makes the lexer look only for tokens that the live stacks' rows have a use for. */
void engine_narrow_lexer(Engine *engine);

/* The rules of a Bison grammar may name the end of the input, which then comes again and again
 * until a stack accepts. This bounds how often, for a grammar that would take it for ever. */
uint64_t engine_end_limit(const Engine *engine);
