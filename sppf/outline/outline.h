/* A forest or a tree as users see it: helper symbols are gone, a syntax tree's marks are applied,
 * and nodes are numbered breadth first from the root, 0, whichever driver made the forest. */
#pragma once

#include "sppf/handle.h"

typedef struct {
    uint32_t start, end;
} Span;

/* Text that belongs to no token. */
typedef struct {
    Span span;
    thicket_node_type kind;
} Aside;

/* What an outline is to show. */
typedef struct {
    const thicket_forest *handle;
    bool ast;
    bool by_packs;       /* a reading for each pack: every ambiguous part stays a node */
    const Aside *asides; /* in order */
    uint32_t aside_count;
} Shape;

typedef struct {
    uint32_t source;        /* a node of the forest, or an aside */
    uint32_t first_reading; /* its readings run up to the next node's first */
    uint8_t kind;           /* a thicket_node_type */
    bool shared;
} OutlineNode;

typedef struct {
    uint32_t alternative; /* NONE in a part */
    uint32_t first_child; /* its children run up to the next reading's first */
} Reading;

typedef struct {
    Shape shape;
    const Forest *forest;
    uint32_t node_count;
    bool ambiguous;
    VEC(OutlineNode) nodes; /* with one more at the end */
    VEC(Reading) readings;  /* likewise */
    IndexVec children;
    VEC(const char *) fields; /* beside the children of a syntax tree */
    /* While a filter runs, the public accessors show only the readings that it has kept. Each
     * node's are listed from its first reading's index on. */
    uint32_t *kept_counts, *kept;
} Outline;

/* As the options of the pool's call ask. `forest` is the handle's view. */
Shape shape_new(Pool *pool, const thicket_forest *handle, const Forest *forest);

/* Keeps its memory from one outline to the next. */
typedef struct Outliner Outliner;
Outliner *outliner_new(Pool *pool, Shape shape);
/* `forest` is the handle's view or a tree of it. The outline lasts until the next is built. */
Outline *outline_build(Outliner *outliner, const Forest *forest);

static inline thicket_node_type outline_kind(const Outline *outline, uint32_t node) {
    return (thicket_node_type)outline->nodes.items[node].kind;
}

static inline bool outline_is_leaf(const Outline *outline, uint32_t node) {
    return outline_kind(outline, node) >= THICKET_NODE_TOKEN;
}

static inline bool outline_is_aside(const Outline *outline, uint32_t node) {
    return outline_kind(outline, node) >= THICKET_NODE_DELETED;
}

static inline Span outline_span(const Outline *outline, uint32_t node) {
    uint32_t source = outline->nodes.items[node].source;
    if (outline_is_aside(outline, node)) {
        return outline->shape.asides[source].span;
    }
    return (Span){outline->forest->nodes[source].start, outline->forest->nodes[source].end};
}

/* NULL for a part or an aside. */
static inline const SymbolInfo *outline_symbol(const Outline *outline, uint32_t node) {
    if (outline_kind(outline, node) == THICKET_NODE_PART || outline_is_aside(outline, node)) {
        return NULL;
    }
    const Forest *forest = outline->forest;
    return &forest->grammar->symbols[forest->nodes[outline->nodes.items[node].source].symbol];
}

/* The part at the root of a graph's forest that has a reading for each pair. It has no span. */
static inline bool outline_joins_pairs(const Outline *outline, uint32_t node) {
    const Forest *forest = outline->forest;
    return outline_kind(outline, node) == THICKET_NODE_PART &&
           forest->nodes[outline->nodes.items[node].source].symbol ==
               forest->grammar->rules[0].head;
}

static inline uint32_t outline_first_reading(const Outline *outline, uint32_t node) {
    return outline->nodes.items[node].first_reading;
}

static inline uint32_t outline_reading_count(const Outline *outline, uint32_t node) {
    return outline_first_reading(outline, node + 1) - outline_first_reading(outline, node);
}

/* A slot is an index into `children`. A reading's slots run up to the next reading's first. */
static inline uint32_t outline_first_slot(const Outline *outline, uint32_t reading) {
    return outline->readings.items[reading].first_child;
}

static inline uint32_t outline_child_count(const Outline *outline, uint32_t reading) {
    return outline_first_slot(outline, reading + 1) - outline_first_slot(outline, reading);
}

static inline const char *outline_field(const Outline *outline, uint32_t slot) {
    return outline->shape.ast ? outline->fields.items[slot] : NULL;
}

/* The name that the grammar gives a reading's alternative, or NULL. */
static inline const char *outline_reading_name(const Outline *outline, uint32_t reading) {
    uint32_t alternative = outline->readings.items[reading].alternative;
    return alternative == NONE ? NULL : outline->forest->grammar->alternatives[alternative].name;
}

/* The text that a node spans. Where there is none: a token's label or name, and else "". */
const char *outline_text(const Outline *outline, uint32_t node, size_t *length);
