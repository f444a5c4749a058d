/* Turns offsets into lines, columns and excerpts. Lines end at LF, CRLF or CR. */
#pragma once

#include "core/base/error.h"

/* How many bytes of its line an excerpt shows on each side of a place. */
#define EXCERPT_REACH ((size_t)120)

typedef struct {
    uint64_t offset, line, column;
    bool after_return; /* the byte before is CR, so that an LF here ends no further line */
} Cursor;

static inline Cursor cursor_at_line(uint64_t line) {
    return (Cursor){0, line, 1, false};
}

static inline bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

/* Moves over the bytes that stand at the cursor. */
void cursor_advance(Cursor *cursor, const char *bytes, size_t length);
/* The place of a cursor that stands at text[at]. The excerpt points into the text, and leaves out
 * bytes that are no UTF-8. */
Place cursor_place(const Cursor *cursor, const char *file, const char *text, size_t length,
                   size_t at);

Place place_in_text(const char *file, const char *text, size_t length, size_t offset);
