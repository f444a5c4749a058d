/* Groups the ports that the same callers return through. */
#include "gss/reach/blocks.h"

#define NO_BLOCK (NONE - 1)

static void add_to_channel(Pool *pool, Callers *callers, uint32_t channel, uint32_t site,
                           uint32_t origin) {
    uint32_t *first = index_map_at(pool, &callers->first_plus_one, channel);
    uint32_t number = *first;
    while (number && callers->sets.items[number - 1].site != site) {
        number = callers->sets.items[number - 1].next_plus_one;
    }
    if (!number) {
        VEC_PUSH(pool, callers->sets, (CallerSet){.site = site, .next_plus_one = *first});
        number = *first = callers->sets.count;
    }
    bitset_add(callers->sets.items[number - 1].origins.words, origin);
}

void callers_add(Pool *pool, Callers *callers, const Product *product, Demand demand,
                 uint32_t first_origin) {
    const uint32_t *channels = product->calls.sites.items[demand.site].channels;
    uint32_t origin = demand.origin - first_origin;
    index_map_reserve(pool, &callers->first_plus_one, product->calls.channel_of.count, 0);
    for (int i = 0; i < 2 && channels[i] != NONE; i++) {
        add_to_channel(pool, callers, channels[i], demand.site, origin);
    }
    while (callers->first_nodes.count <= origin) {
        VEC_PUSH(pool, callers->first_nodes, (Pair){NONE, NONE});
    }
    if (callers->first_nodes.items[origin].from == NONE) {
        callers->first_nodes.items[origin] = (Pair){demand.site, demand.caller};
    } else {
        *map_at(pool, &callers->other_nodes, map_key(demand.site, origin)) = demand.caller;
    }
}

static inline uint32_t caller_node(const Callers *callers, uint32_t site, uint32_t origin) {
    Pair first = callers->first_nodes.items[origin];
    return first.from == site ? first.to : map_get(&callers->other_nodes, map_key(site, origin));
}

void callers_release(Pool *pool, Callers *callers) {
    pool_release(pool, callers->sets.items);
    pool_release(pool, callers->first_nodes.items);
    pool_release(pool, callers->other_nodes.slots);
    index_map_release(pool, &callers->first_plus_one);
}

static uint32_t open_block(BlockBuilder *builder, uint32_t caller_set, SetId origins) {
    uint32_t *block = map_at(builder->pool, &builder->block_of, map_key(caller_set, origins));
    if (*block == NONE) {
        *block = builder->blocks.count;
        VEC_PUSH(builder->pool, builder->blocks, (OpenBlock){caller_set, origins, 0, 0});
    }
    return *block;
}

/* The block of those callers whose origins are in `set`. */
static uint32_t block_for(BlockBuilder *builder, const Callers *callers, uint32_t caller_set,
                          Reached *reached, SetId set) {
    uint32_t block = map_get(&builder->block_of, map_key(caller_set, set));
    if (block == NONE) {
        SetId origins = sets_filter(reached->pool, &reached->table, set,
                                    &callers->sets.items[caller_set].origins, false);
        block = origins == SET_EMPTY ? NO_BLOCK : open_block(builder, caller_set, origins);
        if (origins != set) {
            *map_at(builder->pool, &builder->block_of, map_key(caller_set, set)) = block;
        }
    }
    return block;
}

static void add_exit(BlockBuilder *builder, const Product *product, const Callers *callers,
                     Reached *reached, Holding held) {
    const Exit *exit = &product->calls.exits.items[held.where];
    for (uint32_t port = exit->first_port; port < exit->end_port; port++) {
        uint32_t channel = product->calls.port_channels.items[port];
        uint32_t number = channel < callers->first_plus_one.range
                              ? index_map_get(&callers->first_plus_one, channel)
                              : 0;
        for (; number; number = callers->sets.items[number - 1].next_plus_one) {
            uint32_t block = block_for(builder, callers, number - 1, reached, held.set);
            if (block != NO_BLOCK) {
                builder->blocks.items[block].port_count++;
                VEC_PUSH(builder->pool, builder->members, (Pair){block, port});
            }
        }
    }
}

/* Writes all of a block but its ports. */
static void begin_block(const Callers *callers, const SetTable *table, OpenBlock *block,
                        Report *report) {
    uint32_t site = callers->sets.items[block->caller_set].site;
    uint32_t caller_count = sets_size(table, block->origins);
    uint32_t *words = report->words.items + report->words.count;
    words[BLOCK_SITE] = site;
    words[BLOCK_CALLERS] = caller_count;
    words[BLOCK_PORTS] = block->port_count;
    words += BLOCK_HEADER;
    BITSET_EACH (origin, sets_bitmap(table, block->origins)->words, SLICE_WORDS) {
        *words++ = caller_node(callers, site, origin);
    }
    block->next_word = (uint32_t)(words - report->words.items);
    report->words.count = block->next_word + block->port_count;
    report->returns += (uint64_t)caller_count * block->port_count;
}

void blocks_report(BlockBuilder *builder, const Product *product, const Callers *callers,
                   Reached *reached, HoldingVec exits, Report *report) {
    map_clear(&builder->block_of);
    builder->blocks.count = builder->members.count = 0;
    for (uint32_t i = 0; i < exits.count; i++) {
        add_exit(builder, product, callers, reached, exits.items[i]);
    }
    size_t words = builder->members.count;
    for (uint32_t i = 0; i < builder->blocks.count; i++) {
        words += BLOCK_HEADER + sets_size(&reached->table, builder->blocks.items[i].origins);
    }
    VEC_RESERVE(report->pool, report->words, words);
    for (uint32_t i = 0; i < builder->blocks.count; i++) {
        begin_block(callers, &reached->table, &builder->blocks.items[i], report);
    }
    for (uint32_t i = 0; i < builder->members.count; i++) {
        Pair member = builder->members.items[i];
        report->words.items[builder->blocks.items[member.from].next_word++] = member.to;
    }
}
