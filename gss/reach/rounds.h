/* Finds all summaries, in rounds: every slice sweeps the flow, and the blocks that they report
 * become edges of the next round's. */
#pragma once

#include "gss/reach/crew.h"

void rounds_run(Summaries *summaries, Crew *crew, Flow flow);
