/* The subset construction, one transition at a time. */
#include "tables/lexer/dfa.h"

#include <string.h>

/* The scanner's table keeps a state in the upper 24 bits of a word. */
#define MAX_DFA_STATES ((1U << 24) - 1)

void dfa_init(Dfa *dfa, Nfa nfa) {
    *dfa = (Dfa){.nfa = nfa, .seen = POOL_ARRAY(nfa.pool, uint32_t, nfa.states.count)};
    VEC_RESERVE(nfa.pool, dfa->accepted, 1);
}

static void describe_subset(Dfa *dfa) {
    const Nfa *nfa = &dfa->nfa;
    DfaInfo info = {.first_token = dfa->accepted.count, .uniform = true};
    for (uint32_t i = 0; i < dfa->subset.count; i++) {
        NfaState state = nfa->states.items[dfa->subset.items[i]];
        if (state.kind == NFA_ACCEPT) {
            VEC_PUSH(nfa->pool, dfa->accepted, state.value);
        } else if (state.kind == NFA_CHAR) {
            info.uniform &= state.value < 0x80;
        } else {
            info.uniform &= nfa->sets.items[state.value].beyond != BEYOND_ASCII_SOME;
        }
    }
    info.token_count = indices_sort_unique(dfa->accepted.items + info.first_token,
                                           dfa->accepted.count - info.first_token);
    dfa->accepted.count = info.first_token + info.token_count;
    VEC_PUSH(nfa->pool, dfa->states, info);
}

static DfaState add_subset(Dfa *dfa) {
    Pool *pool = dfa->nfa.pool;
    size_t bytes = dfa->subset.count * sizeof(uint32_t);
    DfaState state = interner_find(&dfa->subsets, dfa->subset.items, bytes);
    if (state != NONE) {
        return state;
    }
    uint64_t limit = MIN(pool->call->options->max_lexer_states, MAX_DFA_STATES);
    if (dfa->states.count >= limit) {
        call_fail_limit(pool->call, NULL, "the number of lexer states", limit, "max-lexer-states");
    }
    describe_subset(dfa);
    return interner_add(pool, &dfa->subsets, dfa->subset.items, bytes);
}

static void begin_subset(Dfa *dfa) {
    dfa->subset.count = 0;
    dfa->waiting.count = 0;
    if (++dfa->round == 0) {
        memset(dfa->seen, 0, dfa->nfa.states.count * sizeof *dfa->seen);
        dfa->round = 1;
    }
}

static void sort_subset(Dfa *dfa) {
    for (uint32_t i = 1; i < dfa->subset.count; i++) {
        if (dfa->subset.items[i - 1] > dfa->subset.items[i]) {
            indices_sort(dfa->subset.items, dfa->subset.count);
            return;
        }
    }
}

/* A start state accepts nothing, as no token is empty. */
DfaState dfa_start(Dfa *dfa, const Token *tokens, uint32_t count) {
    const Nfa *nfa = &dfa->nfa;
    begin_subset(dfa);
    for (uint32_t i = 0; i < count; i++) {
        if (nfa->entries[tokens[i]] != NONE) {
            nfa_close(nfa, nfa->entries[tokens[i]], dfa->seen, dfa->round, &dfa->waiting,
                      &dfa->subset);
        }
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < dfa->subset.count; i++) {
        if (nfa->states.items[dfa->subset.items[i]].kind != NFA_ACCEPT) {
            dfa->subset.items[kept++] = dfa->subset.items[i];
        }
    }
    dfa->subset.count = kept;
    sort_subset(dfa);
    return add_subset(dfa);
}

static const uint32_t *members_of(const Dfa *dfa, DfaState state, uint32_t *count) {
    *count = interner_length(&dfa->subsets, state) / sizeof(uint32_t);
    return interner_key(&dfa->subsets, state);
}

static DfaState work_out(Dfa *dfa, DfaState state, uint32_t code_point) {
    const Nfa *nfa = &dfa->nfa;
    uint32_t count;
    const uint32_t *members = members_of(dfa, state, &count);
    begin_subset(dfa);
    for (uint32_t i = 0; i < count; i++) {
        NfaState member = nfa->states.items[members[i]];
        if (nfa_matches(nfa, member, code_point)) {
            nfa_close(nfa, member.next, dfa->seen, dfa->round, &dfa->waiting, &dfa->subset);
        }
    }
    sort_subset(dfa);
    return dfa->subset.count ? add_subset(dfa) : NONE;
}

DfaState dfa_next(Dfa *dfa, DfaState state, uint32_t code_point) {
    if (code_point > 0x80 && dfa->states.items[state].uniform) {
        code_point = 0x80;
    }
    /* Stored plus two, so that the dead state is told from a missing entry. */
    uint32_t stored = map_get(&dfa->transitions, map_key(state, code_point));
    if (stored == NONE) {
        stored = work_out(dfa, state, code_point) + 2;
        *map_at(dfa->nfa.pool, &dfa->transitions, map_key(state, code_point)) = stored;
    }
    return stored - 2;
}

/* Characters that every member treats alike lead the same way, so one of each kind is tried. */
void dfa_loops(Dfa *dfa, DfaState state, uint64_t ascii[2]) {
    const Nfa *nfa = &dfa->nfa;
    uint64_t untried[2] = {UINT64_MAX, UINT64_MAX};
    ascii[0] = ascii[1] = 0;
    BITSET_EACH (c, untried, 2) {
        uint64_t alike[2] = {UINT64_MAX, UINT64_MAX};
        uint32_t count;
        const uint32_t *members = members_of(dfa, state, &count);
        for (uint32_t i = 0; i < count; i++) {
            NfaState member = nfa->states.items[members[i]];
            uint64_t set[2] = {0, 0};
            if (member.kind == NFA_SET) {
                memcpy(set, nfa->sets.items[member.value].ascii, sizeof set);
            } else if (member.kind == NFA_CHAR && member.value < 0x80) {
                bitset_add(set, member.value);
            }
            uint64_t flip = bitset_has(set, c) ? 0 : UINT64_MAX;
            alike[0] &= set[0] ^ flip;
            alike[1] &= set[1] ^ flip;
        }
        if (dfa_next(dfa, state, c) == state) {
            bitset_unite(ascii, alike, 2);
        }
        untried[0] &= ~alike[0];
        untried[1] &= ~alike[1];
    }
}
