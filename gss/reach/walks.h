/* Which vertices lie on the walks behind the answer. */
#pragma once

#include "gss/reach/summaries.h"

/* Adds them to a bitset. Needs only what the product keeps in its own pool. */
void walks_mark(Call *call, const Summaries *summaries, uint64_t *vertices);
