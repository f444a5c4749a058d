/* The lexer's deterministic automaton, whose states and transitions are made as a text needs them.
 * Patterns with huge automata, and Unicode classes, then cost only what is used. */
#pragma once

#include "core/base/interner.h"
#include "core/base/map.h"
#include "tables/lexer/nfa.h"

/* States are numbered from 0. The dead state is NONE. */
typedef uint32_t DfaState;

typedef struct {
    uint32_t first_token, token_count; /* in `accepted`, in order */
    bool uniform;                      /* all code points beyond ASCII lead the same way */
} DfaInfo;

typedef struct {
    Nfa nfa;
    Interner subsets;
    VEC(DfaInfo) states;
    IndexVec accepted;
    Map transitions;
    uint32_t *seen;
    uint32_t round;
    IndexVec waiting, subset;
} Dfa;

void dfa_init(Dfa *dfa, Nfa nfa);
/* The state that looks for some tokens. It may be a dead end, but is not NONE. */
DfaState dfa_start(Dfa *dfa, const Token *tokens, uint32_t count);
DfaState dfa_next(Dfa *dfa, DfaState state, uint32_t code_point);
/* Sets the bits of the ASCII characters that lead from a state back to it. */
void dfa_loops(Dfa *dfa, DfaState state, uint64_t ascii[2]);

static inline const Token *dfa_accepted(const Dfa *dfa, DfaState state, uint32_t *count) {
    *count = dfa->states.items[state].token_count;
    return dfa->accepted.items + dfa->states.items[state].first_token;
}
