/* Writes a name so that each output format reads it back as text. */
#pragma once

#include <string.h>

#include "thicket.h"

typedef enum { PRINT_TSV, PRINT_CSV, PRINT_JSON, PRINT_DOT } PrintFormat;

/* How much room `escape` may need. */
static inline size_t escaped_size(size_t length) {
    return length * 6 + 2;
}

/* Returns the end of what it wrote. */
char *escape(PrintFormat format, const char *text, size_t length, char *out);

/* How much of a step's label is written before "_" and its index: call_i and 17 make call_17. */
static inline size_t step_stem_length(thicket_step step) {
    size_t length = strlen(step.label);
    return length -
           (step.index && length > 2 && strcmp(step.label + length - 2, "_i") == 0 ? 2 : 0);
}
