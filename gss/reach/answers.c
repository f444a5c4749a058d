/* Counts the pairs, or turns each slice's sets by target into rows by source. */
#include "gss/reach/answers.h"

#include <stdatomic.h>
#include <string.h>

/* Rows are laid out so many pairs at a time, unless one alone is longer. */
#define CELLS_AT_A_TIME 262144
/* A batch of slices grows until its answers take about this many bytes for each thread. */
#define BATCH_BYTES ((size_t)1 << 20)
#define MAX_BATCH 1024
#define RADIX_BITS 11

static uint32_t slice_count(const Answers *answers) {
    uint32_t width = answers->crew->slice_width;
    return (uint32_t)(((uint64_t)answers->starts.count + width - 1) / width);
}

static uint32_t slice_length(const Answers *answers, uint32_t slice) {
    uint32_t width = answers->crew->slice_width;
    return MIN(width, answers->starts.count - slice * width);
}

/* The making of the answers' flow. Until it is whole, a count can sweep the first draft. */
typedef struct {
    Answers *answers;
    Flow draft;
    FlowSearch *search;
    uint32_t *starts; /* in the draft */
    atomic_bool whole;
    atomic_uint_fast64_t pairs;
} Preparation;

static void begin_preparation(Preparation *preparation, bool overlapped) {
    Answers *answers = preparation->answers;
    Pool *pool = preparation->draft.pool = pool_new(answers->pool->call);
    preparation->starts = POOL_ARRAY(pool, uint32_t, answers->starts.count);
    preparation->search =
        flow_begin(&preparation->draft, answers->summaries, FLOW_TO_TARGETS, overlapped);
}

/* Drops the sources that reach nothing. Only a full slice is released early, as the length of the
 * last is not known until the end. */
static void prepare(void *context, Team *team) {
    Preparation *preparation = context;
    Answers *answers = preparation->answers;
    uint32_t width = answers->crew->slice_width;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < answers->starts.count; i++) {
        uint32_t place = flow_reach(preparation->search, answers->starts.items[i]);
        if (place != NONE) {
            answers->sources.items[kept] = answers->sources.items[i];
            answers->starts.items[kept] = preparation->starts[kept] = place;
            if (++kept % width == 0 && team) {
                team_release(team, kept / width);
            }
        }
    }
    flow_end(preparation->search);
    answers->starts.count = answers->sources.count = kept;
    answers->targets_of =
        flow_share_sets(&preparation->draft, &answers->flow, answers->starts.items, kept);
    answers->prepared = true;
    atomic_store(&preparation->whole, true);
}

static void prepare_alone(Answers *answers) {
    if (!answers->prepared) {
        Preparation preparation = {.answers = answers};
        begin_preparation(&preparation, false);
        prepare(&preparation, NULL);
        pool_clear(preparation.draft.pool);
    }
}

static void sweep_from(Sweep *sweep, const Flow *flow, const uint32_t *starts, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        sweep_seed(sweep, starts[i], 1 + i);
    }
    sweep_once(sweep, flow, false);
}

static void sweep_sources(const Answers *answers, Sweep *sweep, uint32_t slice) {
    sweep_from(sweep, &answers->flow, answers->starts.items + slice * answers->crew->slice_width,
               slice_length(answers, slice));
}

static void count_task(void *context, Worker *worker, uint32_t slice) {
    Preparation *preparation = context;
    const Answers *answers = preparation->answers;
    Sweep *sweep = &worker->sweep;
    uint32_t width = answers->crew->slice_width;
    bool whole = atomic_load(&preparation->whole);
    if (whole && slice >= slice_count(answers)) {
        return;
    }
    if (whole) {
        sweep_sources(answers, sweep, slice);
    } else {
        sweep_from(sweep, &preparation->draft, preparation->starts + slice * width, width);
    }
    uint64_t pairs = 0;
    for (uint32_t i = 0; i < sweep->hits.count; i++) {
        Holding hit = sweep->hits.items[i];
        uint64_t targets =
            whole ? answers->targets_of.first[hit.where + 1] - answers->targets_of.first[hit.where]
                  : 1;
        pairs += sets_size(&sweep->scratch.table, hit.set) * targets;
    }
    atomic_fetch_add(&preparation->pairs, pairs);
}

uint64_t answers_count(Answers *answers) {
    bool overlapped = !answers->prepared && slice_count(answers) > 1 &&
                      crew_overlaps(answers->crew, answers->summaries->product->nodes.count);
    Preparation preparation = {.answers = answers, .whole = !overlapped};
    if (overlapped) {
        begin_preparation(&preparation, true);
    } else {
        prepare_alone(answers);
    }
    crew_run(answers->crew, (CrewJob){&preparation, slice_count(answers), count_task,
                                      overlapped ? prepare : NULL, .phase = "counting"});
    if (overlapped) {
        pool_clear(preparation.draft.pool);
    }
    return atomic_load(&preparation.pairs);
}

/* A radix sort by target, from `items` into `sorted`; it spoils `items`. */
static void sort_targets(Holding *items, uint32_t count, Holding *sorted) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits |= items[i].where;
    }
    Holding *from = items;
    Holding *to = sorted;
    for (uint32_t shift = 0; shift < 32 && bits >> shift; shift += RADIX_BITS) {
        uint32_t next[(1 << RADIX_BITS) + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            next[(from[i].where >> shift) % (1 << RADIX_BITS) + 1]++;
        }
        for (uint32_t digit = 0; digit < 1 << RADIX_BITS; digit++) {
            next[digit + 1] += next[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            to[next[(from[i].where >> shift) % (1 << RADIX_BITS)]++] = from[i];
        }
        Holding *spare = from;
        from = to;
        to = spare;
    }
    if (from != sorted && count) {
        memcpy(sorted, from, count * sizeof *sorted);
    }
}

static uint32_t *measure_rows(Pool *pool, const SetTable *table, HoldingVec targets) {
    uint32_t *lengths = POOL_ARRAY(pool, uint32_t, SLICE_ORIGINS);
    uint32_t *uses = POOL_ARRAY(pool, uint32_t, FIRST_STORED_SET + table->stored.count);
    for (uint32_t i = 0; i < targets.count; i++) {
        uses[targets.items[i].set]++;
    }
    for (SetId set = 0; set < FIRST_STORED_SET + table->stored.count; set++) {
        if (uses[set]) {
            BITSET_EACH (source, sets_bitmap(table, set)->words, SLICE_WORDS) {
                lengths[source] += uses[set];
            }
        }
    }
    pool_release(pool, uses);
    return lengths;
}

static void list_task(void *context, Worker *worker, uint32_t task) {
    Answers *answers = context;
    SliceAnswer *answer = &answers->batch.items[task];
    Sweep *sweep = &worker->sweep;
    answer->pool.call = worker->pool.call;
    sweep_sources(answers, sweep, answer->slice);
    HoldingVec *unsorted = &sweep->log;
    for (uint32_t i = 0; i < sweep->hits.count; i++) {
        RELATION_EACH (target, answers->targets_of, sweep->hits.items[i].where) {
            VEC_PUSH(sweep->pool, *unsorted, (Holding){*target, sweep->hits.items[i].set});
        }
    }
    VEC_RESERVE(&answer->pool, answer->targets, unsorted->count);
    answer->targets.count = unsorted->count;
    sort_targets(unsorted->items, unsorted->count, answer->targets.items);
    answer->table = sets_copy(&answer->pool, &sweep->scratch.table);
    answer->row_lengths = measure_rows(&answer->pool, &answer->table, answer->targets);
}

/* Gives the bytes that it freed. */
static size_t clear_batch(Answers *answers, Call *call) {
    size_t bytes = 0;
    for (uint32_t i = 0; i < answers->batch.count; i++) {
        Pool *pool = &answers->batch.items[i].pool;
        bytes += pool->bytes;
        pool->call = call;
        pool_clear(pool);
    }
    answers->batch.count = answers->batch_done = 0;
    return bytes;
}

void answers_release(Answers *answers) {
    clear_batch(answers, NULL);
}

/* The first batch is one slice, so that the first row comes soon. */
static bool fill_batch(Answers *answers) {
    Call *call = answers->pool->call;
    uint32_t threads = MIN(crew_threads(answers->crew), MAX_BATCH);
    size_t wanted = answers->batch.count;
    bool small = clear_batch(answers, call) < BATCH_BYTES * threads;
    wanted = wanted == 0 ? 1 : MIN(MAX(small ? wanted * 2 : wanted / 2, threads), MAX_BATCH);
    prepare_alone(answers);
    call_progress(call, "listing", answers->next_slice, slice_count(answers));
    for (; answers->next_slice < slice_count(answers) && answers->batch.count < wanted;
         answers->next_slice++) {
        VEC_PUSH(answers->pool, answers->batch, (SliceAnswer){.slice = answers->next_slice});
    }
    crew_run(answers->crew, (CrewJob){answers, answers->batch.count, list_task, .heavy = !small});
    return answers->batch.count > 0;
}

/* Lays out the next rows, all from one word of the sets. */
static void lay_out_rows(Answers *answers, const SliceAnswer *answer) {
    uint32_t next_cell[64];
    uint32_t word = answers->next_row / 64;
    uint32_t end = MIN(word * 64 + 64, slice_length(answers, answer->slice));
    uint64_t rows = 0;
    size_t cells = 0;
    for (uint32_t row = answers->next_row; row < end && cells < CELLS_AT_A_TIME; row++) {
        rows |= (uint64_t)1 << row % 64;
        next_cell[row % 64] = (uint32_t)cells;
        cells += answer->row_lengths[row];
        answers->end_row = row + 1;
    }
    VEC_RESERVE(answers->pool, answers->cells, cells);
    answers->next_cell = 0;
    for (uint32_t i = 0; i < answer->targets.count && cells; i++) {
        Holding target = answer->targets.items[i];
        uint64_t sources = sets_bitmap(&answer->table, target.set)->words[word] & rows;
        for (; sources; sources &= sources - 1) {
            answers->cells.items[next_cell[__builtin_ctzll(sources)]++] = target.where;
        }
    }
}

bool answers_next(Answers *answers, ReachRow *row) {
    if (answers->batch_done == answers->batch.count && !fill_batch(answers)) {
        return false;
    }
    const SliceAnswer *answer = &answers->batch.items[answers->batch_done];
    if (answers->next_row == answers->end_row) {
        lay_out_rows(answers, answer);
    }
    row->vertex =
        answers->sources.items[answer->slice * answers->crew->slice_width + answers->next_row];
    row->others = answers->cells.items + answers->next_cell;
    row->count = answer->row_lengths[answers->next_row];
    answers->next_cell += row->count;
    if (++answers->next_row == slice_length(answers, answer->slice)) {
        answers->next_row = answers->end_row = 0;
        answers->batch_done++;
    }
    return true;
}
