/* A run of origins that one worker sweeps together, and what it remembers between rounds. */
#pragma once

#include "gss/reach/crew.h"

/* What a slice has reached. It can be dropped at any time, at the price of a full round. */
typedef struct {
    Reached reached;
    HoldingVec log;    /* the sets as a full round left them, until an update needs them */
    IndexMap reported; /* by exit: the set that its callers know of */
    IndexVec exits;    /* those in `reported` */
    IndexVec callers;  /* places that it has come to hold; whoever takes them empties this */
} SliceMemory;

typedef struct {
    Pool pool;
    Pool memory_pool;
    uint32_t first_origin;
    uint32_t started; /* how many origins have been swept from */
    uint32_t origin_count;
    uint64_t full_work; /* of its last sweep from nothing */
    uint64_t last_work; /* of its last sweep of either kind */
    uint32_t home;      /* the member of the crew that did it */
    bool active;
    Callers callers;
    VEC(Demand) demands; /* new since its last round */
    PairVec bridges;     /* the same, for edges from places that it holds */
    Report report;
    SliceMemory memory;
} Slice;

/* Gives the slice to the thread of a call. The slice may have moved since it was last entered. */
void slice_enter(Slice *slice, Call *call);
void slice_forget(Slice *slice);

/* Sweeps a newly built flow from all the origins, and reports every block. */
void slice_sweep(Slice *slice, Worker *worker, const Product *product, const Flow *flow,
                 bool logged);
/* About the bytes that the worker's last sweep would take, if it were kept and updated. */
uint64_t slice_memory_needed(const Worker *worker, const Flow *flow);
/* Keeps the worker's last sweep, which was logged. */
void slice_remember(Slice *slice, const Worker *worker);
/* Goes on from what it remembers, over the new edges among `bridges`, and reports only the blocks
 * that are new. False if it gave up, so that only a full round can go on. */
bool slice_update(Slice *slice, Worker *worker, const Product *product, const Flow *flow,
                  PairVec bridges);
