/* Code points in a grammar's text: decoding, and the classes that the notation knows. */
#include "core/grammar/characters.h"

#include <string.h>
#include <utf8proc.h>

#include "core/grammar/charset.h"

uint32_t character_at(const char *text, const char *end, uint32_t *size) {
    uint32_t code_point = 0;
    uint32_t length = utf8_decode(text, (size_t)(end - text), &code_point);
    *size = MAX(length, 1);
    return length > 0 ? code_point : NONE;
}

void character_append(Pool *pool, CharVec *text, uint32_t code_point) {
    VEC_RESERVE(pool, *text, UTF8_MAX_BYTES);
    text->count += utf8_encode(code_point, text->items + text->count);
}

uint32_t character_hex_value(uint32_t character) {
    if (character_is_digit(character)) {
        return character - '0';
    }
    return (character | 0x20) - 'a' < 6 ? (character | 0x20) - 'a' + 10 : NONE;
}

bool character_is_word(uint32_t code_point) {
    if (code_point < 0x80) {
        return character_is_ascii_letter(code_point) || character_is_digit(code_point) ||
               code_point == '_';
    }
    return code_point != NONE &&
           (WORD_CATEGORIES >> utf8proc_category((utf8proc_int32_t)code_point)) & 1;
}

bool character_is_space(uint32_t code_point) {
    for (size_t i = 0; i < COUNT_OF(space_ranges) && code_point >= space_ranges[i].first; i++) {
        if (code_point <= space_ranges[i].last) {
            return true;
        }
    }
    return false;
}

uint32_t character_fold(uint32_t code_point) {
    if (code_point < 0x80) {
        return character_is_ascii_letter(code_point) ? code_point | 0x20 : code_point;
    }
    uint32_t folded = (uint32_t)utf8proc_tolower(utf8proc_toupper((utf8proc_int32_t)code_point));
    return folded < 0x80 ? code_point : folded;
}

/* Exactly `count` digits, or one to six in braces. */
static uint32_t read_hex(const char **cursor, uint32_t count) {
    bool braced = **cursor == '{';
    const char *digits = *cursor + braced;
    uint32_t value = 0;
    uint32_t seen = 0;
    for (; seen < (braced ? 6 : count) && character_hex_value(digits[seen]) != NONE; seen++) {
        value = value * 16 + character_hex_value(digits[seen]);
    }
    if (braced ? seen == 0 || digits[seen] != '}' : seen < count) {
        return NONE;
    }
    *cursor = digits + seen + braced;
    return value;
}

static bool is_surrogate(uint32_t value, uint32_t base) {
    return value - base < 0x400;
}

/* JSON and Java write a code point beyond 16 bits as two escapes. */
static uint32_t read_utf16(const char **cursor) {
    uint32_t high = read_hex(cursor, 4);
    if (!is_surrogate(high, 0xD800) || strncmp(*cursor, "\\u", 2) != 0) {
        return high;
    }
    const char *after = *cursor + 2;
    uint32_t low = read_hex(&after, 4);
    if (!is_surrogate(low, 0xDC00)) {
        return high;
    }
    *cursor = after;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

uint32_t character_escape(const char **cursor) {
    static const char letters[] = "nrtfvae0";
    static const char meanings[] = "\n\r\t\f\v\a\x1b";
    unsigned char first = (unsigned char)**cursor;
    if (first < ' ' || first >= 0x7F) {
        return NONE;
    }
    ++*cursor;
    const char *letter = strchr(letters, first);
    if (letter) {
        return first == '0' && character_is_digit(**cursor) ? NONE
                                                            : (uint32_t)meanings[letter - letters];
    }
    if (first == 'x' || first == 'u' || first == 'U') {
        uint32_t value = first == 'u' ? read_utf16(cursor) : read_hex(cursor, first == 'x' ? 2 : 8);
        return value <= UNICODE_MAX ? value : NONE;
    }
    return character_is_ascii_letter(first) || character_is_digit(first) ? NONE : first;
}
