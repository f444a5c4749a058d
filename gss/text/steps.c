/* Derives the deterministic loop's steps from the rows. */
#include "gss/text/steps.h"

#include <string.h>

enum { MIN_CHAIN_BITS = 8, MAX_CHAIN_BITS = 14 };

bool steps_possible(const Rows *rows) {
    return rows->dense && rows->tables->grammar->symbol_count <= UINT16_MAX - ROW_HEADER;
}

Steps steps_new(Rows *rows, bool inline_literals) {
    uint32_t bits = MIN_CHAIN_BITS;
    while (bits < MAX_CHAIN_BITS && 1U << bits < rows->tables->grammar->rule_count * 32) {
        bits++;
    }
    return (Steps){.rows = rows,
                   .inline_literals = inline_literals,
                   .chains = POOL_ARRAY(rows->pool, Chain, 1U << bits),
                   .chain_shift = 32 - bits};
}

void steps_catch_up(Steps *steps) {
    uint32_t missing = steps->rows->cells.count - steps->table.count;
    if (missing) {
        VEC_RESERVE(steps->rows->pool, steps->table, missing);
        memset(steps->table.items + steps->table.count, 0, missing * sizeof(Step));
        steps->table.count += missing;
    }
}

/* Each empty push leads on to a shift, so a way without choices ends. */
static bool empties_are_forced(Rows *rows, Row row, Symbol terminal) {
    while (true) {
        const Moves *moves = rows_moves(rows, row, terminal);
        if (moves->empty_count + (moves->shift != 0) != 1) {
            return false;
        }
        if (moves->shift) {
            return true;
        }
        row = rows_goto(rows, row, moves->list[moves->reduction_count]);
    }
}

static Step reduction_step(const Tables *tables, Item item) {
    ItemInfo info = tables->items.info[item];
    /* Only the general driver can close a cycle. */
    if (info.dot > UINT8_MAX || tables->grammar->symbols[info.head].cyclic) {
        return (Step){.kind = STEP_GENERAL};
    }
    return (Step){record_header(RECORD_FLAT, item), (uint16_t)(ROW_HEADER + info.head),
                  (uint8_t)info.dot, info.dot == 1 ? STEP_UNIT : STEP_REDUCE};
}

static Step find_step(const Steps *steps, Row row, Symbol terminal) {
    Rows *rows = steps->rows;
    const Moves *moves = rows_moves(rows, row, terminal);
    if (moves->reduction_count + moves->empty_count + (moves->shift != 0) != 1) {
        return (Step){.kind = STEP_GENERAL};
    }
    if (moves->reduction_count) {
        return reduction_step(rows->tables, moves->list[0]);
    }
    Tape layout = {.inline_literals = steps->inline_literals};
    uint8_t words = tape_inline_length(&layout, &rows->tables->grammar->symbols[terminal]) ? 0 : 2;
    if (moves->shift) {
        return (Step){.value = moves->shift, .length = words, .kind = STEP_SHIFT};
    }
    return (Step){.length = words,
                  .kind = empties_are_forced(rows, row, terminal) ? STEP_EMPTY : STEP_GENERAL};
}

void steps_work_out(Steps *steps, Row row, Symbol terminal) {
    Step step = find_step(steps, row, terminal);
    steps_catch_up(steps);
    steps->table.items[row + ROW_HEADER + terminal] = step;
}

Row steps_goto(Steps *steps, Row row, uint32_t column) {
    Row target = rows_goto(steps->rows, row, column - ROW_HEADER);
    steps_catch_up(steps);
    steps->table.items[row + column].value = target;
    return target;
}

static uint32_t chain_header(Steps *steps) {
    Pool *pool = steps->rows->pool;
    const IndexVec *rules = &steps->rules;
    uint32_t index =
        interner_add(pool, &steps->chain_rules, rules->items, rules->count * sizeof(uint32_t));
    if (index == steps->chain_offsets.count) {
        if (steps->chain_list.count >= MAX_ITEMS) {
            call_fail(pool->call, THICKET_LIMIT,
                      "the grammar has too many chains of unit rules; use --no-fast-path");
        }
        VEC_PUSH(pool, steps->chain_offsets, steps->chain_list.count);
        VEC_PUSH(pool, steps->chain_list, rules->count);
        VEC_APPEND(pool, steps->chain_list, rules->items, rules->count);
    }
    return record_header(RECORD_CHAIN, steps->chain_offsets.items[index]);
}

void steps_find_chain(Steps *steps, Chain *chain, Row row, Symbol terminal, Row exposed) {
    uint32_t cell = row + ROW_HEADER + terminal;
    uint32_t first_header = steps->table.items[cell].value;
    steps->rules.count = 0;
    for (Step step = steps->table.items[cell]; step.kind == STEP_UNIT;) {
        VEC_PUSH(steps->rows->pool, steps->rules,
                 steps->rows->tables->items.info[record_item(step.value)].rule);
        row = steps_goto(steps, exposed, step.head);
        if (steps->table.items[row + ROW_HEADER + terminal].kind == STEP_UNKNOWN) {
            steps_work_out(steps, row, terminal);
        }
        step = steps->table.items[row + ROW_HEADER + terminal];
    }
    *chain =
        (Chain){cell, exposed, row, steps->rules.count == 1 ? first_header : chain_header(steps)};
}
