/* Fields are trimmed, and may stand in double quotes, in which a quote is doubled. */
#include "core/graph/fields.h"

/* Kinds of byte. Blanks pad a field, and STOP ends one. */
enum { BLANK = 1, STOP = 2, LINE_END = 4 };

void splitter_use(Splitter *splitter, Separator separator) {
    static const char *const stops[SEPARATOR_COUNT] = {"\t", ",", ";", " \t", " \t,;", "|"};
    uint8_t *kinds = splitter->kinds;
    memset(kinds, 0, sizeof splitter->kinds);
    kinds[' '] = BLANK;
    kinds['\x1A'] = BLANK; /* Ctrl-Z, with which DOS tools end a file */
    kinds['\t'] = separator == BY_TAB ? 0 : BLANK;
    kinds['\n'] = kinds['\r'] = STOP | LINE_END;
    kinds[0] = STOP;
    for (const char *stop = stops[separator]; *stop; stop++) {
        kinds[(uint8_t)*stop] |= STOP;
    }
    for (int byte = 0; byte < 256; byte++) {
        splitter->plain[byte] = kinds[byte] & LINE_END ? PLAIN_END
                                : kinds[byte] & STOP   ? PLAIN_SEPARATOR
                                : kinds[byte]          ? PLAIN_NOT
                                                       : PLAIN_TEXT;
    }
    splitter->plain[0] = splitter->plain['"'] = splitter->plain['#'] = PLAIN_NOT;
    splitter->separator = separator;
}

static inline bool is(const Splitter *splitter, const char *at, uint8_t kind) {
    return splitter->kinds[(uint8_t)*at] & kind;
}

static inline const char *skip_blanks(const Splitter *splitter, const char *at) {
    while (is(splitter, at, BLANK)) {
        at++;
    }
    return at;
}

static const char *line_end(const Splitter *splitter, const char *at) {
    while (!is(splitter, at, LINE_END)) {
        at++;
    }
    return at;
}

static const char *closing_quote(const Splitter *splitter, const char *at) {
    for (at++; *at && !is(splitter, at, LINE_END); at++) {
        if (*at == '"' && *++at != '"') {
            return at - 1;
        }
    }
    return NULL;
}

/* NULL if the quotes do not enclose the field: it is then taken as it stands, like "chat"@fr. */
static const char *take_quoted(Splitter *splitter, const char *at, Text *field) {
    const char *close = closing_quote(splitter, at);
    if (!close && (splitter->separator == BY_COMMA || splitter->separator == BY_SEMICOLON)) {
        splitter->fault = LINE_OPEN_QUOTE;
        splitter->fault_at = at;
    }
    if (!close ||
        (!is(splitter, close + 1, STOP) && !is(splitter, skip_blanks(splitter, close + 1), STOP))) {
        return NULL;
    }
    CharVec *text = &splitter->unquoted;
    if (!splitter->quoted) {
        text->count = 0;
        VEC_RESERVE(splitter->pool, *text, (size_t)(line_end(splitter, at) - at));
        splitter->quoted = true;
    }
    uint32_t start = text->count;
    for (at++; at < close; at += 1 + (*at == '"')) {
        text->items[text->count++] = *at;
    }
    *field = (Text){text->items + start, text->count - start};
    return close + 1;
}

static inline const char *take_field(Splitter *splitter, const char *at, Text *field) {
    const char *end = UNLIKELY(*at == '"') ? take_quoted(splitter, at, field) : NULL;
    if (end) {
        return end;
    }
    for (end = at; !is(splitter, end, STOP);) {
        end++;
    }
    size_t length = (size_t)(end - at);
    while (length && is(splitter, at + length - 1, BLANK)) {
        length--;
    }
    *field = (Text){at, length};
    return end;
}

/* A comment fills a line, or follows an edge after a blank. */
static inline bool starts_comment(const Splitter *splitter, const char *at) {
    uint32_t count = splitter->fields.count;
    if (count) {
        return *at == '#' && count >= 3 && blanks_separate(splitter->separator);
    }
    return (*at == '#' && !splitter->reads_comments) ||
           (*at == '%' && is(splitter, at + 1, BLANK | LINE_END));
}

const char *splitter_line_start(const Splitter *splitter, const char *line) {
    line = skip_blanks(splitter, line);
    while (UNLIKELY(*line == BYTE_ORDER_MARK[0]) && strncmp(line, BYTE_ORDER_MARK, 3) == 0) {
        line = skip_blanks(splitter, line + 3);
    }
    return line;
}

const char *splitter_split(Splitter *splitter, const char *at) {
    splitter->fields.count = 0;
    splitter->quoted = false;
    splitter->fault = LINE_FINE;
    for (at = splitter_line_start(splitter, at); !is(splitter, at, LINE_END);) {
        if (UNLIKELY(starts_comment(splitter, at))) {
            return line_end(splitter, at);
        }
        Text field;
        at = skip_blanks(splitter, take_field(splitter, at, &field));
        VEC_PUSH(splitter->pool, splitter->fields, field);
        if (UNLIKELY(!*at)) {
            splitter->fault = LINE_NUL;
            splitter->fault_at = at;
            return line_end(splitter, at);
        }
        if (splitter->kinds[(uint8_t)*at] == STOP) {
            at = skip_blanks(splitter, at + 1);
        }
    }
    return at;
}
