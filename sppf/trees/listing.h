/* Lists a forest's trees lazily, each in time near its size.
 *
 * Where the grammar has weights, the heaviest come first. Where there are infinitely many, smaller
 * ones come first among equals. Otherwise they come in the order of their packs, from the root
 * down and from the left. */
#pragma once

#include "sppf/forest.h"

typedef struct Listing Listing;

/* If a cycle gains weight, `need_best` fails the call; without it the weights are ignored. */
Listing *listing_new(Pool *pool, const Forest *forest, bool need_best);
/* The next tree as a forest of its own, whose nodes are in no promised order, or NULL. It lasts
 * until the next call. */
const Forest *listing_next(Listing *listing);
/* Of the latest tree. */
double listing_weight(const Listing *listing);
