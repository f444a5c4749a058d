/* Parses a text and prints its forest, for the tests of what reads one. */
#pragma once

#include <criterion/criterion.h>

#include "tests/support/files.h"
#include "thicket.h"

typedef struct {
    thicket_grammar *grammar;
    thicket_forest *forest; /* NULL if the text is rejected */
    thicket_error *errors;
} Parsed;

/* `settings` is like "ast trees=3", and may be empty. */
thicket_options *options_from(const char *settings);
Parsed parsed_new(const char *grammar, const char *text, const char *settings);
void parsed_free(Parsed parsed);

char *parsed_print(Parsed parsed, thicket_format format);
/* All three steps in one. */
char *printed(const char *grammar, const char *text, thicket_format format, const char *settings);

char *repeated(const char *piece, size_t times);
size_t occurrences(const char *text, const char *piece);

#define assert_text(actual, expected)                                                              \
    do {                                                                                           \
        const char *text_ = (actual);                                                              \
        cr_assert_str_eq(text_, expected, "got:\n%s", text_);                                      \
    } while (0)
