/* What a level's reductions and its shifts share. */
#pragma once

#include "gss/text/level.h"
#include "gss/text/packs.h"

/* Take the symbol on each edge of `node` and `right` together; under RECORD_LAST, `right` alone. */
typedef struct {
    uint32_t node, header, right;
} Task;

typedef struct {
    uint32_t stamp, node, position, made;
} FirstUse;

typedef struct {
    Row row;
    uint32_t edge_count;
} NewNode;

/* An empty edge leads to another new node, and any other to a finished one. */
typedef struct {
    uint32_t from;
    StackEdge edge;
} NewEdge;

typedef struct {
    Row row;
    uint32_t from;
    uint32_t terminal; /* in the look-ahead */
} Shift;

struct Level {
    Pool *pool;
    Rows *rows;
    Stack *stack;
    const ItemInfo *info;
    uint32_t symbol_count;

    Tape *tape;
    Lookahead lookahead;
    uint32_t stamp;
    VEC(Task) tasks;
    FirstUse *first_uses;
    Map made_over_node, made_at_position;
    Packs packs;

    VEC(NewNode) nodes;
    VEC(NewEdge) edges;
    VEC(Shift) shifts;
    IndexVec empties, token_words;
    uint64_t edge_visits;
    Observer *observer;
    void *observer_context;
};

static inline void tell(const Level *level, LevelEvent event) {
    if (UNLIKELY(level->observer) && level->tape) {
        level->observer(level->observer_context, event);
    }
}

/* Makes the node of `row` in this level if there is none yet. */
static inline void add_edge(Level *level, Row row, StackEdge edge) {
    uint32_t *known = &level->rows->cells.items[row + ROW_NODE];
    if (*known >= level->nodes.count || level->nodes.items[*known].row != row) {
        *known = level->nodes.count;
        VEC_PUSH(level->pool, level->nodes, (NewNode){row, 0});
    }
    level->nodes.items[*known].edge_count++;
    VEC_PUSH(level->pool, level->edges, (NewEdge){*known, edge});
}

/* Takes all reductions from the stack's tops, and gives a node to each state that may shift. */
void reduce_tops(Level *level);
