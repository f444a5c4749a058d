/* Sets of code points, and the leaves of patterns. */
#include "core/grammar/charset.h"

#include <string.h>

#include "core/grammar/characters.h"

#define ALL_CATEGORIES ((CATEGORY(CO) << 1) - 1)

const CharRange space_ranges[10] = {
    {'\t', '\r'},     {' ', ' '},       {0x85, 0x85},     {0xA0, 0xA0},     {0x1680, 0x1680},
    {0x2000, 0x200A}, {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};

/* In the order of utf8proc_category_t. */
static const char category_names[] = "CnLuLlLtLmLoMnMcMeNdNlNoPcPdPsPePiPfPoSmScSkSoZsZlZpCcCfCsCo";

static const struct {
    const char *name, *abbreviation;
} long_names[] = {{"Letter", "L"},
                  {"Mark", "M"},
                  {"Number", "N"},
                  {"Punctuation", "P"},
                  {"Symbol", "S"},
                  {"Separator", "Z"},
                  {"Other", "C"},
                  {"Uppercase_Letter", "Lu"},
                  {"Lowercase_Letter", "Ll"},
                  {"Decimal_Number", "Nd"}};

/* Each range is two bytes of `bounds`. */
static const struct {
    const char *name, *bounds;
    uint32_t count;
} ascii_classes[] = {{"alnum", "09AZaz", 3},
                     {"alpha", "AZaz", 2},
                     {"ASCII", "\0\x7f", 1},
                     {"blank", "\t\t  ", 2},
                     {"cntrl", "\0\x1f\x7f\x7f", 2},
                     {"digit", "09", 1},
                     {"graph", "!~", 1},
                     {"lower", "az", 1},
                     {"print", " ~", 1},
                     {"punct", "!/:@[`{~", 4},
                     {"space", "\t\r  ", 2},
                     {"upper", "AZ", 1},
                     {"xdigit", "09AFaf", 3}};

void charset_add_range(Pool *pool, CharSet *set, uint32_t first, uint32_t last) {
    VEC_PUSH(pool, set->ranges, (CharRange){first, last});
}

/* The ranges rise. */
static void add_ranges(Pool *pool, CharSet *set, const CharRange *ranges, uint32_t count,
                       bool complement) {
    if (!complement) {
        VEC_APPEND(pool, set->ranges, ranges, count);
        return;
    }
    uint32_t next = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (ranges[i].first > next) {
            charset_add_range(pool, set, next, ranges[i].first - 1);
        }
        next = ranges[i].last + 1;
    }
    charset_add_range(pool, set, next, UNICODE_MAX);
}

static uint32_t categories_named(const char *name) {
    if (strcmp(name, "Word") == 0) {
        return WORD_CATEGORIES;
    }
    for (size_t i = 0; i < COUNT_OF(long_names); i++) {
        if (strcmp(name, long_names[i].name) == 0) {
            name = long_names[i].abbreviation;
        }
    }
    size_t length = strlen(name);
    uint32_t categories = 0;
    for (size_t i = 0; category_names[2 * i] && (length == 1 || length == 2); i++) {
        if (memcmp(category_names + 2 * i, name, length) == 0) {
            categories |= 1U << i;
        }
    }
    return categories;
}

bool charset_add_class(Pool *pool, CharSet *set, const char *name, bool complement) {
    if (strcmp(name, "White_Space") == 0) {
        add_ranges(pool, set, space_ranges, COUNT_OF(space_ranges), complement);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(ascii_classes); i++) {
        if (strcmp(name, ascii_classes[i].name) == 0) {
            const unsigned char *bounds = (const unsigned char *)ascii_classes[i].bounds;
            CharRange ranges[4];
            for (size_t j = 0; j < ascii_classes[i].count; j++) {
                ranges[j] = (CharRange){bounds[2 * j], bounds[2 * j + 1]};
            }
            add_ranges(pool, set, ranges, ascii_classes[i].count, complement);
            return true;
        }
    }
    uint32_t categories = categories_named(name);
    if (categories != 0) {
        set->categories |= complement ? ALL_CATEGORIES & ~categories : categories;
    }
    return categories != 0;
}

static bool lists(const CharSet *set, uint32_t code_point) {
    for (uint32_t i = 0; i < set->ranges.count; i++) {
        if (code_point >= set->ranges.items[i].first && code_point <= set->ranges.items[i].last) {
            return true;
        }
    }
    return set->categories != 0 &&
           (set->categories >> utf8proc_category((utf8proc_int32_t)code_point)) & 1;
}

static bool lists_another_case(const CharSet *set, uint32_t code_point) {
    uint32_t folded = character_fold(code_point);
    uint32_t upper = (uint32_t)utf8proc_toupper((utf8proc_int32_t)folded);
    return lists(set, folded) || ((upper < 0x80) == (code_point < 0x80) && lists(set, upper));
}

bool charset_contains(const CharSet *set, uint32_t code_point) {
    bool listed =
        lists(set, code_point) || (set->ignore_case && lists_another_case(set, code_point));
    return listed != set->negated;
}

BeyondAscii charset_beyond_ascii(const CharSet *set) {
    bool some = set->categories != 0;
    for (uint32_t i = 0; i < set->ranges.count; i++) {
        CharRange range = set->ranges.items[i];
        if (range.first <= 0x80 && range.last == UNICODE_MAX) {
            return set->negated ? BEYOND_ASCII_NONE : BEYOND_ASCII_ALL;
        }
        some |= range.last >= 0x80;
    }
    if (some) {
        return BEYOND_ASCII_SOME;
    }
    return set->negated ? BEYOND_ASCII_ALL : BEYOND_ASCII_NONE;
}

Pattern *pattern_of_set(Pool *pool, const CharSet *set) {
    Pattern *pattern = POOL_NEW(pool, Pattern);
    *pattern = (Pattern){.kind = PATTERN_SET, .set = set};
    return pattern;
}

Pattern *pattern_of_character(Pool *pool, uint32_t code_point, bool ignore_case) {
    uint32_t folded = ignore_case ? character_fold(code_point) : code_point;
    if (ignore_case && (uint32_t)utf8proc_toupper((utf8proc_int32_t)folded) != folded) {
        CharSet *set = POOL_NEW(pool, CharSet);
        set->ignore_case = true;
        charset_add_range(pool, set, folded, folded);
        return pattern_of_set(pool, set);
    }
    Pattern *pattern = POOL_NEW(pool, Pattern);
    *pattern = (Pattern){.kind = PATTERN_CHAR, .code_point = code_point};
    return pattern;
}

Pattern *pattern_of_text(Pool *pool, const char *text, size_t length, bool ignore_case) {
    Pattern *pattern = POOL_NEW(pool, Pattern);
    *pattern =
        (Pattern){.kind = PATTERN_SEQUENCE, .parts = POOL_ARRAY(pool, const Pattern *, length)};
    uint32_t size = 0;
    for (size_t i = 0; i < length; i += size) {
        uint32_t code_point = character_at(text + i, text + length, &size);
        pattern->parts[pattern->part_count++] = pattern_of_character(pool, code_point, ignore_case);
    }
    return pattern;
}

Pattern *pattern_of_parts(Pool *pool, PatternKind kind, const Pattern **parts, uint32_t count) {
    Pattern *pattern = POOL_NEW(pool, Pattern);
    *pattern = (Pattern){.kind = kind, .part_count = count};
    pattern->parts = pool_copy(pool, parts, count, sizeof *parts);
    return pattern;
}
