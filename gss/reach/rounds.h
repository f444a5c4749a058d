/* Finds all summaries, in rounds: every slice sweeps the flow, and the blocks that they report
 * become edges of the next round's. */
#pragma once

#include "gss/reach/crew.h"

typedef struct {
    uint32_t slice_width;
    uint64_t memory; /* the bytes that this process may use in all, or UINT64_MAX */
} RoundLimits;

void rounds_run(Summaries *summaries, Crew *crew, RoundLimits limits);
