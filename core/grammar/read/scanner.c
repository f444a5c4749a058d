/* The tokens of Thicket's notation. */
#include "core/grammar/read/scanner.h"

#include <string.h>

#include "core/grammar/characters.h"
#include "core/grammar/read/readers.h"
#include "core/grammar/spelling.h"
#include "core/text/encoding.h"
#include "core/text/place.h"

enum { ZERO_WIDTH_SPACE = 0x200B, BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A };

static uint32_t offset_of(const Scanner *scanner, const char *place) {
    return (uint32_t)(place - scanner->text);
}

static bool is_blank(uint32_t code_point) {
    return character_is_space(code_point) || code_point == ZERO_WIDTH_SPACE ||
           code_point == BYTE_ORDER_MARK || code_point == DOS_END_OF_FILE;
}

/* Passes white space, comments, and the backslash with which NLTK continues a line. */
static const char *skip_blanks(const char *cursor, const char *end, bool *new_line) {
    for (uint32_t size = 1; cursor < end; cursor += size) {
        size = 1;
        if (*cursor == ' ') {
            continue;
        }
        if (*cursor == '#') {
            while (cursor + size < end && !is_line_end(cursor[size])) {
                size++;
            }
        } else if (is_line_end(*cursor)) {
            *new_line = true;
        } else if (*cursor == '\\'
                       ? !is_line_end(cursor[1 + strspn(cursor + 1, " \t")])
                       : *cursor > ' ' ||
                             (*cursor != ' ' && !is_blank(character_at(cursor, end, &size)))) {
            break;
        }
    }
    return cursor;
}

static size_t name_length(const Scanner *scanner, const char *text) {
    return *text == '<' ? bracketed_length_at(text) : name_length_at(text, scanner->end);
}

static bool rule_follows(const Scanner *scanner, const char *cursor) {
    cursor += strspn(cursor, " \t");
    size_t length = name_length(scanner, cursor);
    cursor += length;
    return length > 0 && arrow_length_at(cursor + strspn(cursor, " \t")) > 0;
}

static uint32_t pass_character(Scanner *scanner) {
    uint32_t size = 0;
    uint32_t code_point = character_at(scanner->cursor, scanner->end, &size);
    if (code_point == NONE) {
        const char *joined =
            encoding_late_mark_message(scanner->cursor, (size_t)(scanner->end - scanner->cursor));
        if (joined) {
            draft_fail(scanner->draft, offset_of(scanner, scanner->cursor), "%s", joined);
        }
        draft_fail_encoding(scanner->draft, offset_of(scanner, scanner->cursor));
    }
    scanner->cursor += size;
    return code_point;
}

/* The length of a decimal number, which it reads whatever the locale is; or 0. */
static size_t scan_number(const char *text, double *number) {
    const char *cursor = text + (*text == '-' || *text == '+');
    long double value = 0;
    long double scale = 1;
    bool has_digits = false;
    for (bool fraction = false; character_is_digit(*cursor) || (*cursor == '.' && !fraction);
         cursor++) {
        if (*cursor == '.') {
            fraction = true;
        } else {
            value = value * 10 + (*cursor - '0');
            scale *= fraction ? 10 : 1;
            has_digits = true;
        }
    }
    size_t sign = *cursor && (cursor[1] == '-' || cursor[1] == '+');
    if ((*cursor | 0x20) == 'e' && character_is_digit(cursor[1 + sign])) {
        long double *target = cursor[1] == '-' ? &scale : &value;
        uint32_t exponent = 0;
        for (cursor += 1 + sign; character_is_digit(*cursor); cursor++) {
            exponent = MIN(exponent * 10 + (uint32_t)(*cursor - '0'), 999);
        }
        for (; exponent > 0; exponent--) {
            *target *= 10;
        }
    }
    *number = (double)(*text == '-' ? -value / scale : value / scale);
    return has_digits ? (size_t)(cursor - text) : 0;
}

static size_t probability_length(const char *text, double *number) {
    size_t length = *text == '[' ? scan_number(text + 1, number) : 0;
    return length > 0 && text[length + 1] == ']' ? length + 2 : 0;
}

static void scan_indices(Scanner *scanner, Word *word) {
    double number = 0;
    if (*scanner->cursor != '[' || probability_length(scanner->cursor, &number) > 0) {
        return;
    }
    word->indices = offset_of(scanner, scanner->cursor);
    do {
        scanner->cursor += 1 + strspn(scanner->cursor + 1, " \t");
        size_t length = name_length_at(scanner->cursor, scanner->end);
        bool numeric = character_is_digit(*scanner->cursor);
        scanner->cursor += length + strspn(scanner->cursor + length, " \t");
        if (length == 0 || numeric || (*scanner->cursor != ',' && *scanner->cursor != ']')) {
            draft_fail(scanner->draft, word->indices,
                       "brackets after a symbol hold the names of its indices, as in call[k]");
        }
    } while (*scanner->cursor == ',');
    scanner->cursor++;
}

static uint32_t scan_escape(Scanner *scanner, char quote) {
    const char *backslash = scanner->cursor++;
    if (scanner->classic && backslash[1] == quote && strchr(" \t\r\n|", backslash[2])) {
        return '\\';
    }
    uint32_t code_point = character_escape(&scanner->cursor);
    if (character_is_valid(code_point)) {
        return code_point;
    }
    if (!scanner->classic) {
        draft_fail(scanner->draft, offset_of(scanner, backslash),
                   "this escape is unknown; write \\\\ for a backslash, and codes as \\x1B, "
                   "\\u00E9 or \\u{1F600}");
    }
    scanner->cursor = backslash + 1;
    return '\\';
}

/* In "a” S “b", a curly quote ends a word and a later one begins a word. */
static void check_quotes(Scanner *scanner, const char *start, const char *end) {
    const char *closing = NULL;
    uint32_t size = 0;
    for (const char *at = start; at < end && !scanner->warned_of_quotes; at += size) {
        if (!character_is_curly_quote(character_at(at, end, &size)) || at + size == end) {
            continue;
        }
        if (closing && strchr(" \t|(", at[-1])) {
            scanner->warned_of_quotes = true;
            draft_warn(scanner->draft, offset_of(scanner, closing),
                       "this curly quote does not end the literal, which runs on to the next %c; "
                       "use straight quotes, or an escape such as \\u201D to match it",
                       *end);
        } else if (at == start || at[-1] == ' ') {
            return; /* a quotation within the literal */
        } else if (!closing && strchr(" \t|)?*+", at[size])) {
            closing = at;
        }
    }
}

static void scan_literal(Scanner *scanner, Word *word) {
    char quote = *scanner->cursor++;
    CharVec text = {0};
    while (*scanner->cursor != quote) {
        if (scanner->cursor == scanner->end || is_line_end(*scanner->cursor)) {
            draft_fail(scanner->draft, word->offset, "this %c is not closed on its line", quote);
        }
        uint32_t code_point =
            *scanner->cursor == '\\' ? scan_escape(scanner, quote) : pass_character(scanner);
        character_append(&scanner->draft->call->scratch, &text, code_point);
    }
    check_quotes(scanner, scanner->text + word->offset + 1, scanner->cursor);
    scanner->cursor++;
    word->kind = text.count > 0 ? WORD_LITERAL : WORD_EMPTY;
    word->text = text.items;
    word->length = text.count;
    word->ignore_case =
        *scanner->cursor == 'i' && name_length_at(scanner->cursor, scanner->end) == 1;
    scanner->cursor += word->ignore_case;
    scan_indices(scanner, word);
}

static void scan_name(Scanner *scanner, Word *word, size_t length) {
    word->kind = name_means_empty(word->text, length) ? WORD_EMPTY : WORD_NAME;
    word->length = (uint32_t)length;
    while (*word->text == '<' && scanner->cursor < word->text + length) {
        pass_character(scanner);
    }
    scanner->cursor = word->text + length;
    if (*scanner->cursor == '[') {
        scan_indices(scanner, word);
    }
}

static bool scan_directive(Scanner *scanner, Word *word) {
    const char *name = scanner->cursor + 1;
    if (word->starts_line && strncmp(name, " start ", 7) == 0) {
        name++; /* as NLTK writes it */
    }
    if (!character_is_ascii_letter(*name)) {
        return false;
    }
    word->text = name;
    word->length = (uint32_t)name_length_at(name, scanner->end);
    scanner->cursor = name + word->length;
    word->kind = WORD_DIRECTIVE;
    if (word_is_directive(word, "empty")) {
        word->kind = WORD_EMPTY;
    }
    return true;
}

static void take(Scanner *scanner, Word *word, WordKind kind, size_t length) {
    word->kind = kind;
    word->length = (uint32_t)length;
    scanner->cursor += length;
}

/* Within a rule, a slash with space after it is a textbook's division, and no pattern. */
static bool pattern_starts(const Scanner *scanner, const Word *before) {
    return *scanner->cursor == '/' &&
           (!strchr(" \t\r\n", scanner->cursor[1]) || word_is_sign(before, '=') ||
            word_is_directive(before, "skip") || before->kind == WORD_PATTERN);
}

static void scan_other(Scanner *scanner, Word *word, const Word *before) {
    const char *text = scanner->cursor;
    size_t arrow = arrow_length_at(text);
    size_t probability = *text == '[' ? probability_length(text, &word->number) : 0;
    if (arrow > 0) {
        bool marks = word->starts_line && rule_follows(scanner, text + arrow);
        take(scanner, word, marks ? WORD_START_MARK : WORD_ARROW, arrow);
    } else if (*text == '"' || *text == '\'') {
        scan_literal(scanner, word);
    } else if (pattern_starts(scanner, before)) {
        uint32_t offset = word->offset;
        word->pattern = read_pattern(scanner->draft, &offset);
        take(scanner, word, WORD_PATTERN, offset - word->offset);
    } else if (text[0] == '=' && text[1] == '>') {
        take(scanner, word, WORD_NAME_ARROW, 2);
    } else if (*text == '?' || *text == '*' || *text == '+') {
        word->min = *text == '+';
        word->max = *text == '?' ? 1 : UNBOUNDED;
        take(scanner, word, WORD_REPEAT, 1);
    } else if (read_counts(scanner->draft, &scanner->cursor, &word->min, &word->max)) {
        word->kind = WORD_REPEAT;
        word->length = (uint32_t)(scanner->cursor - text);
    } else if (probability > 0) {
        take(scanner, word, WORD_PROBABILITY, probability);
    } else if (*text != '%' || !scan_directive(scanner, word)) {
        pass_character(scanner);
        word->kind = WORD_SIGN;
        word->length = (uint32_t)(scanner->cursor - text);
    }
}

/* An editor may show a new line where the comment runs on. Only blanks and comments lie here. */
static void check_comments(Scanner *scanner, const char *at, const char *end) {
    bool in_comment = false;
    const char *line_break = NULL;
    for (uint32_t size = 1; at < end && !scanner->warned_of_line_end; at += size) {
        size = 1;
        uint32_t letter = (uint8_t)*at < 0x80 ? (uint8_t)*at : character_at(at, end, &size);
        in_comment = *at == '#' || (in_comment && !is_line_end(*at));
        if (!in_comment) {
            line_break = NULL;
        } else if (letter == 0x2028 || letter == 0x2029 || letter == 0x85) {
            line_break = at;
        } else if (line_break && !is_blank(letter)) {
            scanner->warned_of_line_end = true;
            draft_warn(scanner->draft, offset_of(scanner, line_break),
                       "U+%04X ends no line, so what follows is part of the comment; save the "
                       "file with LF or CRLF line ends",
                       character_at(line_break, end, &size));
        }
    }
}

void scanner_advance(Scanner *scanner) {
    scanner->word = scanner->next;
    Word *word = &scanner->next;
    bool new_line = scanner->word.kind == WORD_END;
    const char *text = skip_blanks(scanner->cursor, scanner->end, &new_line);
    check_comments(scanner, scanner->cursor, text);
    *word = (Word){.offset = offset_of(scanner, text),
                   .text = text,
                   .touches = text == scanner->cursor,
                   .starts_line = new_line};
    scanner->cursor = text;
    if (text < scanner->end) {
        size_t number =
            word_is_directive(&scanner->word, "weight") ? scan_number(text, &word->number) : 0;
        size_t name = name_length(scanner, text);
        if (number > 0) {
            take(scanner, word, WORD_NUMBER, number);
        } else if (name > 0) {
            scan_name(scanner, word, name);
        } else {
            scan_other(scanner, word, &scanner->word);
        }
    }
    word->end = offset_of(scanner, scanner->cursor);
}

/* Classic BNF begins with <name> ::=, perhaps after an arrow. */
static bool looks_classic(const char *text, const char *end) {
    bool new_line = false;
    text = skip_blanks(text, end, &new_line);
    text = skip_blanks(text + arrow_length_at(text), end, &new_line);
    size_t length = bracketed_length_at(text);
    return length > 0 && strncmp(skip_blanks(text + length, end, &new_line), "::=", 3) == 0;
}

void scanner_start(Scanner *scanner, Draft *draft) {
    const char *text = draft->grammar->text;
    const char *end = text + draft->grammar->text_length;
    *scanner = (Scanner){.draft = draft, .text = text, .cursor = text, .end = end};
    scanner->classic = looks_classic(scanner->cursor, end);
    scanner_advance(scanner);
    scanner_advance(scanner);
}

void scanner_fail_expected(Scanner *scanner, const char *what) {
    const Word *word = &scanner->word;
    if (word->kind == WORD_END) {
        draft_fail(scanner->draft, word->offset, "expected %s, but the grammar ends", what);
    }
    const char *text = scanner->text + word->offset;
    if ((unsigned char)*text < ' ') {
        draft_fail(scanner->draft, word->offset, "expected %s, not the control character 0x%02X",
                   what, (unsigned char)*text);
    }
    draft_fail(scanner->draft, word->offset, "expected %s, not %.*s", what,
               (int)MIN(word->end - word->offset, INT32_MAX), text);
}

Symbol scanner_symbol(Scanner *scanner) {
    Draft *draft = scanner->draft;
    const Word *word = &scanner->word;
    uint32_t offset = word->offset;
    bool inverse = scanner_accept(scanner, '^');
    if (inverse && word->touches && word_is_sign(word, '(')) {
        draft_fail(draft, offset, "^ reverses one label, not a group; write ^(a b) as (^b ^a)");
    }
    if (inverse && (!word->touches || (word->kind != WORD_NAME && word->kind != WORD_LITERAL))) {
        draft_fail(draft, offset,
                   "^ must touch the label that it reverses; write \"^\" to match it");
    }
    Symbol symbol = NONE;
    if (word->kind == WORD_NAME) {
        symbol = draft_name(draft, word->text, word->length, word->offset);
    } else if (word->kind == WORD_LITERAL) {
        symbol = draft_literal(draft, word->text, word->length, word->ignore_case, word->offset);
        draft->has_quotes = true;
    } else if (word->kind == WORD_PATTERN) {
        symbol = draft_pattern(draft, word->pattern, word->offset);
        draft->has_quotes = true;
    }
    return inverse ? draft_inverse(draft, symbol, offset) : symbol;
}
