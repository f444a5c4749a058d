/* Finite automata over numbered letters, and the way to the smallest deterministic one. */
#pragma once

#include "core/base/call.h"
#include "core/base/vec.h"

typedef struct {
    uint32_t from;
    uint32_t letter; /* NONE reads nothing */
    uint32_t to;
} Move;
typedef VEC(Move) MoveVec;

enum { NFA_START, NFA_FINAL, NFA_FIXED_STATES };

typedef struct {
    uint32_t state_count;
    MoveVec moves;
} Nfa;

/* State 0 is the start. Every state is reached from it, and reaches a final one unless the
 * language is empty. Moves are sorted by `from`, then letter. */
typedef struct {
    uint32_t state_count;
    bool *final;
    MoveVec moves;
} Dfa;

static inline void nfa_move(Pool *pool, Nfa *nfa, uint32_t from, uint32_t letter, uint32_t to) {
    VEC_PUSH(pool, nfa->moves, (Move){from, letter, to});
}

/* Adds states, and gives the first. */
static inline uint32_t nfa_add_states(Nfa *nfa, uint32_t count) {
    nfa->state_count += count;
    return nfa->state_count - count;
}

/* False if the subset construction would pass `max_states`. The result is minimal unless it is
 * very large. */
bool nfa_determinize(Pool *pool, const Nfa *nfa, uint32_t max_states, Dfa *result);

bool dfa_has_loop(Call *call, const Dfa *dfa);
