/* Shortest examples: a tree for each symbol, and a way into each state. */
#pragma once

#include "core/base/writer.h"
#include "tables/report/conflicts.h"

/* A leaf has no `children`: a terminal, or a nonterminal whose shortest tree is too large. */
typedef struct ExampleTree {
    Symbol symbol;
    uint32_t child_count;
    const struct ExampleTree **children;
} ExampleTree;

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    const Census *census;
    uint64_t *costs; /* of each symbol's tree: tokens first, then nodes */
    ExampleTree *trees;
    State *before;  /* each state's predecessor on its cheapest way in */
    IndexVec order; /* the reachable states, nearest first */
} Examples;

Examples examples_find(Pool *pool, const Census *census);
/* Saturates, since a shortest sentence can be exponentially long. */
uint64_t example_cost_sum(uint64_t a, uint64_t b);

/* The symbol that leads into a state other than 0. */
Symbol entering_symbol(const Automaton *automaton, State state);
/* The states of the cheapest way in, after state 0. */
IndexVec example_way_into(const Examples *examples, State state);

/* Each leaf as the word that --words takes, with a space before it. */
void write_example_words(Writer *out, const Grammar *grammar, const ExampleTree *tree);
/* On one line, as `parse --format sexp` has it. */
void write_example_tree(Writer *out, const Grammar *grammar, const ExampleTree *tree);
