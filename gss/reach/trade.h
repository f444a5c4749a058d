/* What passes between the ranks of a query while it is solved. A rank tells a vertex's owner of the
 * callers that it finds there, and the owner tells all of where they return to. For a query that
 * is not shared, these functions do only their local part. */
#pragma once

#include "gss/reach/imports.h"

typedef struct {
    Pool *pool;
    Imports imports;
    VEC(IndexVec) messages; /* to be sent */
} Trade;

void trade_init(Trade *trade, Call *call, Summaries *summaries);
void trade_release(Trade *trade);

/* As summaries_begin, summaries_add and summaries_end. The last adds the other ranks' blocks. */
void trade_begin_round(Trade *trade, bool replace);
void trade_add(Trade *trade, const uint32_t *blocks, size_t word_count);
void trade_end_round(Trade *trade);

/* Explores all that this rank can without the others. */
void trade_explore(Trade *trade);
/* Passes on the callers that were found, and sums `count` numbers over the ranks. True if any rank
 * had some: all must then explore, and settle again. */
bool trade_settle(Trade *trade, const uint64_t *numbers, uint64_t *sums, uint32_t count);
