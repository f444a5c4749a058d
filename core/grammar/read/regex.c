/* Reads a regular expression between slashes. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/charset.h"
#include "core/grammar/read/readers.h"

typedef struct {
    Draft *draft;
    Pool *pool;
    const char *cursor, *end;
    bool ignore_case, dot_matches_all, warned_of_dash;
    VEC(const Pattern *) stack;
} RegexReader;

static uint32_t offset_of(const Draft *draft, const char *place) {
    return (uint32_t)(place - draft->grammar->text);
}

static _Noreturn void fail(RegexReader *reader, const char *place, const char *message) {
    draft_fail(reader->draft, offset_of(reader->draft, place), "%s", message);
}

static bool accept(RegexReader *reader, char character) {
    bool found = reader->cursor < reader->end && *reader->cursor == character;
    reader->cursor += found;
    return found;
}

static uint32_t read_number(Draft *draft, const char **cursor, uint32_t absent) {
    const char *start = *cursor;
    uint64_t value = 0;
    for (; character_is_digit(**cursor); ++*cursor) {
        value = value * 10 + (uint64_t)(**cursor - '0');
        if (value >= UNBOUNDED) {
            draft_fail(draft, offset_of(draft, start), "this count is too large");
        }
    }
    return *cursor == start ? absent : (uint32_t)value;
}

bool read_counts(Draft *draft, const char **cursor, uint32_t *min, uint32_t *max) {
    const char *next = *cursor + 1;
    if (**cursor != '{' || !character_is_digit(next[*next == ','])) {
        return false;
    }
    *min = *max = read_number(draft, &next, 0);
    if (*next == ',') {
        next++;
        *max = read_number(draft, &next, UNBOUNDED);
    }
    if (*next != '}') {
        return false;
    }
    if (*min > *max) {
        draft_fail(draft, offset_of(draft, *cursor), "the least count is above the greatest");
    }
    *cursor = next + 1;
    return true;
}

static uint32_t read_character(RegexReader *reader) {
    const char *start = reader->cursor;
    if (accept(reader, '\\') && (unsigned char)*reader->cursor < 0x80) {
        char letter = *reader->cursor;
        uint32_t escaped = character_escape(&reader->cursor);
        if (escaped != NONE) {
            return escaped;
        }
        if (letter && strchr("bBAzZG", letter)) {
            fail(reader, start, "a token's pattern has no anchors: the longest match wins");
        }
        fail(reader, start,
             character_is_digit(letter)
                 ? "a pattern has no back-references or octal escapes; a code is written \\x1B"
                 : "this escape is unknown; codes are written \\x1B, \\u00E9 or \\u{1F600}");
    }
    uint32_t size = 0;
    uint32_t code_point = character_at(reader->cursor, reader->end, &size);
    if (code_point == NONE) {
        draft_fail_encoding(reader->draft, offset_of(reader->draft, reader->cursor));
    }
    reader->cursor += size;
    return code_point;
}

static void add_named_class(RegexReader *reader, CharSet *set, const char *name, size_t length,
                            bool complement) {
    const char *text = pool_text(&reader->draft->call->scratch, name, length);
    if (!charset_add_class(reader->pool, set, text, complement)) {
        draft_fail(reader->draft, offset_of(reader->draft, name),
                   "the class %s is unknown; use a general category, such as \\p{L} or \\p{Nd}, or "
                   "a range, such as [α-ω]",
                   text);
    }
}

/* Reads \d, \w, \s, \p{...} or their opposites, if one stands at the cursor. */
static bool read_class_escape(RegexReader *reader, CharSet *set) {
    const char *start = reader->cursor;
    if (start[0] != '\\' || !start[1] || !strchr("dDwWsSpP", start[1])) {
        return false;
    }
    bool complement = start[1] < 'a';
    char letter = (char)(start[1] | 0x20);
    reader->cursor += 2;
    if (letter != 'p') {
        const char *name = letter == 'd' ? "digit" : letter == 'w' ? "Word" : "White_Space";
        return charset_add_class(reader->pool, set, name, complement);
    }
    bool braced = accept(reader, '{');
    const char *name = reader->cursor;
    const char *stop = braced ? memchr(name, '}', (size_t)(reader->end - name)) : name + 1;
    if (!stop || stop > reader->end) {
        fail(reader, start, "\\p takes a category in braces, as in \\p{L}");
    }
    add_named_class(reader, set, name, (size_t)(stop - name), complement);
    reader->cursor = stop + braced;
    return true;
}

/* The end of the [:name:] at `text`, or NULL. */
static const char *posix_class_end(const char *text) {
    if (text[0] != '[' || text[1] != ':') {
        return NULL;
    }
    const char *stop = text + 2 + strspn(text + 2, "abcdefghijklmnopqrstuvwxyz");
    return stop[0] == ':' && stop[1] == ']' ? stop + 2 : NULL;
}

/* Typesetting turns the hyphen of a range into a dash or a minus sign. */
static void check_dash(RegexReader *reader, uint32_t first) {
    const char *at = reader->cursor;
    uint32_t size = 0;
    uint32_t dash = at < reader->end ? character_at(at, reader->end, &size) : NONE;
    bool is_dash = dash - 0x2010 < 6 || dash == 0x2212 || dash == 0xFE63 || dash == 0xFF0D;
    if (!is_dash || at + size >= reader->end || reader->warned_of_dash) {
        return;
    }
    uint32_t last = character_at(at + size, reader->end, &size);
    bool words =
        last != NONE && first < last && character_is_word(first) && character_is_word(last);
    const char *next = at + utf8_width(*at);
    if (words || (next[0] == '\\' && (next[1] == 'x' || next[1] == 'u'))) {
        reader->warned_of_dash = true;
        draft_warn(reader->draft, offset_of(reader->draft, at),
                   "U+%04X makes no range, and is a member of the set; write - for a range, or "
                   "\\u%04X to match it",
                   dash, dash);
    }
}

static void read_set_member(RegexReader *reader, CharSet *set) {
    const char *start = reader->cursor;
    const char *after = posix_class_end(start);
    if (after) {
        add_named_class(reader, set, start + 2, (size_t)(after - start) - 4, false);
        reader->cursor = after;
        return;
    }
    if (read_class_escape(reader, set)) {
        return;
    }
    uint32_t first = read_character(reader);
    uint32_t last = first;
    check_dash(reader, first);
    if (reader->cursor[0] == '-' && reader->cursor[1] != ']') {
        reader->cursor++;
        if (read_class_escape(reader, set)) {
            fail(reader, start, "a range cannot end in a class; write \\- for a hyphen");
        }
        last = read_character(reader);
    }
    if (last < first) {
        fail(reader, start, "this range runs backwards");
    }
    charset_add_range(reader->pool, set, first, last);
}

static Pattern *read_set(RegexReader *reader, CharSet *set) {
    const char *opening = reader->cursor - 1;
    set->negated = accept(reader, '^');
    do {
        if (reader->cursor >= reader->end) {
            fail(reader, opening, "this [ is never closed");
        }
        read_set_member(reader, set);
    } while (!accept(reader, ']'));
    return pattern_of_set(reader->pool, set);
}

static Pattern *read_choice(RegexReader *reader, uint32_t depth);

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Pattern *read_group(RegexReader *reader, uint32_t depth) {
    const char *opening = reader->cursor - 1;
    draft_check_nesting(reader->draft, depth, offset_of(reader->draft, opening));
    if (accept(reader, '?') && !accept(reader, ':')) {
        fail(
            reader, opening,
            "of the groups that begin (?, a pattern has only (?:...); flags follow it, as in /a/i");
    }
    Pattern *inside = read_choice(reader, depth);
    if (!accept(reader, ')')) {
        fail(reader, opening, "this ( is never closed");
    }
    return inside;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Pattern *read_atom(RegexReader *reader, uint32_t depth) {
    char first = *reader->cursor;
    if (accept(reader, '(')) {
        return read_group(reader, depth + 1);
    }
    if (first == '^' || first == '$') {
        fail(reader, reader->cursor,
             "a token's pattern has no anchors; put \\ before the character to match it");
    }
    if (first == '*' || first == '+' || first == '?') {
        fail(reader, reader->cursor,
             "there is nothing to repeat; put \\ before the character to match it");
    }
    CharSet *set = POOL_NEW(reader->pool, CharSet);
    set->ignore_case = reader->ignore_case;
    if (accept(reader, '[')) {
        return read_set(reader, set);
    }
    if (accept(reader, '.')) {
        set->negated = true;
        if (!reader->dot_matches_all) {
            charset_add_range(reader->pool, set, '\n', '\n');
            charset_add_range(reader->pool, set, '\r', '\r');
        }
    } else if (!read_class_escape(reader, set)) {
        return pattern_of_character(reader->pool, read_character(reader), reader->ignore_case);
    }
    return pattern_of_set(reader->pool, set);
}

static bool read_quantifier(RegexReader *reader, uint32_t *min, uint32_t *max) {
    char first = *reader->cursor;
    if (first != '*' && first != '+' && first != '?') {
        return read_counts(reader->draft, &reader->cursor, min, max);
    }
    reader->cursor++;
    *min = first == '+';
    *max = first == '?' ? 1 : UNBOUNDED;
    return true;
}

static const Pattern *read_repetition(RegexReader *reader, const Pattern *atom) {
    uint32_t min = 0;
    uint32_t max = 0;
    if (!read_quantifier(reader, &min, &max)) {
        return atom;
    }
    Pattern *repeat = pattern_of_parts(reader->pool, PATTERN_REPEAT, &atom, 1);
    repeat->min = min;
    repeat->max = max;
    const char *next = reader->cursor;
    if (read_quantifier(reader, &min, &max)) {
        fail(reader, next,
             *next == '?' ? "a token is the longest match, so a repetition cannot be lazy; exclude "
                            "the closing text instead, as in /\"[^\"]*\"/"
                          : "a repetition of a repetition needs parentheses");
    }
    return repeat;
}

static Pattern *pop_parts(RegexReader *reader, PatternKind kind, uint32_t first) {
    uint32_t count = reader->stack.count - first;
    reader->stack.count = first;
    if (count == 1) {
        return (Pattern *)reader->stack.items[first];
    }
    return pattern_of_parts(reader->pool, kind, reader->stack.items + first, count);
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Pattern *read_choice(RegexReader *reader, uint32_t depth) {
    uint32_t first_choice = reader->stack.count;
    do {
        uint32_t first_part = reader->stack.count;
        while (reader->cursor < reader->end && *reader->cursor != '|' && *reader->cursor != ')') {
            const Pattern *part = read_repetition(reader, read_atom(reader, depth));
            VEC_PUSH(reader->pool, reader->stack, part);
        }
        const Pattern *sequence = pop_parts(reader, PATTERN_SEQUENCE, first_part);
        VEC_PUSH(reader->pool, reader->stack, sequence);
    } while (accept(reader, '|'));
    return pop_parts(reader, PATTERN_CHOICE, first_choice);
}

/* A slash within brackets closes nothing. */
static const char *find_closing_slash(RegexReader *reader, const char *opening) {
    const char *bracket = NULL;
    for (const char *next = opening + 1; *next && *next != '\n' && *next != '\r'; next++) {
        const char *class_end = posix_class_end(next);
        if (*next == '\\' && next[1] && next[1] != '\n' && next[1] != '\r') {
            next++;
        } else if (!bracket && *next == '/') {
            return next;
        } else if (!bracket && *next == '[') {
            bracket = next;
            next += next[1] == '^';
            next += next[1] == ']';
        } else if (bracket && class_end) {
            next = class_end - 1;
        } else if (*next == ']') {
            bracket = NULL;
        }
    }
    fail(reader, bracket ? bracket : opening,
         bracket ? "this [ is never closed" : "this pattern has no closing / on its line");
}

Pattern *read_pattern(Draft *draft, uint32_t *offset) {
    const char *opening = draft->grammar->text + *offset;
    RegexReader reader = {.draft = draft, .pool = draft->pool, .cursor = opening + 1};
    VEC_RESERVE(reader.pool, reader.stack, 8);
    reader.end = find_closing_slash(&reader, opening);
    if (reader.end == reader.cursor) {
        fail(&reader, opening, "a pattern cannot be empty; a comment begins with #");
    }
    const char *flag = reader.end + 1;
    for (; character_is_ascii_letter(*flag); flag++) {
        if (*flag != 'i' && *flag != 's' && *flag != 'u') {
            fail(&reader, flag, "the flags of a pattern are i (ignore case) and s (. matches all)");
        }
        reader.ignore_case |= *flag == 'i';
        reader.dot_matches_all |= *flag == 's';
    }
    Pattern *pattern = read_choice(&reader, 0);
    if (reader.cursor < reader.end) {
        fail(&reader, reader.cursor, "this ) closes nothing; write \\) to match it");
    }
    pattern->source = pool_text(atomic_pool(draft->call), opening, (size_t)(flag - opening));
    *offset = offset_of(draft, flag);
    return pattern;
}
