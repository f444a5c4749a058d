/* Finds all summaries, in rounds: every slice sweeps the flow, and the blocks that they report
 * become edges of the next round's. */
#pragma once

#include "gss/reach/crew.h"

/* Takes over `flow` and its pool. It is empty, or built for the product without summaries. */
void rounds_run(Summaries *summaries, Crew *crew, Flow flow);
