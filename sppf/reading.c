/* The public calls that count a forest's trees, list them, and give roots to walk from. */
#include "sppf/outline/lines.h"
#include "sppf/outline/outline.h"
#include "sppf/trees/count.h"
#include "sppf/trees/listing.h"

typedef struct ForestCache {
    const char *count;
    Lines lines;
    const Outline *outlines[2][2][2]; /* by the options "ast", "skipped" and "deleted" */
} ForestCache;

struct thicket_trees {
    Pool *pool;
    const thicket_options *options;
    Listing *listing;
    Outliner *outliner;
    bool ended;
    bool broken; /* a call failed halfway */
};

static ForestCache *cache_of(Call *call, thicket_forest *forest) {
    forest->pool->call = call;
    if (!forest->cache) {
        forest->cache = POOL_NEW(forest->pool, ForestCache);
    }
    return forest->cache;
}

static Outliner *outliner_for(Pool *pool, const thicket_forest *forest, const Forest *view) {
    return outliner_new(pool, shape_new(pool, forest, view));
}

const char *thicket_forest_count(thicket_forest *forest, thicket_error **error) {
    Call call;
    call_begin(&call, forest->options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    ForestCache *cache = cache_of(&call, forest);
    if (!cache->count) {
        cache->count = forest_count(forest->pool, forest_open(&call, forest));
    }
    call_end(&call);
    return cache->count;
}

bool thicket_forest_locate(thicket_forest *forest, uint64_t offset, uint64_t *line,
                           uint64_t *column, thicket_error **error) {
    Call call;
    call_begin(&call, forest->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (!forest->text || offset > forest->text_length) {
        call_fail(&call, THICKET_INVALID, "the offset lies outside the forest's text");
    }
    ForestCache *cache = cache_of(&call, forest);
    if (!cache->lines.marks) {
        cache->lines = lines_new(forest->pool, forest);
    }
    Place place = lines_place(&cache->lines, (uint32_t)offset);
    *line = place.line;
    *column = place.column;
    call_end(&call);
    return true;
}

bool thicket_forest_root(thicket_forest *forest, const thicket_options *options, thicket_node *root,
                         thicket_error **error) {
    Call call;
    call_begin(&call, options ? options : forest->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    ForestCache *cache = cache_of(&call, forest);
    const Outline **outline =
        &cache->outlines[call.options->ast][call.options->skipped][call.options->deleted];
    if (!*outline) {
        const Forest *view = forest_open(&call, forest);
        *outline = outline_build(outliner_for(forest->pool, forest, view), view);
    }
    *root = (thicket_node){*outline, 0};
    call_end(&call);
    return true;
}

thicket_trees *thicket_trees_new(thicket_forest *forest, const thicket_options *options,
                                 thicket_error **error) {
    Call call;
    call_begin(&call, options ? options : forest->options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    const Forest *view = forest_open(&call, forest);
    Pool *pool = pool_new(&call);
    thicket_trees *trees = POOL_NEW(pool, thicket_trees);
    trees->pool = pool;
    trees->options = options_copy(pool, call.options);
    trees->listing = listing_new(pool, view, call.options->best);
    trees->outliner = outliner_for(pool, forest, view);
    call_keep(&call, pool);
    call_end(&call);
    return trees;
}

bool thicket_trees_next(thicket_trees *trees, thicket_node *root, thicket_error **error) {
    Call call;
    call_begin(&call, trees->options, error);
    if (setjmp(call.escape)) {
        trees->broken = true;
        return false;
    }
    if (trees->broken) {
        call_fail(&call, THICKET_INVALID, "cannot list further trees after a failure");
    }
    trees->pool->call = &call;
    const Forest *tree = trees->ended ? NULL : listing_next(trees->listing);
    trees->ended = !tree;
    if (tree) {
        *root = (thicket_node){outline_build(trees->outliner, tree), 0};
    }
    call_end(&call);
    return !trees->ended;
}

double thicket_trees_weight(const thicket_trees *trees) {
    return listing_weight(trees->listing);
}

void thicket_trees_free(thicket_trees *trees) {
    if (trees) {
        pool_free(trees->pool);
    }
}
