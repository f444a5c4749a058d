/* Groups the ports that the same callers return through. */
#include "gss/reach/blocks.h"

#define NO_BLOCK (NONE - 1)
#define PREFETCH_DISTANCE 8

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

void callers_add(Pool *pool, Callers *callers, const Product *product, uint32_t site,
                 uint32_t origin) {
    const uint32_t *channels = product->sites.items[site].channels;
    index_map_reserve(pool, &callers->first_plus_one, product->channel_of.count, 0);
    for (int i = 0; i < 2 && channels[i] != NONE; i++) {
        add_to_channel(pool, callers, channels[i], site, origin);
    }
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
    const Exit *exit = &product->exits.items[held.where];
    for (uint32_t port = exit->first_port; port < exit->end_port; port++) {
        uint32_t channel = product->ports.items[port].channel;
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

/* Exits come in the order of the flow, which is not the order in which they lie. */
static inline void prefetch_exits(const Product *product, HoldingVec exits, uint32_t at) {
    if (exits.count - at > 2 * PREFETCH_DISTANCE) {
        const Exit *near = &product->exits.items[exits.items[at + PREFETCH_DISTANCE].where];
        __builtin_prefetch(&product->exits.items[exits.items[at + 2 * PREFETCH_DISTANCE].where]);
        __builtin_prefetch(&product->ports.items[near->first_port]);
    }
}

/* Writes all of a block but its ports. */
static void begin_block(const Product *product, uint32_t site, const SetTable *table,
                        OpenBlock *block, Report *report) {
    uint32_t caller_count = sets_size(table, block->origins);
    uint32_t *words = report->words.items + report->words.count;
    words[BLOCK_SITE] = site;
    words[BLOCK_CALLERS] = caller_count;
    words[BLOCK_PORTS] = block->port_count;
    words += BLOCK_HEADER;
    BITSET_EACH (origin, sets_bitmap(table, block->origins)->words, SLICE_WORDS) {
        uint32_t entry = product->origins.items[report->first_origin + origin];
        *words++ = product_find(product, product->sites.items[site].context,
                                product->nodes.items[entry].vertex);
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
        prefetch_exits(product, exits, i);
        add_exit(builder, product, callers, reached, exits.items[i]);
    }
    size_t words = builder->members.count;
    for (uint32_t i = 0; i < builder->blocks.count; i++) {
        words += BLOCK_HEADER + sets_size(&reached->table, builder->blocks.items[i].origins);
    }
    VEC_RESERVE(report->pool, report->words, words);
    for (uint32_t i = 0; i < builder->blocks.count; i++) {
        OpenBlock *block = &builder->blocks.items[i];
        begin_block(product, callers->sets.items[block->caller_set].site, &reached->table, block,
                    report);
    }
    for (uint32_t i = 0; i < builder->members.count; i++) {
        Pair member = builder->members.items[i];
        report->words.items[builder->blocks.items[member.from].next_word++] = member.to;
    }
}
