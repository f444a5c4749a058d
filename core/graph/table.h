/* Rows of fields become edges. The first rows wait until it is clear what each column holds. */
#pragma once

#include "core/graph/doubts.h"

typedef struct {
    uint32_t first, count;
    uint64_t line;
} WaitingRow;

typedef struct Table {
    thicket_builder *builder;
    Names labels, stems; /* what the grammar's terminals are called */
    VEC(Text) given;     /* for thicket_builder_add_row */

    Names values;
    IndexVec cells; /* of the waiting rows, as numbers of `values` */
    VEC(WaitingRow) waiting;
    VEC(Text) recalled;
    bool label_seen;

    bool settled;
    Columns columns;
    Text header[EDGE_PARTS]; /* its words, so that a repeat of it is no edge */
    CharVec spaced[2];
    Doubts doubts;
} Table;

Table *table_of(thicket_builder *builder);
/* Whether a field looks like one of the grammar's labels. */
bool table_is_label(const Table *table, Text field);
/* Shows the row as its fields. */
Place table_place(const Table *table, TableRow row);
/* Fails the call unless the row fits the settled columns. */
void table_check_row(const Table *table, TableRow row);
/* The fields need not outlive the call. */
void table_add(Table *table, TableRow row);
/* Adds the rows that still wait, and warns of what only the whole table shows. */
void table_finish(Table *table);

static inline Call *table_call(const Table *table) {
    return table->builder->pool->call;
}

/* Whether a row of that many fields, none of them empty, is an edge unless it repeats the header.
 * A reader may then add it by itself. */
static inline bool table_takes_plain_rows(const Table *table, uint32_t count) {
    const Columns *columns = &table->columns;
    const uint32_t *at = columns->column;
    return table->settled && count <= columns->width && at[EDGE_FROM] < count &&
           at[EDGE_TO] < count && at[EDGE_LABEL] < count && !columns->spaces[0].text;
}

static inline Text table_part(const Table *table, TableRow row, int part) {
    uint32_t column = table->columns.column[part];
    return column < row.count ? row.fields[column] : text_of("");
}
