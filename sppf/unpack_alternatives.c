/* The second walk of an ambiguous tape: lays the packs out again, with all alternatives in order.
 */
#include <stdlib.h>

#include "sppf/unpacker.h"

typedef struct {
    uint32_t rule, dot;
    uint32_t first_child, child_count; /* in `children` */
} Draft;

typedef struct {
    uint64_t key;
    uint32_t draft;
} Key;

typedef struct {
    Unpacker *unpacker;
    ForestBuilder whole; /* only its packs and children are used */
    VEC(Draft) drafts;
    IndexVec children;
    VEC(Key) keys;
} Gatherer;

static void add_draft(Gatherer *gatherer, uint32_t rule, uint32_t dot, const uint32_t *children,
                      uint32_t count) {
    Pool *scratch = gatherer->unpacker->scratch;
    VEC_PUSH(scratch, gatherer->drafts, (Draft){rule, dot, gatherer->children.count, count});
    for (uint32_t i = 0; i < count; i++) {
        VEC_PUSH(scratch, gatherer->children, children[i]);
    }
}

static void draft_records(Gatherer *gatherer, uint32_t node, uint32_t record) {
    Unpacker *unpacker = gatherer->unpacker;
    while (record != NONE) {
        Item item = unpack_record(unpacker, &record);
        for (uint32_t i = 0, count = unpacker->references.count; i < count; i++) {
            Reference child = unpacker->references.items[i];
            uint32_t made = reference_is_empty(child) ? NONE : unpack_reference(unpacker, child);
            unpacker->references.items[i].word = made;
        }
        unpack_row(unpacker, item, 0, unpacker->forest.nodes.items[node].start);
        ItemInfo info = unpacker->items.info[item];
        add_draft(gatherer, info.rule, info.dot, unpacker->row.items, unpacker->row.count);
    }
}

static void draft_empty_rules(Gatherer *gatherer, ForestNode node) {
    Unpacker *unpacker = gatherer->unpacker;
    RELATION_EACH (r, unpacker->grammar->rules_of, node.symbol) {
        const Rule *rule = &unpacker->grammar->rules[*r];
        if (rule->nullable_from != 0 || *r == unpacker->first_empty_rule[node.symbol]) {
            continue;
        }
        unpacker->row.count = 0;
        for (uint32_t i = 0; i < rule->length; i++) {
            uint32_t child = unpack_empty(unpacker, rule->body[i], node.start);
            VEC_PUSH(unpacker->scratch, unpacker->row, child);
        }
        add_draft(gatherer, *r, 0, unpacker->row.items, unpacker->row.count);
    }
}

static int order(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

static int compare_drafts(const void *left, const void *right, void *context) {
    const Gatherer *gatherer = context;
    const Draft *a = &gatherer->drafts.items[((const Key *)left)->draft];
    const Draft *b = &gatherer->drafts.items[((const Key *)right)->draft];
    const ForestNode *nodes = gatherer->unpacker->forest.nodes.items;
    const uint32_t *children = gatherer->children.items;
    int result = order(a->rule, b->rule);
    for (uint32_t i = 0; result == 0 && i < MIN(a->child_count, b->child_count); i++) {
        result =
            order(nodes[children[b->first_child + i]].end, nodes[children[a->first_child + i]].end);
    }
    result = result ? result : order(b->child_count, a->child_count);
    return result ? result : order(a->first_child, b->first_child);
}

static void merge_runs(const Key *from, Key *to, uint32_t first, uint32_t middle, uint32_t end) {
    uint32_t left = first;
    uint32_t right = middle;
    for (; first < end; first++) {
        bool takes_right = left == middle || (right < end && from[right].key < from[left].key);
        to[first] = from[takes_right ? right : left];
        right += takes_right;
        left += !takes_right;
    }
}

/* Rule and first child's end nearly always decide, and sort far quicker than whole drafts do. */
static const Key *sort_drafts(Gatherer *gatherer) {
    uint32_t count = gatherer->drafts.count;
    VEC_RESERVE(gatherer->unpacker->scratch, gatherer->keys, (size_t)count * 2);
    Key *keys = gatherer->keys.items;
    Key *spare = keys + count;
    for (uint32_t i = 0; i < count; i++) {
        Draft draft = gatherer->drafts.items[i];
        uint32_t end = draft.child_count ? gatherer->unpacker->forest.nodes
                                               .items[gatherer->children.items[draft.first_child]]
                                               .end
                                         : 0;
        keys[i] = (Key){map_key(draft.rule, ~end), i};
    }
    for (uint64_t width = 1; width < count; width *= 2) {
        for (uint64_t first = 0; first < count; first += 2 * width) {
            merge_runs(keys, spare, (uint32_t)first, (uint32_t)MIN(first + width, count),
                       (uint32_t)MIN(first + 2 * width, count));
        }
        Key *merged = spare;
        spare = keys;
        keys = merged;
    }
    for (uint32_t first = 0, end = 1; end <= count; end++) {
        if (end == count || keys[end].key != keys[first].key) {
            if (end - first > 1) {
                qsort_r(keys + first, end - first, sizeof *keys, compare_drafts, gatherer);
            }
            first = end;
        }
    }
    return keys;
}

static void draft_first_pack(Gatherer *gatherer, uint32_t node) {
    const ForestBuilder *first = &gatherer->unpacker->forest;
    uint32_t index = first->nodes.items[node].first_pack;
    Pack pack = first->packs.items[index];
    uint32_t end = index + 1 < first->packs.count ? first->packs.items[index + 1].first_child
                                                  : first->children.count;
    add_draft(gatherer, pack.rule, pack.dot, first->children.items + pack.first_child,
              end - pack.first_child);
}

void unpack_alternatives(Unpacker *unpacker) {
    ForestBuilder *forest = &unpacker->forest;
    Gatherer gatherer = {.unpacker = unpacker, .whole = {.pool = forest->pool}};
    VEC_RESERVE(unpacker->scratch, gatherer.children, 1);
    VEC_RESERVE(forest->pool, forest->children, 1);
    for (uint32_t node = 0, taken = 0; node < forest->nodes.count; node++) {
        gatherer.drafts.count = 0;
        gatherer.children.count = 0;
        if (!grammar_is_terminal(unpacker->grammar, forest->nodes.items[node].symbol)) {
            draft_first_pack(&gatherer, node);
        }
        if (taken < unpacker->unfinished.count && unpacker->unfinished.items[taken].from == node) {
            uint32_t record = unpacker->unfinished.items[taken++].to;
            if (record == NONE) {
                draft_empty_rules(&gatherer, forest->nodes.items[node]);
            } else {
                draft_records(&gatherer, node, record);
            }
            if (taken % 1024 == 0) {
                call_progress(forest->pool->call, "forest", taken, 0);
            }
        }
        const Key *keys = gatherer.drafts.count > 1 ? sort_drafts(&gatherer) : &(Key){0};
        forest->nodes.items[node].first_pack = gatherer.whole.packs.count;
        for (uint32_t i = 0; i < gatherer.drafts.count; i++) {
            Draft draft = gatherer.drafts.items[keys[i].draft];
            builder_add_pack(&gatherer.whole, draft.rule, draft.dot,
                             gatherer.children.items + draft.first_child, draft.child_count);
        }
    }
    pool_release(forest->pool, forest->packs.items);
    pool_release(forest->pool, forest->children.items);
    forest->packs = gatherer.whole.packs;
    forest->children = gatherer.whole.children;
}
