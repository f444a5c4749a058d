/* Chomsky normal form for CYK, kept so that trees can be read back in the user's grammar.
 *
 * Long rules are split from the left, and rules share their prefixes. Empty and unit rules are
 * removed by `heads`: each pair rule A -> B C stands for X -> B C for every X in heads(A), and a
 * terminal t for X -> t for every X in heads(t). */
#pragma once

#include "benchmarks/rivals/rival.h"

typedef struct {
    Symbol head, left;
    Symbol right;  /* NONE in a unit rule */
    uint32_t rule; /* of the user's grammar; NONE if the head is a prefix */
} PairRule;

typedef struct {
    uint32_t symbol_count; /* the grammar's symbols, then the prefixes */
    VEC(PairRule) rules;
    Relation by_head; /* in the user's order */
    Relation by_left; /* without the unit rules */
    Relation heads;   /* from a symbol to all that derive it alone, itself included */
    IndexVec empty;   /* each symbol's node for the empty word; NONE if it is not nullable */
} NormalForm;

NormalForm *normal_form_new(Run *run);
