/* The product of the rewritten grammar and the graph, made as far as the search comes. A spot is
 * a state of the machine, a vertex, and the indices that are still to be matched. */
#pragma once

#include "gss/paths/tuples.h"
#include "gss/paths/witness/ropes.h"
#include "gss/reach/machine.h"

/* An edge of the graph, a step that reads nothing, or a whole walk through a box. */
typedef struct {
    uint32_t to;
    Rope rope;
} Arc;

/* A walk from where a frame began. */
typedef struct {
    uint32_t frame;
    Rope rope;
} Visit;

typedef struct {
    uint32_t state;
    Vertex vertex;
    Tuple registers;
    bool opened;
    bool returns; /* of an exit: some caller could go on from here */
    VEC(Arc) arcs;
    VEC(Visit) visits;
} Spot;

typedef struct {
    Pool *pool;
    WitnessJob job;
    Machine machine;
    const EdgeSet *edges; /* in the direction of the search */
    Ropes ropes;
    Tuples tuples;
    Interner keys;
    VEC(Spot) spots;
} Places;

void places_init(Places *places, Pool *pool, WitnessJob job);
/* NONE where no walk could go on. */
uint32_t places_at(Places *places, uint32_t state, Vertex vertex, Tuple registers);
/* Adds the arcs of all steps but calls. */
void places_open(Places *places, uint32_t spot);
/* Where a call from one place goes on, once the callee has reached its exit; or NONE. */
uint32_t places_return(Places *places, uint32_t caller, const Step *call, uint32_t exit);
