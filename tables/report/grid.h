/* A titled table of texts, to print aligned or as a node of DOT. */
#pragma once

#include "core/base/vec.h"
#include "core/base/writer.h"

typedef struct {
    uint32_t column, length;
    size_t start; /* in the grid's text */
    bool conflict;
} GridCell;

/* Row 0 holds the headings, and column 0 the rows' labels. Most cells are absent. */
typedef struct {
    Pool *pool;
    const char *title;
    Writer text; /* write a cell's text here, and then call grid_end_cell */
    size_t cell_start;
    VEC(GridCell) cells;
    IndexVec row_starts;
    IndexVec widths;
} Grid;

Grid grid_new(Pool *pool, const char *title);
void grid_begin_row(Grid *grid);
/* Columns rise within a row. An empty cell is left out. A conflict gets a mark. */
void grid_end_cell(Grid *grid, uint32_t column, bool conflict);
void grid_add(Grid *grid, uint32_t column, const char *text);

/* A wide grid is cut into panels, each with the rows that have something in it. */
void write_grid_text(Writer *out, const Grid *grid);
void write_grid_dot(Writer *out, const Grid *grid, const char *node);
