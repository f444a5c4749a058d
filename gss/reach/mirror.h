/* A copy of a product, for a thread that follows the one that explores it, since the product's own
 * arrays move as they grow. The follower adds the calls, and hands them over at the end. */
#pragma once

#include "gss/reach/product.h"

/* The items that an array has gained, and its length after that. */
typedef struct {
    const void *items;
    uint32_t count, end;
} Gain;

typedef struct {
    Gain nodes, roles, first, edges, context_words, context_keys, found_calls;
} Growth;

typedef struct {
    Pool *pool; /* for the copies */
    Product product;
} Mirror;

/* The product must have no node yet, and its graph must be indexed. */
void mirror_init(Mirror *mirror, const Product *product);
/* For the explorer: copies what has been added since `earlier`, which may be NULL, and takes the
 * found calls. */
Growth mirror_note(Pool *pool, Product *product, const Growth *earlier);
/* For the follower, whose call this is. */
void mirror_follow(Mirror *mirror, Call *call, const Growth *growth);
/* Gives the product its calls, and frees the rest. */
void mirror_end(Mirror *mirror, Product *product);
