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

/* Adds all terminals that can be shifted, in one pass that ignores precedence. */
void level_add_shiftable(Level *level, uint64_t *terminals);

LevelCounts level_counts(const Level *level);

/* For traces: a new edge from the node of `row`. A level that fails ends without any shift. */
typedef struct {
    enum { LEVEL_BEGIN, LEVEL_REDUCE, LEVEL_PACK, LEVEL_EMPTY, LEVEL_SHIFT } kind;
    Row row;
    uint32_t below; /* a node of the stack; under LEVEL_EMPTY, the row of one of this level */
    uint32_t what;  /* the rule reduced by, or the symbol pushed */
} LevelEvent;

typedef void Observer(void *context, LevelEvent event);
/* Only levels that write a tape are observed. */
void level_observe(Level *level, Observer *observer, void *context);
