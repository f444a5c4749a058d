/* Parses through the public interface, and gives the outcome as text. */
#pragma once

#include <criterion/criterion.h>

#include "tests/support/files.h"
#include "tests/support/random.h"
#include "thicket.h"

/* From settings such as "tables=lr0 fast-path=off". */
thicket_options *options_from(const char *settings);
thicket_grammar *grammar_from(const char *text);
thicket_parser *parser_from(const thicket_grammar *grammar, const char *settings);

/* What `thicket parse` prints in a format, without the last line end. */
char *parse_to(thicket_parser *parser, const char *text, thicket_format format);
/* The trees as s-expressions, one a line, or "LINE:COLUMN: message". */
char *trees_of(const char *grammar, const char *settings, const char *text);
bool recognizes(thicket_parser *parser, const char *text);
/* One of the parser's statistics. */
uint64_t statistic_after(const char *grammar, const char *settings, const char *text,
                         const char *name);

/* Every table, with the fast paths on and off. The first is the plainest. */
#define SETTING_COUNT 10
extern const char *const all_settings[SETTING_COUNT];

#define EXPECT_TREES(grammar, text, expected)                                                      \
    for (int setting = 0; setting < SETTING_COUNT; setting++) {                                    \
        cr_expect_str_eq(trees_of(grammar, all_settings[setting], text), expected, "with %s: %s",  \
                         all_settings[setting], trees_of(grammar, all_settings[setting], text));   \
    }
