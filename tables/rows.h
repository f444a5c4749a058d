/* The table as a driver reads it. Each driver has rows of its own, and a cell is worked out from
 * the shared tables when it is first asked for, so a parse pays only for the cells it meets. */
#pragma once

#include "core/base/map.h"
#include "tables/tables.h"

/* A state, as the offset of its row in `cells`. Never 0. */
typedef uint32_t Row;
#define ROW_NOWHERE 1

/* A row begins with these words; the driver may use all but the first as it likes. */
enum { ROW_STATE, ROW_NODE, ROW_LEXER, ROW_HEADER };
/* A split row has no cells. It keeps its latest moves, and its set in `awaited`. */
enum { SPLIT_TERMINAL = ROW_HEADER, SPLIT_MOVES, SPLIT_AWAITED, SPLIT_HEADER };

/* What RNGLR may do in a state on one terminal. */
typedef struct {
    Row shift; /* or 0 */
    /* First come the items to reduce at. Their dot is past the start, and is the number of symbols
     * to pop. None is to be taken along a stack edge that stands for the empty word. */
    uint32_t reduction_count;
    /* Then the nonterminals to push as empty: only those that lead on to shifting the terminal. */
    uint32_t empty_count;
    /* Of split rows: the terminal can come next, in one of the state's rules or one it predicts. */
    uint32_t waits;
    uint32_t list[];
} Moves;

typedef struct {
    Pool *pool;
    const Tables *tables;
    struct RowSource *source;
    Row start;
    /* A dense row has a cell for each symbol. Otherwise it has only its header, and the cells are
     * in `sparse`. A cell is 0 until it is worked out. */
    bool dense;
    IndexVec cells;
    Map sparse;
    IndexVec moves;
    uint32_t count;
    bool split;
    VEC(uint64_t) awaited;
} Rows;

/* Without `with_precedence` the rows accept the grammar's whole language in all its readings. */
Rows *rows_new(Pool *pool, const Tables *tables, bool with_precedence);

uint32_t rows_fill(Rows *rows, Row row, Symbol symbol);
uint32_t rows_refill_moves(Rows *rows, Row row, Symbol terminal);

static inline uint32_t rows_cell(Rows *rows, Row row, Symbol symbol) {
    uint32_t cell = LIKELY(rows->dense) ? rows->cells.items[row + ROW_HEADER + symbol]
                                        : map_get(&rows->sparse, map_key(row, symbol));
    return LIKELY(cell + 1 > 1) ? cell : rows_fill(rows, row, symbol);
}

/* The pointer lasts until the next call of rows_moves. Shifting SYMBOL_END accepts. */
static inline const Moves *rows_moves(Rows *rows, Row row, Symbol terminal) {
    const uint32_t *header = rows->cells.items + row;
    uint32_t cell = LIKELY(!rows->split) ? rows_cell(rows, row, terminal)
                    : header[SPLIT_TERMINAL] == terminal + 1
                        ? header[SPLIT_MOVES]
                        : rows_refill_moves(rows, row, terminal);
    return (const Moves *)(rows->moves.items + cell);
}

/* ROW_NOWHERE if there is no such transition. After a reduction, a whole state always has one. */
static inline Row rows_goto(Rows *rows, Row row, Symbol nonterminal) {
    return rows_cell(rows, row, nonterminal);
}

static inline bool moves_exist(const Moves *moves) {
    return (moves->shift | moves->reduction_count | moves->empty_count | moves->waits) != 0;
}

/* A look-ahead that allows every reduction, and shifts from each state to itself. Its column is
 * that of the head of rule 0, which has no gotos. It ignores precedence. */
static inline Symbol rows_any_terminal(const Rows *rows) {
    return rows->tables->grammar->terminal_count;
}

/* Adds the terminals that the state can shift, at once or after empty pushes. */
void rows_add_shiftable(const Rows *rows, Row row, uint64_t *terminals);
/* It lasts until the next call of this. */
Kernel rows_kernel(const Rows *rows, Row row);

/* Rows over split states (see lazy_states.h), for tables that have no automaton. */
Rows *rows_new_split(Pool *pool, const Tables *tables);
/* Collects what a row predicts; and gives the row that begins all that has been collected. */
void rows_collect_predictions(Rows *rows, Row row);
Row rows_take_predictions(Rows *rows);

/* Whether a row's kernel has a goto on a nonterminal, once it has been noted or collected. */
void rows_note_awaited(Rows *rows, Row row);
static inline bool rows_awaits(const Rows *rows, Row row, Symbol nonterminal) {
    return bitset_has(rows->awaited.items + rows->cells.items[row + SPLIT_AWAITED],
                      nonterminal - rows->tables->grammar->terminal_count);
}
