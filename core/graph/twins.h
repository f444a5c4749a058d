/* Warns of vertices whose names differ only by what a word processor or a web page adds. */
#pragma once

#include "core/graph/table.h"

/* After the last row. Names in ASCII cost only a glance. */
void warn_of_twins(const Table *table);
