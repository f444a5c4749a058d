/* Keeps the line and column of every 256th byte, and counts on from there. */
#include "sppf/outline/lines.h"

/* In bytes. */
enum { STRIDE = 256, BEFORE_CARET = 30, FROM_CARET = 66 };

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

void lines_add_excerpt(const thicket_forest *handle, Place *place) {
    const char *text = handle->text;
    size_t length = handle->text_length;
    size_t start = place->offset;
    size_t end = place->offset;
    while (start > 0 && place->offset - start < BEFORE_CARET && !is_line_end(text[start - 1])) {
        start--;
    }
    while (end < length && end - place->offset < FROM_CARET && !is_line_end(text[end])) {
        end++;
    }
    start = character_start(text, length, start);
    place->excerpt = text + start;
    place->excerpt_length = character_start(text, length, end) - start;
    place->caret = place->offset - start;
}
