/* Finds the text between a forest's tokens: what was skipped, and what a repair deleted. */
#include "sppf/outline/outline.h"

typedef VEC(Aside) AsideVec;

static void cover(uint64_t *covered, uint32_t start, uint32_t end) {
    for (uint32_t offset = start; offset < end; offset++) {
        bitset_add(covered, offset);
    }
}

/* All readings cut the text into tokens at the same places, so one set of bytes serves them all. */
static uint64_t *covered_bytes(Pool *pool, const thicket_forest *handle, const Forest *forest) {
    uint64_t *covered = bitset_new(pool, handle->text_length + 1);
    for (uint32_t node = 0; node < forest->node_count; node++) {
        if (forest_is_token(forest, node)) {
            cover(covered, forest->nodes[node].start, forest->nodes[node].end);
        }
    }
    return covered;
}

static void add_skipped(Pool *pool, AsideVec *asides, const uint64_t *covered, Span within) {
    for (uint32_t offset = within.start; covered && offset < within.end; offset++) {
        uint32_t start = offset;
        while (offset < within.end && !bitset_has(covered, offset)) {
            offset++;
        }
        if (offset > start) {
            VEC_PUSH(pool, *asides, (Aside){{start, offset}, THICKET_NODE_SKIPPED});
        }
        if (offset == within.end) {
            return;
        }
    }
}

Shape shape_new(Pool *pool, const thicket_forest *handle, const Forest *forest) {
    const thicket_options *options = pool->call->options;
    uint64_t *covered =
        handle->text && options->skipped ? covered_bytes(pool, handle, forest) : NULL;
    AsideVec found = {0};
    uint32_t offset = 0;
    for (uint32_t i = 0; options->deleted && i < handle->deletion_count; i++) {
        Deletion deletion = handle->deletions[i];
        add_skipped(pool, &found, covered, (Span){offset, deletion.start});
        VEC_PUSH(pool, found, (Aside){{deletion.start, deletion.end}, THICKET_NODE_DELETED});
        offset = deletion.end;
    }
    add_skipped(pool, &found, covered, (Span){offset, (uint32_t)handle->text_length});
    pool_release(pool, covered);
    return (Shape){
        .handle = handle, .ast = options->ast, .asides = found.items, .aside_count = found.count};
}
