/* The edges that bridge calls. Slices report them in blocks, "these callers all return through
 * these ports", and a block is stored through a hub, as a sum of edges rather than a product.
 * Arrivals that stand in the same blocks share a second hub. */
#pragma once

#include "gss/reach/links.h"
#include "gss/reach/product.h"

/* Marks the number of a hub, where that of a node may stand. */
#define HUB ((uint32_t)1 << 31)

/* A block is these words, then its callers' nodes, then its ports. */
enum { BLOCK_SITE, BLOCK_CALLERS, BLOCK_PORTS, BLOCK_HEADER };

static inline const uint32_t *block_ports(const uint32_t *block) {
    return block + BLOCK_HEADER + block[BLOCK_CALLERS];
}

static inline size_t block_length(const uint32_t *block) {
    return (size_t)BLOCK_HEADER + block[BLOCK_CALLERS] + block[BLOCK_PORTS];
}

/* The arrivals that have stood in the same blocks so far: those of `parent`, and one more. */
typedef struct {
    uint32_t parent;
    uint32_t source; /* the block's hub, or its only caller */
    union {
        struct { /* while blocks are added */
            uint32_t split_by, split_into;
        };
        struct { /* at the round's end */
            uint32_t size, hub;
        };
    };
} ArrivalClass;

typedef struct {
    Product *product;
    uint32_t hub_count;
    Links links; /* between nodes and hubs */
    VEC(ArrivalClass) classes;
    IndexMap class_of; /* dense, by node; 0 outside a round */
    IndexVec arrivals; /* those with a class */
    IndexVec batch;
    uint32_t block_count;
} Summaries;

/* A round is summaries_begin, any number of summaries_add, and summaries_end. With `replace`, its
 * blocks take the place of all earlier ones. New arrivals are left unexplored. */
void summaries_begin(Summaries *summaries, bool replace);
void summaries_add(Summaries *summaries, const uint32_t *blocks, size_t word_count);
void summaries_end(Summaries *summaries);

/* A block in parts: a hub, which more callers may be linked to in any later round, and the arrivals
 * of a new hub or of a single caller. */
uint32_t summaries_hub(Summaries *summaries, const uint32_t *callers, uint32_t count);
void summaries_add_arrivals(Summaries *summaries, uint32_t source, const uint32_t *arrivals,
                            uint32_t count);

static inline void summaries_link(Summaries *summaries, uint32_t from, uint32_t to) {
    links_add(summaries->product->pool, &summaries->links, (Pair){from, to});
}

/* The links as a relation in which hubs are numbered after the nodes. */
Relation summaries_relation(Pool *pool, const Summaries *summaries);

static inline uint32_t summaries_number(const Summaries *summaries, uint32_t node_or_hub) {
    return node_or_hub & HUB ? summaries->product->nodes.count + (node_or_hub ^ HUB) : node_or_hub;
}
