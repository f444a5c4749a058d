/* Lines and columns of offsets in a forest's text, in any order and in constant time. */
#pragma once

#include "sppf/handle.h"

typedef struct {
    uint32_t line, column; /* from 0 */
} LineMark;

typedef struct {
    const thicket_forest *handle;
    const LineMark *marks; /* at even distances */
} Lines;

Lines lines_new(Pool *pool, const thicket_forest *handle);
/* Without an excerpt. */
Place lines_place(const Lines *lines, uint32_t offset);
/* Adds as much of the place's line as is easy to read. */
void lines_add_excerpt(const thicket_forest *handle, Place *place);

static inline bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static inline bool is_continuation_byte(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* The first place from `at` on where a character starts, or the text ends. */
static inline size_t character_start(const char *text, size_t length, size_t at) {
    while (at < length && is_continuation_byte(text[at])) {
        at++;
    }
    return at;
}
