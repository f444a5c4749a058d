/* Small wrappers that fail the test on any error but a rejection. */
#include "tests/engine/harness.h"

#include <stdlib.h>
#include <string.h>

const char *const all_settings[SETTING_COUNT] = {
    "tables=lr1 fast-path=off",       "tables=lr1",
    "tables=lr0 fast-path=off",       "tables=lr0",
    "tables=slr fast-path=off",       "tables=slr vector=off",
    "tables=lalr fast-path=off",      "tables=lalr",
    "tables=on-demand fast-path=off", "tables=on-demand"};

thicket_options *options_from(const char *settings) {
    thicket_options *options = thicket_options_new();
    char name[64];
    char value[64];
    for (int length; sscanf(settings, " %63[^=]=%63s%n", name, value, &length) == 2;
         settings += length) {
        thicket_error *error;
        cr_assert(thicket_options_set(options, name, value, &error), "%s",
                  thicket_error_report(error));
    }
    return options;
}

thicket_grammar *grammar_from(const char *text) {
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(text, NULL, &error);
    if (!grammar) {
        cr_assert_fail("%s\n%s", text, thicket_error_report(error));
    }
    return grammar;
}

static thicket_parser *new_parser(const thicket_grammar *grammar, thicket_options *options) {
    thicket_error *error;
    thicket_parser *parser = thicket_parser_new(grammar, options, &error);
    if (!parser) {
        cr_assert_fail("%s", thicket_error_report(error));
    }
    thicket_options_free(options);
    return parser;
}

thicket_parser *parser_from(const thicket_grammar *grammar, const char *settings) {
    return new_parser(grammar, options_from(settings));
}

static char *print(thicket_forest *forest, const thicket_error *error, thicket_format format) {
    char *output;
    size_t length;
    FILE *stream = open_memstream(&output, &length);
    if (!thicket_forest_write(forest, error, format, stream, NULL, NULL)) {
        cr_assert_fail("the forest could not be written");
    }
    fclose(stream);
    if (length) {
        output[length - 1] = '\0';
    }
    return test_own(output);
}

char *parse_to(thicket_parser *parser, const char *text, thicket_format format) {
    thicket_error *error;
    thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), &error);
    if (thicket_error_status(error) > THICKET_REJECTED) {
        cr_assert_fail("%s", thicket_error_report(error));
    }
    char *output = !forest && format == THICKET_FORMAT_SEXP
                       ? test_format("%d:%d: %s", (int)thicket_error_line(error),
                                     (int)thicket_error_column(error), thicket_error_message(error))
                       : print(forest, error, format);
    thicket_forest_free(forest);
    thicket_error_free(error);
    return output;
}

char *trees_of(const char *grammar_text, const char *settings, const char *text) {
    thicket_grammar *grammar = grammar_from(grammar_text);
    thicket_parser *parser = parser_from(grammar, test_format("trees=20 %s", settings));
    char *output = parse_to(parser, text, THICKET_FORMAT_SEXP);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return output;
}

bool recognizes(thicket_parser *parser, const char *text) {
    thicket_source *source = thicket_source_from_memory(text, strlen(text), "text", NULL, NULL);
    bool accepted = thicket_recognize(parser, source, NULL);
    thicket_source_free(source);
    return accepted;
}

typedef struct {
    const char *name;
    uint64_t value;
} Wanted;

static void keep_statistic(void *context, const char *name, const char *value) {
    Wanted *wanted = context;
    if (strcmp(name, wanted->name) == 0) {
        wanted->value = strtoull(value, NULL, 10);
    }
}

uint64_t statistic_after(const char *grammar_text, const char *settings, const char *text,
                         const char *name) {
    Wanted wanted = {name, UINT64_MAX};
    thicket_grammar *grammar = grammar_from(grammar_text);
    thicket_options *options = options_from(settings);
    thicket_options_on_statistic(options, keep_statistic, &wanted);
    thicket_parser *parser = new_parser(grammar, options);
    thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), NULL);
    cr_assert_not_null(forest);
    thicket_parser_report(parser);
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return wanted.value;
}
