/* Tells a grammar's notation from its text. */
#include <string.h>

#include "core/grammar/characters.h"
#include "core/grammar/read/readers.h"
#include "core/grammar/spelling.h"
#include "core/text/place.h"

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *after_blanks(const char *text) {
    return text + strspn(text, " \t\f");
}

/* Bison's %% starts a line, or stands alone among the declarations on a line. */
static bool has_section_mark(const char *text, size_t length) {
    const char *end = text + length;
    const char *line = text;
    const char *seen = text;
    for (const char *mark = text; (mark = memchr(mark, '%', (size_t)(end - mark))); mark++) {
        if (mark[1] != '%') {
            continue;
        }
        for (; seen < mark; seen++) {
            line = is_line_end(*seen) ? seen + 1 : line;
        }
        line = after_blanks(line);
        if (line == mark || (mark[-1] == ' ' && strchr(" \r\n", mark[2]) &&
                             (starts_with(line, "%token") || starts_with(line, "%}")))) {
            return true;
        }
    }
    return false;
}

/* ABNF's values, such as %x41 and %s"a", are no directives. */
static bool is_directive(const char *text) {
    return text[0] == '%' && !strchr("xXbB", text[1]) && character_is_ascii_letter(text[1]) &&
           character_is_ascii_letter(text[2]);
}

static const char *after_head(const char *text, const char *end) {
    size_t length = *text == '<' ? strcspn(text, ">\r\n") : name_length_at(text, end);
    text += length + (*text == '<' && text[length] == '>');
    if (length > 0 && *text == '[') {
        text += strcspn(text, "]\r\n");
        text += *text == ']';
    }
    return after_blanks(text);
}

/* How many names the line holds, or NONE if it holds anything else. */
static uint32_t count_words(const char *text, const char *end) {
    uint32_t count = 0;
    for (size_t length = 0; (length = name_length_at(text, end)) > 0; count++) {
        text = after_blanks(text + length);
    }
    return text == end || is_line_end(*text) ? count : NONE;
}

NotationKind detect_notation(const char *text, size_t length) {
    if (has_section_mark(text, length)) {
        return NOTATION_BISON;
    }
    const char *end = text + length;
    bool has_equations = false;
    bool only_short_lines = true;
    bool has_bodies = false;
    for (const char *line = text; line < end; line += strcspn(line, "\r\n") + 1) {
        line = after_blanks(line);
        if (*line == '#') {
            continue;
        }
        const char *rest = after_head(line, end);
        if (arrow_length_at(rest) > 0 || is_directive(line)) {
            return NOTATION_THICKET;
        }
        if (starts_with(line, "Count:") || starts_with(line, "Production:")) {
            return NOTATION_CNF;
        }
        has_equations |=
            rest > line && *rest == '=' && (rest[1] == '/' || *after_blanks(rest + 1) != '/');
        uint32_t words = count_words(line, end);
        only_short_lines &= words <= 3 && !character_is_digit(*line);
        has_bodies |= words > 1;
    }
    if (has_equations) {
        return NOTATION_ABNF;
    }
    return only_short_lines && has_bodies ? NOTATION_CNF : NOTATION_THICKET;
}
