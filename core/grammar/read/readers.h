/* The readers of each notation. They fill a draft from the text of its grammar. */
#pragma once

#include "core/grammar/draft/draft.h"

/* Thicket's own notation, of which classic BNF is a part. */
void read_notation(Draft *draft);
/* The arrowless normal form of POCR and CFPQ_PyAlgo. */
void read_normal_form(Draft *draft);

void read_abnf(Draft *draft);
/* Prose and undefined rules are faults only where the start symbol needs them. */
void check_abnf(Draft *draft, const Grammar *grammar);

/* Gives the pairs of a token and its alias. */
PairVec read_bison(Draft *draft);
/* An alias is its token's text, unless a lexer file has given the token another. */
void join_aliases(Draft *draft, PairVec aliases);

/* The values of the option "grammar-format". */
typedef enum {
    NOTATION_AUTO,
    NOTATION_THICKET,
    NOTATION_BNF,
    NOTATION_BISON,
    NOTATION_YACC,
    NOTATION_ABNF,
    NOTATION_CNF,
    NOTATION_POCR
} NotationKind;

NotationKind detect_notation(const char *text, size_t length);

/* The pattern between slashes, with its flags, that starts at `*offset`; which it moves past. */
Pattern *read_pattern(Draft *draft, uint32_t *offset);
/* Reads {N}, {N,}, {,M} or {N,M} and moves past it. False if there is none. */
bool read_counts(Draft *draft, const char **cursor, uint32_t *min, uint32_t *max);
