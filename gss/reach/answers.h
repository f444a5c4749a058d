/* The pairs themselves. With all summaries known the flow is fixed, so slices of the sources are
 * swept independently and then dropped: an answer never has to fit in memory. */
#pragma once

#include "gss/reach/crew.h"
#include "gss/reach/reach.h"

/* The targets that a slice of sources reaches. */
typedef struct {
    Pool pool;
    uint32_t slice;
    HoldingVec targets; /* ascending */
    SetTable table;
    uint32_t *row_lengths; /* by source */
} SliceAnswer;

typedef struct {
    Pool *pool;
    Crew *crew;
    const Summaries *summaries;
    bool prepared;
    Flow flow;
    Relation targets_of; /* by the flow's tag */
    IndexVec sources;    /* this rank's, ascending; once prepared, only those with a target */
    IndexVec starts;     /* their places; or their nodes, until they are prepared */

    VEC(SliceAnswer) batch;
    uint32_t batch_done;
    uint32_t next_slice;

    /* The rows of the current slice that have been laid out, and the next one to give. */
    uint32_t next_row, end_row;
    IndexVec cells;
    uint32_t next_cell;
} Answers;

uint64_t answers_count(Answers *answers);
/* Fills all of the row but `by_target`. */
bool answers_next(Answers *answers, ReachRow *row);
/* Frees what lies outside the pool. */
void answers_release(Answers *answers);
