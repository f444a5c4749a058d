/* Packs blocks and callers into messages, and hands those of the other ranks on. */
#include "gss/reach/trade.h"

#include <string.h>

#include "gss/reach/share.h"

/* All ranks together exchange about so many words at a time, so that none holds a whole round's. */
#define EXCHANGE_WORDS 65536
#define LEAST_MESSAGE_WORDS 4096

/* A message begins with these. Its length includes them. */
enum { MESSAGE_LENGTH, MESSAGE_MORE, MESSAGE_HEADER };

static bool is_shared(const Trade *trade) {
    return share_ranks(trade->pool->call) > 1;
}

void trade_init(Trade *trade, Call *call, Summaries *summaries) {
    Pool *pool = pool_new(call);
    *trade = (Trade){.pool = pool, .imports = {.pool = pool, .summaries = summaries}};
}

void trade_release(Trade *trade) {
    pool_clear(trade->pool);
}

static IndexVec *begin_message(Trade *trade, uint32_t expected_words) {
    VEC_PUSH(trade->pool, trade->messages, (IndexVec){0});
    IndexVec *message = &VEC_LAST(trade->messages);
    VEC_RESERVE(trade->pool, *message, (size_t)MESSAGE_HEADER + expected_words);
    message->count = MESSAGE_HEADER;
    return message;
}

typedef void Reader(Trade *trade, const uint32_t *words, const uint32_t *end, void *context);

/* Sends and frees a message, which is empty if the rank has no more. True if any rank says `more`.
 */
static bool exchange(Trade *trade, uint32_t number, bool more, Reader *read, void *context) {
    Call *call = trade->pool->call;
    IndexVec *mine =
        number < trade->messages.count ? &trade->messages.items[number] : begin_message(trade, 0);
    mine->items[MESSAGE_LENGTH] = mine->count;
    mine->items[MESSAGE_MORE] = more;
    size_t total;
    const uint32_t *message = share_gather(call, mine->items, mine->count, &total);
    pool_release(trade->pool, mine->items);
    for (uint32_t rank = 0; rank < share_ranks(call); rank++) {
        more |= message[MESSAGE_MORE];
        if (rank != call->options->share.rank) {
            read(trade, message + MESSAGE_HEADER, message + message[MESSAGE_LENGTH], context);
        }
        message += message[MESSAGE_LENGTH];
    }
    return more;
}

void trade_begin_round(Trade *trade, bool replace) {
    summaries_begin(trade->imports.summaries, replace);
    if (replace) {
        imports_clear(&trade->imports);
    }
}

void trade_add(Trade *trade, const uint32_t *blocks, size_t word_count) {
    Summaries *summaries = trade->imports.summaries;
    summaries_add(summaries, blocks, word_count);
    uint32_t words = MAX(EXCHANGE_WORDS / share_ranks(trade->pool->call), LEAST_MESSAGE_WORDS);
    for (size_t at = 0; is_shared(trade) && at < word_count; at += block_length(blocks + at)) {
        uint32_t count = trade->messages.count;
        if (!count || VEC_LAST(trade->messages).count > words - words / 16) {
            begin_message(trade, count ? words : 0);
        }
        wire_put_block(trade->pool, &VEC_LAST(trade->messages), summaries->product, blocks + at);
    }
}

static void read_blocks(Trade *trade, const uint32_t *words, const uint32_t *end, void *context) {
    (void)context;
    imports_add(&trade->imports, words, end);
}

void trade_end_round(Trade *trade) {
    uint32_t count = trade->messages.count;
    bool more = is_shared(trade);
    for (uint32_t i = 0; more; i++) {
        more = exchange(trade, i, i + 1 < count, read_blocks, NULL);
    }
    trade->messages.count = 0;
    summaries_end(trade->imports.summaries);
}

void trade_explore(Trade *trade) {
    if (is_shared(trade)) {
        imports_explore(&trade->imports, trade->pool, begin_message(trade, 0));
    } else {
        product_explore(trade->imports.summaries->product);
    }
}

typedef struct {
    uint64_t *sums;
    uint32_t count;
} Totals;

/* The numbers end the message. */
static void read_callers(Trade *trade, const uint32_t *words, const uint32_t *end, void *context) {
    const Totals *totals = context;
    Product *product = trade->imports.summaries->product;
    end -= 2 * (size_t)totals->count;
    for (uint32_t i = 0; i < totals->count; i++) {
        uint64_t number;
        memcpy(&number, end + 2 * (size_t)i, sizeof number);
        totals->sums[i] += number;
    }
    while (words < end) {
        WireRun caller = wire_take_run(product, &words);
        if (territory_has(product->territory, caller.vertices[0])) {
            product_node(product, caller.context, caller.vertices[0]);
        }
    }
}

bool trade_settle(Trade *trade, const uint64_t *numbers, uint64_t *sums, uint32_t count) {
    memcpy(sums, numbers, count * sizeof *sums);
    if (!is_shared(trade)) {
        return false;
    }
    IndexVec *message = trade->messages.items;
    bool has_callers = message->count > MESSAGE_HEADER;
    VEC_APPEND(trade->pool, *message, numbers, 2 * (size_t)count);
    bool any = exchange(trade, 0, has_callers, read_callers, &(Totals){sums, count});
    trade->messages.count = 0;
    return any;
}
