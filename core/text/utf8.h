/* UTF-8: decoding, encoding and validation. */
#pragma once

#include "core/base/options.h"

#define UTF8_MAX_BYTES 4
#define UNICODE_MAX 0x10FFFF

static inline bool utf8_is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* The length of the valid sequence that begins with `lead`. */
static inline uint32_t utf8_width(char lead) {
    uint8_t byte = (uint8_t)lead;
    return 1U + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
}

/* Reads one code point and returns its length, or 0 if the bytes are cut short or no UTF-8. */
static inline uint32_t utf8_decode(const char *text, size_t length, uint32_t *code_point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code_point = length ? (uint8_t)text[0] : 0;
    if (*code_point < 0x80) {
        return length != 0;
    }
    uint32_t width = utf8_width(text[0]);
    if (width == 1 || width > length || *code_point > 0xF4) {
        return 0;
    }
    uint32_t value = *code_point & (0x7FU >> width);
    for (uint32_t i = 1; i < width; i++) {
        if (!utf8_is_continuation(text[i])) {
            return 0;
        }
        value = value << 6 | ((uint8_t)text[i] & 0x3F);
    }
    if (value < least[width] || value > UNICODE_MAX || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *code_point = value;
    return width;
}

/* Writes at most UTF8_MAX_BYTES, and returns how many. */
static inline uint32_t utf8_encode(uint32_t code_point, char *out) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    uint32_t width = 1U + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (uint32_t i = width - 1; i > 0; i--, code_point >>= 6) {
        out[i] = (char)(0x80 | (code_point & 0x3F));
    }
    out[0] = (char)(lead[width] | code_point);
    return width;
}

/* The length of the longest prefix that is whole, valid code points. */
size_t utf8_valid_prefix(const thicket_options *options, const char *text, size_t length);
/* The number of code points. */
size_t utf8_count(const char *text, size_t length);
