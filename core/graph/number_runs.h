/* Adds runs of number lines to a table. Other threads scan a long run ahead, while the caller's
 * numbers its names in order. */
#pragma once

#include "core/graph/number_lines.h"

/* A zeroed one takes no line until its scanner has learnt. */
typedef struct {
    NumberScanner scanner;
    uint64_t length; /* of the current run, in lines */
    uint32_t threads;
    EdgeVec scanned;
} NumberRun;

/* How many bytes of lines are best added at once. */
size_t number_run_appetite(const NumberRun *run);

/* Adds the number lines at `at`, one edge for each, and gives the line after them. */
const char *number_run_add(NumberRun *run, thicket_builder *builder, const char *at,
                           const char *end);
