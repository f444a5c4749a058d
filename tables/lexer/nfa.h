/* All of a grammar's tokens as one nondeterministic automaton over code points. */
#pragma once

#include "core/base/vec.h"
#include "core/grammar/grammar.h"

/* A token is a terminal, or one of the two numbers after the last terminal. */
typedef uint32_t Token;

typedef enum { NFA_CHAR, NFA_SET, NFA_SPLIT, NFA_ACCEPT } NfaKind;

typedef struct {
    NfaKind kind;
    uint32_t value; /* a code point, an index of `sets`, the other way of a split, or a token */
    uint32_t next;
} NfaState;

typedef struct {
    uint64_t ascii[2];
    BeyondAscii beyond;
    const CharSet *members; /* needed only for BEYOND_ASCII_SOME */
} NfaSet;

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    VEC(NfaState) states;
    VEC(NfaSet) sets;
    Token skip;
    Token unknown_word; /* under --words, any word at all */
    uint32_t *entries;  /* for each token its first state, or NONE */
    bool *takes_spaces; /* for each token: a pattern that does is free text, not a word */
} Nfa;

/* With `words`, each terminal matches its name and nothing else. */
Nfa nfa_build(Pool *pool, const Grammar *grammar, bool words);

bool nfa_matches(const Nfa *nfa, NfaState state, uint32_t code_point);
/* Appends the states that consume or accept, which `state` reaches by splits alone. `seen` holds a
 * round for each state, and `waiting` is an empty stack to work with. */
void nfa_close(const Nfa *nfa, uint32_t state, uint32_t *seen, uint32_t round, IndexVec *waiting,
               IndexVec *closed);
