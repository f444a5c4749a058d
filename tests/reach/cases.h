/* Random queries, a plain fixed point that answers them, and the solver's answer to compare. */
#pragma once

#include "core/graph/binding.h"
#include "gss/reach/reach.h"
#include "tests/support/random.h"

/* Everything lives until case_close. A failure of the call fails the test. */
typedef struct {
    Call call;
    const char *text;
    thicket_grammar *grammar;
    thicket_graph *graph;
    const BoundGraph *bound;
    ReachEnd sources, targets;
} Case;

#define CASE_INDICES 3

/* Grammars like those of program analyses, over the labels of random_graph. */
enum { ANALYSES = 6 };
extern const char *const analyses[ANALYSES];

/* The labels are a, b, c and d. Nonterminals carry up to two indices. */
const char *random_grammar(Random *random);
/* Most edges join vertices less than `span` apart. c and d mostly have an index. */
thicket_graph *random_graph(Random *random, uint32_t vertices, uint32_t edges, uint32_t span);

/* Takes the graph over. False, with nothing to close, if the grammar derives nothing. */
bool case_open(Case *test, const char *grammar, thicket_graph *graph);
void case_choose_ends(Case *test, Random *random);
void case_close(Case *test);

/* Row u holds the v of each wanted pair (u, v), by applying every rule, with every value of every
 * index, until nothing changes. */
BitMatrix reference_pairs(Case *test);

/* From "name=value name=value". They last until the test ends. */
thicket_options *settings(const char *text);

/* Adds the solver's pairs to the matrix, checking that they come in order, each once, and as many
 * as it counts. Gives NULL, or what went wrong; it asserts nothing, so any thread may call it. */
const char *solve_into(const Case *test, const thicket_options *options, BitMatrix pairs);

BitMatrix case_matrix(Case *test);
bool same_pairs(const Case *test, BitMatrix left, BitMatrix right);
uint64_t count_pairs(const Case *test, BitMatrix pairs);
/* Asserts that the solver gives exactly these pairs. */
void expect_pairs(Case *test, const char *options, BitMatrix expected);
