/* LALR(1) look-aheads for an LR(0) automaton. */
#pragma once

#include "tables/automaton.h"

/* Sets `lookaheads`, with a row for each reduction in turn, and `kernel_lookaheads` if asked. */
void lalr_add_lookaheads(Pool *pool, Automaton *automaton, bool item_lookaheads);
