/* What a thicket_forest holds: a driver fills it, and readers open it. */
#pragma once

#include "sppf/forest.h"

/* A stretch of text that error repair deleted. */
typedef struct {
    uint32_t start, end;
} Deletion;

struct thicket_forest {
    Pool *pool; /* holds the handle too */
    const thicket_options *options;
    const Grammar *grammar;
    Tape tape;

    /* Of a text. Where it is `repaired`, a token with an empty span was inserted. */
    bool repaired;
    const char *file;
    const char *text; /* NULL for a graph */
    size_t text_length;
    uint64_t first_line;
    const Deletion *deletions; /* in order */
    uint32_t deletion_count;

    /* Of a graph: names for a position, and for a token by its payload. */
    const char *(*vertex_name)(const void *context, uint32_t vertex, size_t *length);
    const char *(*edge_label)(const void *context, uint32_t payload, size_t *length);
    const void *graph_context;

    /* Made on first use. */
    const Forest *view;
    Pool *view_pool;
    struct ForestCache *cache; /* the readers' own, in `pool` */
};

/* An empty forest in a pool from pool_new, which the caller keeps once the forest is whole. */
thicket_forest *forest_handle_new(Call *call, const Grammar *grammar);
/* Enters the handle's pool, and gives the view, from which precedence has removed readings. */
const Forest *forest_open(Call *call, thicket_forest *handle);
/* Replaces the view by one that lives in `pool`, which must come from pool_new. */
void forest_set_view(Call *call, thicket_forest *handle, const Forest *view, Pool *pool);
