/* The subset construction over items. A state's key is its kernel, and for LR(1) the numbers of
 * the kernel's look-ahead sets after that. */
#include "tables/item_sets.h"

#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/first_follow.h"
#include "tables/closure.h"

/* Work is counted in items closed. A programming language needs some tens of thousands. */
#define WORK_BEFORE_DOUBT 100000
#define WORK_BEFORE_GIVING_UP 50000000

typedef struct {
    Pool *pool;    /* for the result */
    Pool *scratch; /* for the item sets */
    const Grammar *grammar;
    const ItemInfo *info;
    bool canonical;
    Closure closure;

    Interner keys;
    State *state_of_item; /* spares hashing for the many kernels of one item */
    Interner sets;        /* look-aheads */
    IndexVec set_of;      /* for each closed item */
    uint32_t *set_of_head;
    uint64_t *set;

    uint32_t *bucket_end; /* for each symbol */
    IndexVec symbols, buckets, key;

    VEC(StateInfo) states;
    IndexVec kernels, kernel_sets;
    VEC(Transition) transitions;
    VEC(Reduction) reductions;
} Builder;

static size_t set_bytes(const Builder *builder) {
    return bitset_words(builder->grammar->terminal_count) * sizeof(uint64_t);
}

static uint32_t add_key(Builder *builder) {
    return interner_add(builder->scratch, &builder->keys, builder->key.items,
                        builder->key.count * sizeof(uint32_t));
}

/* The state whose kernel is some of the closed items, each moved past its next symbol. */
static State find_state(Builder *builder, const uint32_t *positions, uint32_t count) {
    const Item *closed = builder->closure.closed.items;
    State *known =
        count == 1 && !builder->canonical ? &builder->state_of_item[closed[positions[0]]] : NULL;
    if (known && *known != NONE) {
        return *known;
    }
    builder->key.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        VEC_PUSH(builder->scratch, builder->key, closed[positions[i]] + 1);
    }
    for (uint32_t i = 0; builder->canonical && i < count; i++) {
        VEC_PUSH(builder->scratch, builder->key, builder->set_of.items[positions[i]]);
    }
    State state = add_key(builder);
    if (known) {
        *known = state;
    }
    return state;
}

static void close_lookaheads(Builder *builder, const Item *kernel, const uint32_t *sets,
                             uint32_t count) {
    Closure *closure = &builder->closure;
    for (uint32_t i = 0; i < count; i++) {
        memcpy(builder->set, interner_key(&builder->sets, sets[i]), set_bytes(builder));
        closure_seed(closure, kernel[i], builder->set);
    }
    closure_spread(closure);
    for (uint32_t i = 0; i < closure->predicted.count; i++) {
        Symbol head = closure->predicted.items[i];
        const uint64_t *set =
            bitmatrix_row(closure->lookaheads, head - builder->grammar->terminal_count);
        builder->set_of_head[head] =
            interner_add(builder->scratch, &builder->sets, set, set_bytes(builder));
    }
    builder->set_of.count = 0;
    for (uint32_t i = 0, taken = 0; i < closure->closed.count; i++) {
        Item item = closure->closed.items[i];
        bool in_kernel = taken < count && kernel[taken] == item;
        VEC_PUSH(builder->scratch, builder->set_of,
                 in_kernel ? sets[taken++] : builder->set_of_head[builder->info[item].head]);
    }
}

static void close_state(Builder *builder, State state) {
    const uint32_t *key = interner_key(&builder->keys, state);
    uint32_t count = interner_length(&builder->keys, state) / sizeof(uint32_t);
    count /= builder->canonical ? 2 : 1;
    VEC_APPEND(builder->pool, builder->kernels, key, count);
    closure_of(&builder->closure, key, count);
    if (builder->canonical) {
        VEC_APPEND(builder->pool, builder->kernel_sets, key + count, count);
        close_lookaheads(builder, key, key + count, count);
    }
}

static void add_reductions(Builder *builder) {
    const IndexVec *closed = &builder->closure.closed;
    for (uint32_t i = 0; i < closed->count; i++) {
        ItemInfo info = builder->info[closed->items[i]];
        bool reduces =
            info.next == NONE ||
            (info.dot > 0 && info.dot >= builder->grammar->rules[info.rule].nullable_from);
        if (reduces && info.rule != 0) {
            uint32_t set = builder->canonical ? builder->set_of.items[i] : 0;
            VEC_PUSH(builder->pool, builder->reductions, (Reduction){closed->items[i], set});
        }
    }
}

/* Sorts the positions of the closed items by their next symbol. */
static void fill_buckets(Builder *builder) {
    const IndexVec *closed = &builder->closure.closed;
    builder->symbols.count = 0;
    for (uint32_t i = 0; i < closed->count; i++) {
        Symbol next = builder->info[closed->items[i]].next;
        if (next != NONE && builder->bucket_end[next]++ == 0) {
            VEC_PUSH(builder->scratch, builder->symbols, next);
        }
    }
    uint32_t symbol_count = builder->grammar->symbol_count;
    if (builder->symbols.count < symbol_count / 32) {
        indices_sort(builder->symbols.items, builder->symbols.count);
    } else {
        for (Symbol symbol = 0, found = 0; found < builder->symbols.count; symbol++) {
            builder->symbols.items[found] = symbol;
            found += builder->bucket_end[symbol] != 0;
        }
    }
    for (uint32_t i = 0, start = 0; i < builder->symbols.count; i++) {
        uint32_t *end = &builder->bucket_end[builder->symbols.items[i]];
        start += *end;
        *end = start - *end;
    }
    VEC_RESERVE(builder->scratch, builder->buckets, closed->count);
    for (uint32_t i = 0; i < closed->count; i++) {
        Symbol next = builder->info[closed->items[i]].next;
        if (next != NONE) {
            builder->buckets.items[builder->bucket_end[next]++] = i;
        }
    }
}

static void add_transitions(Builder *builder) {
    fill_buckets(builder);
    for (uint32_t i = 0, start = 0; i < builder->symbols.count; i++) {
        Symbol symbol = builder->symbols.items[i];
        uint32_t end = builder->bucket_end[symbol];
        State target = find_state(builder, builder->buckets.items + start, end - start);
        VEC_PUSH(builder->pool, builder->transitions, (Transition){symbol, target});
        builder->bucket_end[symbol] = 0;
        start = end;
    }
}

static void mark_state_start(Builder *builder) {
    VEC_PUSH(
        builder->pool, builder->states,
        (StateInfo){builder->kernels.count, builder->transitions.count, builder->reductions.count});
}

static bool has_slr_conflict(Builder *builder, State state, BitMatrix follow) {
    const StateInfo *info = &builder->states.items[state];
    uint32_t terminals = builder->grammar->terminal_count;
    memset(builder->set, 0, set_bytes(builder));
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        if (builder->transitions.items[t].symbol < terminals) {
            bitset_add(builder->set, builder->transitions.items[t].symbol);
        }
    }
    for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
        Symbol head = builder->info[builder->reductions.items[r].item].head;
        const uint64_t *lookahead = bitmatrix_row(follow, head - terminals);
        if (bitset_meets(builder->set, lookahead, follow.words)) {
            return true;
        }
        bitset_unite(builder->set, lookahead, follow.words);
    }
    return false;
}

/* States are weighed by their transitions, so that a lexicon's many small ones do not decide. */
static bool is_full_of_conflicts(Builder *builder) {
    const Grammar *grammar = builder->grammar;
    BitMatrix follow =
        follow_sets(builder->scratch, grammar, first_sets(builder->scratch, grammar));
    const StateInfo *info = builder->states.items;
    uint32_t conflicted = 0;
    for (State state = 0; state + 1 < builder->states.count; state++) {
        if (has_slr_conflict(builder, state, follow)) {
            conflicted += info[state + 1].first_transition - info[state].first_transition;
        }
    }
    return conflicted > builder->transitions.count / 6;
}

static bool build_states(Builder *builder, bool may_give_up) {
    Call *call = builder->pool->call;
    uint64_t work = 0;
    uint64_t next_doubt = WORK_BEFORE_DOUBT;
    mark_state_start(builder);
    for (State state = 0; state < interner_count(&builder->keys); state++) {
        close_state(builder, state);

        add_reductions(builder);
        add_transitions(builder);
        mark_state_start(builder);
        work += builder->closure.closed.count;
        if (interner_count(&builder->keys) > call->options->max_states) {
            if (may_give_up) {
                return false;
            }
            call_fail_limit(call, NULL, "the number of table states", call->options->max_states,
                            "max-states");
        }
        if (work < next_doubt) {
            continue;
        }
        next_doubt = MIN(work * 2, work + WORK_BEFORE_GIVING_UP / 8);
        call_progress(call, "tables", state, 0);
        if (may_give_up && (work > WORK_BEFORE_GIVING_UP || is_full_of_conflicts(builder))) {
            return false;
        }
    }
    return true;
}

static BitMatrix copy_sets(Builder *builder) {
    BitMatrix sets = bitmatrix_new(builder->pool, interner_count(&builder->sets),
                                   builder->grammar->terminal_count);
    for (uint32_t i = 0; i < interner_count(&builder->sets); i++) {
        memcpy(bitmatrix_row(sets, i), interner_key(&builder->sets, i), set_bytes(builder));
    }
    return sets;
}

bool item_sets_build(Pool *pool, Automaton *automaton, bool may_give_up) {
    const Grammar *grammar = automaton->grammar;
    Pool *scratch = atomic_pool(pool->call);
    Builder builder = {.pool = pool,
                       .scratch = scratch,
                       .grammar = grammar,
                       .info = automaton->items.info,
                       .canonical = automaton->kind == TABLES_LR1,
                       .closure = closure_new(scratch, automaton),
                       .state_of_item = pool_nones(scratch, automaton->items.count),
                       .set_of_head = POOL_ARRAY(scratch, uint32_t, grammar->symbol_count),
                       .set = bitset_new(scratch, grammar->terminal_count),
                       .bucket_end = POOL_ARRAY(scratch, uint32_t, grammar->symbol_count)};
    VEC_PUSH(scratch, builder.key, automaton->items.first[0]);
    if (builder.canonical) {
        VEC_PUSH(scratch, builder.key,
                 interner_add(scratch, &builder.sets, builder.set, set_bytes(&builder)));
    }
    add_key(&builder);
    if (!build_states(&builder, may_give_up)) {
        return false;
    }
    automaton->state_count = builder.states.count - 1;
    automaton->states = builder.states.items;
    automaton->kernels = builder.kernels.items;
    automaton->transitions = builder.transitions.items;
    automaton->reductions = builder.reductions.items;
    automaton->kernel_lookaheads = builder.kernel_sets.items;
    if (builder.canonical) {
        automaton->lookaheads = copy_sets(&builder);
    }
    return true;
}
