/* Reads grammars through the public interface, and gives what comes of them as text. */
#pragma once

#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

#include "core/grammar/grammar.h"
#include "tests/support/command.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

/* From settings such as "tables=lr0 start=S". They last until the test ends. */
const thicket_options *settings(const char *list);
/* The grammar must be sound. It lasts until the test ends, like the results below. */
const thicket_grammar *read_with(const char *text, const char *list);
const thicket_grammar *keep(thicket_grammar *grammar);

/* "LINE:COLUMN: message" of the error, then of each warning; "" if there are none. */
char *complaints_with(const char *text, const char *list);
char *complaints(const char *text);
/* The expanded rules but rule 0, with "; " between them. */
char *rules_text(const thicket_grammar *grammar);
char *written(const thicket_grammar *grammar);
json_t *check_json(const thicket_grammar *grammar, const char *list);
json_t *tables_json(const thicket_grammar *grammar, unsigned parts, const char *list);
/* A member by its path, such as "classes.lalr" or "states.0.items", in compact JSON. */
char *member(json_t *json, const char *path);

/* What `parse` prints, without the last line end. */
char *parsed_with(const thicket_grammar *grammar, const char *list, const char *text,
                  thicket_format format);
char *tree_count(const thicket_grammar *grammar, const char *text);

/* Rules over A to D, with terminals a and b: empty ones, cycles and useless ones among them. */
char *random_grammar(Random *random);

#define EXPECT_TEXT(actual, expected)                                                              \
    do {                                                                                           \
        const char *found = (actual);                                                              \
        cr_expect_str_eq(found, expected, "%s gave\n%s", #actual, found);                          \
    } while (0)

#define EXPECT_HOLDS(actual, part)                                                                 \
    do {                                                                                           \
        const char *found = (actual);                                                              \
        cr_expect(strstr(found, part), "no '%s' in\n%s", part, found);                             \
    } while (0)
