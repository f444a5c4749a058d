/* Turns other ranks' blocks into summaries, at once or when a caller of theirs is found. */
#include "gss/reach/imports.h"

#include "core/base/call.h"

/* A longer list of arrivals is not put by, since the summaries store such lists far better. */
#define MAX_KEPT_WORDS 32
/* A caller is compared with so many earlier ones of its block. */
#define SHARED_LISTS 8

void imports_clear(Imports *imports) {
    map_clear(&imports->first_waiting);
    imports->waiting.count = imports->kept.count = 0;
}

/* `words` begin with their length. */
static void add_arrivals(Imports *imports, uint32_t source, const uint32_t *words) {
    Product *product = imports->summaries->product;
    IndexVec *arrivals = &imports->arrivals;
    const uint32_t *end = words + 1 + words[0];
    arrivals->count = 0;
    for (words++; words < end;) {
        WireRun run = wire_take_run(product, &words);
        VEC_RESERVE(imports->pool, *arrivals, run.count);
        arrivals->count += product_nodes(product, run.context, run.vertices, run.count,
                                         arrivals->items + arrivals->count);
    }
    summaries_add_arrivals(imports->summaries, source, arrivals->items, arrivals->count);
}

static uint32_t keep(Imports *imports, const uint32_t *arrivals) {
    uint32_t position = imports->kept.count;
    if (position >= HUB) {
        call_fail(imports->pool->call, THICKET_LIMIT,
                  "a rank would keep 8 GiB of others' summaries, which is the most that any can");
    }
    VEC_PUSH(imports->pool, imports->kept, NONE);
    VEC_APPEND(imports->pool, imports->kept, arrivals, (size_t)arrivals[0] + 1);
    return position;
}

/* Callers whose lists were the same mostly go on sharing one. */
static void wait_for(Imports *imports, WireRun callers, uint32_t block) {
    uint32_t first_new = imports->waiting.count;
    for (uint32_t i = 0; i < callers.count; i++) {
        uint32_t *first = map_at(imports->pool, &imports->first_waiting,
                                 map_key(callers.context, callers.vertices[i]));
        uint32_t at = imports->waiting.count;
        uint32_t oldest = MAX(first_new, at - MIN(at, SHARED_LISTS));
        while (at > oldest && imports->waiting.items[at - 1].next != *first) {
            at--;
        }
        if (at == oldest) {
            VEC_PUSH(imports->pool, imports->waiting, (Waiting){block, *first});
            at = imports->waiting.count;
        }
        *first = at - 1;
    }
}

static void add_block(Imports *imports, WireRun callers, const uint32_t *arrivals) {
    Summaries *summaries = imports->summaries;
    VEC_RESERVE(imports->pool, imports->callers, 2 * (size_t)callers.count);
    uint32_t *present = imports->callers.items;
    Vertex *absent = present + callers.count;
    uint32_t present_count = 0;
    uint32_t absent_count = 0;
    for (uint32_t i = 0; i < callers.count; i++) {
        uint32_t node = product_find(summaries->product, callers.context, callers.vertices[i]);
        present[present_count] = node;
        absent[absent_count] = callers.vertices[i];
        present_count += node != NONE;
        absent_count += node == NONE;
    }
    uint32_t block;
    if (present_count == 0 && arrivals[0] <= MAX_KEPT_WORDS) {
        block = keep(imports, arrivals);
    } else {
        block = present_count == 1 && absent_count == 0
                    ? present[0]
                    : summaries_hub(summaries, present, present_count);
        add_arrivals(imports, block, arrivals);
    }
    wait_for(imports, (WireRun){absent_count, callers.context, absent}, block);
}

void imports_add(Imports *imports, const uint32_t *blocks, const uint32_t *end) {
    while (blocks < end) {
        WireRun callers = wire_take_run(imports->summaries->product, &blocks);
        add_block(imports, callers, blocks);
        blocks += 1 + blocks[0];
    }
}

static uint32_t hub_of(Imports *imports, uint32_t block) {
    if (block & HUB) {
        return block;
    }
    uint32_t *kept = imports->kept.items + block;
    if (*kept == NONE) {
        *kept = summaries_hub(imports->summaries, NULL, 0);
        add_arrivals(imports, *kept, kept + 1);
    }
    return *kept;
}

/* False if no block waits for it. */
static bool link_caller(Imports *imports, uint32_t caller) {
    NodeKey key = imports->summaries->product->nodes.items[caller];
    uint32_t first = map_get(&imports->first_waiting, map_key(key.context, key.vertex));
    for (uint32_t at = first; at != NONE; at = imports->waiting.items[at].next) {
        summaries_link(imports->summaries, caller,
                       hub_of(imports, imports->waiting.items[at].block));
    }
    return first != NONE;
}

void imports_explore(Imports *imports, Pool *pool, IndexVec *unknown_callers) {
    Product *product = imports->summaries->product;
    IndexVec *callers = &product->foreign_callers;
    for (product_explore(product); callers->count; product_explore(product)) {
        summaries_begin(imports->summaries, false);
        for (uint32_t i = 0; i < callers->count; i++) {
            if (!link_caller(imports, callers->items[i])) {
                wire_put_node(pool, unknown_callers, product, callers->items[i]);
            }
        }
        ROUND_RESET(product->tables, *callers);
        summaries_end(imports->summaries);
    }
}
