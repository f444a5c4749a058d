/* The shortest walks that spell sentences, by a best-first search over the rewritten grammar.
 *
 * A forest holds every derivation, which on a program graph is cubic in size. A walk needs none, so
 * this search keeps just the few shortest ways to each place, and goes no further from its start
 * than the walk that is asked for is long. Starts share what they have found. */
#pragma once

#include "core/graph/binding.h"

typedef struct Witnesses Witnesses;

typedef struct {
    const Binding *binding;
    bool backwards;          /* the search starts from targets */
    const uint64_t *allowed; /* the vertices that a walk may pass; NULL for all */
} WitnessJob;

typedef struct {
    Symbol terminal;
    uint32_t position; /* in the terminal's EdgeSet */
} WalkStep;

typedef VEC(WalkStep) WalkSteps;

/* The options "paths" and "max-length" bound the walks. */
Witnesses *witnesses_new(Pool *pool, WitnessJob job);
/* The pair's walk of that rank, from 0, or NONE. `start` is the end that the search starts from. */
uint32_t witnesses_find(Witnesses *search, Vertex start, Vertex other, uint64_t rank);
/* From source to target. The steps last until the next call. */
WalkSteps witnesses_spell(Witnesses *search, uint32_t walk);
