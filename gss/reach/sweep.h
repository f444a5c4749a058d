/* Carries the origin sets of one slice along a flow, from higher places to lower, until nothing
 * changes. This is where the solver spends its time. */
#pragma once

#include "gss/reach/flow.h"
#include "gss/reach/queue.h"
#include "gss/reach/sets.h"

/* A place, or its tag, and the set that it holds. */
typedef struct {
    uint32_t where;
    SetId set;
} Holding;
typedef VEC(Holding) HoldingVec;

/* What a slice has reached. */
typedef struct {
    Pool *pool;
    SetTable table;
    IndexMap sets; /* by place */
} Reached;

typedef enum {
    /* For a flow without upward edges, where each place is passed once and then left empty. */
    SWEEP_ONCE,
    SWEEP_ONCE_LOGGED, /* the same, and fills `log` and `callers` */
    SWEEP_IN_PLACE     /* for any flow; the sets stay, and `callers` is filled */
} SweepMode;

typedef struct {
    Pool *pool;
    bool vector;
    uint64_t work; /* places and edges passed, over all sweeps */
    uint64_t budget;
    HoldingVec seeds; /* what the next sweep adds first */
    HoldingVec hits;  /* the tags of the exits or targets whose sets grew */
    HoldingVec log;   /* every place that was passed */
    IndexVec callers; /* the callers' places that were reached for the first time */
    Reached scratch;  /* for sweeps that pass once */
    Queue queue;
    VEC(Bitmap) drafts; /* unions in the making, each of a place that is in the queue */
    IndexVec free_drafts;
} Sweep;

/* Takes the seeds, and starts from nothing. The hits' sets are in `scratch`. */
void sweep_once(Sweep *sweep, const Flow *flow, bool logged);
/* Takes the seeds, and goes on from what was reached before. False if that took more work than the
 * budget: it has then given up, and left `reached` unusable. */
bool sweep_in_place(Sweep *sweep, const Flow *flow, Reached *reached, uint64_t budget);

static inline void sweep_seed(Sweep *sweep, uint32_t place, SetId set) {
    if (place != NONE) {
        VEC_PUSH(sweep->pool, sweep->seeds, (Holding){place, set});
    }
}
