/* Context-free reachability by origin sets: the pairs of vertices that a grammar's sentences join.
 * docs/reachability.md describes the method. */
#pragma once

#include "core/grammar/grammar.h"
#include "core/graph/graph.h"

/* The vertices wanted at one end of the pairs. A zeroed one wants all. */
typedef struct {
    bool restricted;
    const Vertex *vertices; /* in any order, and maybe repeated */
    uint32_t count;
} ReachEnd;

typedef struct Reach Reach;

/* Finds all that the pairs depend on; the pairs themselves are made as they are asked for. The
 * result lives in `pool`, a flat pool whose `call` must be the call in progress whenever a function
 * here is entered; after a failed call it can only be freed. No thread outlasts a function.
 * `graph` and its arrays must outlive the result; the grammar and the ends need not. */
Reach *reach_solve(Pool *pool, const Grammar *grammar, const BoundGraph *graph, ReachEnd sources,
                   ReachEnd targets);

/* The number of pairs, found without listing them; of a shared query, this rank's. Leaves
 * reach_next where it was. */
uint64_t reach_count(Reach *reach);

/* The pairs that share one end: (vertex, others[i]), or (others[i], vertex) if `by_target`. */
typedef struct {
    bool by_target;
    Vertex vertex;
    const Vertex *others; /* ascending; they last until the next call */
    uint32_t count;       /* never 0 */
} ReachRow;

/* Gives the rows by ascending `vertex`, and false after the last. Rows go by target only where the
 * targets are restricted, and to fewer vertices than the sources. */
bool reach_next(Reach *reach, ReachRow *row);

/* Adds to a bitset every vertex on a walk that spells a sentence from a wanted source to a wanted
 * target. It may add some more that the search came by. */
void reach_mark_walks(Reach *reach, uint64_t *vertices);

/* Frees what lies outside the pool; call it before that is freed. Accepts NULL. */
void reach_free(Reach *reach);

/* The grammar that the solver runs in place of this one, in Thicket's notation. */
const char *reach_rewritten_grammar(Pool *pool, const Grammar *grammar);
