/* The order in which to compute a value for each node of a forest. */
#pragma once

#include "sppf/forest.h"

typedef struct {
    Relation children;   /* over all packs of a node, with repeats */
    uint32_t *component; /* nodes on one cycle have the same */
    Relation members;    /* of each component; no child is in a later one than its parent */
    bool cyclic;         /* then there are infinitely many trees */
} ForestOrder;

ForestOrder forest_order(Pool *pool, const Forest *forest);
/* The same for any nodes with children. */
ForestOrder order_of(Pool *pool, Relation children);
