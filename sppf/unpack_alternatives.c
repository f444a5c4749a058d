/* The second walk of an ambiguous tape: lays the packs out again, with all alternatives in order.
 */
#include <stdlib.h>

#include "sppf/unpacker.h"

typedef struct {
    uint32_t rule, dot;
    uint32_t first_child, child_count; /* in `children` */
} Draft;

typedef struct {
    Unpacker *unpacker;
    ForestBuilder whole; /* only its packs and children are used */
    VEC(Draft) drafts;
    IndexVec children;
} Gatherer;

static void add_draft(Gatherer *gatherer, uint32_t rule, uint32_t dot, const uint32_t *children,
                      uint32_t count) {
    Pool *scratch = gatherer->unpacker->scratch;
    VEC_PUSH(scratch, gatherer->drafts, (Draft){rule, dot, gatherer->children.count, count});
    VEC_APPEND(scratch, gatherer->children, children, count);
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
    const Draft *a = left;
    const Draft *b = right;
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

/* Drivers tend to find alternatives in order, or in its reverse. */
static void sort_drafts(Gatherer *gatherer) {
    Draft *drafts = gatherer->drafts.items;
    uint32_t count = gatherer->drafts.count;
    uint32_t falls = 0;
    for (uint32_t i = 1; i < count; i++) {
        falls += compare_drafts(&drafts[i - 1], &drafts[i], gatherer) > 0;
    }
    if (falls + 1 == count) {
        for (uint32_t i = 0; i < count / 2; i++) {
            Draft swapped = drafts[i];
            drafts[i] = drafts[count - 1 - i];
            drafts[count - 1 - i] = swapped;
        }
    } else if (falls) {
        qsort_r(drafts, count, sizeof *drafts, compare_drafts, gatherer);
    }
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
            sort_drafts(&gatherer);
            if (taken % 1024 == 0) {
                call_progress(forest->pool->call, "forest", taken, 0);
            }
        }
        forest->nodes.items[node].first_pack = gatherer.whole.packs.count;
        for (uint32_t i = 0; i < gatherer.drafts.count; i++) {
            Draft draft = gatherer.drafts.items[i];
            builder_add_pack(&gatherer.whole, draft.rule, draft.dot,
                             gatherer.children.items + draft.first_child, draft.child_count);
        }
    }
    pool_release(forest->pool, forest->packs.items);
    pool_release(forest->pool, forest->children.items);
    forest->packs = gatherer.whole.packs;
    forest->children = gatherer.whole.children;
}
