/* Lets the caller refuse readings, in the order of the text, and prunes what then has no tree. */
#include <stdlib.h>
#include <string.h>

#include "sppf/outline/lines.h"
#include "sppf/outline/outline.h"
#include "sppf/outline/separate.h"
#include "sppf/trees/order.h"

typedef struct {
    Outline *outline;
    thicket_judge *judge;
    void *context;
    uint64_t *judged;
    uint32_t *culprits; /* for a node with no reading left: the refused node that got furthest */
} Filter;

static void blame(Filter *filter, uint32_t node, uint32_t culprit) {
    uint32_t known = filter->culprits[node];
    if (known == NONE || (culprit != NONE && outline_span(filter->outline, culprit).end >
                                                 outline_span(filter->outline, known).end)) {
        filter->culprits[node] = culprit;
    }
}

static bool has_all_children(Filter *filter, uint32_t node, uint32_t reading) {
    const Outline *outline = filter->outline;
    for (uint32_t i = 0; i < outline_child_count(outline, reading); i++) {
        uint32_t child = outline->children.items[outline_first_slot(outline, reading) + i];
        if (!outline_is_leaf(outline, child) && outline->kept_counts[child] == 0) {
            blame(filter, node, filter->culprits[child]);
            return false;
        }
    }
    return true;
}

/* Whether the node has gained its first reading. */
static bool judge_node(Filter *filter, uint32_t node) {
    Outline *outline = filter->outline;
    uint32_t first = outline_first_reading(outline, node);
    bool had_none = outline->kept_counts[node] == 0;
    for (uint32_t reading = first; reading < outline_first_reading(outline, node + 1); reading++) {
        if (bitset_has(filter->judged, reading) || !has_all_children(filter, node, reading)) {
            continue;
        }
        bitset_add(filter->judged, reading);
        uint32_t index = outline->kept_counts[node]++;
        outline->kept[first + index] = reading;
        if (outline_kind(outline, node) == THICKET_NODE_RULE &&
            !filter->judge(filter->context, (thicket_node){outline, node}, index)) {
            outline->kept_counts[node]--;
            blame(filter, node, node);
        }
    }
    return had_none && outline->kept_counts[node] > 0;
}

static int compare_keys(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static ForestOrder order_of_outline(Pool *pool, const Outline *outline) {
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)outline->node_count + 1);
    for (uint32_t node = 0; node <= outline->node_count; node++) {
        first[node] = outline_first_slot(outline, outline_first_reading(outline, node));
    }
    return order_of(pool, (Relation){outline->node_count, first, outline->children.items});
}

static void judge_all(Pool *pool, Filter *filter) {
    const Outline *outline = filter->outline;
    ForestOrder order = order_of_outline(pool, outline);
    Relation members = order.members;
    uint64_t *keys = POOL_ARRAY(pool, uint64_t, members.size);
    for (uint32_t component = 0; component < members.size; component++) {
        uint32_t node = members.targets[members.first[component]];
        uint64_t end = outline->shape.handle->vertex_name ? 0 : outline_span(outline, node).end;
        keys[component] = end << 32 | component;
    }
    qsort(keys, members.size, sizeof *keys, compare_keys);
    for (uint32_t i = 0; i < members.size; i++) {
        for (bool again = true; again;) {
            again = false;
            RELATION_EACH (node, members, (uint32_t)keys[i]) {
                again |= judge_node(filter, *node) && order.cyclic;
            }
        }
    }
}

static const uint64_t *kept_packs(Pool *pool, const Outline *outline) {
    const Forest *forest = outline->forest;
    uint64_t *kept = bitset_new(pool, forest->pack_count);
    memset(kept, 0xFF, bitset_words(forest->pack_count) * sizeof *kept);
    for (uint32_t node = 0; node < outline->node_count; node++) {
        uint32_t first_pack = forest->nodes[outline->nodes.items[node].source].first_pack;
        uint32_t first = outline_first_reading(outline, node);
        for (uint32_t i = 0; i < outline_reading_count(outline, node); i++) {
            bitset_remove(kept, first_pack + i);
        }
        for (uint32_t i = 0; i < outline->kept_counts[node]; i++) {
            bitset_add(kept, first_pack + outline->kept[first + i] - first);
        }
    }
    return kept;
}

static _Noreturn void reject(Call *call, const Outline *outline, uint32_t culprit) {
    const thicket_forest *handle = outline->shape.handle;
    Place place = {0};
    if (handle->text) {
        Lines lines = lines_new(&call->scratch, handle);
        place = lines_place(&lines, outline_span(outline, culprit).start);
        lines_add_excerpt(handle, &place);
    }
    call_fail_at(call, THICKET_REJECTED, handle->text ? &place : NULL,
                 "no reading is left: %s is refused here",
                 outline_symbol(outline, culprit)->display);
}

bool thicket_forest_filter(thicket_forest *forest, thicket_judge *judge, void *context,
                           thicket_error **error) {
    Call call;
    call_begin(&call, forest->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    Pool *scratch = &call.scratch;
    const Forest *view = forest_separate_readings(scratch, forest_open(&call, forest));
    Outline *outline =
        outline_build(outliner_new(scratch, (Shape){.handle = forest, .by_packs = true}), view);
    outline->kept_counts = POOL_ARRAY(scratch, uint32_t, outline->node_count);
    outline->kept = POOL_ARRAY(scratch, uint32_t, outline->readings.count);
    Filter filter = {outline, judge, context, bitset_new(scratch, outline->readings.count),
                     pool_nones(scratch, outline->node_count)};
    judge_all(scratch, &filter);
    if (outline->kept_counts[0] == 0) {
        reject(&call, outline, filter.culprits[0]);
    }
    Pool *pool = pool_new(&call);
    forest_set_view(&call, forest, forest_prune(pool, view, kept_packs(scratch, outline)), pool);
    forest->cache = NULL;
    call_end(&call);
    return true;
}
