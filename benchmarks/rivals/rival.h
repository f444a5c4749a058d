/* What a rival algorithm is given, and what it gives back. */
#pragma once

#include "benchmarks/rivals/derivations.h"
#include "tables/report/phrases.h"

/* A token's kind is its terminal. A kind from terminal_count up stands for a set of terminals, in
 * `ties`: several that match the same text, or none for text that nothing matches. */
typedef struct {
    IndexVec kinds; /* the last is SYMBOL_END */
    Interner ties;
} Tokens;

typedef struct {
    Call *call;
    Pool *pool;    /* lasts for all inputs */
    Pool *scratch; /* cleared after each */
    const Grammar *grammar;
    Items items;
    uint32_t longest_rule;
    Tokens tokens;
    uint32_t length; /* without SYMBOL_END */

    Derivations forest; /* off for a recogniser */
    uint32_t root;
    bool wants_parse;
    IndexVec parse; /* rule numbers, from a rival that has no forest */
    Writer *steps;  /* or NULL */
    Pool *row;      /* for the texts of one step; cleared when that is written */
    uint64_t work, work_before, max_work;
} Run;

typedef enum {
    PARSE_LEFT,
    PARSE_RIGHT,
    PARSE_TOP_DOWN /* a left parse, by a rival that needs EBNF's loops to recur to the right */
} ParseOrder;

typedef struct {
    const char *name;
    const char *work_unit;
    bool has_forest;
    ParseOrder order;
    /* Builds the tables. A grammar outside the rival's class fails the call with the reason. */
    void *(*prepare)(Run *run);
    bool (*parse)(Run *run, void *prepared);
} Rival;

extern const Rival cyk_rival, earley_rival, rnglr_rival, tomita_rival, top_down_rival,
    shift_reduce_rival, recursive_descent_rival, ll1_rival, lr_rival, operator_precedence_rival;

typedef struct {
    const Symbol *items;
    uint32_t count;
} Terminals;

static inline Terminals token_terminals(const Run *run, uint32_t position) {
    const uint32_t *kind = &run->tokens.kinds.items[position];
    if (LIKELY(*kind < run->grammar->terminal_count)) {
        return (Terminals){kind, 1};
    }
    uint32_t tie = *kind - run->grammar->terminal_count;
    return (Terminals){interner_key(&run->tokens.ties, tie),
                       interner_length(&run->tokens.ties, tie) / (uint32_t)sizeof(Symbol)};
}

static inline bool token_may_be(const Run *run, uint32_t position, Symbol terminal) {
    Terminals terminals = token_terminals(run, position);
    for (uint32_t i = 0; i < terminals.count; i++) {
        if (terminals.items[i] == terminal) {
            return true;
        }
    }
    return false;
}

/* For a deterministic rival, which refuses a tie. NONE where nothing matches. */
static inline Symbol token_only_terminal(const Run *run, uint32_t position) {
    Terminals terminals = token_terminals(run, position);
    if (terminals.count > 1) {
        call_fail(run->call, THICKET_INVALID, "token %u may be %s or %s", position + 1,
                  run->grammar->symbols[terminals.items[0]].display,
                  run->grammar->symbols[terminals.items[1]].display);
    }
    return terminals.count ? terminals.items[0] : NONE;
}

/* Counts a step of a rival that may take exponential time. */
static inline void run_bounded_step(Run *run) {
    if (++run->work - run->work_before > run->max_work) {
        call_fail_limit(run->call, NULL, "the number of steps", run->max_work, "max-work");
    }
}

static inline void run_note_rule(Run *run, uint32_t rule) {
    if (run->wants_parse) {
        VEC_PUSH(run->scratch, run->parse, rule);
    }
}

static inline const char *run_symbol(const Run *run, Symbol symbol) {
    return symbol_label(run->grammar, symbol);
}
