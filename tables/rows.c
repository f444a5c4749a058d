/* Works out rows and their cells on first use. */
#include "tables/rows.h"

#include <string.h>

#include "core/grammar/first_follow.h"
#include "tables/empty_moves.h"

/* Dense rows up to this width are cheap however many there are; wider ones only up to a total. */
#define ALWAYS_DENSE_WIDTH 512
#define MAX_DENSE_CELLS ((uint64_t)32 << 20)

enum { MOVES_HEADER = sizeof(Moves) / sizeof(uint32_t), NO_MOVES = 1 };

typedef struct RowSource {
    Actions actions;
    EmptyMoves empty;
    IndexVec row_of; /* for each state, or 0 */
    IndexVec list;
} RowSource;

static void add_zeros(Pool *pool, IndexVec *vec, uint32_t count) {
    VEC_RESERVE(pool, *vec, count);
    memset(vec->items + vec->count, 0, count * sizeof(uint32_t));
    vec->count += count;
}

static Row row_of(Rows *rows, State state) {
    IndexVec *known = &rows->source->row_of;
    if (state >= known->count) {
        add_zeros(rows->pool, known, state + 1 - known->count);
    }
    if (!known->items[state]) {
        Row row = rows->cells.count;
        uint32_t width = rows->dense ? rows->tables->grammar->symbol_count : 0;
        add_zeros(rows->pool, &rows->cells, ROW_HEADER + width);
        rows->cells.items[row + ROW_STATE] = state;
        known->items[state] = row;
        rows->count++;
    }
    return known->items[state];
}

Rows *rows_new(Pool *pool, const Tables *tables, bool with_precedence) {
    uint64_t width = tables->grammar->symbol_count;
    RowSource *source = POOL_NEW(pool, RowSource);
    source->actions = actions_new(pool, tables, with_precedence);
    source->empty = empty_moves_new(&source->actions);
    Rows *rows = POOL_NEW(pool, Rows);
    rows->pool = pool;
    rows->tables = tables;
    rows->source = source;
    rows->dense = width <= ALWAYS_DENSE_WIDTH ||
                  (tables->automaton && tables->automaton->state_count * width <= MAX_DENSE_CELLS);
    add_zeros(pool, &rows->cells, 1);
    add_zeros(pool, &rows->moves, NO_MOVES + MOVES_HEADER);
    rows->start = row_of(rows, 0);
    return rows;
}

static void keep_yacc_reductions(RowSource *source) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < source->list.count; i++) {
        if (empty_moves_yacc_reduces(&source->empty, source->list.items[i])) {
            source->list.items[kept++] = source->list.items[i];
        }
    }
    source->list.count = kept;
}

static uint32_t store_moves(Rows *rows, Row shift, uint32_t reductions) {
    const IndexVec *list = &rows->source->list;
    uint32_t header[MOVES_HEADER] = {shift, reductions, list->count - reductions};
    uint32_t cell = rows->moves.count;
    VEC_APPEND(rows->pool, rows->moves, header, MOVES_HEADER);
    VEC_APPEND(rows->pool, rows->moves, list->items, list->count);
    return cell;
}

static uint32_t add_moves(Rows *rows, State state, Symbol terminal) {
    RowSource *source = rows->source;
    bool follows_yacc = actions_follow_yacc(&source->actions);
    bool searches = follows_yacc || source->empty.nullable.count;
    source->list.count = 0;
    actions_reductions(&source->actions, state, terminal, &source->list);
    if (searches) {
        empty_moves_search(&source->empty, state, terminal);
    }
    if (follows_yacc) {
        keep_yacc_reductions(source);
    }
    uint32_t reductions = source->list.count;
    if (searches) {
        empty_moves_list(&source->empty, &source->list);
    }
    State shift = actions_shift(&source->actions, state, terminal);
    if (shift == NONE && source->list.count == 0) {
        return NO_MOVES;
    }
    return store_moves(rows, shift == NONE ? 0 : row_of(rows, shift), reductions);
}

Kernel rows_kernel(const Rows *rows, Row row) {
    return actions_kernel(&rows->source->actions, rows->cells.items[row + ROW_STATE]);
}

static uint32_t add_any_moves(Rows *rows, Row row) {
    RowSource *source = rows->source;
    Kernel kernel = rows_kernel(rows, row);
    source->list.count = 0;
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        if (info.rule != 0 && info.dot >= rows->tables->grammar->rules[info.rule].nullable_from) {
            VEC_PUSH(rows->pool, source->list, kernel.items[i]);
        }
    }
    return store_moves(rows, row, source->list.count);
}

void rows_add_shiftable(const Rows *rows, Row row, uint64_t *terminals) {
    const Grammar *grammar = rows->tables->grammar;
    Kernel kernel = rows_kernel(rows, row);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        const Rule *rule = &grammar->rules[info.rule];
        first_of_string(grammar, rows->tables->first, rule->body + info.dot,
                        rule->length - info.dot, terminals);
    }
}

uint32_t rows_fill(Rows *rows, Row row, Symbol symbol) {
    State state = rows->cells.items[row + ROW_STATE];
    uint32_t cell = grammar_is_terminal(rows->tables->grammar, symbol)
                        ? add_moves(rows, state, symbol)
                    : symbol == rows_any_terminal(rows)
                        ? add_any_moves(rows, row)
                        : row_of(rows, actions_goto(&rows->source->actions, state, symbol));
    if (rows->dense) {
        rows->cells.items[row + ROW_HEADER + symbol] = cell;
    } else {
        *map_at(rows->pool, &rows->sparse, map_key(row, symbol)) = cell;
    }
    return cell;
}
