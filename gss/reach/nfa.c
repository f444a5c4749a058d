/* The subset construction, and Moore's minimisation. */
#include "gss/reach/nfa.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/interner.h"
#include "core/base/relation.h"

/* Moore's algorithm may take a pass for each state. */
#define MAX_MINIMIZED_STATES 1000

typedef struct {
    Pool *pool;
    const Nfa *nfa;
    Relation moves_of; /* only the moves from which the final state can be reached */
    Interner subsets;
    IndexVec members;
    uint32_t *seen;
    uint32_t stamp;
} Subsets;

static Relation useful_moves(Pool *pool, const Nfa *nfa) {
    Pair *pairs = POOL_ARRAY(pool, Pair, nfa->moves.count);
    for (uint32_t i = 0; i < nfa->moves.count; i++) {
        pairs[i] = (Pair){nfa->moves.items[i].to, i};
    }
    Relation into = relation_from_pairs(pool, nfa->state_count, pairs, nfa->moves.count);
    bool *useful = POOL_ARRAY(pool, bool, nfa->state_count);
    IndexVec stack = {0};
    uint32_t count = 0;
    useful[NFA_FINAL] = true;
    VEC_PUSH(pool, stack, NFA_FINAL);
    while (stack.count) {
        uint32_t state = VEC_POP(stack);
        RELATION_EACH (move, into, state) {
            uint32_t from = nfa->moves.items[*move].from;
            pairs[count++] = (Pair){from, *move};
            if (!useful[from]) {
                useful[from] = true;
                VEC_PUSH(pool, stack, from);
            }
        }
    }
    return relation_from_pairs(pool, nfa->state_count, pairs, count);
}

static void begin_subset(Subsets *subsets) {
    subsets->members.count = 0;
    subsets->stamp++;
}

static void add_member(Subsets *subsets, uint32_t state) {
    if (subsets->seen[state] != subsets->stamp) {
        subsets->seen[state] = subsets->stamp;
        VEC_PUSH(subsets->pool, subsets->members, state);
    }
}

/* Closes the members under empty moves, and gives their number as a subset. */
static uint32_t end_subset(Subsets *subsets) {
    for (uint32_t i = 0; i < subsets->members.count; i++) {
        uint32_t state = subsets->members.items[i];
        RELATION_EACH (index, subsets->moves_of, state) {
            Move move = subsets->nfa->moves.items[*index];
            if (move.letter == NONE) {
                add_member(subsets, move.to);
            }
        }
    }
    indices_sort(subsets->members.items, subsets->members.count);
    return interner_add(subsets->pool, &subsets->subsets, subsets->members.items,
                        subsets->members.count * sizeof(uint32_t));
}

static int compare_letters(const void *a, const void *b) {
    uint32_t left = ((const Move *)a)->letter;
    uint32_t right = ((const Move *)b)->letter;
    return (left > right) - (left < right);
}

/* Lists by letter the moves that leave a subset, and tells whether it is final. */
static bool gather_moves(Subsets *subsets, uint32_t subset, MoveVec *moves) {
    const uint32_t *members = interner_key(&subsets->subsets, subset);
    bool final = false;
    moves->count = 0;
    for (size_t i = 0; i < interner_length(&subsets->subsets, subset) / sizeof *members; i++) {
        final |= members[i] == NFA_FINAL;
        RELATION_EACH (index, subsets->moves_of, members[i]) {
            if (subsets->nfa->moves.items[*index].letter != NONE) {
                VEC_PUSH(subsets->pool, *moves, subsets->nfa->moves.items[*index]);
            }
        }
    }
    if (moves->count > 1) {
        qsort(moves->items, moves->count, sizeof(Move), compare_letters);
    }
    return final;
}

static bool construct_subsets(Pool *pool, const Nfa *nfa, uint32_t max_states, Dfa *dfa) {
    Subsets subsets = {.pool = pool, .nfa = nfa, .moves_of = useful_moves(pool, nfa)};
    subsets.seen = POOL_ARRAY(pool, uint32_t, nfa->state_count);
    VEC(bool) final = {0};
    MoveVec moves = {0};
    begin_subset(&subsets);
    add_member(&subsets, NFA_START);
    end_subset(&subsets);
    for (uint32_t from = 0; from < interner_count(&subsets.subsets); from++) {
        if (interner_count(&subsets.subsets) > max_states) {
            return false;
        }
        VEC_PUSH(pool, final, gather_moves(&subsets, from, &moves));
        for (uint32_t i = 0; i < moves.count;) {
            uint32_t letter = moves.items[i].letter;
            for (begin_subset(&subsets); i < moves.count && moves.items[i].letter == letter; i++) {
                add_member(&subsets, moves.items[i].to);
            }
            VEC_PUSH(pool, dfa->moves, (Move){from, letter, end_subset(&subsets)});
        }
    }
    dfa->state_count = final.count;
    dfa->final = final.items;
    return true;
}

/* Splits the classes by where their states' moves lead, and gives the new number of classes. They
 * are numbered in the order of their first states. */
static uint32_t refine(Pool *pool, const Dfa *dfa, const uint32_t *classes, uint32_t *refined) {
    Interner signatures = {0};
    IndexVec signature = {0};
    uint32_t move = 0;
    for (uint32_t state = 0; state < dfa->state_count; state++) {
        signature.count = 0;
        VEC_PUSH(pool, signature, dfa->final[state]);
        for (; move < dfa->moves.count && dfa->moves.items[move].from == state; move++) {
            VEC_PUSH(pool, signature, dfa->moves.items[move].letter);
            VEC_PUSH(pool, signature, classes[dfa->moves.items[move].to]);
        }
        refined[state] =
            interner_add(pool, &signatures, signature.items, signature.count * sizeof(uint32_t));
    }
    return interner_count(&signatures);
}

static uint32_t *find_classes(Pool *pool, const Dfa *dfa) {
    uint32_t *classes = POOL_ARRAY(pool, uint32_t, dfa->state_count);
    if (dfa->state_count > MAX_MINIMIZED_STATES) {
        for (uint32_t state = 0; state < dfa->state_count; state++) {
            classes[state] = state;
        }
        return classes;
    }
    uint32_t *refined = POOL_ARRAY(pool, uint32_t, dfa->state_count);
    Pool *pass = pool_new(pool->call);
    for (uint32_t before = 0, count = 1; count != before;) {
        before = count;
        count = refine(pass, dfa, classes, refined);
        memcpy(classes, refined, dfa->state_count * sizeof *classes);
        pool_clear(pass);
    }
    return classes;
}

static Dfa merge_classes(Pool *pool, const Dfa *dfa, const uint32_t *classes) {
    Dfa merged = {.final = POOL_ARRAY(pool, bool, dfa->state_count)};
    uint32_t move = 0;
    for (uint32_t state = 0; state < dfa->state_count; state++) {
        bool first = classes[state] == merged.state_count;
        merged.state_count += first;
        merged.final[classes[state]] = dfa->final[state];
        for (; move < dfa->moves.count && dfa->moves.items[move].from == state; move++) {
            Move old = dfa->moves.items[move];
            if (first) {
                VEC_PUSH(pool, merged.moves, (Move){classes[state], old.letter, classes[old.to]});
            }
        }
    }
    return merged;
}

bool nfa_determinize(Pool *pool, const Nfa *nfa, uint32_t max_states, Dfa *result) {
    Pool *work = pool_new(pool->call);
    Dfa dfa = {0};
    bool fits = construct_subsets(work, nfa, max_states, &dfa);
    if (fits) {
        *result = merge_classes(pool, &dfa, find_classes(work, &dfa));
    }
    pool_clear(work);
    return fits;
}

bool dfa_has_loop(Call *call, const Dfa *dfa) {
    Pool *work = pool_new(call);
    Pair *pairs = POOL_ARRAY(work, Pair, dfa->moves.count);
    bool loops = false;
    for (uint32_t i = 0; i < dfa->moves.count; i++) {
        pairs[i] = (Pair){dfa->moves.items[i].from, dfa->moves.items[i].to};
        loops |= pairs[i].from == pairs[i].to;
    }
    Relation next = relation_from_pairs(work, dfa->state_count, pairs, dfa->moves.count);
    uint32_t *components = POOL_ARRAY(work, uint32_t, dfa->state_count);
    loops |= relation_components(call, next, components) < dfa->state_count;
    pool_clear(work);
    return loops;
}
