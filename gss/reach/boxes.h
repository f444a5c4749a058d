/* A grammar as one automaton, or box, for each nonterminal. Index variables become registers: a
 * box's first registers are its parameters, and the others are reused once they are forgotten. */
#pragma once

#include "core/grammar/grammar.h"
#include "gss/reach/nfa.h"

typedef enum {
    LETTER_EDGE,   /* a terminal, whose index must agree with its register, if it has one */
    LETTER_CALL,   /* a nonterminal, with a register for each of its parameters */
    LETTER_FORGET, /* unbinds a register */
    LETTER_EQUATE  /* makes two registers agree, for a head such as N[k, k] */
} LetterKind;

typedef struct {
    uint32_t kind;
    Symbol symbol;
    uint32_t depth; /* of a call: the registers from this one on are free during it */
    uint32_t count;
    uint32_t registers[];
} Letter;

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    Interner letters;
    Dfa *automata; /* by symbol */
    Symbol start;  /* has no parameters */
} Boxes;

/* With `reversed`, each box reads its words backwards. */
Boxes boxes_from_grammar(Pool *pool, const Grammar *grammar, bool reversed);

/* Keeps the language, and replaces what recursion it can by loops. */
void boxes_rewrite(Boxes *boxes);

/* The nonterminals that the start leads to, itself first. */
IndexVec boxes_in_use(const Boxes *boxes);

uint32_t boxes_add_letter(Boxes *boxes, LetterKind kind, Symbol symbol, uint32_t depth,
                          const uint32_t *registers, uint32_t count);

/* The pointer lasts until a letter is added. */
static inline const Letter *boxes_letter(const Boxes *boxes, uint32_t letter) {
    return interner_key(&boxes->letters, letter);
}

/* The nonterminal that a move calls, or NONE. */
static inline Symbol boxes_callee(const Boxes *boxes, Move move) {
    const Letter *letter = boxes_letter(boxes, move.letter);
    return letter->kind == LETTER_CALL ? letter->symbol : NONE;
}

static inline uint32_t boxes_parameters(const Boxes *boxes, Symbol symbol) {
    return boxes->grammar->symbols[symbol].index_count;
}
