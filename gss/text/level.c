/* A reduction starts along an edge that holds a token, so it walks only nodes of earlier levels,
 * which are finished. Two things follow. A state that this level reaches becomes a node only if it
 * leads to a shift. And each node's edges can be laid side by side when its level ends. */
#include <string.h>

#include "gss/text/level_state.h"

static size_t key_count(const Level *level) {
    return (size_t)level->symbol_count + level->rows->tables->items.count;
}

Level *level_new(Pool *pool, Rows *rows, Stack *stack) {
    Level *level = POOL_NEW(pool, Level);
    *level = (Level){.pool = pool,
                     .rows = rows,
                     .stack = stack,
                     .info = rows->tables->items.info,
                     .symbol_count = rows->tables->grammar->symbol_count,
                     .packs = {.pool = pool}};
    level->first_uses = POOL_ARRAY(pool, FirstUse, key_count(level));
    return level;
}

LevelCounts level_counts(const Level *level) {
    return (LevelCounts){level->edge_visits, level->packs.count};
}

void level_observe(Level *level, Observer *observer, void *context) {
    level->observer = observer;
    level->observer_context = context;
}

static void find_shifts(Level *level, uint32_t node) {
    Row row = level->nodes.items[node].row;
    IndexVec *empties = &level->empties;
    empties->count = 0;
    for (uint32_t t = 0; t < level->lookahead.count; t++) {
        const Moves *moves = rows_moves(level->rows, row, level->lookahead.terminals[t]);
        if (moves->shift) {
            VEC_PUSH(level->pool, level->shifts, (Shift){moves->shift, node, t});
        }
        if (moves->empty_count) {
            VEC_APPEND(level->pool, *empties, moves->list + moves->reduction_count,
                       moves->empty_count);
        }
    }
    if (level->lookahead.count > 1) {
        empties->count = indices_sort_unique(empties->items, empties->count);
    }
    for (uint32_t i = 0; i < empties->count; i++) {
        Row target = rows_goto(level->rows, row, empties->items[i]);
        tell(level, (LevelEvent){LEVEL_EMPTY, target, row, empties->items[i]});
        add_edge(level, target, (StackEdge){node, TAPE_EMPTY});
    }
}

static void add_predicting_node(Level *level) {
    uint32_t count = level->nodes.count;
    for (uint32_t node = 0; node < count; node++) {
        rows_collect_predictions(level->rows, level->nodes.items[node].row);
    }
    Row row = rows_take_predictions(level->rows);
    VEC_PUSH(level->pool, level->nodes, (NewNode){row, 0});
    for (uint32_t node = count; node < level->nodes.count; node++) {
        find_shifts(level, node);
    }
    /* What its empty pushes reach predicts nothing new, but waits for nonterminals too. */
    for (uint32_t node = count + 1; node < level->nodes.count; node++) {
        rows_note_awaited(level->rows, level->nodes.items[node].row);
    }
}

static void next_stamp(Level *level) {
    if (UNLIKELY(++level->stamp == 0)) {
        memset(level->first_uses, 0, key_count(level) * sizeof *level->first_uses);
        for (uint32_t i = 0; i < level->stack->nodes.count; i++) {
            level->stack->nodes.items[i].stamp = 0;
        }
        level->stamp = 1;
    }
}

static bool try_level(Level *level, Tape *tape, Lookahead lookahead) {
    level->tape = tape;
    level->lookahead = lookahead;
    level->nodes.count = level->edges.count = level->shifts.count = 0;
    tell(level, (LevelEvent){.kind = LEVEL_BEGIN});
    next_stamp(level);
    packs_begin(&level->packs);
    reduce_tops(level);
    for (uint32_t node = 0; node < level->nodes.count; node++) {
        find_shifts(level, node);
    }
    if (level->rows->split && level->nodes.count) {
        add_predicting_node(level);
    }
    return level->shifts.count > 0;
}

/* Adds the new nodes to the stack, and gives the index of the first. */
static uint32_t commit_nodes(Level *level) {
    Stack *stack = level->stack;
    uint32_t base = stack->nodes.count;
    VEC_RESERVE(stack->pool, stack->nodes, level->nodes.count);
    VEC_RESERVE(stack->pool, stack->edges, level->edges.count);
    StackNode *nodes = stack->nodes.items + base;
    for (uint32_t i = 0; i < level->nodes.count; i++) {
        nodes[i] = (StackNode){
            .row = level->nodes.items[i].row, .position = base, .first_edge = stack->edges.count};
        stack->edges.count += level->nodes.items[i].edge_count;
    }
    for (uint32_t i = 0; i < level->edges.count; i++) {
        NewEdge new = level->edges.items[i];
        new.edge.to += new.edge.word == TAPE_EMPTY ? base : 0;
        stack->edges.items[nodes[new.from].first_edge + nodes[new.from].edge_count++] = new.edge;
    }
    stack->nodes.count += level->nodes.count;
    stack->nodes_made += level->nodes.count;
    stack->edges_made += level->edges.count;
    return base;
}

static uint32_t token_word(Level *level, Symbol terminal) {
    Tape *tape = level->tape;
    if (!tape) {
        return SOME_WORD;
    }
    if (tape_inline_length(tape, &level->rows->tables->grammar->symbols[terminal])) {
        if (level->lookahead.start < level->lookahead.end) {
            return level->lookahead.start + 1;
        }
        VEC_PUSH(tape->pool, tape->insertions, level->lookahead.start);
        return NONE - (tape->insertions.count - 1);
    }
    VEC_PUSH(tape->pool, tape->words, level->lookahead.start);
    VEC_PUSH(tape->pool, tape->words, level->lookahead.end);
    return tape->words.count - 2;
}

static void commit_shifts(Level *level, uint32_t base) {
    level->token_words.count = 0;
    for (uint32_t t = 0; t < level->lookahead.count; t++) {
        VEC_PUSH(level->pool, level->token_words, token_word(level, level->lookahead.terminals[t]));
    }
    Stack *stack = level->stack;
    stack->tops.count = 0;
    for (uint32_t i = 0; i < level->shifts.count; i++) {
        Shift shift = level->shifts.items[i];
        tell(level, (LevelEvent){LEVEL_SHIFT, shift.row, base + shift.from,
                                 level->lookahead.terminals[shift.terminal]});
        VEC_PUSH(stack->pool, stack->tops,
                 (Top){shift.row, {base + shift.from, level->token_words.items[shift.terminal]}});
    }
}

bool level_advance(Level *level, Tape *tape, Lookahead lookahead) {
    uint32_t tape_length = tape ? tape->words.count : 0;
    if (!try_level(level, tape, lookahead)) {
        if (tape) {
            tape->words.count = tape_length;
        }
        return false;
    }
    if (tape) {
        packs_finish(&level->packs, tape);
    }
    commit_shifts(level, commit_nodes(level));
    return true;
}

bool level_can_shift(Level *level, Symbol terminal) {
    return try_level(level, NULL, (Lookahead){.terminals = &terminal, .count = 1});
}

void level_add_shiftable(Level *level, uint64_t *terminals) {
    level_can_shift(level, rows_any_terminal(level->rows));
    for (uint32_t i = 0; i < level->nodes.count; i++) {
        rows_add_shiftable(level->rows, level->nodes.items[i].row, terminals);
    }
}
