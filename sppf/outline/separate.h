/* Gives each reading of a nonterminal a pack of its own, so that it can be removed alone. */
#pragma once

#include "sppf/forest.h"

/* A forest with the same trees, where each part that an outline would spell out in several ways is
 * copied for each. Some of its nodes may be out of the root's reach. */
const Forest *forest_separate_readings(Pool *pool, const Forest *forest);
