/* The public reference data, through the thicket command. */
#include <criterion/criterion.h>
#include <glob.h>
#include <jansson.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

static void check_json_files(const char *pattern, size_t count, bool valid) {
    glob_t found;
    cr_assert_eq(glob(test_format("%s/%s", test_data_path("json"), pattern), 0, NULL, &found), 0);
    cr_expect_eq(found.gl_pathc, count);
    for (size_t i = 0; i < 2 * found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i / 2], *mode = i % 2 ? "--format none" : "--recognize";
        Outcome outcome =
            test_run(THICKET " parse " SOURCE_DIR "/examples/json.cfg '%s' %s", path, mode);
        cr_expect_eq(outcome.status, valid ? 0 : 1, "%s: %d %s", path, outcome.status, outcome.err);
    }
    globfree(&found);
}

Test(reference, valid_json_is_accepted) {
    check_json_files("y_*.json", 95, true);
}

Test(reference, invalid_json_is_rejected) {
    check_json_files("n_*.json", 188, false);
}

Test(reference, atis_counts_are_the_published_ones) {
    const char *sentences = test_data_path("atis/atis_sentences.txt");
    Outcome published = test_run("sed -n 's/^\\([0-9]*\\) : .*/\\1/p' '%s'", sentences);
    size_t lines = 0;
    for (const char *at = published.out; *at; at++) {
        lines += *at == '\n';
    }
    cr_assert_eq(lines, 98);
    Outcome counted = test_run("sed -n 's/^[0-9]* : //p' '%s' | " THICKET
                               " parse '%s' --words --lines --format count",
                               sentences, test_data_path("atis/atis.cfg"));
    cr_expect_str_eq(counted.out, published.out);
    cr_expect_eq(counted.status, 1);
}

static const char *text_of(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static Outcome parse_case(const char *format, const char *options) {
    return test_run(THICKET " parse case.cfg case.txt --format %s %s", format, options);
}

static void check_error(const char *kind, json_t *wanted, const char *options) {
    Outcome outcome = parse_case("json", options);
    json_t *result = json_loads(outcome.out, 0, NULL);
    json_t *error = json_array_get(json_object_get(result, "errors"), 0);
    cr_expect_eq(outcome.status, 1, "%s: %s", kind, outcome.err);
    const char *key;
    json_t *value;
    json_object_foreach(wanted, key, value) {
        cr_expect(json_equal(value, json_object_get(error, key)), "%s: %s in %s", kind, key,
                  outcome.out);
    }
    json_decref(result);
}

/* "5 to 5" */
static const char *span_of(const json_t *result, const char *symbol) {
    const json_t *nodes = json_object_get(result, "nodes");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_of(node, "symbol") && strcmp(text_of(node, "symbol"), symbol) == 0) {
            return test_format("%lld to %lld", json_integer_value(json_object_get(node, "start")),
                               json_integer_value(json_object_get(node, "end")));
        }
    }
    return "nowhere";
}

static void check_note(const char *note, const char *options) {
    if (strcmp(note, "the same order on every run") == 0) {
        cr_expect_str_eq(parse_case("sexp --trees 9", options).out,
                         parse_case("sexp --trees 9", "").out);
        return;
    }
    json_t *result = json_loads(parse_case("json", options).out, 0, NULL);
    cr_expect_str_eq(test_format("Init spans bytes %s, Decl %s", span_of(result, "Init"),
                                 span_of(result, "Decl")),
                     note);
    json_decref(result);
}

static void check_case(json_t *hard, const char *options) {
    const char *kind = text_of(hard, "kind");
    if (json_object_get(hard, "error")) {
        check_error(kind, json_object_get(hard, "error"), options);
        return;
    }
    Outcome outcome = parse_case("count", options);
    cr_expect_str_eq(outcome.out, test_format("%s\n", text_of(hard, "trees")), "%s %s: %s%s", kind,
                     options, outcome.out, outcome.err);
    cr_expect_eq(parse_case("sexp", options).status, 0, "%s", kind);
    if (text_of(hard, "note")) {
        check_note(text_of(hard, "note"), options);
    }
}

Test(reference, hard_cases_pass_under_every_table) {
    static const char *const modes[] = {"", "--tables lr0", "--tables slr", "--tables lr1"};
    char *lines = test_read_file(test_data_path("hard-cases.jsonl"), NULL);
    size_t count = 0;
    for (char *line; (line = strsep(&lines, "\n")) && *line; count++) {
        json_t *hard = json_loads(line, 0, NULL);
        cr_assert_not_null(hard);
        test_write_text("case.cfg", text_of(hard, "grammar"));
        test_write_text("case.txt", text_of(hard, "input"));
        for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
            check_case(hard, modes[i]);
        }
        json_decref(hard);
    }
    cr_expect_geq(count, 20);
}
