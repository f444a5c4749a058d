/* Thicket's own precedence, applied to the readings that the tables have left in a forest. */
#pragma once

#include "sppf/forest.h"

/* Keeps the readings that go against precedence least often. Gives `forest` itself if that is all
 * of them, or if precedence is not Thicket's own. */
const Forest *precedence_choose(Pool *pool, const Forest *forest, const thicket_options *options);

/* Of a forest that precedence has chosen: the node of the first %nonassoc operator that is
 * chained to another, or NONE if some tree has no such chain. */
uint32_t precedence_find_chain(Call *call, const Forest *forest);
