/* Validates and counts UTF-8 in bulk. */
#include "core/text/utf8.h"

#include "core/base/cpu.h"
#include "core/text/lanes.h"

/* Validates from `at` until a fault, or until it has reached `stop`. */
static size_t valid_until(const char *text, size_t length, size_t at, size_t stop) {
    while (at < stop) {
        uint64_t words[2];
        if (at + sizeof words <= length) {
            memcpy(words, text + at, sizeof words);
            if (!((words[0] | words[1]) & 0x8080808080808080U)) {
                at += sizeof words;
                continue;
            }
        }
        for (size_t end = MIN(stop, at + sizeof words); at < end;) {
            uint32_t code_point;
            uint32_t width = utf8_decode(text + at, length - at, &code_point);
            if (!width) {
                return at;
            }
            at += width;
        }
    }
    return at;
}

#if HAVE_AVX2
#include <immintrin.h>

#define NIBBLES(low, high) ((2U << (high)) - (1U << (low)))
#define ANY NIBBLES(0, 15)

/* Keiser and Lemire's method: every fault between neighbouring bytes is a product of three sets,
 * for the first byte's high and low nibble and the second's high nibble. */
static const uint16_t faults[8][3] = {
    {NIBBLES(12, 15), ANY, ANY - NIBBLES(8, 11)},                     /* a lead alone */
    {NIBBLES(0, 7), ANY, NIBBLES(8, 11)},                             /* no lead */
    {NIBBLES(12, 12), NIBBLES(0, 1), NIBBLES(8, 11)},                 /* overlong in two */
    {NIBBLES(14, 14), NIBBLES(0, 0), NIBBLES(8, 9)},                  /* overlong in three */
    {NIBBLES(14, 14), NIBBLES(13, 13), NIBBLES(10, 11)},              /* a surrogate */
    {NIBBLES(15, 15), NIBBLES(4, 15), NIBBLES(9, 11)},                /* too large */
    {NIBBLES(15, 15), NIBBLES(0, 0) | NIBBLES(5, 15), NIBBLES(8, 8)}, /* either, in four */
    {NIBBLES(8, 11), ANY, NIBBLES(8, 11)}}; /* right only as a third or fourth byte */

TARGET_AVX2 static __m256i fault_table(size_t column) {
    uint8_t table[32] = {0};
    for (unsigned fault = 0; fault < 8; fault++) {
        for (unsigned i = 0; i < 32; i++) {
            table[i] |= (uint8_t)((faults[fault][column] >> (i % 16) & 1) << fault);
        }
    }
    return _mm256_loadu_si256((const void *)table);
}

TARGET_AVX2 static inline __m256i look_up(__m256i table, __m256i nibbles) {
    return _mm256_shuffle_epi8(table, _mm256_and_si256(nibbles, _mm256_set1_epi8(15)));
}

/* Skips blocks without a fault, and returns the start of a code point. `at` is at least 3. */
TARGET_AVX2 static size_t skip_valid_blocks(const char *text, size_t length, size_t at) {
    const __m256i tables[3] = {fault_table(0), fault_table(1), fault_table(2)};
    for (; at + 32 <= length; at += 32) {
        __m256i bytes = _mm256_loadu_si256((const void *)(text + at));
        __m256i back3 = _mm256_loadu_si256((const void *)(text + at - 3));
        if (!_mm256_movemask_epi8(_mm256_or_si256(bytes, back3))) {
            continue;
        }
        __m256i back1 = _mm256_loadu_si256((const void *)(text + at - 1));
        __m256i back2 = _mm256_loadu_si256((const void *)(text + at - 2));
        __m256i found = look_up(tables[0], _mm256_srli_epi16(back1, 4)) &
                        look_up(tables[1], back1) & look_up(tables[2], _mm256_srli_epi16(bytes, 4));
        __m256i late = _mm256_subs_epu8(back2, _mm256_set1_epi8(0xE0 - 0x80)) |
                       _mm256_subs_epu8(back3, _mm256_set1_epi8(0xF0 - 0x80));
        found ^= late & _mm256_set1_epi8(INT8_MIN);
        if (!_mm256_testz_si256(found, found)) {
            break;
        }
    }
    do {
        at--;
    } while (utf8_is_continuation(text[at]));
    return at;
}
#endif

size_t utf8_valid_prefix(const thicket_options *options, const char *text, size_t length) {
    size_t at = 0;
#if HAVE_AVX2
    if (length >= 2048 && cpu_use_avx2(options)) {
        at = valid_until(text, length, 0, UTF8_MAX_BYTES);
        at = at < UTF8_MAX_BYTES ? at : skip_valid_blocks(text, length, at);
    }
#else
    (void)options;
#endif
    return valid_until(text, length, at, length);
}

size_t utf8_count(const char *text, size_t length) {
    size_t count = 0;
    size_t at = 0;
    while (at + LANE_COUNT <= length) {
        Lanes starts = {0};
        for (int i = 0; i < LANE_ROUNDS && at + LANE_COUNT <= length; i++, at += LANE_COUNT) {
            starts -= lanes_load(text + at) >= -64;
        }
        count += lanes_sum(starts);
    }
    for (; at < length; at++) {
        count += !utf8_is_continuation(text[at]);
    }
    return count;
}
