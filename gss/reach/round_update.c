/* An update extends the flow, and the slices that it concerns carry on only what is new. */
#include "gss/reach/round.h"
#include "gss/reach/share.h"

/* Looking at a bridge is cheaper than sweeping an edge, and waking a slice is dearer. */
#define PROBES_PER_WORK 4
#define WAKING_COST 200
/* From so many looks at a bridge on, a round is sure to be worth threads. */
#define HEAVY_PROBES 1000

static void update_task(void *context, Worker *worker, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = round_enter_slice(rounds, worker, task);
    const PairVec *bridges = rounds->broadcasting ? &rounds->bridges : &slice->bridges;
    if (!atomic_load(&rounds->given_up) &&
        !slice_update(slice, worker, rounds->product, &rounds->flow, *bridges)) {
        atomic_store(&rounds->given_up, true);
    }
}

static void note_holders(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->just_run.count; i++) {
        uint32_t slice = rounds->just_run.items[i];
        IndexVec *callers = &rounds->slices.items[slice].memory.callers;
        for (uint32_t j = 0; j < callers->count; j++) {
            holders_add(rounds->pool, &rounds->holders, callers->items[j], slice);
        }
        callers->count = 0;
    }
}

/* At first every slice looks at every bridge, which threads can do together. Once that has cost as
 * much as a full round, each bridge goes only to the slices that it concerns. */
static void deal_bridges(Rounds *rounds) {
    rounds->broadcast_work +=
        ((uint64_t)rounds->bridges.count + WAKING_COST) * rounds->slices.count;
    rounds->broadcasting &=
        rounds->broadcast_work <= PROBES_PER_WORK * rounds->full_work / share_ranks(rounds->call);
    if (rounds->broadcasting) {
        round_activate_all(rounds);
        return;
    }
    note_holders(rounds);
    for (uint32_t i = 0; i < rounds->bridges.count; i++) {
        Pair bridge = rounds->bridges.items[i];
        for (const Holder *holder = holders_first(&rounds->holders, bridge.from); holder;
             holder = holders_next(&rounds->holders, holder)) {
            Slice *slice = round_activate(rounds, holder->slice);
            VEC_PUSH(&slice->pool, slice->bridges, bridge);
        }
    }
}

static const uint32_t *list_homes(Rounds *rounds) {
    rounds->homes.count = 0;
    for (uint32_t i = 0; i < rounds->active.count; i++) {
        VEC_PUSH(rounds->pool, rounds->homes, rounds->slices.items[rounds->active.items[i]].home);
    }
    return rounds->homes.items;
}

uint64_t round_run_update(Rounds *rounds, bool after_full_round) {
    round_deal_demands(rounds);
    flow_extend(&rounds->flow, rounds->summaries, after_full_round, rounds->pool, &rounds->bridges);
    deal_bridges(rounds);
    rounds->updates++;
    uint64_t lookers = rounds->broadcasting ? rounds->active.count : 1;
    bool heavy = rounds->bridges.count * lookers > HEAVY_PROBES;
    if (heavy) {
        round_sort_active(rounds);
    }
    trade_begin_round(&rounds->trade, false);
    return crew_run(rounds->crew,
                    (CrewJob){rounds, rounds->active.count, update_task, NULL, round_collect_report,
                              "solving", heavy, heavy ? list_homes(rounds) : NULL});
}
