/* Warns of lines in an edge list that were likely meant as something else. */
#pragma once

#include "core/graph/table.h"

/* For the first line that is no comment: it may open a file of another format. */
void warn_of_other_format(const Table *table, Text line, uint64_t number);
/* For a comment, split as if it were none. Gives whether it warned. */
bool warn_of_hidden_edge(const Table *table, TableRow row);
