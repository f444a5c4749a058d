/* The blocks that other ranks have found. Those of callers that this rank's search has not come to
 * are put by, and become summaries only if it does. */
#pragma once

#include "gss/reach/wire.h"

typedef struct {
    uint32_t block; /* its hub, or its position in `kept` */
    uint32_t next;  /* of the same caller, or NONE */
} Waiting;

typedef struct {
    Pool *pool;
    Summaries *summaries;
    Map first_waiting; /* by the context and vertex of a caller */
    VEC(Waiting) waiting;
    IndexVec kept; /* for each block: its hub or NONE, and its words from the length on */
    IndexVec callers, arrivals;
} Imports;

/* Drops all that was put by, as a round that replaces the summaries must. */
void imports_clear(Imports *imports);

/* Adds blocks to the summaries' round. */
void imports_add(Imports *imports, const uint32_t *blocks, const uint32_t *end);

/* Explores the product, and over the blocks that were put by, between two rounds. Appends a run for
 * each new caller whose owner may not know of it. */
void imports_explore(Imports *imports, Pool *pool, IndexVec *unknown_callers);
