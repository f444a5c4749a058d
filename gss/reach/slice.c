/* One slice's part in a round. */
#include "gss/reach/slice.h"

void slice_enter(Slice *slice, Call *call) {
    slice->pool.call = slice->memory_pool.call = call;
    slice->report.pool = &slice->pool;
    slice->memory.reached.pool = &slice->memory_pool;
}

void slice_forget(Slice *slice) {
    pool_clear(&slice->memory_pool);
    slice->memory = (SliceMemory){.reached.pool = &slice->memory_pool};
}

/* Takes in the new demands, and seeds the origins that have not started. */
static void begin_round(Slice *slice, Sweep *sweep, const Product *product, const Flow *flow) {
    for (uint32_t i = 0; i < slice->demands.count; i++) {
        callers_add(&slice->pool, &slice->callers, product, slice->demands.items[i],
                    slice->first_origin);
    }
    for (; slice->started < slice->origin_count; slice->started++) {
        uint32_t entry = product->calls.origins.items[slice->first_origin + slice->started];
        sweep_seed(sweep, flow->node_places.items[entry], 1 + slice->started);
    }
    ROUND_RESET(&slice->pool, slice->demands);
    ROUND_RESET(&slice->pool, slice->bridges);
}

void slice_sweep(Slice *slice, Worker *worker, const Product *product, const Flow *flow,
                 bool logged) {
    Sweep *sweep = &worker->sweep;
    slice->started = 0;
    begin_round(slice, sweep, product, flow);
    uint64_t work_before = sweep->work;
    sweep_once(sweep, flow, logged);
    slice->last_work = slice->full_work = sweep->work - work_before;
    blocks_report(&worker->builder, product, &slice->callers, &sweep->scratch, sweep->hits,
                  &slice->report);
}

uint64_t slice_memory_needed(const Worker *worker, const Flow *flow) {
    const Sweep *sweep = &worker->sweep;
    uint64_t sets = MIN((uint64_t)sweep->log.count * 32, flow->place_bound) * sizeof(SetId);
    uint64_t lists = (uint64_t)sweep->log.count + sweep->hits.count + sweep->callers.count;
    return sets + lists * 2 * sizeof(Holding) +
           sweep->scratch.table.stored.count * 2 * sizeof(Bitmap);
}

void slice_remember(Slice *slice, const Worker *worker) {
    const Sweep *sweep = &worker->sweep;
    SliceMemory *memory = &slice->memory;
    memory->reached.table = sets_copy(&slice->memory_pool, &sweep->scratch.table);
    VEC_APPEND(&slice->memory_pool, memory->log, sweep->log.items, sweep->log.count);
    VEC_APPEND(&slice->memory_pool, memory->callers, sweep->callers.items, sweep->callers.count);
}

/* Notes that the exit's callers know of `set`, and gives what they knew before. */
static SetId mark_reported(Slice *slice, uint32_t exit, SetId set) {
    SetId *reported = index_map_at(&slice->memory_pool, &slice->memory.reported, exit);
    SetId old = *reported;
    *reported = set;
    if (old == SET_EMPTY) {
        VEC_PUSH(&slice->memory_pool, slice->memory.exits, exit);
    }
    return old;
}

static void unpack_log(Slice *slice, const Flow *flow) {
    Pool *pool = &slice->memory_pool;
    SliceMemory *memory = &slice->memory;
    index_map_reserve(pool, &memory->reached.sets, flow->places.count, memory->log.count);
    index_map_reserve(pool, &memory->reported, flow->exit_count, 0);
    for (uint32_t i = 0; i < memory->log.count; i++) {
        Holding held = memory->log.items[i];
        *index_map_at(pool, &memory->reached.sets, held.where) = held.set;
        if (flow->places.items[held.where].tag < TAG_CALLER) {
            mark_reported(slice, flow->places.items[held.where].tag, held.set);
        }
    }
    pool_release(pool, memory->log.items);
    memory->log = (HoldingVec){0};
}

/* A new caller of an old origin returns through all that the origin has reached already. */
static void report_to_late_callers(Slice *slice, Worker *worker, const Product *product) {
    Pool *pool = &worker->pool;
    Callers late = {0};
    for (uint32_t i = 0; i < slice->demands.count; i++) {
        Demand demand = slice->demands.items[i];
        if (demand.origin - slice->first_origin < slice->started) {
            callers_add(pool, &late, product, demand, slice->first_origin);
        }
    }
    if (late.sets.count == 0) {
        return;
    }
    HoldingVec *exits = &worker->sweep.hits;
    exits->count = 0;
    for (uint32_t i = 0; i < slice->memory.exits.count; i++) {
        uint32_t exit = slice->memory.exits.items[i];
        VEC_PUSH(pool, *exits, (Holding){exit, index_map_get(&slice->memory.reported, exit)});
    }
    blocks_report(&worker->builder, product, &late, &slice->memory.reached, *exits, &slice->report);
    worker->sweep.work += exits->count;
    callers_release(pool, &late);
}

/* Leaves in `hits` what each exit has gained. An exit's last hit holds its whole set. */
static void keep_gains(Slice *slice, HoldingVec *hits) {
    Reached *reached = &slice->memory.reached;
    uint32_t first_kept = hits->count;
    for (uint32_t i = hits->count; i--;) {
        Holding hit = hits->items[i];
        SetId old = index_map_get(&slice->memory.reported, hit.where);
        if (sets_size(&reached->table, hit.set) > sets_size(&reached->table, old)) {
            mark_reported(slice, hit.where, hit.set);
            const Bitmap *known = sets_bitmap(&reached->table, old);
            hit.set = sets_filter(reached->pool, &reached->table, hit.set, known, true);
            hits->items[--first_kept] = hit;
        }
    }
    hits->count -= first_kept;
    for (uint32_t i = 0; i < hits->count; i++) {
        hits->items[i] = hits->items[first_kept + i];
    }
}

/* New edges may form cycles, or run against the order, so that sets go round many times. An update
 * that takes much longer than the slice's sweep of a sorted flow had better make way for one. */
static uint64_t update_budget(const Slice *slice, const Flow *flow) {
    uint64_t sorted_size = (uint64_t)flow->places.count + flow->sorted_edges;
    return 2 * slice->full_work + sorted_size / 4 +
           (slice->started < slice->origin_count ? flow_size(flow) : 0);
}

bool slice_update(Slice *slice, Worker *worker, const Product *product, const Flow *flow,
                  PairVec bridges) {
    Sweep *sweep = &worker->sweep;
    SliceMemory *memory = &slice->memory;
    memory->reached.table.fixed = worker->crew->fixed_sets;
    unpack_log(slice, flow);
    report_to_late_callers(slice, worker, product);
    for (uint32_t i = 0; i < bridges.count; i++) {
        SetId set = index_map_get(&memory->reached.sets, bridges.items[i].from);
        if (set != SET_EMPTY) {
            sweep_seed(sweep, bridges.items[i].to, set);
        }
    }
    uint64_t budget = update_budget(slice, flow) + sweep->seeds.count;
    begin_round(slice, sweep, product, flow);
    uint64_t work_before = sweep->work;
    if (!sweep_in_place(sweep, flow, &memory->reached, budget)) {
        return false;
    }
    slice->last_work = sweep->work - work_before;
    VEC_APPEND(&slice->memory_pool, memory->callers, sweep->callers.items, sweep->callers.count);
    keep_gains(slice, &sweep->hits);
    blocks_report(&worker->builder, product, &slice->callers, &memory->reached, sweep->hits,
                  &slice->report);
    return true;
}
