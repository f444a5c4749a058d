/* The writer's buffer, numbers and escapes. */
#include "core/base/writer.h"

#include <errno.h>
#include <stdarg.h>
#include <utf8proc.h>

enum {
    STREAM_BUFFER = 1 << 16,
    MEMORY_BUFFER = 1 << 8,
    DOT_PIECE = 4096 /* Graphviz's scanner gives up on 16384 bytes without a backslash */
};

static const char replacement_character[] = "\xEF\xBF\xBD";

static void resize(Writer *writer, size_t used, size_t capacity) {
    writer->buffer = pool_resize(writer->pool, writer->buffer, capacity, 1);
    writer->cursor = writer->buffer + used;
    writer->limit = writer->buffer + capacity;
}

Writer writer_to_stream(Call *call, FILE *stream) {
    Writer writer = {.pool = &call->scratch, .stream = stream};
    resize(&writer, 0, STREAM_BUFFER);
    return writer;
}

Writer writer_to_memory(Pool *pool) {
    Writer writer = {.pool = pool};
    resize(&writer, 0, MEMORY_BUFFER);
    return writer;
}

void writer_flush(Writer *writer) {
    if (!writer->stream) {
        return;
    }
    size_t length = writer_length(writer);
    if (fwrite(writer->buffer, 1, length, writer->stream) != length) {
        char cause[128];
        call_fail(writer->pool->call, THICKET_INVALID, "cannot write the output: %s",
                  strerror_r(errno, cause, sizeof cause));
    }
    writer_clear(writer);
}

void writer_make_room(Writer *writer, size_t length) {
    writer_flush(writer);
    size_t used = writer_length(writer);
    size_t capacity = (size_t)(writer->limit - writer->buffer);
    if (capacity - used < length) {
        resize(writer, used, MAX(2 * capacity, used + length));
    }
}

char *writer_text(Writer *writer) {
    *writer_reserve(writer, 1) = '\0';
    return writer->buffer;
}

void write_number(Writer *writer, uint64_t number) {
    size_t length = 1;
    for (uint64_t power = 10; length < 20 && number >= power; power *= 10) {
        length++;
    }
    char *digit = writer_reserve(writer, length) + length;
    writer->cursor = digit;
    do {
        *--digit = (char)('0' + number % 10);
        number /= 10;
    } while (number);
}

void write_format(Writer *writer, const char *format, ...) {
    for (;;) {
        size_t room = (size_t)(writer->limit - writer->cursor);
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(writer->cursor, room, format, arguments);
        va_end(arguments);
        if (length < 0) {
            call_fail_memory(writer->pool->call);
        }
        if ((size_t)length < room) {
            writer->cursor += length;
            return;
        }
        writer_make_room(writer, (size_t)length + 1);
    }
}

/* Writes what stands for an ASCII character that is no letter or digit, or for a stray byte. */
typedef void Escape(Writer *writer, unsigned char byte);

static inline bool is_control(unsigned char byte) {
    return byte < ' ' || byte == 0x7F;
}

/* How many bytes at the front of the text are safe in every format. */
static inline size_t plain_prefix(const unsigned char *text, size_t length) {
    static const bool special[128] = {
        ['"'] = true, ['\\'] = true, ['&'] = true, ['<'] = true, ['>'] = true, ['\''] = true};
    size_t at = 0;
    while (at < length) {
        if (text[at] < 0x80) {
            if (is_control(text[at]) || special[text[at]]) {
                break;
            }
            at++;
            continue;
        }
        utf8proc_int32_t code_point;
        utf8proc_ssize_t size =
            utf8proc_iterate(text + at, (utf8proc_ssize_t)(length - at), &code_point);
        if (size < 0) {
            break;
        }
        at += (size_t)size;
    }
    return at;
}

static inline void write_escaped(Writer *writer, const char *text, size_t length, Escape *escape) {
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t at = 0; at < length; at++) {
        size_t plain = plain_prefix(bytes + at, length - at);
        write_bytes(writer, bytes + at, plain);
        at += plain;
        if (at < length) {
            escape(writer, bytes[at]);
        }
    }
}

/* The letter that follows a backslash for this byte, or 0. */
static char escape_letter(unsigned char byte) {
    static const char letters[256] = {
        ['"'] = '"', ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
    return letters[byte];
}

static void escape_quoted(Writer *writer, unsigned char byte) {
    if (escape_letter(byte)) {
        write_char(writer, '\\');
        write_char(writer, escape_letter(byte));
    } else if (is_control(byte) || byte >= 0x80) {
        write_format(writer, "\\x%02X", byte);
    } else {
        write_char(writer, (char)byte);
    }
}

static void escape_json(Writer *writer, unsigned char byte) {
    if (byte >= 0x80) {
        write_text(writer, replacement_character);
    } else if (is_control(byte) && !escape_letter(byte)) {
        write_format(writer, "\\u%04x", byte);
    } else {
        escape_quoted(writer, byte);
    }
}

static void escape_dot(Writer *writer, unsigned char byte) {
    if (byte == '&') {
        write_text(writer, "&amp;"); /* Graphviz reads entities in plain labels too */
        return;
    }
    if (is_control(byte) || byte >= 0x80) {
        write_char(writer, '\\');
    }
    escape_quoted(writer, byte);
}

static void escape_html(Writer *writer, unsigned char byte) {
    if (byte >= 0x80 || (is_control(byte) && !escape_letter(byte))) {
        write_text(writer, replacement_character);
    } else if (byte == '\\' || byte == '\n' || byte == '\t') {
        write_char(writer, (char)byte);
    } else {
        write_format(writer, "&#%d;", byte);
    }
}

void write_json(Writer *writer, const char *text, size_t length) {
    write_char(writer, '"');
    write_escaped(writer, text, length, escape_json);
    write_char(writer, '"');
}

void write_quoted(Writer *writer, const char *text, size_t length) {
    write_char(writer, '"');
    write_escaped(writer, text, length, escape_quoted);
    write_char(writer, '"');
}

void write_dot(Writer *writer, const char *text, size_t length) {
    while (length > DOT_PIECE) {
        size_t piece = DOT_PIECE;
        while (piece > DOT_PIECE - 3 && (text[piece] & 0xC0) == 0x80) {
            piece--;
        }
        write_escaped(writer, text, piece, escape_dot);
        write_text(writer, "\\\n");
        text += piece;
        length -= piece;
    }
    write_escaped(writer, text, length, escape_dot);
}

void write_html(Writer *writer, const char *text, size_t length) {
    write_escaped(writer, text, length, escape_html);
}
