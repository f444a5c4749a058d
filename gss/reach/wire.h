/* How nodes are named between ranks, each of which numbers its own: by context and vertex.
 *
 * A context is its state; if it binds something, that is marked, and the registers follow.
 * A run is a count, a context, and so many vertices. A block is a run of callers, the number of
 * words that follow, and runs of arrivals, some of which may lead nowhere. */
#pragma once

#include "gss/reach/summaries.h"

typedef struct {
    uint32_t count, context;
    const Vertex *vertices;
} WireRun;

void wire_put_node(Pool *pool, IndexVec *words, const Product *product, uint32_t node);
/* Takes a block that the summaries have been given.  */
void wire_put_block(Pool *pool, IndexVec *words, Product *product, const uint32_t *block);

/* Moves `words` past the run. */
WireRun wire_take_run(Product *product, const uint32_t **words);
