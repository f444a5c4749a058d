/* All that a grammar was read from: enough to read it again, in any release. */
#pragma once

#include "core/grammar/read/readers.h"

/* The text is in collected memory, with a NUL after it. */
typedef struct {
    const char *name;
    const char *text;
    size_t length;
} NamedText;

typedef struct Origin {
    NamedText grammar;
    NotationKind notation;
    const char *start; /* NULL for the grammar's own */
    NamedText lexer;   /* its text is NULL where there is none */
} Origin;

/* Lets the call's options "start" and "lexer" replace those of the origin. */
void origin_apply_options(Call *call, Origin *origin);
/* Warnings are given only if `warns`. */
const Grammar *origin_read(Call *call, const Origin *origin, bool warns);
