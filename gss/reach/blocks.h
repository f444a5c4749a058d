/* From the exits that a slice's origins have reached to the blocks that summaries.h takes. */
#pragma once

#include "gss/reach/sweep.h"

/* The origins of a slice at which one site has callers. */
typedef struct {
    uint32_t site;
    uint32_t next_plus_one; /* in the same channel */
    Bitmap origins;
} CallerSet;

/* Who calls the origins of a slice. A zeroed one is empty. */
typedef struct {
    VEC(CallerSet) sets;
    IndexMap first_plus_one; /* by channel */
    PairVec first_nodes;     /* by origin: the site of its first caller or NONE, and the node */
    Map other_nodes;         /* by site and origin */
} Callers;

void callers_add(Pool *pool, Callers *callers, const Product *product, Demand demand,
                 uint32_t first_origin);
void callers_release(Pool *pool, Callers *callers);

typedef struct {
    uint32_t caller_set;
    SetId origins;
    uint32_t port_count;
    uint32_t next_word; /* where its next port goes */
} OpenBlock;

/* A worker's room for grouping ports into blocks. */
typedef struct {
    Pool *pool;
    Map block_of;
    VEC(OpenBlock) blocks;
    PairVec members; /* (block, port) */
} BlockBuilder;

typedef struct {
    Pool *pool;

    IndexVec words;
    uint64_t returns; /* pairs of a caller and a port */
} Report;

/* Appends the blocks for these exits' sets, which are in `reached`. Reads nothing of the product
 * that summaries_add changes, so the two may run together. */
void blocks_report(BlockBuilder *builder, const Product *product, const Callers *callers,
                   Reached *reached, HoldingVec exits, Report *report);
