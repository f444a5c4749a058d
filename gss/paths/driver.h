/* The general driver on a graph: BRNGLR from a worklist, over stack nodes (state, vertex). */
#pragma once

#include "gss/paths/derivations.h"
#include "gss/reach/reach.h"
#include "tables/tables.h"

typedef struct {
    const Tables *tables;
    const BoundGraph *graph;
    ReachEnd sources, targets; /* ascending, without repeats */
    const uint64_t *allowed;   /* the vertices that a walk may pass; NULL for all */
    bool keeps_packs;
} PathsJob;

/* A pair may come more than once: as an empty and a longer walk, or with other indices. */
typedef struct {
    Vertex source, target;
    Derivation root;
} Acceptance;

typedef struct {
    Derivations *forest;
    VEC(Acceptance) accepted; /* sorted */
} PathsResult;

PathsResult paths_parse(Pool *pool, const PathsJob *job);
