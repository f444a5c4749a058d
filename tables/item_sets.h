/* Builds the states and transitions of an LR(0) or canonical LR(1) automaton. */
#pragma once

#include "tables/automaton.h"

/* Fills in all of `automaton`, whose grammar, items and kind are set, but for the look-aheads of
 * kinds other than LR(1). With `may_give_up`, false as automaton_build_if_worthwhile says. */
bool item_sets_build(Pool *pool, Automaton *automaton, bool may_give_up);
