/* The sweep, compiled once for each mode and each way of handling bitmaps. */
#include "gss/reach/sweep.h"

#include "core/base/cpu.h"

#if HAVE_AVX2
#include <immintrin.h>
#endif

enum { OLD_HAS_MORE = 1, NEW_HAS_MORE = 2 };

typedef unsigned Compare(const Bitmap *old, const Bitmap *new);
typedef void Unite(Bitmap *into, const Bitmap *left, const Bitmap *right);

static inline unsigned compare_portable(const Bitmap *old, const Bitmap *new) {
    uint64_t only_old = 0;
    uint64_t only_new = 0;
    for (size_t i = 0; i < SLICE_WORDS; i++) {
        only_old |= old->words[i] & ~new->words[i];
        only_new |= new->words[i] & ~old->words[i];
    }
    return (only_old ? OLD_HAS_MORE : 0) | (only_new ? NEW_HAS_MORE : 0);
}

static inline void unite_portable(Bitmap *into, const Bitmap *left, const Bitmap *right) {
    for (size_t i = 0; i < SLICE_WORDS; i++) {
        into->words[i] = left->words[i] | right->words[i];
    }
}

#if HAVE_AVX2
TARGET_AVX2 static inline __m256i load_lane(const Bitmap *bitmap, size_t word) {
    return _mm256_loadu_si256((const __m256i *)(bitmap->words + word));
}

TARGET_AVX2 static inline unsigned compare_avx2(const Bitmap *old, const Bitmap *new) {
    __m256i only_old = _mm256_setzero_si256();
    __m256i only_new = only_old;
#pragma GCC unroll 8
    for (size_t i = 0; i < SLICE_WORDS; i += 4) {
        only_old |= _mm256_andnot_si256(load_lane(new, i), load_lane(old, i));
        only_new |= _mm256_andnot_si256(load_lane(old, i), load_lane(new, i));
    }
    return (_mm256_testz_si256(only_old, only_old) ? 0 : OLD_HAS_MORE) |
           (_mm256_testz_si256(only_new, only_new) ? 0 : NEW_HAS_MORE);
}

TARGET_AVX2 static inline void unite_avx2(Bitmap *into, const Bitmap *left, const Bitmap *right) {
#pragma GCC unroll 8
    for (size_t i = 0; i < SLICE_WORDS; i += 4) {
        _mm256_storeu_si256((__m256i *)(into->words + i), load_lane(left, i) | load_lane(right, i));
    }
}
#endif

/* One sweep's constants. Its functions are inlined, so the compiler knows the first three. */
typedef struct {
    SweepMode mode;
    Compare *compare;
    Unite *unite;
    Sweep *sweep;
    Reached *reached;
    const FlowPlace *places;
    const uint32_t *edges;
    SetId *dense; /* the sets by place, unless the sweep is in place */
    Queue queue;
} Pass;

ALWAYS_INLINE SetId *set_at(Pass pass, uint32_t place) {
    return pass.mode == SWEEP_IN_PLACE
               ? index_map_at(pass.reached->pool, &pass.reached->sets, place)
               : &pass.dense[place];
}

static inline uint32_t take_draft(Sweep *sweep) {
    if (sweep->free_drafts.count) {
        return VEC_POP(sweep->free_drafts);
    }
    VEC_RESERVE(sweep->pool, sweep->drafts, 1);
    return sweep->drafts.count++;
}

ALWAYS_INLINE void add_set(Pass pass, uint32_t place, SetId set, const Bitmap *bitmap) {
    Sweep *sweep = pass.sweep;
    SetId *held = set_at(pass, place);
    SetId old = *held;
    if (old == SET_EMPTY) {
        *held = set;
        queue_add(pass.queue, place);
        if (pass.mode == SWEEP_IN_PLACE && pass.places[place].tag == TAG_CALLER) {
            VEC_PUSH(sweep->pool, sweep->callers, place);
        }
    } else if (old & SET_DRAFT) {
        Bitmap *draft = &sweep->drafts.items[old ^ SET_DRAFT];
        pass.unite(draft, draft, bitmap);
    } else if (old != set) {
        const Bitmap *old_bitmap = sets_bitmap(&pass.reached->table, old);
        unsigned difference = pass.compare(old_bitmap, bitmap);
        if (difference == (NEW_HAS_MORE | OLD_HAS_MORE)) {
            uint32_t draft = take_draft(sweep);
            pass.unite(&sweep->drafts.items[draft], old_bitmap, bitmap);
            *held = SET_DRAFT | draft;
        } else {
            *held = difference == NEW_HAS_MORE ? set : old;
        }
        if (pass.mode == SWEEP_IN_PLACE && (difference & NEW_HAS_MORE)) {
            queue_add(pass.queue, place);
        }
    }
}

ALWAYS_INLINE SetId take_set(Pass pass, uint32_t place) {
    SetId *held = set_at(pass, place);
    SetId set = *held;
    if (set & SET_DRAFT) {
        const Bitmap *draft = &pass.sweep->drafts.items[set ^ SET_DRAFT];
        VEC_PUSH(pass.sweep->pool, pass.sweep->free_drafts, set ^ SET_DRAFT);
        set = sets_add(pass.reached->pool, &pass.reached->table, draft);
    }
    *held = pass.mode == SWEEP_IN_PLACE ? set : SET_EMPTY;
    return set;
}

/* Gives the work done. */
ALWAYS_INLINE uint64_t pass_place(Pass pass, uint32_t place) {
    Sweep *sweep = pass.sweep;
    FlowPlace info = pass.places[place];
    SetId set = take_set(pass, place);
    if (pass.mode == SWEEP_ONCE_LOGGED) {
        VEC_PUSH(sweep->pool, sweep->log, (Holding){place, set});
        if (info.tag == TAG_CALLER) {
            VEC_PUSH(sweep->pool, sweep->callers, place);
        }
    }
    if (info.tag < TAG_CALLER) {
        VEC_PUSH(sweep->pool, sweep->hits, (Holding){info.tag, set});
    }
    const Bitmap *bitmap = sets_bitmap(&pass.reached->table, set);
    for (uint32_t i = 0; i < info.count; i++) {
        add_set(pass, pass.edges[info.first + i], set, bitmap);
    }
    return 1 + (uint64_t)info.count;
}

ALWAYS_INLINE void run_pass(Pass pass, SweepMode mode) {
    Sweep *sweep = pass.sweep;
    uint64_t work = 1 + (uint64_t)sweep->seeds.count;
    pass.mode = mode;
    for (uint32_t i = 0; i < sweep->seeds.count; i++) {
        Holding seed = sweep->seeds.items[i];
        add_set(pass, seed.where, seed.set, sets_bitmap(&pass.reached->table, seed.set));
    }
    sweep->seeds.count = 0;
    uint64_t *waiting = pass.queue.levels[0];
    for (uint32_t word = queue_first_word(pass.queue);
         word != NONE && (mode != SWEEP_IN_PLACE || work <= sweep->budget);
         word = queue_next_word(pass.queue, word)) {
        while (waiting[word]) {
            uint32_t place = word * 64 + highest_bit(waiting[word]);
            bitset_remove(waiting, place);
            work += pass_place(pass, place);
        }
    }
    sweep->work += work;
}

ALWAYS_INLINE void run_with(Sweep *sweep, const Flow *flow, Reached *reached, SweepMode mode,
                            Compare *compare, Unite *unite) {
    Pass pass = {.compare = compare, .unite = unite, .sweep = sweep, .reached = reached};
    pass.places = flow->places.items;
    pass.edges = flow->edges.items;
    pass.dense = reached->sets.slots;
    pass.queue = sweep->queue;
    if (mode == SWEEP_ONCE) {
        run_pass(pass, SWEEP_ONCE);
    } else if (mode == SWEEP_ONCE_LOGGED) {
        run_pass(pass, SWEEP_ONCE_LOGGED);
    } else {
        run_pass(pass, SWEEP_IN_PLACE);
    }
}

#if HAVE_AVX2
TARGET_AVX2 static void run_avx2(Sweep *sweep, const Flow *flow, Reached *reached, SweepMode mode) {
    run_with(sweep, flow, reached, mode, compare_avx2, unite_avx2);
}
#endif

static void run(Sweep *sweep, const Flow *flow, Reached *reached, SweepMode mode) {
    queue_reserve(sweep->pool, &sweep->queue, flow->place_bound);
    sweep->hits.count = sweep->log.count = sweep->callers.count = 0;
#if HAVE_AVX2
    if (sweep->vector) {
        run_avx2(sweep, flow, reached, mode);
        return;
    }
#endif
    run_with(sweep, flow, reached, mode, compare_portable, unite_portable);
}

void sweep_once(Sweep *sweep, const Flow *flow, bool logged) {
    Reached *scratch = &sweep->scratch;
    index_map_reserve(sweep->pool, &scratch->sets, flow->place_bound, NONE);
    sets_clear(&scratch->table);
    run(sweep, flow, scratch, logged ? SWEEP_ONCE_LOGGED : SWEEP_ONCE);
}

bool sweep_in_place(Sweep *sweep, const Flow *flow, Reached *reached, uint64_t budget) {
    sweep->budget = budget;
    index_map_reserve(reached->pool, &reached->sets, flow->place_bound, 0);
    run(sweep, flow, reached, SWEEP_IN_PLACE);
    sweep->drafts.count = sweep->free_drafts.count = 0;
    return !queue_drain(sweep->queue);
}
