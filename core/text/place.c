/* Counts lines and columns, and cuts excerpts. */
#include "core/text/place.h"

#include "core/text/lanes.h"
#include "core/text/utf8.h"

/* A line end counts at its first byte. The text is not empty. */
static size_t count_line_ends(const char *text, size_t length, bool after_return) {
    size_t count = text[0] == '\r' || (text[0] == '\n' && !after_return);
    size_t at = 1;
    while (at + LANE_COUNT <= length) {
        Lanes ends = {0};
        for (int i = 0; i < LANE_ROUNDS && at + LANE_COUNT <= length; i++, at += LANE_COUNT) {
            Lanes bytes = lanes_load(text + at);
            ends -= (bytes == '\r') | ((bytes == '\n') & (lanes_load(text + at - 1) != '\r'));
        }
        count += lanes_sum(ends);
    }
    for (; at < length; at++) {
        count += text[at] == '\r' || (text[at] == '\n' && text[at - 1] != '\r');
    }
    return count;
}

static size_t last_line_start(const char *text, size_t length) {
    const char *feed = memrchr(text, '\n', length);
    size_t start = feed ? (size_t)(feed - text) + 1 : 0;
    const char *carriage = memrchr(text + start, '\r', length - start);
    return carriage ? (size_t)(carriage - text) + 1 : start;
}

void cursor_advance(Cursor *cursor, const char *bytes, size_t length) {
    if (!length) {
        return;
    }
    size_t start = last_line_start(bytes, length);
    if (start) {
        cursor->line += count_line_ends(bytes, start, cursor->after_return);
        cursor->column = 1;
    }
    cursor->column += utf8_count(bytes + start, length - start);
    cursor->offset += length;
    cursor->after_return = bytes[length - 1] == '\r';
}

static size_t excerpt_start(const char *text, size_t at) {
    size_t start = at - MIN(at, EXCERPT_REACH);
    start += last_line_start(text + start, at - start);
    for (;;) {
        size_t end = start + utf8_valid_prefix(&default_options, text + start, at - start);
        if (end == at) {
            return start;
        }
        start = end + 1;
    }
}

static size_t excerpt_end(const char *text, size_t length, size_t at) {
    size_t end = at;
    while (end < length && end - at < EXCERPT_REACH && !is_line_end(text[end])) {
        end++;
    }
    return at + utf8_valid_prefix(&default_options, text + at, end - at);
}

Place cursor_place(const Cursor *cursor, const char *file, const char *text, size_t length,
                   size_t at) {
    size_t start = excerpt_start(text, at);
    return (Place){.file = file,
                   .line = cursor->line,
                   .column = cursor->column,
                   .offset = cursor->offset,
                   .excerpt = text + start,
                   .excerpt_length = excerpt_end(text, length, at) - start,
                   .caret = at - start};
}

Place place_in_text(const char *file, const char *text, size_t length, size_t offset) {
    Cursor cursor = cursor_at_line(1);
    cursor_advance(&cursor, text, MIN(offset, length));
    return cursor_place(&cursor, file, text, length, MIN(offset, length));
}
