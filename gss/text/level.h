/* The general driver's step over one token: BRNGLR, after Scott, Johnstone and Economopoulos. */
#pragma once

#include "gss/text/stack.h"

/* One piece of text, and the terminals that it may be. */
typedef struct {
    const Symbol *terminals;
    uint32_t count;
    uint32_t start, end;
} Lookahead;

typedef struct Level Level;

typedef struct {
    uint64_t edge_visits, packed_nodes;
} LevelCounts;

Level *level_new(Pool *pool, Rows *rows, Stack *stack);

/* Reduces and shifts from the stack's tops. If nothing can shift, the stack and the tape are as
 * they were. `tape` may be NULL. */
bool level_advance(Level *level, Tape *tape, Lookahead lookahead);
/* Whether level_advance would succeed. */
bool level_can_shift(Level *level, Symbol terminal);

LevelCounts level_counts(const Level *level);
