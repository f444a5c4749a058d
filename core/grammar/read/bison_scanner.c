/* The tokens of a Bison or yacc file. */
#include "core/grammar/read/bison_scanner.h"

#include <string.h>

#include "core/base/bitset.h"
#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/text/place.h"

static uint32_t offset_of(const BisonScanner *scanner, const char *place) {
    return (uint32_t)(place - scanner->text);
}

static bool looking_at(const BisonScanner *scanner, const char *text) {
    return *scanner->cursor == *text && strncmp(scanner->cursor, text, strlen(text)) == 0;
}

/* In code, a backslash carries a string or a comment over the end of a line. */
static void skip_line_until(BisonScanner *scanner, char closing, bool in_code) {
    const char *cursor = scanner->cursor;
    for (; cursor < scanner->end && *cursor != closing && !is_line_end(*cursor); cursor++) {
        if (in_code && *cursor == '\\' && cursor + 1 < scanner->end) {
            cursor += cursor[1] == '\r' && cursor[2] == '\n' ? 2 : 1;
        }
    }
    scanner->cursor = cursor + (cursor < scanner->end);
}

static bool skip_comment(BisonScanner *scanner, bool in_code) {
    if (looking_at(scanner, "//")) {
        skip_line_until(scanner, '\n', in_code);
        return true;
    }
    if (!looking_at(scanner, "/*")) {
        return false;
    }
    const char *inside = scanner->cursor + 2;
    const char *closing = memmem(inside, (size_t)(scanner->end - inside), "*/", 2);
    if (!closing) {
        draft_fail(scanner->draft, offset_of(scanner, scanner->cursor), "this /* is never closed");
    }
    scanner->cursor = closing + 2;
    return true;
}

static bool skip_rare_blank(BisonScanner *scanner) {
    if (looking_at(scanner, "#line ")) {
        skip_line_until(scanner, '\n', false);
        return true;
    }
    uint32_t size = 0;
    if (character_is_space(character_at(scanner->cursor, scanner->end, &size))) {
        scanner->cursor += size;
        return true;
    }
    return skip_comment(scanner, false);
}

static void skip_blanks(BisonScanner *scanner) {
    for (;;) {
        const char *at = scanner->cursor;
        while (*at == ' ' || *at == ',' || (*at >= '\t' && *at <= '\r')) {
            at++;
        }
        scanner->cursor = at;
        if ((*at != '/' && *at != '#' && (uint8_t)*at < 0x80) || !skip_rare_blank(scanner)) {
            return;
        }
    }
}

/* Passes code up to the brace that closes it, or up to the %} of a prologue. */
static void skip_code(BisonScanner *scanner, bool prologue) {
    for (size_t depth = 1; depth > 0;) {
        scanner->cursor += strcspn(scanner->cursor, "{}\"'/%<");
        if (scanner->cursor == scanner->end) {
            draft_fail(scanner->draft, scanner->token.offset, "this %s is never closed",
                       prologue ? "%{" : "{");
        }
        if (skip_comment(scanner, true)) {
            continue;
        }
        char first = *scanner->cursor++;
        char second = *scanner->cursor;
        if (first == '"' || first == '\'') {
            skip_line_until(scanner, first, true);
        } else if (prologue) {
            depth -= first == '%' && second == '}';
        } else if (first == '<' && second == '<') {
            scanner->cursor++;
        } else {
            depth += first == '{' || (first == '<' && second == '%');
            depth -= first == '}' || (first == '%' && second == '>');
        }
    }
    scanner->cursor += prologue;
}

static void skip_tag(BisonScanner *scanner) {
    size_t depth = 0;
    do {
        if (scanner->cursor == scanner->end) {
            draft_fail(scanner->draft, scanner->token.offset, "this < is never closed");
        }
        depth += *scanner->cursor == '<';
        depth -= *scanner->cursor == '>';
        scanner->cursor += looking_at(scanner, "->") ? 2 : 1;
    } while (depth > 0);
}

static size_t name_length(const char *text) {
    /* A bit for each ASCII byte: - . and the digits; the letters and _. */
    static const uint64_t in_names[4] = {0x03FF600000000000, 0x07FFFFFE87FFFFFE};
    size_t length = 0;
    while (bitset_has(in_names, (uint8_t)text[length])) {
        length++;
    }
    return character_is_digit(*text) || *text == '-' ? 0 : length;
}

static uint64_t scan_digits(BisonScanner *scanner, uint32_t base, size_t most) {
    uint64_t value = 0;
    for (; most > 0 && character_hex_value(*scanner->cursor) < base; most--, scanner->cursor++) {
        value = MIN(value * base + character_hex_value(*scanner->cursor), UINT32_MAX);
    }
    return value;
}

static uint32_t scan_escape(BisonScanner *scanner) {
    const char *backslash = scanner->cursor++;
    uint64_t value = 0;
    if (character_hex_value(backslash[1]) < 8) {
        value = scan_digits(scanner, 8, 3);
    } else if (backslash[1] == 'x' && character_hex_value(backslash[2]) != NONE) {
        scanner->cursor++;
        value = scan_digits(scanner, 16, SIZE_MAX);
    } else if (backslash[1] == 'b') {
        scanner->cursor++;
        value = '\b';
    } else {
        value = character_escape(&scanner->cursor);
    }
    if (!character_is_valid((uint32_t)value)) {
        draft_fail(scanner->draft, offset_of(scanner, backslash), "this escape is unknown");
    }
    return (uint32_t)value;
}

static void scan_literal(BisonScanner *scanner) {
    BisonToken *token = &scanner->token;
    char quote = *scanner->cursor++;
    CharVec text = {0};
    VEC_RESERVE(&scanner->draft->call->scratch, text, 1);
    while (*scanner->cursor != quote) {
        if (scanner->cursor == scanner->end || is_line_end(*scanner->cursor)) {
            draft_fail(scanner->draft, token->offset, "this %c is not closed on its line", quote);
        }
        uint32_t size = 0;
        uint32_t next = *scanner->cursor == '\\'
                            ? scan_escape(scanner)
                            : character_at(scanner->cursor, scanner->end, &size);
        if (next == NONE) {
            draft_fail_encoding(scanner->draft, offset_of(scanner, scanner->cursor));
        }
        scanner->cursor += size;
        character_append(&scanner->draft->call->scratch, &text, next);
    }
    scanner->cursor++;
    token->kind = quote == '"' ? BISON_STRING : BISON_CHARACTER;
    token->text = text.items;
    token->length = text.count;
}

/* An alias that is marked for translation: _("text"). */
static void scan_translated(BisonScanner *scanner) {
    scanner->cursor += 2;
    scan_literal(scanner);
    if (*scanner->cursor != ')') {
        draft_fail(scanner->draft, scanner->token.offset, "this _( is not closed after its string");
    }
    scanner->cursor++;
}

static void scan_reference(BisonScanner *scanner) {
    skip_blanks(scanner);
    const char *opening = scanner->cursor;
    if (*opening != '[') {
        return;
    }
    scanner->cursor++;
    skip_blanks(scanner);
    size_t length = name_length(scanner->cursor);
    scanner->token.reference =
        pool_text(atomic_pool(scanner->draft->call), scanner->cursor, length);
    scanner->cursor += length;
    skip_blanks(scanner);
    if (length == 0 || *scanner->cursor != ']') {
        draft_fail(scanner->draft, offset_of(scanner, opening),
                   "brackets hold one name, as in exp[left]");
    }
    scanner->cursor++;
    skip_blanks(scanner);
}

static void take(BisonScanner *scanner, BisonKind kind, size_t length) {
    scanner->token.kind = kind;
    scanner->token.length = (uint32_t)length;
    scanner->cursor += length;
}

static void scan_percent(BisonScanner *scanner) {
    const char *text = scanner->cursor;
    size_t gap = text[1] == '?' ? strspn(text + 2, " \t\r\n") : 0;
    if (text[1] == '%') {
        take(scanner, BISON_SECTION, 2);
    } else if (text[1] == '{') {
        take(scanner, BISON_PROLOGUE, 2);
        skip_code(scanner, true);
    } else if (text[1] == '?' && text[2 + gap] == '{') {
        take(scanner, BISON_PREDICATE, 3 + gap);
        skip_code(scanner, false);
    } else {
        take(scanner, BISON_DIRECTIVE, 1 + name_length(text + 1));
    }
}

static void scan(BisonScanner *scanner) {
    const char *text = scanner->cursor;
    uint32_t size = 0;
    size_t name = name_length(text);
    if (looking_at(scanner, "_(\"")) {
        scan_translated(scanner);
    } else if (name > 0) {
        take(scanner, BISON_NAME, name);
    } else if (*text == '"' || *text == '\'') {
        scan_literal(scanner);
    } else if (character_is_digit(*text)) {
        bool hexadecimal = text[0] == '0' && (text[1] | 0x20) == 'x';
        take(scanner, BISON_NUMBER, hexadecimal ? 2 : 0);
        scanner->token.number = scan_digits(scanner, hexadecimal ? 16 : 10, SIZE_MAX);
    } else if (*text == '<') {
        scanner->token.kind = BISON_TAG;
        skip_tag(scanner);
    } else if (*text == '{') {
        take(scanner, BISON_CODE, 1);
        skip_code(scanner, false);
    } else if (*text == '%') {
        scan_percent(scanner);
    } else if (character_at(text, scanner->end, &size) != NONE) {
        take(scanner, BISON_SIGN, size);
    } else {
        draft_fail_encoding(scanner->draft, scanner->token.offset);
    }
}

void bison_advance(BisonScanner *scanner) {
    BisonToken *token = &scanner->token;
    skip_blanks(scanner);
    *token = (BisonToken){.offset = offset_of(scanner, scanner->cursor), .text = scanner->cursor};
    if (scanner->cursor == scanner->end) {
        return;
    }
    scan(scanner);
    if (token->kind == BISON_NAME || token->kind == BISON_CHARACTER ||
        token->kind == BISON_STRING || token->kind == BISON_CODE) {
        scan_reference(scanner);
    }
    if (token->kind == BISON_NAME && *scanner->cursor == ':') {
        token->kind = BISON_HEAD;
        scanner->cursor++;
    }
}

bool bison_spells(const BisonToken *token, const char *text) {
    for (uint32_t i = 0; i < token->length; i++) {
        if (token->text[i] != text[i] && (token->text[i] != '_' || text[i] != '-')) {
            return false;
        }
    }
    return true;
}

void bison_fail_expected(BisonScanner *scanner, const char *what) {
    Draft *draft = scanner->draft;
    draft_fail_with_notes(
        draft, scanner->token.offset,
        pool_format(&draft->call->scratch, "expected %s%s", what,
                    scanner->token.kind == BISON_END ? ", but the grammar ends" : ""),
        "the grammar is read as Bison's; --grammar-format chooses another notation");
}
