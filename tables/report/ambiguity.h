/* Looks for a sentence with two trees, within a bound on work. */
#pragma once

#include "tables/report/examples.h"

/* Two actions that a state has on one terminal. */
typedef struct {
    State state;
    Symbol terminal;
    uint32_t rules[2]; /* the first is NONE for a shift */
} Fork;

typedef enum { MOVE_DEEPEN, MOVE_SHIFT, MOVE_REDUCE_FIRST, MOVE_REDUCE_SECOND } MoveKind;

typedef struct {
    MoveKind kind;
    uint32_t value; /* the state found beneath both stacks, the symbol, or the rule */
} Move;

typedef VEC(Move) MoveVec;

typedef struct {
    const ExampleTree *trees[2]; /* NULL if none was found */
    uint64_t work;
} Ambiguity;

/* Shares max-search among the forks, which it tries in order. */
Ambiguity find_ambiguity(const Examples *examples, const Fork *forks, uint32_t count);

/* Replays the moves that have brought two parsers to the same stack, and finishes both parses. */
void build_rival_trees(const Examples *examples, State fork, MoveVec moves,
                       const ExampleTree *trees[2]);
