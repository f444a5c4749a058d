/* The vertices of one rank: it searches the calls that are made there, and answers for them as
 * sources. Every rank works out the same division by itself. */
#pragma once

#include "core/graph/graph.h"
#include "gss/reach/machine.h"

typedef struct {
    uint32_t shift;
    const bool *owned; /* by vertex >> shift; NULL if the query is not shared */
} Territory;

/* `edges` has a set for each terminal of the machine. */
Territory territory_new(Pool *pool, const Machine *machine, const EdgeSet *edges,
                        uint32_t vertex_count);

static inline bool territory_has(Territory territory, Vertex vertex) {
    return !territory.owned || territory.owned[vertex >> territory.shift];
}
