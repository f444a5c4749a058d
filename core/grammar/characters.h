/* Code points in a grammar's text: decoding, and the classes that the notation knows. */
#pragma once

#include "core/base/vec.h"
#include "core/text/utf8.h"

/* The code point at `text`, and its length in `size`. NONE, of size 1, for a byte that is no
 * UTF-8. `text` is below `end`. */
uint32_t character_at(const char *text, const char *end, uint32_t *size);
void character_append(Pool *pool, CharVec *text, uint32_t code_point);

static inline bool character_is_valid(uint32_t code_point) {
    return code_point <= UNICODE_MAX && (code_point < 0xD800 || code_point > 0xDFFF);
}

static inline bool character_is_digit(uint32_t character) {
    return character - '0' < 10;
}

static inline bool character_is_ascii_letter(uint32_t character) {
    return (character | 0x20) - 'a' < 26;
}

/* Typographic quotation marks, single and double, and guillemets. */
static inline bool character_is_curly_quote(uint32_t code_point) {
    return code_point - 0x2018 < 8 || code_point == 0xAB || code_point == 0xBB;
}

/* The value of a hexadecimal digit, or NONE. */
uint32_t character_hex_value(uint32_t character);

/* Letters, marks, decimal digits, letter numbers and connectors, in any script. */
bool character_is_word(uint32_t code_point);
/* Unicode's White_Space. */
bool character_is_space(uint32_t code_point);
/* One form for all the cases of a letter. It never crosses the border of ASCII. */
uint32_t character_fold(uint32_t code_point);

/* Reads the escape after a backslash that strings and patterns have in common: \n \r \t \f \v \a
 * \e \0, \xHH, \uHHHH, \UHHHHHHHH, \x{H...}, \u{H...}, or punctuation. NONE if it is none of them.
 * The text ends in a NUL. */
uint32_t character_escape(const char **cursor);
