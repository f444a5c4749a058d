/* Works out rows and their cells on first use. */
#include "tables/rows.h"

#include <string.h>

#include "core/grammar/first_follow.h"
#include "tables/empty_moves.h"

/* Dense rows up to this width are cheap however many there are; wider ones only up to a total. */
#define ALWAYS_DENSE_WIDTH 512
#define MAX_DENSE_CELLS ((uint64_t)32 << 20)
/* Split rows leave old moves behind, which are swept out when they outgrow the rows by this. */
#define MAX_STALE_MOVES 4096

enum { MOVES_HEADER = sizeof(Moves) / sizeof(uint32_t), NO_MOVES = 1 };

typedef struct RowSource {
    Actions actions;
    EmptyMoves empty;
    IndexVec row_of; /* for each state, or 0 */
    IndexVec list;
    uint64_t *predictions;
} RowSource;

static State state_of(const Rows *rows, Row row) {
    return rows->cells.items[row + ROW_STATE];
}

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
        uint32_t width = rows->dense   ? rows->tables->grammar->symbol_count
                         : rows->split ? SPLIT_HEADER - ROW_HEADER
                                       : 0;
        add_zeros(rows->pool, &rows->cells, ROW_HEADER + width);
        rows->cells.items[row + ROW_STATE] = state;
        known->items[state] = row;
        rows->count++;
    }
    return known->items[state];
}

static Rows *new_rows(Pool *pool, const Tables *tables, bool with_precedence, bool split) {
    uint64_t width = tables->grammar->symbol_count;
    RowSource *source = POOL_NEW(pool, RowSource);
    source->actions = actions_new(pool, tables, with_precedence, split);
    source->predictions = bitset_new(pool, width);
    source->empty = empty_moves_new(&source->actions);
    Rows *rows = POOL_NEW(pool, Rows);
    rows->pool = pool;
    rows->tables = tables;
    rows->source = source;
    rows->split = split;
    rows->dense = width <= ALWAYS_DENSE_WIDTH ||
                  (tables->automaton && tables->automaton->state_count * width <= MAX_DENSE_CELLS);
    add_zeros(pool, &rows->cells, ROW_NOWHERE + 1);
    add_zeros(pool, &rows->moves, NO_MOVES + MOVES_HEADER);
    if (split) {
        rows->dense = false;
        /* The set at 0 is empty, and serves the rows that were not collected. */
        VEC_APPEND(pool, rows->awaited, source->predictions, bitset_words(width));
    }
    rows->start = row_of(rows, 0);
    return rows;
}

Rows *rows_new(Pool *pool, const Tables *tables, bool with_precedence) {
    return new_rows(pool, tables, with_precedence, false);
}

Rows *rows_new_split(Pool *pool, const Tables *tables) {
    return new_rows(pool, tables, false, true);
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

static uint32_t store_moves(Rows *rows, Row shift, uint32_t reductions, bool waits) {
    const IndexVec *list = &rows->source->list;
    if (!shift && !waits && list->count == 0) {
        return NO_MOVES;
    }
    uint32_t header[MOVES_HEADER] = {shift, reductions, list->count - reductions, waits};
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

    return store_moves(rows, shift == NONE ? 0 : row_of(rows, shift), reductions, false);
}

Kernel rows_kernel(const Rows *rows, Row row) {
    return actions_kernel(&rows->source->actions, state_of(rows, row));
}

static uint32_t add_any_moves(Rows *rows, Row row) {
    RowSource *source = rows->source;
    source->list.count = 0;
    actions_all_reductions(&source->actions, state_of(rows, row), &source->list);
    return store_moves(rows, row, source->list.count, false);
}

static uint32_t add_split_moves(Rows *rows, State state, Symbol terminal) {
    RowSource *source = rows->source;
    LazyStates *states = source->actions.lazy;
    source->list.count = 0;
    lazy_states_reductions(states, state, terminal, &source->list);
    uint32_t reductions = source->list.count;
    bool waits = bitset_has(lazy_states_outlook(states, state).first, terminal);
    bool goes_on = waits || lazy_states_is_predicting(states, state);
    for (uint32_t i = 0; goes_on && i < source->empty.nullable.count; i++) {
        State target = lazy_states_goto(states, state, source->empty.nullable.items[i]);
        if (target != NONE && bitset_has(lazy_states_outlook(states, target).first, terminal)) {
            VEC_PUSH(rows->pool, source->list, source->empty.nullable.items[i]);
        }
    }
    State shift = goes_on ? lazy_states_goto(states, state, terminal) : NONE;
    return store_moves(rows, shift == NONE ? 0 : row_of(rows, shift), reductions, waits);
}

static size_t prediction_words(const Rows *rows) {
    return bitset_words(rows->tables->grammar->symbol_count -
                        rows->tables->grammar->terminal_count);
}

void rows_collect_predictions(Rows *rows, Row row) {
    Outlook outlook = lazy_states_outlook(rows->source->actions.lazy, state_of(rows, row));
    bitset_unite(rows->source->predictions, outlook.predicted, prediction_words(rows));
    rows_note_awaited(rows, row);
}

void rows_note_awaited(Rows *rows, Row row) {
    if (!rows->cells.items[row + SPLIT_AWAITED]) {
        Outlook outlook = lazy_states_outlook(rows->source->actions.lazy, state_of(rows, row));
        rows->cells.items[row + SPLIT_AWAITED] = rows->awaited.count;
        VEC_APPEND(rows->pool, rows->awaited, outlook.awaited, prediction_words(rows));
    }
}

Row rows_take_predictions(Rows *rows) {
    State state = lazy_states_predicting(rows->source->actions.lazy, rows->source->predictions);
    memset(rows->source->predictions, 0, prediction_words(rows) * sizeof(uint64_t));
    return row_of(rows, state);
}

void rows_add_shiftable(const Rows *rows, Row row, uint64_t *terminals) {
    const Grammar *grammar = rows->tables->grammar;
    LazyStates *lazy = rows->source->actions.lazy;
    if (lazy) {
        bitset_unite(terminals, lazy_states_outlook(lazy, state_of(rows, row)).first,
                     rows->tables->first.words);
        return;
    }
    Kernel kernel = rows_kernel(rows, row);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        const Rule *rule = &grammar->rules[info.rule];
        first_of_string(grammar, rows->tables->first, rule->body + info.dot,
                        rule->length - info.dot, terminals);
    }
}

static uint32_t work_out(Rows *rows, Row row, Symbol symbol) {
    State state = state_of(rows, row);
    if (grammar_is_terminal(rows->tables->grammar, symbol)) {
        return rows->split ? add_split_moves(rows, state, symbol) : add_moves(rows, state, symbol);
    }
    if (symbol == rows_any_terminal(rows)) {
        return add_any_moves(rows, row);
    }
    State target = actions_goto(&rows->source->actions, state, symbol);
    return target == NONE ? ROW_NOWHERE : row_of(rows, target);
}

uint32_t rows_fill(Rows *rows, Row row, Symbol symbol) {
    uint32_t cell = work_out(rows, row, symbol);
    if (rows->dense) {
        rows->cells.items[row + ROW_HEADER + symbol] = cell;
    } else {
        *map_at(rows->pool, &rows->sparse, map_key(row, symbol)) = cell;
    }
    return cell;
}

/* In a large lexicon a word seldom meets the same state twice, so only its latest moves are kept.
 */
uint32_t rows_refill_moves(Rows *rows, Row row, Symbol terminal) {
    if (rows->moves.count > rows->cells.count + MAX_STALE_MOVES) {
        for (Row stale = rows->start; stale < rows->cells.count; stale += SPLIT_HEADER) {
            rows->cells.items[stale + SPLIT_TERMINAL] = 0;
        }
        rows->moves.count = NO_MOVES + MOVES_HEADER;
    }
    uint32_t moves = work_out(rows, row, terminal);
    rows->cells.items[row + SPLIT_TERMINAL] = terminal + 1;
    rows->cells.items[row + SPLIT_MOVES] = moves;
    return moves;
}
