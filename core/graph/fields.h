/* Splits the lines of an edge list into fields. */
#pragma once

#include "core/graph/header.h"

/* In the order of preference. */
typedef enum {
    BY_TAB,
    BY_COMMA,
    BY_SEMICOLON,
    BY_BLANKS,
    BY_ANY,
    BY_BAR,
    SEPARATOR_COUNT
} Separator;

/* Whether a run of blanks is one separator. */
static inline bool blanks_separate(Separator separator) {
    return separator == BY_BLANKS || separator == BY_ANY;
}

typedef enum { LINE_FINE, LINE_OPEN_QUOTE, LINE_NUL } LineFault;

typedef struct {
    Pool *pool;
    Separator separator;
    uint8_t kinds[256];
    uint8_t plain[256]; /* for splitter_split_plain */
    VEC(Text) fields;   /* of the last line */
    bool quoted;        /* some of them may lie in `unquoted`, which the next line overwrites */
    CharVec unquoted;
    bool reads_comments; /* a line that begins with # is split like any other */
    LineFault fault;
    const char *fault_at;
} Splitter;

void splitter_use(Splitter *splitter, Separator separator);
/* Splits the line at `at`, and returns where its LF or CR stands, as it must have one. Blank
 * lines and comments have no fields. */
const char *splitter_split(Splitter *splitter, const char *at);
/* Where the line's text begins: after blanks, and the byte-order marks of files joined by cat. */
const char *splitter_line_start(const Splitter *splitter, const char *line);

enum { PLAIN_TEXT, PLAIN_SEPARATOR, PLAIN_END, PLAIN_NOT };
#define PLAIN_FIELDS 4

/* The usual line: a few fields with one separator between them, and no quotes, padding or
 * comment. Reads numbers on its way, but leaves the keys' hashes alone. Moves `line` to the line's
 * end and gives the number of fields, or gives 0 for any other line. */
static inline uint32_t splitter_split_plain(const Splitter *splitter, const char **line,
                                            NameKey fields[PLAIN_FIELDS]) {
    const char *at = *line;
    if (UNLIKELY(*at == '%' || *at == BYTE_ORDER_MARK[0])) {
        return 0;
    }
    for (uint32_t count = 0; count < PLAIN_FIELDS; count++, at++) {
        const char *start = at;
        uint32_t value = 0;
        for (uint32_t digit; (digit = (uint32_t)(uint8_t)*at - '0') <= 9; at++) {
            value = value * 10 + digit;
        }
        const char *digits_end = at;
        while (splitter->plain[(uint8_t)*at] == PLAIN_TEXT) {
            at++;
        }
        uint8_t next = splitter->plain[(uint8_t)*at];
        if (next == PLAIN_NOT || at == start) {
            break;
        }
        fields[count].name = (Text){start, (size_t)(at - start)};
        fields[count].value =
            at == digits_end && has_decimal_shape(fields[count].name) ? value : NONE;
        if (next == PLAIN_END) {
            *line = at;
            return count + 1;
        }
    }
    return 0;
}
