/* One process's share of a query that several answer together. Each holds the whole product and
 * builds the same flow, but sweeps only its own slices. */
#pragma once

#include "core/base/call.h"

static inline uint32_t share_ranks(const Call *call) {
    return MAX(call->options->share.ranks, 1);
}

/* Slices are dealt in turn, since neighbours take about equally long. */
static inline bool share_owns(const Call *call, uint32_t slice) {
    return call->options->share.ranks <= 1 ||
           slice % call->options->share.ranks == call->options->share.rank;
}

/* Gives the words of all ranks, in the order of the ranks. They last until the next exchange. */
const uint32_t *share_gather(Call *call, const uint32_t *words, size_t count, size_t *total);

/* Replaces each number by its sum over all ranks. */
void share_sum(Call *call, uint64_t *numbers, size_t count);

/* Fails the call unless all ranks give the same digest of their work. */
void share_check(Call *call, uint64_t digest);
