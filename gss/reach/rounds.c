/* Decides which kind of round comes next. Full rounds suit large changes, and undo the disorder of
 * updates; updates let a derivation millions deep cost no more than its size. */
#include "gss/reach/rounds.h"

#include <string.h>

#include "core/base/statistic.h"
#include "core/base/system.h"
#include "gss/reach/round.h"
#include "gss/reach/share.h"

/* A change is large if it adds one part in so many. */
#define LARGE_FLOW_GAIN 2
/* Updates may do this many times the work of a full round before one is due. */
#define UPDATES_PER_FULL_ROUND 3
/* Building a place or an edge takes about as long as sweeping so many. */
#define BUILD_COST 4
/* Without room for updates, a very deep derivation would take a full round for each level. */
#define MAX_CRAMPED_ROUNDS 300

static void free_slices(void *context) {
    Rounds *rounds = context;
    for (uint32_t i = 0; i < rounds->slices.count; i++) {
        Slice *slice = &rounds->slices.items[i];
        slice_enter(slice, rounds->call);
        pool_clear(&slice->pool);
        pool_clear(&slice->memory_pool);
    }
}

/* Explores what is new, and sums the tally over the ranks. */
static void settle(Rounds *rounds) {
    const Flow *flow = &rounds->flow;
    uint64_t own[TALLY_COUNT];
    memcpy(own, rounds->tally, sizeof own);
    do {
        trade_explore(&rounds->trade);
        uint32_t links = MAX(rounds->summaries->links.count, flow->link_count) - flow->link_count;
        own[TALLY_GROWTH] =
            (uint64_t)rounds->product->nodes.count - flow->node_places.count + links;
        own[TALLY_FLOW_SIZE] = flow_size(flow);
        own[TALLY_ORIGINS] = rounds->product->calls.origins.count;
    } while (trade_settle(&rounds->trade, own, rounds->tally, TALLY_COUNT));
}

static bool full_round_is_due(Rounds *rounds, bool full, const uint64_t *tally) {
    if (full) {
        rounds->full_work = tally[TALLY_WORK] + BUILD_COST * tally[TALLY_FLOW_SIZE];
        rounds->update_work = 0;
    } else {
        rounds->update_work += tally[TALLY_WORK];
    }
    return tally[TALLY_OUT_OF_ROOM] || tally[TALLY_GIVEN_UP] ||
           tally[TALLY_GROWTH] > tally[TALLY_FLOW_SIZE] / LARGE_FLOW_GAIN ||
           rounds->update_work > UPDATES_PER_FULL_ROUND * rounds->full_work;
}

/* Out of room, the next round is a full one, which needs nothing of this one but its reports. */
static void check_room(Rounds *rounds, bool full) {
    int64_t kept =
        full ? atomic_load(&rounds->remembered) : rounds->call->bytes - rounds->bytes_at_full_round;
    rounds->out_of_room = kept > rounds->room;
    bool large = full || rounds->tally[TALLY_WORK] > flow_size(&rounds->flow);
    if (rounds->out_of_room || (large && call_is_frugal(rounds->call))) {
        crew_rest(rounds->crew, rounds->call);
    }
    if (rounds->out_of_room) {
        flow_release(&rounds->flow);
        system_return_memory();
    }
}

static void run_rounds(Rounds *rounds) {
    for (bool full = true, was_full = false;;) {
        uint64_t *tally = memset(rounds->tally, 0, sizeof rounds->tally);
        tally[TALLY_WORK] = full ? round_run_full(rounds) : round_run_update(rounds, was_full);
        check_room(rounds, full);
        tally[TALLY_OUT_OF_ROOM] = rounds->out_of_room;
        tally[TALLY_GIVEN_UP] = atomic_load(&rounds->given_up);
        round_end(rounds);
        settle(rounds);
        uint64_t gain = tally[TALLY_RETURNS] - (full ? rounds->returns : 0);
        rounds->returns += gain;
        if (gain == 0 && !tally[TALLY_GIVEN_UP]) {
            return;
        }
        rounds->cramped_rounds += tally[TALLY_OUT_OF_ROOM] > 0;
        if (rounds->cramped_rounds > MAX_CRAMPED_ROUNDS) {
            call_fail(rounds->call, THICKET_LIMIT,
                      "derivations are over %d levels deep, and too little memory is left to keep "
                      "the sets from one level to the next; raise it with --max-memory",
                      MAX_CRAMPED_ROUNDS);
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
    trade_init(&rounds.trade, call, summaries);
    settle(&rounds);
    if (share_ranks(call) > 1) {
        product_sort_origins(rounds.product);
    }
    if (rounds.tally[TALLY_ORIGINS]) {
        run_rounds(&rounds);
    }
    trade_release(&rounds.trade);
    call_undefer(call);
    free_slices(&rounds);
    pool_clear(rounds.pool);
    statistic_count(call->options, "called origins", rounds.tally[TALLY_ORIGINS]);
    statistic_count(call->options, "full rounds", rounds.full_rounds);
    statistic_count(call->options, "update rounds", rounds.updates);
    statistic_count(call->options, "call-return pairs", rounds.returns);
    statistic_count(call->options, "summary edges", summaries->links.count);
}
