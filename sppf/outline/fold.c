/* Folds an outline into the caller's values, without recursion. Children's values wait on a stack,
 * and only those of shared nodes are kept. */
#include <string.h>

#include "core/base/map.h"
#include "sppf/outline/outline.h"

/* A node whose value is being computed. That value stands on the stack below its children's. */
typedef struct {
    uint32_t node;
    uint32_t reading; /* counted within the node */
    uint32_t next_child;
} Frame;

/* `count` and `capacity` are in values. */
typedef struct {
    char *items;
    uint32_t count, capacity;
} Values;

typedef struct {
    Pool *pool;
    const Outline *outline;
    size_t size;
    thicket_reduce *reduce;
    thicket_merge *merge;
    void *context;
    VEC(Frame) frames;
    Values stack, kept;
    Map kept_at; /* of a shared node; IN_PROGRESS until its value is known */
    void *other;
} Fold;

#define IN_PROGRESS (NONE - 1)

static void *value_at(const Fold *fold, const Values *values, uint32_t index) {
    return values->items + index * fold->size;
}

static void *push_value(Fold *fold, Values *values) {
    if (values->count == values->capacity) {
        values->items = vec_grow(fold->pool, values->items, &values->capacity,
                                 (size_t)values->count + 1, MAX(fold->size, 1));
    }
    return memset(value_at(fold, values, values->count++), 0, fold->size);
}

static void enter(Fold *fold, uint32_t node) {
    void *value = push_value(fold, &fold->stack);
    if (fold->outline->nodes.items[node].shared) {
        uint32_t *kept = map_at(fold->pool, &fold->kept_at, node);
        if (*kept == IN_PROGRESS) {
            call_fail(fold->pool->call, THICKET_INVALID,
                      "cannot fold a forest with a cycle; fold one of its trees");
        }
        if (*kept != NONE) {
            memcpy(value, value_at(fold, &fold->kept, *kept), fold->size);
            return;
        }
        *kept = IN_PROGRESS;
    }
    VEC_PUSH(fold->pool, fold->frames, (Frame){node, 0, 0});
}

static void finish_reading(Fold *fold, const Frame *frame) {
    thicket_node node = {fold->outline, frame->node};
    fold->stack.count -= frame->next_child;
    void *children = value_at(fold, &fold->stack, fold->stack.count);
    void *value = value_at(fold, &fold->stack, fold->stack.count - 1);
    void *target = frame->reading == 0 ? value : memset(fold->other, 0, fold->size);
    if (!fold->reduce(fold->context, node, frame->reading, children, target) ||
        (frame->reading > 0 && !fold->merge(fold->context, node, target, value))) {
        call_fail(fold->pool->call, THICKET_STOPPED, "a callback stopped the fold");
    }
}

static void leave(Fold *fold) {
    uint32_t node = VEC_POP(fold->frames).node;
    if (fold->outline->nodes.items[node].shared) {
        *map_at(fold->pool, &fold->kept_at, node) = fold->kept.count;
        memcpy(push_value(fold, &fold->kept), value_at(fold, &fold->stack, fold->stack.count - 1),
               fold->size);
    }
}

static void step(Fold *fold) {
    Frame *frame = &VEC_LAST(fold->frames);
    thicket_node node = {fold->outline, frame->node};
    if (frame->next_child < thicket_node_child_count(node, frame->reading)) {
        enter(fold, thicket_node_child(node, frame->reading, frame->next_child++).index);
        return;
    }
    finish_reading(fold, frame);
    frame->next_child = 0;
    if (!fold->merge || ++frame->reading >= thicket_node_reading_count(node)) {
        leave(fold);
    }
}

bool thicket_fold(thicket_node root, size_t size, thicket_reduce *reduce, thicket_merge *merge,
                  void *context, void *value, thicket_error **error) {
    const Outline *outline = root.outline;
    Call call;
    call_begin(&call, outline->shape.handle->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    Fold fold = {.pool = &call.scratch,
                 .outline = outline,
                 .size = size,
                 .reduce = reduce,
                 .merge = merge,
                 .context = context,
                 .other = pool_alloc(&call.scratch, 1, MAX(size, 1))};
    enter(&fold, root.index);
    while (fold.frames.count > 0) {
        step(&fold);
    }
    if (value) {
        memcpy(value, fold.stack.items, size);
    }
    call_end(&call);
    return true;
}
