/* One process's share of a query that several answer together. Each owns some of the sources, and
 * the calls at some of the vertices, and holds only the part of the product that those lead to. */
#pragma once

#include "core/base/call.h"

static inline uint32_t share_ranks(const Call *call) {
    return MAX(call->options->share.ranks, 1);
}

static inline bool share_owns(const Call *call, uint32_t turn) {
    return call->options->share.ranks <= 1 ||
           turn % call->options->share.ranks == call->options->share.rank;
}

/* Gives the words of all ranks, in the order of the ranks. They last until the next exchange. */
const uint32_t *share_gather(Call *call, const uint32_t *words, size_t count, size_t *total);

/* Fails the call unless all ranks give the same digest of their work. */
void share_check(Call *call, uint64_t digest);
