/* Writes a name so that each output format reads it back as text. */
#pragma once

#include <stddef.h>

typedef enum { PRINT_TSV, PRINT_CSV, PRINT_JSON, PRINT_DOT } PrintFormat;

/* How much room `escape` may need. */
static inline size_t escaped_size(size_t length) {
    return length * 6 + 2;
}

/* Returns the end of what it wrote. */
char *escape(PrintFormat format, const char *text, size_t length, char *out);
