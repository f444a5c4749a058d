/* What `tables` prints. `parts` is a sum of THICKET_SHOW_...; `view` is NULL unless they need it.
 */
#pragma once

#include "tables/report/grid.h"
#include "tables/report/state_view.h"

/* Hands each grid of one part, other than THICKET_SHOW_ITEMS, to `print`. */
typedef void GridPrinter(Writer *out, const Grid *grid, const char *name);
void print_grids(Writer *out, const Grammar *grammar, StateView *view, unsigned part,
                 GridPrinter *print);

void write_tables_json(Writer *out, const Grammar *grammar, StateView *view, unsigned parts);
