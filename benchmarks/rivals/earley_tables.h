/* What Earley's algorithm works out about a grammar before it meets a text. */
#pragma once

#include "benchmarks/rivals/rival.h"

/* What a token of look-ahead allows of a symbol. */
enum { CAN_BEGIN = 1, CAN_END = 2 };

typedef struct {
    /* For each nonterminal, all that predicting it predicts. Rows and bits count from the first
     * nonterminal. */
    BitMatrix predictions;
    /* From a symbol to the items that wait for it with only nullable symbols before their dot. */
    Relation corners;
    uint32_t *empty_prefix;           /* for each such item, the node of those symbols */
    bool *nullable, *right_recursive; /* by symbol */
    BitMatrix first, follow;
    VEC(uint8_t *) outlooks; /* by kind of token; made on first use */
    uint8_t *any_outlook;    /* allows all */
} EarleyTables;

EarleyTables *earley_tables_new(Run *run);
/* CAN_BEGIN and CAN_END for each symbol, before the token at `position`. */
const uint8_t *earley_outlook(Run *run, EarleyTables *tables, uint32_t position);
