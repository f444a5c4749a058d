/* Turns blocks into links, finding the arrivals with equal callers by partition refinement. */
#include "gss/reach/summaries.h"

#include <string.h>

#include "core/base/cpu.h"

/* Blocks are taken so many words at a time, after their ports have been asked of the cache. */
#define BATCH_WORDS 256
#define PREFETCHED_PORTS 8

static uint32_t new_hub(Summaries *summaries) {
    if (summaries->hub_count == HUB - 1) {
        call_fail(summaries->product->pool->call, THICKET_LIMIT,
                  "the search would have 2^31 hubs, which is the most that any can hold");
    }
    return HUB | summaries->hub_count++;
}

void summaries_begin(Summaries *summaries, bool replace) {
    if (replace) {
        links_clear(summaries->product->pool, &summaries->links);
        summaries->hub_count = 0;
    }
    summaries->block_count = 0;
    VEC_PUSH(summaries->product->tables, summaries->classes, (ArrivalClass){0});
}

uint32_t summaries_hub(Summaries *summaries, const uint32_t *callers, uint32_t count) {
    uint32_t hub = new_hub(summaries);
    for (uint32_t i = 0; i < count; i++) {
        summaries_link(summaries, callers[i], hub);
    }
    return hub;
}

/* The class of those that were in `old` and are in the current block. */
static inline uint32_t split_class(Summaries *summaries, uint32_t old, uint32_t source) {
    uint32_t block = summaries->block_count;
    if (summaries->classes.items[old].split_by != block) {
        uint32_t new = summaries->classes.count;
        VEC_PUSH(summaries->product->tables, summaries->classes,
                 (ArrivalClass){old, source, .split_by = block, .split_into = new});
        summaries->classes.items[old].split_by = block;
        summaries->classes.items[old].split_into = new;
    }
    return summaries->classes.items[old].split_into;
}

void summaries_add_arrivals(Summaries *summaries, uint32_t source, const uint32_t *arrivals,
                            uint32_t count) {
    Pool *pool = summaries->product->tables;
    summaries->block_count++;
    if (summaries->class_of.range < summaries->product->nodes.count) {
        index_map_reserve(pool, &summaries->class_of, summaries->product->nodes.count, NONE);
    }
    uint32_t *class_of = summaries->class_of.slots;
    for (uint32_t i = 0; i < count; i++) {
        prefetch(&class_of[arrivals[i]]);
    }
    uint32_t last_old = NONE;
    uint32_t last_new = NONE;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t arrival = arrivals[i];
        uint32_t old = class_of[arrival];
        if (old != last_old) {
            last_new = split_class(summaries, old, source);
            last_old = old;
        }
        if (old == 0) {
            VEC_PUSH(pool, summaries->arrivals, arrival);
        }
        class_of[arrival] = last_new;
    }
}

static void add_block(Summaries *summaries, const uint32_t *block) {
    Product *product = summaries->product;
    VEC_RESERVE(product->tables, summaries->batch, block[BLOCK_PORTS]);
    uint32_t *arrivals = summaries->batch.items;
    uint32_t site = block[BLOCK_SITE];
    uint32_t count = 0;
    for (const uint32_t *port = block_ports(block), *end = port + block[BLOCK_PORTS]; port < end;
         port++) {
        uint32_t arrival = arrivals[count] = product_arrival(product, site, *port);
        count += arrival != NONE;
    }
    if (count) {
        const uint32_t *callers = block + BLOCK_HEADER;
        uint32_t source = block[BLOCK_CALLERS] == 1
                              ? callers[0]
                              : summaries_hub(summaries, callers, block[BLOCK_CALLERS]);
        summaries_add_arrivals(summaries, source, arrivals, count);
    }
}

static void prefetch_arrivals(const Summaries *summaries, const uint32_t *first,
                              const uint32_t *end) {
    const Port *ports = summaries->product->calls.ports.items;
    for (const uint32_t *block = first; block < end; block += block_length(block)) {
        for (uint32_t i = 0; i < MIN(block[BLOCK_PORTS], PREFETCHED_PORTS); i++) {
            prefetch(&ports[block_ports(block)[i]]);
        }
    }
}

void summaries_add(Summaries *summaries, const uint32_t *blocks, size_t word_count) {
    for (size_t at = 0, end = 0; at < word_count;) {
        while (end < word_count && end - at < BATCH_WORDS) {
            end += block_length(blocks + end);
        }
        prefetch_arrivals(summaries, blocks + at, blocks + end);
        for (; at < end; at += block_length(blocks + at)) {
            add_block(summaries, blocks + at);
        }
    }
}

static void link_sources(Summaries *summaries, uint32_t class, uint32_t to) {
    for (; class; class = summaries->classes.items[class].parent) {
        summaries_link(summaries, summaries->classes.items[class].source, to);
    }
}

void summaries_end(Summaries *summaries) {
    const uint32_t *arrivals = summaries->arrivals.items;
    for (uint32_t i = 0; i < summaries->classes.count; i++) {
        summaries->classes.items[i].size = summaries->classes.items[i].hub = 0;
    }
    for (uint32_t i = 0; i < summaries->arrivals.count; i++) {
        summaries->classes.items[summaries->class_of.slots[arrivals[i]]].size++;
    }
    for (uint32_t i = 0; i < summaries->arrivals.count; i++) {
        uint32_t number = summaries->class_of.slots[arrivals[i]];
        ArrivalClass *class = &summaries->classes.items[number];
        summaries->class_of.slots[arrivals[i]] = 0;
        if (class->size == 1 || class->parent == 0) {
            link_sources(summaries, number, arrivals[i]);
            continue;
        }
        if (!class->hub) {
            class->hub = new_hub(summaries);
            link_sources(summaries, number, class->hub);
        }
        summaries_link(summaries, class->hub, arrivals[i]);
    }
    /* After a round this large, clearing the table again costs no more than the round did. */
    if (call_is_frugal(summaries->product->pool->call) &&
        summaries->arrivals.count > summaries->class_of.range / 16) {
        index_map_release(summaries->product->tables, &summaries->class_of);
    }
    ROUND_RESET(summaries->product->tables, summaries->arrivals);
    ROUND_RESET(summaries->product->tables, summaries->classes);
}

Relation summaries_relation(Pool *pool, const Summaries *summaries) {
    const Links *links = &summaries->links;
    Relation relation = {.size = summaries->product->nodes.count + summaries->hub_count};
    relation.first = POOL_ARRAY(pool, uint32_t, (size_t)relation.size + 1);
    relation.targets = POOL_ARRAY(pool, uint32_t, links->count);
    for (uint32_t i = 0; i < links->count; i++) {
        relation.first[summaries_number(summaries, links_at(links, i)->from)]++;
    }
    for (uint32_t i = 0; i < relation.size; i++) {
        relation.first[i + 1] += relation.first[i];
    }
    for (uint32_t i = links->count; i--;) {
        uint32_t at = --relation.first[summaries_number(summaries, links_at(links, i)->from)];
        relation.targets[at] = summaries_number(summaries, links_at(links, i)->to);
    }
    return relation;
}
