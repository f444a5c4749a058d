/* Keeps the line and column of every 256th byte, and counts on from there. */
#include "sppf/outline/lines.h"

enum { STRIDE = 256 };

static LineMark count_on(const thicket_forest *handle, LineMark mark, size_t from, size_t to) {
    const char *text = handle->text;
    for (size_t at = from; at < to; at++) {
        bool starts_pair = text[at] == '\r' && at + 1 < handle->text_length && text[at + 1] == '\n';
        if (is_line_end(text[at]) && !starts_pair) {
            mark = (LineMark){mark.line + 1, 0};
        } else {
            mark.column += !is_continuation_byte(text[at]);
        }
    }
    return mark;
}

Lines lines_new(Pool *pool, const thicket_forest *handle) {
    size_t count = handle->text_length / STRIDE + 1;
    LineMark *marks = POOL_ARRAY(pool, LineMark, count);
    for (size_t i = 1; i < count; i++) {
        marks[i] = count_on(handle, marks[i - 1], (i - 1) * STRIDE, i * STRIDE);
    }
    return (Lines){handle, marks};
}

Place lines_place(const Lines *lines, uint32_t offset) {
    const thicket_forest *handle = lines->handle;
    LineMark mark =
        count_on(handle, lines->marks[offset / STRIDE], offset - offset % STRIDE, offset);
    return (Place){.file = handle->file,
                   .line = MAX(handle->first_line, 1) + mark.line,
                   .column = (uint64_t)mark.column + 1,
                   .offset = offset};
}
