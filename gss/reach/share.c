/* Exchanges between ranks, through the caller's one collective operation. */
#include "gss/reach/share.h"

#include <string.h>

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

void share_sum(Call *call, uint64_t *numbers, size_t count) {
    if (share_ranks(call) == 1) {
        return;
    }
    size_t length;
    const char *all = gather(call, numbers, count * sizeof *numbers, &length);
    memset(numbers, 0, count * sizeof *numbers);
    for (size_t i = 0; i < length / sizeof *numbers; i++) {
        uint64_t number;
        memcpy(&number, all + i * sizeof number, sizeof number);
        numbers[i % count] += number;
    }
}
