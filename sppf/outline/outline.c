/* Builds an outline: spells out the readings of each shown node, whose children queue up in turn.
 */
#include "sppf/outline/outline.h"

#include <string.h>

#include "sppf/outline/inlining.h"
#include "sppf/trees/choices.h"

/* A pack whose children are being spelled out. */
typedef struct {
    uint32_t pack;
    uint32_t next;
    uint32_t allowance;
    const char *field; /* for those of them that have no label of their own */
} Frame;

struct Outliner {
    Pool *pool;
    Outline outline;
    Inlining inlining;
    Choices choices;
    VEC(Frame) stack;
    uint32_t *shown_as; /* for each node of the forest, then each aside */
    uint32_t next_aside;
};

Outliner *outliner_new(Pool *pool, Shape shape) {
    Outliner *outliner = POOL_NEW(pool, Outliner);
    outliner->pool = pool;
    outliner->outline.shape = shape;
    outliner->inlining = (Inlining){.pool = pool, .ast = shape.ast, .by_packs = shape.by_packs};
    return outliner;
}

static thicket_node_type kind_of(const Outline *outline, uint32_t node) {
    const Forest *forest = outline->forest;
    if (!forest_is_token(forest, node)) {
        return forest_is_part(forest, node) ? THICKET_NODE_PART : THICKET_NODE_RULE;
    }
    bool empty = forest->nodes[node].start == forest->nodes[node].end;
    return empty && outline->shape.handle->repaired ? THICKET_NODE_INSERTED : THICKET_NODE_TOKEN;
}

static inline uint32_t show(Outliner *outliner, uint32_t source, thicket_node_type kind) {
    Outline *outline = &outliner->outline;
    size_t base = kind >= THICKET_NODE_DELETED ? outline->forest->node_count : 0;
    uint32_t *shown = &outliner->shown_as[base + source];
    if (*shown == NONE) {
        *shown = outline->nodes.count;
        VEC_PUSH(outliner->pool, outline->nodes, (OutlineNode){.source = source, .kind = kind});
    } else {
        outline->nodes.items[*shown].shared = true;
    }
    return *shown;
}

static inline void add_child(Outliner *outliner, uint32_t shown, const char *field) {
    VEC_PUSH(outliner->pool, outliner->outline.children, shown);
    if (outliner->outline.shape.ast) {
        VEC_PUSH(outliner->pool, outliner->outline.fields, field);
    }
}

/* Passes over the asides that start before `offset`. */
static inline void seek_aside(Outliner *outliner, uint32_t offset) {
    const Shape *shape = &outliner->outline.shape;
    for (uint32_t end = shape->aside_count; outliner->next_aside < end;) {
        uint32_t middle = outliner->next_aside + (end - outliner->next_aside) / 2;
        if (shape->asides[middle].span.start < offset) {
            outliner->next_aside = middle + 1;
        } else {
            end = middle;
        }
    }
}

static inline void add_asides_before(Outliner *outliner, uint32_t offset) {
    const Shape *shape = &outliner->outline.shape;
    for (; outliner->next_aside < shape->aside_count &&
           shape->asides[outliner->next_aside].span.start < offset;
         outliner->next_aside++) {
        thicket_node_type kind = shape->asides[outliner->next_aside].kind;
        add_child(outliner, show(outliner, outliner->next_aside, kind), NULL);
    }
}

static void enter_pack(Outliner *outliner, uint32_t pack, const char *field) {
    uint32_t allowance = inlining_allowance(&outliner->inlining, pack);
    VEC_PUSH(outliner->pool, outliner->stack, (Frame){pack, 0, allowance, field});
}

static const Marks *marks_of(const Outline *outline, const Frame *frame, uint32_t child) {
    static const Marks unmarked;
    const Forest *forest = outline->forest;
    if (!outline->shape.ast || forest->nodes[child].symbol == SYMBOL_REST) {
        return &unmarked;
    }
    const Pack *pack = &forest->packs[frame->pack];
    const Marks *marks = forest->grammar->rules[pack->rule].marks;
    return marks ? &marks[pack->dot + frame->next] : &unmarked;
}

static void take_next_child(Outliner *outliner, Frame *frame) {
    const Outline *outline = &outliner->outline;
    const Forest *forest = outline->forest;
    uint32_t child = forest_children(forest, frame->pack)[frame->next];
    const Marks *marks = marks_of(outline, frame, child);
    const char *field = marks->field ? marks->field : frame->field;
    frame->next++;
    /* A repair stays in sight, even of punctuation. */
    if (marks->dropped && kind_of(outline, child) != THICKET_NODE_INSERTED) {
        return;
    }
    if (inlining_applies(&outliner->inlining, child, frame->allowance)) {
        uint32_t ways = forest_pack_count(forest, child);
        uint32_t way = choices_take(outliner->pool, &outliner->choices, ways);
        enter_pack(outliner, forest->nodes[child].first_pack + way, field);
        return;
    }
    add_asides_before(outliner, forest->nodes[child].start);
    add_child(outliner, show(outliner, child, kind_of(outline, child)), field);
    seek_aside(outliner, forest->nodes[child].end);
}

/* The reading takes the asides in `span` that lie in none of its children. */
static void add_reading(Outliner *outliner, uint32_t pack, uint32_t alternative, Span span) {
    Outline *outline = &outliner->outline;
    VEC_PUSH(outliner->pool, outline->readings, (Reading){alternative, outline->children.count});
    outliner->next_aside = 0;
    seek_aside(outliner, span.start);
    enter_pack(outliner, pack, NULL);
    while (outliner->stack.count > 0) {
        Frame *frame = &VEC_LAST(outliner->stack);
        if (frame->next < forest_child_count(outline->forest, frame->pack)) {
            take_next_child(outliner, frame);
        } else {
            outliner->stack.count--;
        }
    }
    add_asides_before(outliner, span.end);
}

static void add_readings(Outliner *outliner, uint32_t node) {
    Outline *outline = &outliner->outline;
    const Forest *forest = outline->forest;
    outline->nodes.items[node].first_reading = outline->readings.count;
    if (outline_is_leaf(outline, node)) {
        return;
    }
    const ForestNode *source = &forest->nodes[outline->nodes.items[node].source];
    bool is_part = outline_kind(outline, node) == THICKET_NODE_PART;
    Span span = node == 0 ? (Span){0, NONE} : (Span){source->start, source->end};
    for (uint32_t pack = source->first_pack; pack < source[1].first_pack; pack++) {
        const Rule *rule = &forest->grammar->rules[forest->packs[pack].rule];
        do {
            add_reading(outliner, pack, is_part ? NONE : rule->alternative, span);
        } while (choices_advance(&outliner->choices));
    }
    outline->ambiguous |= outline->readings.count - outline_first_reading(outline, node) > 1;
}

static void start_at(Outliner *outliner, uint32_t root) {
    Outline *outline = &outliner->outline;
    size_t count = (size_t)outline->forest->node_count + outline->shape.aside_count;
    outliner->shown_as = pool_resize(outliner->pool, outliner->shown_as, count, sizeof(uint32_t));
    memset(outliner->shown_as, 0xFF, count * sizeof(uint32_t));
    outline->nodes.count = outline->readings.count = 0;
    outline->children.count = outline->fields.count = 0;
    outline->ambiguous = false;
    add_readings(outliner, show(outliner, root, kind_of(outline, root)));
}

/* A spliced root gives way only to a single child, and to a token only if no aside is lost. */
static uint32_t heir_of_root(const Outliner *outliner) {
    const Outline *outline = &outliner->outline;
    if (outline->ambiguous || !inlining_is_candidate(&outliner->inlining, outline->forest->root)) {
        return NONE;
    }
    uint32_t heir = NONE;
    for (uint32_t slot = 0; slot < outline->children.count; slot++) {
        uint32_t child = outline->children.items[slot];
        if (!outline_is_aside(outline, child)) {
            if (heir != NONE || outline_field(outline, slot)) {
                return NONE;
            }
            heir = child;
        }
    }
    bool fits = heir != NONE && (outline_kind(outline, heir) == THICKET_NODE_RULE ||
                                 (outline_is_leaf(outline, heir) && outline->children.count == 1));
    return fits ? outline->nodes.items[heir].source : NONE;
}

Outline *outline_build(Outliner *outliner, const Forest *forest) {
    Outline *outline = &outliner->outline;
    outline->forest = forest;
    inlining_start(&outliner->inlining, forest);
    start_at(outliner, forest->root);
    uint32_t heir = heir_of_root(outliner);
    if (heir != NONE) {
        start_at(outliner, heir);
    }
    for (uint32_t node = 1; node < outline->nodes.count; node++) {
        add_readings(outliner, node);
    }
    outline->node_count = outline->nodes.count;
    VEC_PUSH(outliner->pool, outline->nodes,
             (OutlineNode){.first_reading = outline->readings.count});
    VEC_PUSH(outliner->pool, outline->readings, (Reading){NONE, outline->children.count});
    return outline;
}

const char *outline_text(const Outline *outline, uint32_t node, size_t *length) {
    const thicket_forest *handle = outline->shape.handle;
    if (handle->text) {
        Span span = outline_span(outline, node);
        *length = span.end - span.start;
        return handle->text + span.start;
    }
    if (!outline_is_leaf(outline, node)) {
        *length = 0;
        return "";
    }
    if (handle->edge_label && outline->forest->payloads) {
        uint32_t payload = outline->forest->payloads[outline->nodes.items[node].source];
        return handle->edge_label(handle->graph_context, payload, length);
    }
    *length = outline_symbol(outline, node)->name_length;
    return outline_symbol(outline, node)->name;
}
