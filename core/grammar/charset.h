/* Building sets of code points from ranges and Unicode's general categories. */
#pragma once

#include <utf8proc.h>

#include "core/base/vec.h"
#include "core/grammar/pattern.h"

typedef struct {
    uint32_t first, last;
} CharRange;

struct CharSet {
    VEC(CharRange) ranges;
    uint32_t categories; /* a bit for each of utf8proc's */
    bool ignore_case;
    bool negated; /* applies last */
};

#define CATEGORY(name) (1U << UTF8PROC_CATEGORY_##name)
#define WORD_CATEGORIES                                                                            \
    (CATEGORY(LU) | CATEGORY(LL) | CATEGORY(LT) | CATEGORY(LM) | CATEGORY(LO) | CATEGORY(MN) |     \
     CATEGORY(MC) | CATEGORY(ME) | CATEGORY(ND) | CATEGORY(NL) | CATEGORY(PC))

extern const CharRange space_ranges[10];

void charset_add_range(Pool *pool, CharSet *set, uint32_t first, uint32_t last);
/* Adds a class, or all that is outside it, by its name: a general category such as L, Nd or Letter,
 * or one of POSIX's. False if there is no such class. */
bool charset_add_class(Pool *pool, CharSet *set, const char *name, bool complement);

Pattern *pattern_of_set(Pool *pool, const CharSet *set);
Pattern *pattern_of_character(Pool *pool, uint32_t code_point, bool ignore_case);
Pattern *pattern_of_text(Pool *pool, const char *text, size_t length, bool ignore_case);
/* Copies the list of parts. */
Pattern *pattern_of_parts(Pool *pool, PatternKind kind, const Pattern **parts, uint32_t count);
