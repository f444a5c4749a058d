/* The exact number of a forest's trees, found without listing them. */
#pragma once

#include "sppf/forest.h"

/* In decimal, or "infinite". */
const char *forest_count(Pool *pool, const Forest *forest);
