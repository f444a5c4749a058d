/* How the notation writes names and literals. */
#include "core/grammar/spelling.h"

#include <stdio.h>
#include <string.h>

#include "core/base/bitset.h"
#include "core/grammar/characters.h"

enum { PRIME = 0x2032, TRIPLE_PRIME = 0x2034, SUBSCRIPT_ZERO = 0x2080, SUBSCRIPT_NINE = 0x2089 };

static uint32_t word_character_size(const char *text, const char *end) {
    uint32_t size = 0;
    return text < end && character_is_word(character_at(text, end, &size)) ? size : 0;
}

/* Primes and subscripts may end a name; a joiner must stand before more of it. */
static uint32_t continuation_size(const char *text, const char *end) {
    uint32_t size = 0;
    uint32_t next = text < end ? character_at(text, end, &size) : 0;
    if (next == '-' || next == '.' || next == '/' || next == ':') {
        return word_character_size(text + 1, end) ? 1 : 0;
    }
    bool continues = next == '\'' || (next >= PRIME && next <= TRIPLE_PRIME) ||
                     (next >= SUBSCRIPT_ZERO && next <= SUBSCRIPT_NINE) || character_is_word(next);
    return continues ? size : 0;
}

static const char *after_ascii_word(const char *text) {
    static const uint64_t members[4] = {0x03FF000000000000, 0x07FFFFFE87FFFFFE}; /* 0-9 A-Z _ a-z */
    while (bitset_has(members, (unsigned char)*text)) {
        text++;
    }
    return text;
}

size_t name_length_at(const char *text, const char *end) {
    const char *first = text + (*text == ':');
    const char *cursor = after_ascii_word(first);
    if (cursor == first && ((unsigned char)*first < 0x80 || !word_character_size(first, end))) {
        return 0;
    }
    for (uint32_t size = 0;
         (unsigned char)*cursor > ' ' && (size = continuation_size(cursor, end));) {
        cursor = after_ascii_word(cursor + size);
    }
    return (size_t)(cursor - text);
}

size_t bracketed_length_at(const char *text) {
    size_t inside = *text == '<' ? strcspn(text + 1, "<>\r\n") : 0;
    bool closed = inside > 0 && text[inside + 1] == '>';
    return closed && text[1] != ' ' && text[inside] != ' ' ? inside + 2 : 0;
}

size_t arrow_length_at(const char *text) {
    /* After the usual three, what typesetting makes of them: a long arrow, an en dash, a minus
     * sign, a hyphen, a double colon, and the arrow of Word's symbol font. */
    static const char *const arrows[] = {"->",      "→",       "::=", "⟶",     "\u2013>",
                                         "\u2212>", "\u2010>", "∷=",  "\uF0E0"};
    for (size_t i = 0; i < COUNT_OF(arrows); i++) {
        if (*text == *arrows[i] && strncmp(text, arrows[i], strlen(arrows[i])) == 0) {
            return strlen(arrows[i]);
        }
    }
    return 0;
}

bool name_means_empty(const char *text, size_t length) {
    return (length == 2 && (memcmp(text, "ε", 2) == 0 || memcmp(text, "ϵ", 2) == 0)) ||
           (length == 7 && memcmp(text, "epsilon", 7) == 0);
}

static size_t escape(char *out, unsigned char byte) {
    static const char specials[] = "\"\\\n\r\t";
    const char *special = byte ? strchr(specials, byte) : NULL;
    if (special) {
        out[0] = '\\';
        out[1] = "\"\\nrt"[special - specials];
        return 2;
    }
    if (byte < ' ' || byte == 0x7F) {
        return (size_t)snprintf(out, sizeof "\\x00", "\\x%02X", byte);
    }
    out[0] = (char)byte;
    return 1;
}

char *spell_literal(Pool *pool, const char *text, size_t length, bool ignore_case) {
    char piece[sizeof "\\x00"];
    size_t size = sizeof "\"\"i";
    for (size_t i = 0; i < length; i++) {
        size += escape(piece, (unsigned char)text[i]);
    }
    char *spelling = POOL_ARRAY(pool, char, size);
    char *cursor = spelling;
    *cursor++ = '"';
    for (size_t i = 0; i < length; i++) {
        cursor += escape(cursor, (unsigned char)text[i]);
    }
    cursor[0] = '"';
    cursor[1] = ignore_case ? 'i' : '\0';
    return spelling;
}

const char *spell_name(Pool *pool, const char *name) {
    size_t length = strlen(name);
    bool is_word = name_length_at(name, name + length) == length && !name_means_empty(name, length);
    if (length > 0 && (is_word || bracketed_length_at(name) == length)) {
        return name;
    }
    char *spelling = POOL_ARRAY(pool, char, 3 * length + sizeof "<%>");
    char *cursor = spelling;
    *cursor++ = '<';
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)name[i];
        if (byte < ' ' || strchr("<>%", byte) || (byte == ' ' && (i == 0 || i + 1 == length))) {
            cursor += snprintf(cursor, sizeof "%00", "%%%02X", byte);
        } else {
            *cursor++ = name[i];
        }
    }
    memcpy(cursor, length > 0 ? ">" : "%>", length > 0 ? 2 : 3);
    return spelling;
}
