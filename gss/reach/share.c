/* Exchanges between ranks, through the caller's one collective operation. */
#include "gss/reach/share.h"

static const void *gather(Call *call, const void *bytes, size_t length, size_t *total) {
    const void *all = NULL;
    if (!call->options->share.exchange(call->options->share.context, bytes, length, &all, total)) {
        call_fail(call, THICKET_STOPPED, "the exchange with the other ranks failed");
    }
    return all;
}

const uint32_t *share_gather(Call *call, const uint32_t *words, size_t count, size_t *total) {
    const uint32_t *all = gather(call, words, count * sizeof *words, total);
    *total /= sizeof *words;
    return all;
}

void share_check(Call *call, uint64_t digest) {
    size_t length;
    const uint64_t *all = gather(call, &digest, sizeof digest, &length);
    for (size_t rank = 1; rank < length / sizeof digest; rank++) {
        if (all[rank] != all[0]) {
            call_fail(call, THICKET_INVALID,
                      "ranks 0 and %zu have different grammars, graphs or options; each rank must "
                      "read the same edges in the same order",
                      rank);
        }
    }
}

bool thicket_options_share(thicket_options *options, uint32_t rank, uint32_t ranks,
                           thicket_exchange *exchange, void *context, thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (!options || !exchange || rank >= ranks) {
        call_fail(&call, THICKET_INVALID,
                  "sharing needs options, an exchange, and a rank below the number of ranks");
    }
    options->share.rank = rank;
    options->share.ranks = ranks;
    options->share.exchange = exchange;
    options->share.context = context;
    call_end(&call);
    return true;
}
