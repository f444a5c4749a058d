/* Cuts and measures text at whole characters. */
#include "sppf/print/excerpt.h"

#include <utf8proc.h>

#include "sppf/outline/lines.h"

/* In bytes. */
enum { ABRIDGED_HALF = 12 };

static bool is_control(char byte) {
    return (unsigned char)byte < ' ' || byte == 0x7F;
}

size_t display_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t at = 0; at < length;) {
        utf8proc_int32_t code_point;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text + at,
                                                 (utf8proc_ssize_t)(length - at), &code_point);
        width += size > 1 ? (size_t)utf8proc_charwidth(code_point) : 1;
        at += size > 1 ? (size_t)size : 1;
    }
    return width;
}

void print_abridged(Writer *writer, const char *text, size_t length) {
    if (length <= 2 * ABRIDGED_HALF + 6) {
        write_quoted(writer, text, length);
        return;
    }
    size_t tail = character_start(text, length, length - ABRIDGED_HALF);
    write_quoted(writer, text, character_start(text, length, ABRIDGED_HALF));
    write_text(writer, "...");
    write_quoted(writer, text + tail, length - tail);
}

void print_underlined(Writer *writer, const thicket_forest *handle, Span span) {
    const char *text = handle->text;
    size_t length = handle->text_length;
    Place place = {.offset = span.start};
    lines_add_excerpt(handle, &place);
    size_t start = span.start - place.caret;
    size_t end = start + place.excerpt_length;
    const char *lead = start > 0 && !is_line_end(text[start - 1]) ? "  ..." : "  ";
    write_text(writer, lead);
    for (size_t at = start; at < end; at++) {
        write_char(writer, (char)(is_control(text[at]) ? ' ' : text[at]));
    }
    write_text(writer, end < length && !is_line_end(text[end]) ? "...\n" : "\n");
    write_repeat(writer, ' ', strlen(lead) + display_width(text + start, span.start - start));
    write_char(writer, '^');
    size_t marked = display_width(text + span.start, MIN(end, span.end) - span.start);
    write_repeat(writer, '~', MAX(marked, 1) - 1);
    write_char(writer, '\n');
}
