/* Each limit ends in status 3 and names its option, and depth never becomes depth of the stack. */
#include <criterion/criterion.h>
#include <string.h>

#include "core/base/collector.h"
#include "core/base/options.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

#define JSON SOURCE_DIR "/examples/json.cfg"

enum { MILLION = 1000000 };

static const char triples[] = "S -> S S S | S S | \"b\"";

static char *repeated(char character, size_t count) {
    return memset(test_own(calloc(count + 1, 1)), character, count);
}

static void expect_limit(Outcome outcome, const char *words) {
    cr_assert_eq(outcome.status, 3, "%s: status %d: %s", words, outcome.status, outcome.err);
    cr_assert(strstr(outcome.err, words), "%s", outcome.err);
}

Test(limits, json_nests_a_million_deep) {
    test_write_text("in", test_format("%s%s", repeated('[', MILLION), repeated(']', MILLION)));
    const char *parse = "ulimit -s 8192; " THICKET " parse " JSON " in --format";
    cr_assert_str_eq(test_run("%s count", parse).out, "1\n");
    Outcome printed = test_run("%s sexp", parse);
    cr_assert_eq(printed.status, 0);
    cr_assert_eq(strlen(printed.out), MILLION * strlen("(Value (Array \"[\" \"]\")) "));
}

Test(limits, each_names_its_option) {
    static const char *const cases[][3] = {{"max-memory", "4M", triples},
                                           {"max-forest", "1M", triples},
                                           {"max-input", "1K", "S -> b*"},
                                           {"max-states", "5", "S -> b b b b b b b b S | ε"},
                                           {"max-lexer-states", "100", "S -> /b{200}/*"},
                                           {"max-nesting", "2", "S -> (((b)))*"},
                                           {"max-expansion", "1000", "S -> (b{100}){100}"}};
    test_write_text("in", repeated('b', 20000));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_write_text("g", cases[i][2]);
        expect_limit(
            test_run(THICKET " parse g in --format none --%s %s", cases[i][0], cases[i][1]),
            test_format("--%s", cases[i][0]));
    }
}

Test(limits, reading_a_grammar_counts_as_memory) {
    thicket_options *options = thicket_options_new();
    cr_assert(thicket_options_set(options, "max-memory", "1M", NULL));
    thicket_error *error;
    char *pattern = test_format("S -> /%s/", repeated('b', 100000));
    cr_assert_null(thicket_grammar_from_text(pattern, options, &error));
    cr_assert_eq(thicket_error_status(error), THICKET_LIMIT);
    thicket_error_free(error);
    thicket_options_free(options);
}

Test(limits, a_line_past_a_limit_fails_alone) {
    test_write_text("g", "S -> b*");
    test_write_text("in", test_format("b\n%s\r\nbb\n%s", repeated('b', 3 * (size_t)MILLION),
                                      repeated('b', 3 * (size_t)MILLION)));
    for (int memory = 0; memory < 2; memory++) {
        const char *option = memory ? "--max-memory" : "--max-input";
        Outcome outcome = test_run(THICKET " parse g in --lines --recognize %s 2M", option);
        expect_limit(outcome, "in:2:1: error: the line's size");
        expect_limit(outcome, option);
        cr_assert_str_eq(outcome.out, "accepted\nfailed\naccepted\nfailed\n");
    }
}

Test(limits, the_defaults_stop_hostile_grammars) {
    test_write_text("rule", test_format("S -> %sb", repeated('(', MILLION)));
    test_write_text("pattern", test_format("S -> /%sb/", repeated('(', MILLION)));
    test_write_text("repeats", "S -> /((b{1000}){1000}){1000}/");
    expect_limit(test_run(THICKET " parse rule"), "--max-nesting");
    expect_limit(test_run(THICKET " parse pattern"), "--max-nesting");
    expect_limit(test_run(THICKET " parse repeats"), "--max-lexer-states");
}

Test(limits, the_systems_limit_is_one_too) {
#ifdef THICKET_PLAIN_MALLOC
    cr_skip_test("sanitizers need more address space than that");
#endif
    test_write_text("g", triples);
    test_write_text("in", repeated('b', 20000));
    expect_limit(test_run("ulimit -v 100000; " THICKET " parse g in --format count"),
                 "out of memory");
}

Test(limits, a_parser_stays_usable) {
    thicket_options *options = thicket_options_new();
    cr_assert(thicket_options_set(options, "max-memory", "4M", NULL));
    thicket_grammar *grammar = thicket_grammar_from_text(triples, options, NULL);
    thicket_parser *parser = thicket_parser_new(grammar, options, NULL);
    for (int round = 0; round < 3; round++) {
        thicket_error *error;
        cr_assert_null(thicket_parse_text(parser, repeated('b', 20000), 20000, &error));
        cr_assert_eq(thicket_error_status(error), THICKET_LIMIT);
        thicket_error_free(error);
        thicket_forest *forest = thicket_parse_text(parser, "bbbb", 4, NULL);
        cr_assert_str_eq(thicket_forest_count(forest, NULL), "10");
        thicket_forest_free(forest);
    }
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}

Test(limits, the_manual_lists_them_all) {
    static const char *const names[] = {
#define OPTION_SWITCH(field, name, initial)
#define OPTION_NUMBER(field, name, initial) name,
#define OPTION_SIZE(field, name, initial) name,
#define OPTION_CHOICE(field, name, choices)
#define OPTION_TEXT(field, name)
#include "core/base/options/all.def"
    };
    const char *page = test_read_file(SOURCE_DIR "/docs/limits.md", NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_expect(strncmp(names[i], "max-", 4) != 0 ||
                      strstr(page, test_format("`--%s`", names[i])),
                  "docs/limits.md lacks --%s", names[i]);
    }
}

/* Sanitizer builds have no collector. */
#ifndef THICKET_PLAIN_MALLOC
Test(limits, garbage_does_not_count_as_memory) {
    thicket_options *options = thicket_options_new();
    cr_assert(thicket_options_set(options, "max-memory", "8M", NULL));
    Call call;
    call_begin(&call, options, NULL);
    if (setjmp(call.escape)) {
        cr_assert_fail("the limit was passed");
    }
    for (int i = 0; i < 100000; i++) {
        pool_alloc(atomic_pool(&call), 1, 1000);
    }
    cr_assert_leq(call.bytes, 8 << 20);
    call_end(&call);
    thicket_options_free(options);
}
#endif
