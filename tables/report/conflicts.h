/* The conflicts of an automaton, counted as Bison counts them: after precedence, and only in the
 * states that precedence leaves within reach. */
#pragma once

#include "tables/resolve.h"

typedef struct {
    uint64_t shift_reduce, reduce_reduce;
} ConflictCounts;

/* What clashes_find tells of one state. */
typedef struct {
    Pool *pool;
    const Automaton *automaton;
    size_t words;
    uint64_t *reduced;     /* the terminals on which the rules alone reduce */
    uint64_t *shifted;     /* and shift */
    uint64_t *open;        /* those whose cells still conflict after precedence */
    uint64_t *lost_shifts; /* those whose shifts precedence removes */
    ConflictCounts raw, left;
    uint64_t settled; /* cells whose conflict precedence ends */
    Cell cell;
} Clashes;

Clashes clashes_new(Pool *pool, const Automaton *automaton);
void clashes_find(Clashes *clashes, State state);

typedef struct {
    const Automaton *automaton;
    bool *reachable;
    uint64_t *lost; /* the indices of the transitions that precedence removes */
    uint32_t state_count;
    ConflictCounts raw; /* by the rules alone, in all states */
    ConflictCounts left;
    uint64_t settled;
} Census;

Census census_take(Pool *pool, const Automaton *automaton);

static inline bool conflicts_any(ConflictCounts counts) {
    return counts.shift_reduce > 0 || counts.reduce_reduce > 0;
}

/* The canonical LR(1) automaton, or NULL if it has more states than max-lr1-states. */
const Automaton *try_canonical_automaton(Pool *pool, const Grammar *grammar);
