/* A titled table of texts, to print aligned or as a node of DOT. */
#include "tables/report/grid.h"

#include <utf8proc.h>

#include "core/grammar/characters.h"

enum { PAGE_WIDTH = 120, GAP = 2 };

static uint32_t display_width(const char *text, size_t length) {
    uint32_t width = 0;
    uint32_t size = 0;
    for (size_t i = 0; i < length; i += size) {
        uint32_t code_point = character_at(text + i, text + length, &size);
        width += size == 1 ? 1 : (uint32_t)utf8proc_charwidth((utf8proc_int32_t)code_point);
    }
    return width;
}

Grid grid_new(Pool *pool, const char *title) {
    Grid grid = {.pool = pool, .title = title, .text = writer_to_memory(pool)};
    VEC_PUSH(pool, grid.widths, 0);
    grid_begin_row(&grid);
    return grid;
}

void grid_begin_row(Grid *grid) {
    VEC_PUSH(grid->pool, grid->row_starts, grid->cells.count);
}

void grid_end_cell(Grid *grid, uint32_t column, bool conflict) {
    write_text(&grid->text, conflict ? "!" : "");
    GridCell cell = {column, (uint32_t)(writer_length(&grid->text) - grid->cell_start),
                     grid->cell_start, conflict};
    grid->cell_start = writer_length(&grid->text);
    if (cell.length == 0) {
        return;
    }
    VEC_PUSH(grid->pool, grid->cells, cell);
    while (grid->widths.count <= column) {
        VEC_PUSH(grid->pool, grid->widths, 0);
    }
    uint32_t width = display_width(grid->text.buffer + cell.start, cell.length);
    grid->widths.items[column] = MAX(grid->widths.items[column], MAX(width, 1));
}

void grid_add(Grid *grid, uint32_t column, const char *text) {
    write_text(&grid->text, text);
    grid_end_cell(grid, column, false);
}

static uint32_t row_end(const Grid *grid, uint32_t row) {
    return row + 1 < grid->row_starts.count ? grid->row_starts.items[row + 1] : grid->cells.count;
}

typedef struct {
    Writer *out;
    const Grid *grid;
    size_t *margins; /* where each column starts in its panel */
    uint32_t *next;  /* for each row, its first cell that is not printed yet */
    size_t at;       /* in the line */
} Layout;

static void write_cell(Layout *layout, GridCell cell) {
    const char *text = layout->grid->text.buffer + cell.start;
    write_repeat(layout->out, ' ', layout->margins[cell.column] - layout->at);
    write_bytes(layout->out, text, cell.length);
    layout->at = layout->margins[cell.column] + display_width(text, cell.length);
}

static void write_panel_row(Layout *layout, uint32_t row, uint32_t end_column, bool even_if_empty) {
    const Grid *grid = layout->grid;
    const GridCell *cells = grid->cells.items;
    uint32_t first = grid->row_starts.items[row];
    uint32_t end = row_end(grid, row);
    bool labelled = first < end && cells[first].column == 0;
    uint32_t *next = &layout->next[row];
    *next = MAX(*next, first + labelled);
    if (first == end || (!even_if_empty && (*next == end || cells[*next].column >= end_column))) {
        return;
    }
    layout->at = 0;
    if (labelled) {
        write_cell(layout, cells[first]);
    }
    for (; *next < end && cells[*next].column < end_column; ++*next) {
        write_cell(layout, cells[*next]);
    }
    write_char(layout->out, '\n');
}

/* Places as many columns as fit from `first` on, and gives the one after them. */
static uint32_t lay_out_panel(Layout *layout, uint32_t first) {
    const IndexVec *widths = &layout->grid->widths;
    size_t start = layout->margins[0] + widths->items[0] + GAP;
    size_t margin = start;
    uint32_t column = first;
    for (; column < widths->count; column++) {
        uint32_t width = widths->items[column];
        if (width > 0 && margin > start && margin + width > PAGE_WIDTH) {
            break;
        }
        layout->margins[column] = margin;
        margin += width > 0 ? width + GAP : 0;
    }
    return column;
}

void write_grid_text(Writer *out, const Grid *grid) {
    Layout layout = {out, grid, POOL_ARRAY(grid->pool, size_t, grid->widths.count),
                     POOL_ARRAY(grid->pool, uint32_t, grid->row_starts.count), 0};
    layout.margins[0] = GAP;
    write_format(out, "%s\n", grid->title);
    uint32_t first = 1;
    do {
        uint32_t end = lay_out_panel(&layout, first);
        write_text(out, first > 1 ? "\n" : "");
        for (uint32_t row = 0; row < grid->row_starts.count; row++) {
            write_panel_row(&layout, row, end, first == 1 && end == grid->widths.count);
        }
        first = end;
    } while (first < grid->widths.count);
}

static void write_dot_row(Writer *out, const Grid *grid, uint32_t row) {
    uint32_t next = grid->row_starts.items[row];
    write_text(out, "<tr>");
    for (uint32_t column = 0; column < grid->widths.count; column++) {
        if (next < row_end(grid, row) && grid->cells.items[next].column == column) {
            GridCell cell = grid->cells.items[next++];
            write_format(out, "<td align=\"left\"%s>",
                         cell.conflict ? " bgcolor=\"mistyrose\""
                         : row == 0    ? " bgcolor=\"whitesmoke\""
                                       : "");
            write_html(out, grid->text.buffer + cell.start, cell.length);
            write_text(out, "</td>");
        } else if (grid->widths.items[column] > 0 || column == 0) {
            write_text(out, "<td></td>");
        }
    }
    write_text(out, "</tr>\n");
}

void write_grid_dot(Writer *out, const Grid *grid, const char *node) {
    uint32_t columns = 1;
    for (uint32_t column = 1; column < grid->widths.count; column++) {
        columns += grid->widths.items[column] > 0;
    }
    write_format(
        out,
        "  %s [shape=plain, label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">\n"
        "<tr><td colspan=\"%u\" border=\"0\">",
        node, columns);
    write_html(out, grid->title, strlen(grid->title));
    write_text(out, "</td></tr>\n");
    for (uint32_t row = 0; row < grid->row_starts.count; row++) {
        if (grid->row_starts.items[row] < row_end(grid, row)) {
            write_dot_row(out, grid, row);
        }
    }
    write_text(out, "</table>>];\n");
}
