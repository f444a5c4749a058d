/* The tokens of a Bison or yacc file. Code in any of Bison's languages is one token. */
#pragma once

#include <string.h>

#include "core/grammar/draft/draft.h"

typedef enum {
    BISON_END,
    BISON_SECTION, /* %% */
    BISON_DIRECTIVE,
    BISON_NAME,
    BISON_HEAD, /* a name with its colon */
    BISON_CHARACTER,
    BISON_STRING,
    BISON_NUMBER,
    BISON_TAG,
    BISON_CODE,
    BISON_PREDICATE,
    BISON_PROLOGUE,
    BISON_SIGN /* | ; or = */
} BisonKind;

typedef struct {
    BisonKind kind;
    uint32_t offset;
    const char *text; /* of a literal, without quotes and escapes */
    uint32_t length;
    uint64_t number;
    const char *reference; /* the name in brackets after the token, or NULL */
} BisonToken;

typedef struct {
    Draft *draft;
    const char *text, *cursor, *end;
    BisonToken token;
} BisonScanner;

void bison_advance(BisonScanner *scanner);
/* `text` is as long as the token. In a directive, _ counts as -. */
bool bison_spells(const BisonToken *token, const char *text);

/* Whether the current token is of that kind and text. */
static inline bool bison_is(const BisonScanner *scanner, BisonKind kind, const char *text) {
    const BisonToken *token = &scanner->token;
    return token->kind == kind && token->length == strlen(text) && bison_spells(token, text);
}

_Noreturn void bison_fail_expected(BisonScanner *scanner, const char *what);
