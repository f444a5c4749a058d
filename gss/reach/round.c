/* Chooses the slices of a round, and takes their reports. */
#include "gss/reach/round.h"

#include <stdlib.h>

Slice *round_activate(Rounds *rounds, uint32_t number) {
    Slice *slice = &rounds->slices.items[number];
    if (!slice->active) {
        slice->active = true;
        slice_enter(slice, rounds->call);
        VEC_PUSH(rounds->pool, rounds->active, number);
    }
    return slice;
}

void round_activate_all(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->slices.count; i++) {
        round_activate(rounds, i);
    }
}

void round_deal_demands(Rounds *rounds) {
    Product *product = rounds->product;
    uint32_t width = rounds->crew->slice_width;
    for (uint32_t i = 0; i < product->calls.demands.count; i++) {
        Demand demand = product->calls.demands.items[i];
        uint32_t number = demand.origin / width;
        while (rounds->slices.count <= number) {
            VEC_PUSH(rounds->pool, rounds->slices,
                     (Slice){.first_origin = rounds->slices.count * width});
        }
        Slice *slice = round_activate(rounds, number);
        slice->origin_count = MAX(slice->origin_count, demand.origin % width + 1);
        VEC_PUSH(&slice->pool, slice->demands, demand);
    }
    ROUND_RESET(product->tables, product->calls.demands);
}

static int compare_work(const void *a, const void *b, void *context) {
    const Slice *slices = context;
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    if (slices[left].last_work != slices[right].last_work) {
        return slices[left].last_work > slices[right].last_work ? -1 : 1;
    }
    return (left > right) - (left < right);
}

void round_sort_active(Rounds *rounds) {
    if (rounds->active.count > 1) {
        qsort_r(rounds->active.items, rounds->active.count, sizeof(uint32_t), compare_work,
                rounds->slices.items);
    }
}

Slice *round_enter_slice(Rounds *rounds, const Worker *worker, uint32_t task) {
    Slice *slice = &rounds->slices.items[rounds->active.items[task]];
    slice_enter(slice, worker->pool.call);
    slice->home = worker->member;
    return slice;
}

void round_collect_report(void *context, uint32_t task) {
    Rounds *rounds = context;
    Slice *slice = &rounds->slices.items[rounds->active.items[task]];
    IndexVec *words = &slice->report.words;
    trade_add(&rounds->trade, words->items, words->count);
    product_explore_edges(rounds->product); /* while other threads still have slices to sweep */
    rounds->tally[TALLY_RETURNS] += slice->report.returns;
    slice->report.returns = 0;
    slice_enter(slice, rounds->call);
    ROUND_RESET(&slice->pool, *words);
    slice->active = false;
}

void round_end(Rounds *rounds) {
    ROUND_RESET(rounds->pool, rounds->bridges);
    trade_end_round(&rounds->trade);
    IndexVec spare = rounds->just_run;
    rounds->just_run = rounds->active;
    rounds->active = spare;
    rounds->active.count = 0;
}
