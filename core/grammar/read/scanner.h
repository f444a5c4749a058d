/* The tokens of Thicket's notation, with one of look-ahead. */
#pragma once

#include <string.h>

#include "core/grammar/draft/draft.h"

typedef enum {
    WORD_END,
    WORD_NAME,      /* with any indices that touch it */
    WORD_LITERAL,   /* likewise; `text` has no escapes left */
    WORD_PATTERN,   /* `pattern` */
    WORD_EMPTY,     /* ε and the like */
    WORD_DIRECTIVE, /* `text` is without the % */
    WORD_ARROW,
    WORD_START_MARK,  /* an arrow before a rule */
    WORD_NAME_ARROW,  /* => */
    WORD_REPEAT,      /* `min` and `max` */
    WORD_NUMBER,      /* after %weight */
    WORD_PROBABILITY, /* [0.5] */
    WORD_SIGN         /* any other character, which is text[0] if it is ASCII */
} WordKind;

typedef struct {
    WordKind kind;
    uint32_t offset, end;
    const char *text;
    uint32_t length;
    uint32_t indices; /* the offset of the [, or 0 */
    bool touches;     /* no space stands before it */
    bool starts_line;
    bool ignore_case;
    uint32_t min, max;
    double number;
    const Pattern *pattern;
} Word;

typedef struct {
    Draft *draft;
    const char *text, *cursor, *end;
    bool classic; /* in classic BNF, a backslash that starts no escape is itself */
    bool warned_of_quotes, warned_of_line_end;
    Word word, next;
} Scanner;

void scanner_start(Scanner *scanner, Draft *draft);
void scanner_advance(Scanner *scanner);

static inline bool word_is_sign(const Word *word, char sign) {
    return word->kind == WORD_SIGN && word->text[0] == sign;
}

static inline bool word_is_directive(const Word *word, const char *name) {
    return word->kind == WORD_DIRECTIVE && strlen(name) == word->length &&
           memcmp(word->text, name, word->length) == 0;
}

/* Passes the sign if it is the current word. */
static inline bool scanner_accept(Scanner *scanner, char sign) {
    bool found = word_is_sign(&scanner->word, sign);
    if (found) {
        scanner_advance(scanner);
    }
    return found;
}

/* Whether the current word is the head of a rule, or the name in a token's definition. */
static inline bool scanner_at_definition(const Scanner *scanner) {
    return scanner->word.kind == WORD_NAME &&
           (scanner->next.kind == WORD_ARROW || word_is_sign(&scanner->next, '='));
}

/* Fails with "expected WHAT, not WORD". */
_Noreturn void scanner_fail_expected(Scanner *scanner, const char *what);
/* The name, literal, pattern or ^label at the current word, which stays current; else NONE. */
Symbol scanner_symbol(Scanner *scanner);
