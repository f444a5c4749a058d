/* A full round builds the flow anew, and sweeps every slice once, from nothing. */
#include "core/base/system.h"
#include "gss/reach/round.h"

#define ROUNDS_PER_RETRY 50
/* From this size on, a round is sure to be worth threads. */
#define HEAVY_FLOW 100000

static void sweep_task(void *context, Worker *worker, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = round_enter_slice(rounds, worker, task);
    bool logged = atomic_load(&rounds->remembered) <= rounds->room;
    slice_forget(slice);
    slice_sweep(slice, worker, rounds->product, &rounds->flow, logged);
    int64_t needed = (int64_t)slice_memory_needed(worker, &rounds->flow);
    if (logged && atomic_fetch_add(&rounds->remembered, needed) + needed <= rounds->room) {
        slice_remember(slice, worker);
    }
}

/* The room is half of the memory that is left, since a round needs some in passing too.
 * Without a limit, each slice forgets on its own thread. */
static void make_room(Rounds *rounds) {
    uint64_t limit = rounds->call->options->max_memory;
    if (call_is_frugal(rounds->call)) {
        for (uint32_t i = 0; i < rounds->active.count; i++) {
            slice_forget(&rounds->slices.items[rounds->active.items[i]]);
        }
    }
    if (rounds->out_of_room) {
        system_return_memory();
    }
    rounds->bytes_at_full_round = rounds->call->bytes;
    rounds->room = ((int64_t)MIN(limit, INT64_MAX / 2) - MAX(rounds->call->bytes, 0)) / 2;
    /* Sets that did not fit seldom fit later, unless there is more room. */
    if (atomic_load(&rounds->remembered) <= rounds->room ||
        rounds->cramped_rounds % ROUNDS_PER_RETRY == 0) {
        atomic_store(&rounds->remembered, 0);
    }
}

/* Each slice may start once all that its origins lead to is built. */
static void build_flow(void *context, Team *team) {
    Rounds *rounds = context;
    for (uint32_t task = 0; task < rounds->active.count; task++) {
        const Slice *slice = &rounds->slices.items[rounds->active.items[task]];
        for (uint32_t i = 0; i < slice->origin_count; i++) {
            flow_reach(rounds->search,
                       rounds->product->calls.origins.items[slice->first_origin + i]);
        }
        team_release(team, task + 1);
    }
    flow_end(rounds->search);
}

/* Gives what is left to do beside the sweeps, or NULL. */
static TeamPrepare *renew_flow(Rounds *rounds) {
    bool overlapped = crew_overlaps(rounds->crew, rounds->product->nodes.count);
    if (call_is_frugal(rounds->call)) {
        flow_release(&rounds->flow);
    }
    rounds->search = flow_begin(&rounds->flow, rounds->summaries, FLOW_TO_EXITS, overlapped);
    /* The search has its own copy of the links, so they can make room for the flow. */
    trade_begin_round(&rounds->trade, true);
    if (!overlapped) {
        flow_end(rounds->search);
    }
    return overlapped ? build_flow : NULL;
}

uint64_t round_run_full(Rounds *rounds) {
    round_deal_demands(rounds);
    round_activate_all(rounds);
    round_sort_active(rounds);
    make_room(rounds);
    holders_clear(&rounds->holders);
    rounds->broadcasting = true;
    rounds->broadcast_work = 0;
    atomic_store(&rounds->given_up, false);
    TeamPrepare *prepare = NULL;
    if (rounds->full_rounds++ == 0 && rounds->flow.node_places.count) { /* built by the opening */
        trade_begin_round(&rounds->trade, true);
    } else {
        prepare = renew_flow(rounds);
    }
    if (rounds->out_of_room) {
        system_return_memory();
    }
    return crew_run(rounds->crew, (CrewJob){rounds, rounds->active.count, sweep_task, prepare,
                                            round_collect_report, "solving",
                                            .heavy = flow_size(&rounds->flow) > HEAVY_FLOW});
}
