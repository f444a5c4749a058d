/* A token's regular expression, as a tree over sets of code points. */
#pragma once

#include "core/base/pool.h"

/* Unicode classes stay symbolic, so that no grammar pays for listing their members. */
typedef struct CharSet CharSet;

typedef enum { BEYOND_ASCII_NONE, BEYOND_ASCII_ALL, BEYOND_ASCII_SOME } BeyondAscii;

bool charset_contains(const CharSet *set, uint32_t code_point);
/* Which code points above 127 the set holds. SOME is always a safe answer. */
BeyondAscii charset_beyond_ascii(const CharSet *set);

#define UNBOUNDED UINT32_MAX

typedef enum {
    PATTERN_CHAR,     /* exactly `code_point` */
    PATTERN_SET,      /* one member of `set` */
    PATTERN_SEQUENCE, /* all parts in turn; with none, the empty string */
    PATTERN_CHOICE,   /* any one part */
    PATTERN_REPEAT    /* parts[0], from `min` to `max` times */
} PatternKind;

/* Groups never nest deeper than this, whatever max-nesting says, and each adds at most three levels
 * to a tree. So a walk over one may recurse. */
#define NESTING_CEILING 500

typedef struct Pattern {
    PatternKind kind;
    uint32_t code_point;
    const CharSet *set;
    const struct Pattern **parts;
    uint32_t part_count;
    uint32_t min, max;
    const char *source; /* of a whole pattern: as written, with its slashes and flags */
} Pattern;
