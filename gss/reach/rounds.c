/* A full round builds the flow anew and sweeps every slice once; an update extends the flow and
 * carries only what is new. Full rounds suit large changes, and undo the disorder of updates;
 * updates let a derivation millions deep cost no more than its size. */
#include "gss/reach/rounds.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/statistic.h"
#include "core/base/system.h"
#include "gss/reach/holders.h"
#include "gss/reach/share.h"
#include "gss/reach/slice.h"

/* A change is large if it adds one part in so many. */
#define LARGE_FLOW_GAIN 2
/* Updates may do this many times the work of a full round before one is due. */
#define UPDATES_PER_FULL_ROUND 3
/* Building a place or an edge takes about as long as sweeping so many. */
#define BUILD_COST 4
/* Looking at a bridge is cheaper than sweeping an edge, and waking a slice is dearer. */
#define PROBES_PER_WORK 4
#define WAKING_COST 200
/* Without room for updates, a very deep derivation would take a full round for each level. */
#define MAX_CRAMPED_ROUNDS 300
#define ROUNDS_PER_RETRY 50
/* From these sizes on, a round is sure to be worth threads. */
#define HEAVY_FLOW 100000
#define HEAVY_BRIDGES 2000

/* Summed over slices and ranks, so that all ranks choose alike. */
enum { TALLY_RETURNS, TALLY_WORK, TALLY_OUT_OF_ROOM, TALLY_GIVEN_UP, TALLY_COUNT };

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
    PairVec bridges;
    IndexVec outgoing;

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

static void free_slices(void *context) {
    Rounds *rounds = context;
    for (uint32_t i = 0; i < rounds->slices.count; i++) {
        Slice *slice = &rounds->slices.items[i];
        slice_enter(slice, rounds->call);
        pool_clear(&slice->pool);
        pool_clear(&slice->memory_pool);
    }
}

static Slice *activate(Rounds *rounds, uint32_t number) {
    Slice *slice = &rounds->slices.items[number];
    if (!slice->active) {
        slice->active = true;
        slice_enter(slice, rounds->call);
        VEC_PUSH(rounds->pool, rounds->active, number);
    }
    return slice;
}

static void activate_all(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->slices.count; i++) {
        if (share_owns(rounds->call, i)) {
            activate(rounds, i);
        }
    }
}

static void deal_demands(Rounds *rounds) {
    Product *product = rounds->product;
    uint32_t width = rounds->crew->slice_width;
    for (uint32_t i = 0; i < product->demands.count; i++) {
        Demand demand = product->demands.items[i];
        uint32_t number = demand.origin / width;
        while (rounds->slices.count <= number) {
            VEC_PUSH(rounds->pool, rounds->slices,
                     (Slice){.first_origin = rounds->slices.count * width});
        }
        if (share_owns(rounds->call, number)) {
            Slice *slice = activate(rounds, number);
            slice->origin_count = MAX(slice->origin_count, demand.origin % width + 1);
            VEC_PUSH(&slice->pool, slice->demands, demand);
        }
    }
    ROUND_RESET(product->tables, product->demands);
}

static void sweep_task(void *context, Worker *worker, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = &rounds->slices.items[rounds->active.items[task]];
    bool logged = atomic_load(&rounds->remembered) <= rounds->room;
    slice_enter(slice, worker->pool.call);
    slice_forget(slice);
    slice_sweep(slice, worker, rounds->product, &rounds->flow, logged);
    int64_t needed = (int64_t)slice_memory_needed(worker, &rounds->flow);
    if (logged && atomic_fetch_add(&rounds->remembered, needed) + needed <= rounds->room) {
        slice_remember(slice, worker);
    }
}

static void update_task(void *context, Worker *worker, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = &rounds->slices.items[rounds->active.items[task]];
    const PairVec *bridges = rounds->broadcasting ? &rounds->bridges : &slice->bridges;
    slice_enter(slice, worker->pool.call);
    if (!atomic_load(&rounds->given_up) &&
        !slice_update(slice, worker, rounds->product, &rounds->flow, *bridges)) {
        atomic_store(&rounds->given_up, true);
    }
}

static int compare_work(const void *a, const void *b, void *context) {
    const Slice *slices = context;
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    if (slices[left].full_work != slices[right].full_work) {
        return slices[left].full_work > slices[right].full_work ? -1 : 1;
    }
    return (left > right) - (left < right);
}

/* The longest go first, so that the threads finish together. */
static void sort_active(Rounds *rounds) {
    if (rounds->active.count > 1) {
        qsort_r(rounds->active.items, rounds->active.count, sizeof(uint32_t), compare_work,
                rounds->slices.items);
    }
}

/* Hands a slice's blocks to the summaries, or keeps them for the exchange. */
static void collect_report(void *context, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = &rounds->slices.items[rounds->active.items[task]];
    IndexVec *words = &slice->report.words;
    if (share_ranks(rounds->call) == 1) {
        summaries_add(rounds->summaries, words->items, words->count);
    } else {
        VEC_APPEND(rounds->pool, rounds->outgoing, words->items, words->count);
    }
    rounds->tally[TALLY_RETURNS] += slice->report.returns;
    slice->report.returns = 0;
    slice_enter(slice, rounds->call);
    ROUND_RESET(&slice->pool, *words);
    slice->active = false;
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

/* With a team, each slice may start once all that its origins lead to is built. */
static void build_flow(void *context, Team *team) {
    Rounds *rounds = context;
    for (uint32_t task = 0; task < rounds->active.count && team; task++) {
        const Slice *slice = &rounds->slices.items[rounds->active.items[task]];
        for (uint32_t i = 0; i < slice->origin_count; i++) {
            flow_reach(rounds->search, rounds->product->origins.items[slice->first_origin + i]);
        }
        team_release(team, task + 1);
    }
    flow_end(rounds->search);
}

static uint64_t run_full_round(Rounds *rounds) {
    deal_demands(rounds);
    activate_all(rounds);
    sort_active(rounds);
    make_room(rounds);
    holders_clear(&rounds->holders);
    rounds->broadcasting = true;
    rounds->broadcast_work = 0;
    atomic_store(&rounds->given_up, false);
    bool built = rounds->full_rounds++ == 0 && rounds->flow.node_places.count;
    bool overlapped = !built && crew_overlaps(rounds->crew, rounds->product->nodes.count);
    if (!built) {
        if (call_is_frugal(rounds->call)) {
            flow_release(&rounds->flow);
        }
        rounds->search = flow_begin(&rounds->flow, rounds->summaries, FLOW_TO_EXITS, overlapped);
    }
    summaries_begin(rounds->summaries, true);
    if (!built && !overlapped) {
        build_flow(rounds, NULL);
    }
    if (rounds->out_of_room) {
        system_return_memory();
    }
    return crew_run(rounds->crew, (CrewJob){rounds, rounds->active.count, sweep_task,
                                            overlapped ? build_flow : NULL, collect_report,
                                            "solving", flow_size(&rounds->flow) > HEAVY_FLOW});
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
    rounds->broadcasting &= rounds->broadcast_work <= PROBES_PER_WORK * rounds->full_work;
    if (rounds->broadcasting) {
        activate_all(rounds);
        return;
    }
    note_holders(rounds);
    for (uint32_t i = 0; i < rounds->bridges.count; i++) {
        Pair bridge = rounds->bridges.items[i];
        for (const Holder *holder = holders_first(&rounds->holders, bridge.from); holder;
             holder = holders_next(&rounds->holders, holder)) {
            Slice *slice = activate(rounds, holder->slice);
            VEC_PUSH(&slice->pool, slice->bridges, bridge);
        }
    }
}

static uint64_t run_update(Rounds *rounds, bool after_full_round) {
    deal_demands(rounds);
    ROUND_RESET(rounds->pool, rounds->bridges);
    flow_extend(&rounds->flow, rounds->summaries, after_full_round, rounds->pool, &rounds->bridges);
    deal_bridges(rounds);
    rounds->updates++;
    bool heavy = rounds->bridges.count > HEAVY_BRIDGES;
    if (heavy) {
        sort_active(rounds);
    }
    summaries_begin(rounds->summaries, false);
    return crew_run(rounds->crew, (CrewJob){rounds, rounds->active.count, update_task, NULL,
                                            collect_report, "solving", heavy});
}

/* Completes the summaries and the tally with those of the other ranks. */
static void end_round(Rounds *rounds) {
    if (share_ranks(rounds->call) > 1) {
        size_t count;
        const uint32_t *all =
            share_gather(rounds->call, rounds->outgoing.items, rounds->outgoing.count, &count);
        ROUND_RESET(rounds->pool, rounds->outgoing);
        summaries_add(rounds->summaries, all, count);
    }
    summaries_end(rounds->summaries);
    IndexVec spare = rounds->just_run;
    rounds->just_run = rounds->active;
    rounds->active = spare;
    rounds->active.count = 0;
    share_sum(rounds->call, rounds->tally, TALLY_COUNT);
}

static bool full_round_is_due(Rounds *rounds, bool full, const uint64_t *tally) {
    const Flow *flow = &rounds->flow;
    uint64_t growth = rounds->product->nodes.count - flow->node_places.count;
    if (rounds->summaries->links.count > flow->link_count) {
        growth += rounds->summaries->links.count - flow->link_count;
    }
    if (full) {
        rounds->full_work = tally[TALLY_WORK] + BUILD_COST * flow_size(flow);
        rounds->update_work = 0;
    } else {
        rounds->update_work += tally[TALLY_WORK];
    }
    return tally[TALLY_OUT_OF_ROOM] || tally[TALLY_GIVEN_UP] ||
           growth > flow_size(flow) / LARGE_FLOW_GAIN ||
           rounds->update_work > UPDATES_PER_FULL_ROUND * rounds->full_work;
}

/* Out of room, the next round is a full one, which needs nothing of this one but its reports. */
static void check_room(Rounds *rounds, bool full) {
    int64_t kept =
        full ? atomic_load(&rounds->remembered) : rounds->call->bytes - rounds->bytes_at_full_round;
    rounds->out_of_room = kept > rounds->room;
    if (rounds->out_of_room) {
        flow_release(&rounds->flow);
        crew_rest(rounds->crew, rounds->call);
        system_return_memory();
    }
}

static void run_rounds(Rounds *rounds) {
    for (bool full = true, was_full = false;;) {
        uint64_t *tally = memset(rounds->tally, 0, sizeof rounds->tally);
        tally[TALLY_WORK] = full ? run_full_round(rounds) : run_update(rounds, was_full);
        check_room(rounds, full);
        tally[TALLY_OUT_OF_ROOM] = rounds->out_of_room;
        tally[TALLY_GIVEN_UP] = atomic_load(&rounds->given_up);
        end_round(rounds);
        uint64_t gain = tally[TALLY_RETURNS] - (full ? rounds->returns : 0);
        rounds->returns += gain;
        product_explore(rounds->product);
        if (gain == 0 && !tally[TALLY_GIVEN_UP]) {
            return;
        }
        rounds->cramped_rounds += tally[TALLY_OUT_OF_ROOM] > 0;
        if (rounds->cramped_rounds > MAX_CRAMPED_ROUNDS) {
            call_fail_limit(rounds->call, NULL,
                            "the memory that derivations this deep need, in bytes,",
                            rounds->call->options->max_memory, "max-memory");
        }
        if (full && (rounds->full_rounds > 1 || rounds->out_of_room)) {
            product_drop_indexes(rounds->product);
        }
        was_full = full;
        full = full_round_is_due(rounds, full, tally);
    }
}

void rounds_run(Summaries *summaries, Crew *crew, Flow flow) {
    Call *call = crew->pool->call;
    Rounds rounds = {.call = call, .pool = flow.pool, .summaries = summaries, .crew = crew};
    rounds.product = summaries->product;
    rounds.flow = flow;
    Cleanup cleanup;
    call_defer(call, &cleanup, free_slices, &rounds);
    if (rounds.product->demands.count) {
        run_rounds(&rounds);
    }
    call_undefer(call);
    free_slices(&rounds);
    pool_clear(rounds.pool);
    statistic_count(call->options, "called origins", rounds.product->origins.count);
    statistic_count(call->options, "full rounds", rounds.full_rounds);
    statistic_count(call->options, "update rounds", rounds.updates);
    statistic_count(call->options, "call-return pairs", rounds.returns);
    statistic_count(call->options, "summary edges", summaries->links.count);
}
