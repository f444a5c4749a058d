/* Turns blocks into links, finding the arrivals with equal callers by partition refinement. */
#include "gss/reach/summaries.h"

#include <string.h>

#include "core/base/cpu.h"

/* Blocks are taken so many words at a time, after their ports have been asked of the cache. */
#define BATCH_WORDS 256

static void link(Summaries *summaries, uint32_t from, uint32_t to) {
    VEC_PUSH(summaries->product->pool, summaries->links, (Pair){from, to});
}

static uint32_t new_hub(Summaries *summaries) {
    if (summaries->hub_count == HUB - 1) {
        call_fail(summaries->product->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 hubs, which is the most that any can hold");
    }
    return HUB | summaries->hub_count++;
}

void summaries_begin(Summaries *summaries, bool replace) {
    if (replace) {
        ROUND_RESET(summaries->product->pool, summaries->links);
        summaries->hub_count = 0;
    }
    summaries->block_count = 0;
    VEC_PUSH(summaries->product->tables, summaries->classes, (ArrivalClass){0});
}

static uint32_t source_of(Summaries *summaries, const uint32_t *callers, uint32_t count) {
    if (count == 1) {
        return callers[0];
    }
    uint32_t hub = new_hub(summaries);
    for (uint32_t i = 0; i < count; i++) {
        link(summaries, callers[i], hub);
    }
    return hub;
}

/* Moves an arrival to the class of those that were in its class and are in this block. */
static inline void refine(Summaries *summaries, uint32_t arrival, uint32_t source) {
    Pool *pool = summaries->product->tables;
    uint32_t block = summaries->block_count;
    if (UNLIKELY(summaries->class_of.count <= arrival)) {
        IndexVec *class_of = &summaries->class_of;
        uint32_t extra = summaries->product->nodes.count - class_of->count;
        VEC_RESERVE(pool, *class_of, extra);
        memset(class_of->items + class_of->count, 0, extra * sizeof(uint32_t));
        class_of->count += extra;
    }
    uint32_t old = summaries->class_of.items[arrival];
    if (old == 0) {
        VEC_PUSH(pool, summaries->arrivals, arrival);
    }
    if (summaries->classes.items[old].split_by != block) {
        uint32_t new = summaries->classes.count;
        VEC_PUSH(pool, summaries->classes,
                 (ArrivalClass){old, source, .split_by = block, .split_into = new});
        summaries->classes.items[old].split_by = block;
        summaries->classes.items[old].split_into = new;
    }
    summaries->class_of.items[arrival] = summaries->classes.items[old].split_into;
}

static inline const uint32_t *ports_of(const uint32_t *block) {
    return block + BLOCK_HEADER + block[BLOCK_CALLERS];
}

static inline const uint32_t *block_after(const uint32_t *block) {
    return ports_of(block) + block[BLOCK_PORTS];
}

static void prefetch_arrivals(const Summaries *summaries, const uint32_t *first,
                              const uint32_t *end) {
    const Port *ports = summaries->product->ports.items;
    for (const uint32_t *block = first; block < end; block = block_after(block)) {
        for (uint32_t i = 0; i < block[BLOCK_PORTS]; i++) {
            uint32_t arrival = ports[ports_of(block)[i]].arrival;
            if (arrival < summaries->class_of.count) {
                prefetch(&summaries->class_of.items[arrival]);
            }
        }
    }
}

static void add_block(Summaries *summaries, const uint32_t *block) {
    const uint32_t *ports = ports_of(block);
    uint32_t source = NONE;
    summaries->block_count++;
    for (uint32_t i = 0; i < block[BLOCK_PORTS]; i++) {
        uint32_t arrival = product_arrival(summaries->product, block[BLOCK_SITE], ports[i]);
        if (arrival != NONE) {
            if (source == NONE) {
                source = source_of(summaries, block + BLOCK_HEADER, block[BLOCK_CALLERS]);
            }
            refine(summaries, arrival, source);
        }
    }
}

void summaries_add(Summaries *summaries, const uint32_t *blocks, size_t word_count) {
    for (size_t at = 0, end = 0; at < word_count;) {
        while (end < word_count && end - at < BATCH_WORDS) {
            end = (size_t)(block_after(blocks + end) - blocks);
        }
        prefetch_arrivals(summaries, blocks + at, blocks + end);
        for (; at < end; at = (size_t)(block_after(blocks + at) - blocks)) {
            add_block(summaries, blocks + at);
        }
    }
}

static void link_sources(Summaries *summaries, uint32_t class, uint32_t to) {
    for (; class; class = summaries->classes.items[class].parent) {
        link(summaries, summaries->classes.items[class].source, to);
    }
}

void summaries_end(Summaries *summaries) {
    const uint32_t *arrivals = summaries->arrivals.items;
    for (uint32_t i = 0; i < summaries->classes.count; i++) {
        summaries->classes.items[i].size = summaries->classes.items[i].hub = 0;
    }
    for (uint32_t i = 0; i < summaries->arrivals.count; i++) {
        summaries->classes.items[summaries->class_of.items[arrivals[i]]].size++;
    }
    for (uint32_t i = 0; i < summaries->arrivals.count; i++) {
        uint32_t number = summaries->class_of.items[arrivals[i]];
        ArrivalClass *class = &summaries->classes.items[number];
        summaries->class_of.items[arrivals[i]] = 0;
        if (class->size == 1 || class->parent == 0) {
            link_sources(summaries, number, arrivals[i]);
            continue;
        }
        if (!class->hub) {
            class->hub = new_hub(summaries);
            link_sources(summaries, number, class->hub);
        }
        link(summaries, class->hub, arrivals[i]);
    }
    /* After a round this large, clearing the table again costs no more than the round did. */
    if (summaries->arrivals.count > summaries->class_of.count / 16) {
        ROUND_RESET(summaries->product->tables, summaries->class_of);
    }
    ROUND_RESET(summaries->product->tables, summaries->arrivals);
    ROUND_RESET(summaries->product->tables, summaries->classes);
}

Relation summaries_relation(Pool *pool, const Summaries *summaries) {
    const PairVec *links = &summaries->links;
    Relation relation = {.size = summaries->product->nodes.count + summaries->hub_count};
    relation.first = POOL_ARRAY(pool, uint32_t, (size_t)relation.size + 1);
    relation.targets = POOL_ARRAY(pool, uint32_t, links->count);
    for (uint32_t i = 0; i < links->count; i++) {
        relation.first[summaries_number(summaries, links->items[i].from)]++;
    }
    for (uint32_t i = 0; i < relation.size; i++) {
        relation.first[i + 1] += relation.first[i];
    }
    for (uint32_t i = links->count; i--;) {
        uint32_t at = --relation.first[summaries_number(summaries, links->items[i].from)];
        relation.targets[at] = summaries_number(summaries, links->items[i].to);
    }
    return relation;
}
