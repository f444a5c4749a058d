/* What the files that make the product share: product.c, explore.c and calls.c. */
#pragma once

#include "core/base/cpu.h"
#include "gss/reach/product.h"

/* The state and then the registers of a context that binds something. */
static inline const uint32_t *product_bound_context(const Product *product, uint32_t context) {
    return interner_key(&product->contexts, context - product->machine->states.count);
}

/* Copies a context's registers to `values`, and gives its state. */
uint32_t product_load(const Product *product, uint32_t context, uint32_t *values);
/* The context of a state with the registers in `next_values`, which it spoils. */
uint32_t product_context(Product *product, uint32_t state);
/* The same, with those that a step keeps. */
uint32_t product_context_after(Product *product, const Step *step);
/* Makes room for so many more nodes. */
void product_reserve_nodes(Product *product, uint32_t count);

/* Appends to the edges the nodes that an edge step leads to, from the registers in `values`. */
void product_follow_edges(Product *product, const Step *step, Vertex vertex);

/* False if the call can lead nowhere. */
bool product_find_call(Product *product, uint32_t step, uint32_t node);
/* Brings `calls` up to date with the nodes that have their edges. */
void product_add_calls(Product *product);

static inline bool product_is_target(const Product *product, Vertex vertex) {
    return product->all_targets || index_map_get(&product->targets, vertex);
}

bool product_finds_look_ahead(Product *product, const State *state, Vertex vertex);

/* Whether an edge that the state could read next leaves the vertex. */
ALWAYS_INLINE bool product_may_read(Product *product, const State *state, Vertex vertex) {
    return LIKELY(product->exact_offers)
               ? product->exact_offers[vertex] & state->needs & ~OFFERS_TARGET
               : product_finds_look_ahead(product, state, vertex);
}

/* Whether the vertex lets a word go on from the state, or end there. */
ALWAYS_INLINE bool product_is_viable(Product *product, uint32_t state, Vertex vertex) {
    const State *info = &product->machine->states.items[state];
    return LIKELY(product->exact_offers) ? product->exact_offers[vertex] & info->needs
                                         : (info->may_end && product_is_target(product, vertex)) ||
                                               product_finds_look_ahead(product, info, vertex);
}
