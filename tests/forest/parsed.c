/* The shared steps of the forest's tests. */
#include "parsed.h"

#include <stdlib.h>
#include <string.h>

thicket_options *options_from(const char *settings) {
    thicket_options *options = thicket_options_new();
    char *rest = test_format("%s", settings);
    for (char *value; (value = strsep(&rest, " ")) && *value;) {
        const char *name = strsep(&value, "=");
        cr_assert(thicket_options_set(options, name, value ? value : "on", NULL), "%s", name);
    }
    return options;
}

Parsed parsed_new(const char *grammar, const char *text, const char *settings) {
    thicket_options *options = options_from(settings);
    thicket_error *error;
    Parsed parsed = {.grammar = thicket_grammar_from_text(grammar, options, &error)};
    cr_assert(parsed.grammar, "%s", thicket_error_report(error));
    thicket_parser *parser = thicket_parser_new(parsed.grammar, options, &error);
    cr_assert(parser, "%s", thicket_error_report(error));
    thicket_source *source = thicket_source_from_memory(text, strlen(text), "in", NULL, NULL);
    parsed.forest = thicket_parse(parser, source, &parsed.errors);
    thicket_source_free(source);
    thicket_parser_free(parser);
    thicket_options_free(options);
    return parsed;
}

void parsed_free(Parsed parsed) {
    thicket_error_free(parsed.errors);
    thicket_forest_free(parsed.forest);
    thicket_grammar_free(parsed.grammar);
}

char *parsed_print(Parsed parsed, thicket_format format) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    thicket_error *error;
    bool written = thicket_forest_write(parsed.forest, parsed.errors, format, stream, NULL, &error);
    cr_assert(written, "%s", thicket_error_report(error));
    fclose(stream);
    return test_own(text);
}

char *printed(const char *grammar, const char *text, thicket_format format, const char *settings) {
    Parsed parsed = parsed_new(grammar, text, settings);
    char *output = parsed_print(parsed, format);
    parsed_free(parsed);
    return output;
}

char *repeated(const char *piece, size_t times) {
    size_t length = strlen(piece);
    char *text = test_own(calloc(length * times + 1, 1));
    for (size_t i = 0; i < length * times; i++) {
        text[i] = piece[i % length];
    }
    return text;
}

size_t occurrences(const char *text, const char *piece) {
    size_t count = 0;
    size_t length = strlen(piece);
    for (; *text; text++) {
        count += *text == *piece && strncmp(text, piece, length) == 0;
    }
    return count;
}
