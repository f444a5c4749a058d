/* Splits the lines of an edge list into fields. */
#pragma once

#include "core/graph/header.h"

/* In the order of preference. Under the last two, a run of blanks is one separator. */
typedef enum { BY_TAB, BY_COMMA, BY_SEMICOLON, BY_BLANKS, BY_ANY, SEPARATOR_COUNT } Separator;

typedef enum { LINE_FINE, LINE_OPEN_QUOTE, LINE_NUL } LineFault;

typedef struct {
    Pool *pool;
    Separator separator;
    uint8_t kinds[256];
    VEC(Text) fields; /* of the last line */
    bool quoted;      /* some of them may lie in `unquoted`, which the next line overwrites */
    CharVec unquoted;
    LineFault fault;
    const char *fault_at;
} Splitter;

void splitter_use(Splitter *splitter, Separator separator);
/* Splits the line at `at`, and returns where its LF or CR stands, as it must have one. Blank
 * lines and comments have no fields. */
const char *splitter_split(Splitter *splitter, const char *at);
