/* Reads grammars through the public interface, and gives what comes of them as text. */
#include "tests/grammar/reading.h"

#include <stdlib.h>

#include "tables/report/phrases.h"

/* Each test is a process of its own, so what stays reachable from here needs no freeing. */
static void *hold(void *handle) {
    static void **held;
    static size_t count;
    if (count % 1024 == 0) {
        void **longer = realloc(held, (count + 1024) * sizeof *held);
        cr_assert(longer);
        held = longer;
    }
    return held[count++] = handle;
}

static thicket_options *options_of(const char *list) {
    thicket_options *options = hold(thicket_options_new());
    char *rest = test_format("%s", list);
    for (char *pair; (pair = strsep(&rest, " ")) && *pair;) {
        char *name = strsep(&pair, "=");
        cr_assert(thicket_options_set(options, name, pair, NULL), "%s", list);
    }
    return options;
}

const thicket_options *settings(const char *list) {
    return options_of(list);
}

const thicket_grammar *keep(thicket_grammar *grammar) {
    return hold(grammar);
}

const thicket_grammar *read_with(const char *text, const char *list) {
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(text, settings(list), &error);
    cr_assert(grammar, "%s\n%s", text, thicket_error_report(error));
    return keep(grammar);
}

static void note(void *context, const thicket_error *error) {
    char **text = context;
    *text =
        test_format("%s%s%u:%u: %s", *text, **text ? "\n" : "", (unsigned)thicket_error_line(error),
                    (unsigned)thicket_error_column(error), thicket_error_message(error));
}

char *complaints_with(const char *text, const char *list) {
    char *found = test_format("%s", "");
    thicket_options *options = options_of(list);
    thicket_options_on_warning(options, note, &found);
    thicket_error *error;
    thicket_grammar_free(thicket_grammar_from_text(text, options, &error));
    if (error) {
        note(&found, error);
    }
    thicket_error_free(error);
    return found;
}

char *complaints(const char *text) {
    return complaints_with(text, "");
}

typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} Capture;

static FILE *capture_begin(Capture *capture) {
    return capture->stream = open_memstream(&capture->text, &capture->length);
}

static char *capture_end(Capture *capture) {
    fclose(capture->stream);
    if (capture->length > 0 && capture->text[capture->length - 1] == '\n') {
        capture->text[capture->length - 1] = '\0';
    }
    return test_own(capture->text);
}

char *rules_text(const thicket_grammar *grammar) {
    Capture capture;
    Call call;
    call_begin(&call, NULL, NULL);
    Writer out = writer_to_stream(&call, capture_begin(&capture));
    for (uint32_t r = 1; r < grammar->grammar->rule_count; r++) {
        write_text(&out, r > 1 ? "; " : "");
        write_rule(&out, grammar->grammar, r, NONE);
    }
    writer_flush(&out);
    call_end(&call);
    return capture_end(&capture);
}

char *written(const thicket_grammar *grammar) {
    Capture capture;
    cr_assert(thicket_grammar_write(grammar, capture_begin(&capture), NULL));
    return capture_end(&capture);
}

static json_t *json_of(Capture *capture) {
    json_error_t error;
    char *text = capture_end(capture);
    json_t *json = json_loads(text, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &error);
    cr_assert(json, "%s in\n%s", error.text, text);
    return hold(json);
}

json_t *check_json(const thicket_grammar *grammar, const char *list) {
    Capture capture;
    cr_assert(thicket_grammar_check(grammar, THICKET_REPORT_JSON, capture_begin(&capture),
                                    settings(list), NULL));
    return json_of(&capture);
}

json_t *tables_json(const thicket_grammar *grammar, unsigned parts, const char *list) {
    Capture capture;
    cr_assert(thicket_grammar_tables(grammar, parts, THICKET_REPORT_JSON, capture_begin(&capture),
                                     settings(list), NULL));
    return json_of(&capture);
}

char *member(json_t *json, const char *path) {
    char *rest = test_format("%s", path);
    for (char *key; json && (key = strsep(&rest, "."));) {
        json = json_is_array(json) ? json_array_get(json, strtoul(key, NULL, 10))
                                   : json_object_get(json, key);
    }
    if (!json || json_is_string(json)) {
        return test_format("%s", json ? json_string_value(json) : "(absent)");
    }
    return test_own(json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY));
}

char *parsed_with(const thicket_grammar *grammar, const char *list, const char *text,
                  thicket_format format) {
    thicket_error *error;
    const thicket_options *options = settings(list);
    thicket_parser *parser = thicket_parser_new(grammar, options, &error);
    cr_assert(parser, "%s", thicket_error_report(error));
    thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), &error);
    Capture capture;
    cr_assert(thicket_forest_write(forest, error, format, capture_begin(&capture), options, NULL));
    thicket_error_free(error);
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    return capture_end(&capture);
}

char *tree_count(const thicket_grammar *grammar, const char *text) {
    return parsed_with(grammar, "", text, THICKET_FORMAT_COUNT);
}

char *random_grammar(Random *random) {
    uint32_t heads = 1 + random_below(random, 4);
    char *text = test_format("%s", "");
    for (uint32_t r = 0, count = heads + random_below(random, 6); r < count; r++) {
        text = test_format("%s%c ->", text, 'A' + (r < heads ? r : random_below(random, heads)));
        for (uint32_t length = random_below(random, 5); length > 0; length--) {
            text = test_format("%s %c", text,
                               random_percent(random, 55) ? 'a' + random_below(random, 2)
                                                          : 'A' + random_below(random, heads));
        }
        text = test_format("%s\n", text);
    }
    return text;
}
