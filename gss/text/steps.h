/* The deterministic loop's own table: for each cell of the rows, its one action, if it has one. */
#pragma once

#include "core/base/interner.h"
#include "sppf/tape.h"
#include "tables/rows.h"

typedef enum {
    STEP_UNKNOWN,
    STEP_SHIFT,  /* to row `value`; the token takes `length` words of the tape */
    STEP_REDUCE, /* pop `length`, write the header `value`, and go to column `head` */
    STEP_UNIT,   /* the same with a length of one */
    STEP_EMPTY,  /* the rows lead, by empty pushes and with no choice, to a shift */
    STEP_GENERAL /* no action, or several */
} StepKind;

/* In a nonterminal's column, `value` is the goto, or 0 until it is known. */
typedef struct {
    uint32_t value;
    uint16_t head;
    uint8_t length;
    uint8_t kind;
} Step;

/* All the unit reductions that follow from one cell over one row, taken as one. */
typedef struct {
    uint32_t cell;
    Row exposed;
    Row target;
    uint32_t header;
} Chain;

typedef struct {
    Rows *rows;
    bool inline_literals;
    VEC(Step) table;
    Chain *chains; /* a direct-mapped cache */
    uint32_t chain_shift;
    Interner chain_rules;
    IndexVec chain_offsets;
    IndexVec chain_list; /* as a tape has them */
    IndexVec rules;
} Steps;

/* Whether the rows can have steps. */
bool steps_possible(const Rows *rows);
Steps steps_new(Rows *rows, bool inline_literals);

/* Each of these may move the table. */
void steps_catch_up(Steps *steps);
void steps_work_out(Steps *steps, Row row, Symbol terminal);
Row steps_goto(Steps *steps, Row row, uint32_t column);
void steps_find_chain(Steps *steps, Chain *chain, Row row, Symbol terminal, Row exposed);

/* This only picks a cache line, within the loop's critical path, so one product serves. */
static inline Chain *steps_chain_slot(const Steps *steps, uint32_t cell, Row exposed) {
    return &steps->chains[(cell + (exposed << 13)) * 0x9E3779B1U >> steps->chain_shift];
}
