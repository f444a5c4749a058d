/* Which columns of a table hold an edge, by the names in its header or by --columns. */
#pragma once

#include "core/graph/edge_sort.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

typedef struct {
    const Text *fields;
    uint32_t count;
    uint64_t line;
} TableRow;

typedef struct {
    uint32_t column[EDGE_PARTS]; /* NONE for an index that is absent */
    uint32_t width;              /* the most fields that a row may have */
    /* Neo4j's ID spaces for source and target, where the two differ. */
    Text spaces[2];
    bool has_node_rows; /* APOC writes vertices and edges into one table */
} Columns;

/* What --columns says: positions, or else the names that the header gives each part. */
typedef struct {
    bool by_position, by_name;
    Columns columns;
    Text names[EDGE_PARTS];
} ColumnRequest;

ColumnRequest column_request(Call *call, const char *option);
/* The part that a header's word usually stands for, or NONE. */
uint32_t header_word_part(Text word);
/* Whether the row names source, target and label, as requested or else in the usual words. */
bool header_read(const ColumnRequest *request, TableRow row, Columns *columns);
