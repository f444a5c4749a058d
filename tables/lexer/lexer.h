/* The token rules: which readings of the text at a place are tried, and in what order.
 *
 * This is the lexer's plain path, which handles every case. scanner.h is its fast path. */
#pragma once

#include "tables/lexer/dfa.h"

/* The start state that looks for every token. Others look for fewer, and so for shorter matches;
 * a parser uses them only where that cannot change what it shifts. */
#define LEXER_ANY_TOKEN 0

/* Tokens of one length that are tried together. The first reading that a stack can shift wins. */
typedef struct {
    size_t length;
    uint32_t first, count; /* in `tokens`; there are none if the text is to be skipped */
} Reading;

/* A state that accepts, and the longest text for which it did. */
typedef struct {
    DfaState state;
    size_t length;
} Match;

typedef struct {
    Dfa dfa;
    const Grammar *grammar;
    bool words;
    DfaState patterns_start;
    bool has_free_text;

    VEC(Reading) readings;
    IndexVec tokens;

    VEC(Match) matches;
    size_t *longest; /* for each token, its longest match here */
    Interner token_sets;
    IndexVec start_of_set;
    Map set_of_start, joins;

    /* A scan that runs far past its last match would do so again from each later token. As in
     * Reps's "Maximal-munch tokenization in linear time", such dead ends are remembered. */
    Map dead_ends;
    uint64_t dead_ends_until;
} Lexer;

Lexer *lexer_new(Pool *pool, const Grammar *grammar, bool words);
void lexer_begin_text(Lexer *lexer);

/* The text from some place on, as far as it is known. */
typedef struct {
    const char *bytes;
    size_t length;
    uint64_t offset;
    bool is_all;
} TextAhead;

/* Fills `readings`, best first, for a text that is not empty. False if more of it is needed. */
bool lexer_read(Lexer *lexer, DfaState start, TextAhead text);
/* How much of the text to quote as what was found, when no reading could be shifted. */
size_t lexer_found_length(Lexer *lexer, TextAhead text);

/* A start state for the terminals in a bit set. */
DfaState lexer_start_for(Lexer *lexer, const uint64_t *terminals);
/* A start state for the tokens of both. */
DfaState lexer_join(Lexer *lexer, DfaState a, DfaState b);

/* For the fast path: the one token to try first where the longest match ends in `state`, before a
 * character that begins with the byte `next`; or NONE if that takes the plain path. */
Token lexer_sure_token(Lexer *lexer, DfaState state, uint8_t next);

static inline bool lexer_is_literal(const Lexer *lexer, Token token) {
    return token < lexer->dfa.nfa.skip &&
           lexer->grammar->symbols[token].kind == SYMBOL_KIND_LITERAL;
}

static inline bool lexer_is_pattern(const Lexer *lexer, Token token) {
    return token < lexer->dfa.nfa.skip && !lexer_is_literal(lexer, token);
}

/* The state that accepts the patterns which match a literal's text, or NONE. */
DfaState lexer_patterns_matching(Lexer *lexer, Token literal);
