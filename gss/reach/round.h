/* One round, and the state that rounds.c carries from each to the next. */
#pragma once

#include <stdatomic.h>

#include "gss/reach/holders.h"
#include "gss/reach/slice.h"
#include "gss/reach/trade.h"

/* Summed over slices and ranks, so that all ranks choose alike. */
enum {
    TALLY_RETURNS,
    TALLY_WORK,
    TALLY_OUT_OF_ROOM,
    TALLY_GIVEN_UP,
    TALLY_FLOW_SIZE,
    TALLY_GROWTH,
    TALLY_ORIGINS,
    TALLY_COUNT
};

typedef struct {
    Call *call;
    Pool *pool;
    Summaries *summaries;
    Product *product;
    Crew *crew;
    Flow flow;
    FlowSearch *search; /* while the flow is being built */
    uint64_t tally[TALLY_COUNT];
    VEC(Slice) slices;
    IndexVec active; /* the slices of this round */
    IndexVec homes;  /* theirs, in an update */
    PairVec bridges;
    Trade trade;

    Holders holders;
    uint64_t broadcast_work; /* since the last full round */
    bool broadcasting;
    IndexVec just_run; /* the slices that may hold places which `holders` lacks */

    int64_t bytes_at_full_round;
    int64_t room; /* for what may be kept from then until the next */
    bool out_of_room;
    atomic_int_fast64_t remembered;
    atomic_bool given_up; /* this round's update is incomplete */
    uint64_t returns;
    uint64_t full_work, update_work;
    uint64_t full_rounds, updates, cramped_rounds;
} Rounds;

/* Each gives the work of its sweeps, and must be followed by round_end. */
uint64_t round_run_full(Rounds *rounds);
uint64_t round_run_update(Rounds *rounds, bool after_full_round);
void round_end(Rounds *rounds);

/* ---- For both kinds of round. ---- */

Slice *round_activate(Rounds *rounds, uint32_t number);
void round_activate_all(Rounds *rounds);
/* Gives the product's new demands to their slices, and activates those. */
void round_deal_demands(Rounds *rounds);
/* The longest go first, so that the threads finish together. */
void round_sort_active(Rounds *rounds);
/* Gives one of them to a worker. */
Slice *round_enter_slice(Rounds *rounds, const Worker *worker, uint32_t task);
TeamCollect round_collect_report;
