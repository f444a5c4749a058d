/* The cost of the cheapest tree under each node of a forest, cycles included. */
#pragma once

#include "sppf/trees/order.h"

/* Weights are summed in decimal fixed point, so that ties and cycles of weight 0 are exact. */
__extension__ typedef __int128 Units;

/* Compared by `loss` first. Sizes count only in a cyclic forest, where they make a way around a
 * cycle dearer than none. */
typedef struct {
    Units loss; /* the weight, negated */
    int64_t size;
} Cost;

typedef struct {
    const Forest *forest;
    const Units *losses; /* of each alternative; NULL to ignore weights */
    bool count_size;
    Cost *least; /* of each node */
} Costs;

static inline int cost_compare(Cost a, Cost b) {
    if (a.loss != b.loss) {
        return a.loss < b.loss ? -1 : 1;
    }
    return (a.size > b.size) - (a.size < b.size);
}

/* The negated weights of a grammar's alternatives, with the units in a weight of 1. NULL if it
 * has no weights. */
const Units *grammar_losses(Pool *pool, const Grammar *grammar, long double *scale);

/* Fills `least`. False if a cycle gains weight, so that no tree is the cheapest. */
bool costs_solve(Pool *pool, Costs *costs, const ForestOrder *order);
/* Of the cheapest tree that has this pack of the node at its top. */
Cost cost_of_pack(const Costs *costs, uint32_t node, uint32_t pack);
/* What the pack's own alternative adds. */
Units loss_of_pack(const Forest *forest, const Units *losses, uint32_t node, uint32_t pack);
