/* Warns of rows that were read one way, and may have been meant another. No edge changes. */
#pragma once

#include "core/graph/builder.h"
#include "core/graph/header.h"

/* From this edge on, edges stand on successive lines. */
typedef struct {
    uint32_t edge;
    uint64_t line;
} LineRun;

typedef struct {
    Columns columns;
    uint64_t line;
} CommentedHeader;

typedef struct {
    VEC(LineRun) runs;
    uint32_t labels_seen;
    IndexVec strays; /* edges with a label of the grammar where a vertex or index belongs */
    VEC(CommentedHeader) comments;
    uint64_t header_line; /* 0 if there is no header */
    bool warned_of_header;
} Doubts;

/* For the builder's edges from `first` on, which come from successive lines. Only the first edge
 * of each label is looked at, so a plain line costs nothing. */
void doubts_note_edges(struct Table *table, uint32_t first, uint64_t line);
/* For a whole line that is a comment, with its mark. */
void doubts_note_comment(struct Table *table, Text comment, uint64_t line);
void doubts_warn_of_late_header(struct Table *table, uint64_t line);
/* After the last row. */
void doubts_finish(struct Table *table);

/* The line that an edge of the builder came from. */
Place doubts_place(const struct Table *table, uint32_t edge);
