/* Buffered output onto a stream or into memory. A failed write fails the call. */
#pragma once

#include <string.h>

#include "core/base/call.h"

typedef struct {
    Pool *pool;
    FILE *stream; /* NULL for memory */
    char *buffer, *cursor, *limit;
} Writer;

Writer writer_to_stream(Call *call, FILE *stream);
/* Hands the buffer to the stream, whose own buffer stays the caller's to flush. */
void writer_flush(Writer *writer);

/* `pool` is flat or atomic. */
Writer writer_to_memory(Pool *pool);
/* All written to memory so far, with a NUL after it. It moves with the next write. */
char *writer_text(Writer *writer);

/* Of a writer into memory. */
static inline size_t writer_length(const Writer *writer) {
    return (size_t)(writer->cursor - writer->buffer);
}

static inline void writer_clear(Writer *writer) {
    writer->cursor = writer->buffer;
}

void writer_make_room(Writer *writer, size_t length);

/* Room for `length` bytes at the cursor, which the caller then advances. */
static inline char *writer_reserve(Writer *writer, size_t length) {
    if (UNLIKELY((size_t)(writer->limit - writer->cursor) < length)) {
        writer_make_room(writer, length);
    }
    return writer->cursor;
}

static inline void write_bytes(Writer *writer, const void *bytes, size_t length) {
    memcpy(writer_reserve(writer, length), bytes, length);
    writer->cursor += length;
}

static inline void write_text(Writer *writer, const char *text) {
    write_bytes(writer, text, strlen(text));
}

static inline void write_char(Writer *writer, char character) {
    *writer_reserve(writer, 1) = character;
    writer->cursor++;
}

static inline void write_repeat(Writer *writer, char character, size_t count) {
    memset(writer_reserve(writer, count), character, count);
    writer->cursor += count;
}

void write_number(Writer *writer, uint64_t number);
void write_format(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Each of these keeps a user's text from being read as syntax, and copes with NULs and with bytes
 * that are no UTF-8. */

/* A JSON string, with its quotes. */
void write_json(Writer *writer, const char *text, size_t length);
/* In double quotes, for people: \" \\ \n \r \t, and \xHH for other controls. */
void write_quoted(Writer *writer, const char *text, size_t length);
/* The inside of a quoted DOT label, for any shape but a record. Controls show as \n or \xHH. */
void write_dot(Writer *writer, const char *text, size_t length);
/* Text or an attribute's value, in HTML or in an HTML-like DOT label. */
void write_html(Writer *writer, const char *text, size_t length);
