/* `thicket parse` and the command line, as a user meets them. */
#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define PARSE THICKET " parse sums.cfg "

static void write_grammar(void) {
    test_write_text("sums.cfg", "Sum → Sum \"+\" Sum | WORD\nWORD = /\\w+/\n");
}

TestSuite(command_line, .init = write_grammar);

/* `err` need only be a part of the messages; "" means that there are none. */
static void expect(const char *command, int status, const char *out, const char *err) {
    Outcome outcome = test_run("%s", command);
    cr_assert_eq(outcome.status, status, "%s: status %d\n%s", command, outcome.status, outcome.err);
    cr_assert_str_eq(outcome.out, out, "%s:\n%s", command, outcome.out);
    cr_assert(*err ? strstr(outcome.err, err) != NULL : !*outcome.err, "%s:\n%s", command,
              outcome.err);
}

Test(command_line, reads_standard_input_and_files) {
    test_write_text("a.txt", "1+2+3+4");
    test_write_text("-b.txt", "1+");
    expect("echo 1+2 | " PARSE "--format=sexp", 0, "(Sum (Sum \"1\") \"+\" (Sum \"2\"))\n", "");
    expect("echo 1 | " PARSE "--format count a.txt - -- -b.txt", 1, "5\n1\n0\n",
           "-b.txt:1:3: error:");
    expect(PARSE "gone.txt a.txt --format count", 2, "failed\n5\n", "gone.txt");
    expect(PARSE "a.txt --format none", 0, "", "");
    expect(PARSE "a.txt --format sexp --trees all | wc -l", 0, "5\n", "");
}

Test(command_line, notes_name_an_alias_or_a_unicode_form) {
    test_write_text("g.y", "%token NUM \"number\"\n%%\ns: NUM | s '+' NUM;\n");
    expect("echo 12 | " THICKET " parse g.y", 1, "", "NUM has no pattern, so only its alias");
    cr_assert_null(strstr(test_run("echo + | " THICKET " parse g.y").err, "note"));
    test_write_text("g.cfg", "S -> 'caf\u00E9' | 'the\u0301' | 'x' /[a-z\u00E9]+/");
    static const char *const cases[][3] = {
        {"cafe\u0301", "", "differs from \"caf\u00E9\" only in Unicode normalisation"},
        {"th\u00E9", "--words", "only in Unicode normalisation"},
        {"x ne\u0301", "", "this is a combining mark"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_write_text("in", cases[i][0]);
        expect(test_format(THICKET " parse g.cfg in %s", cases[i][1]), 1, "", cases[i][2]);
    }
}

Test(command_line, gives_each_line_one_result) {
    test_write_text("lines.txt", "1\r\n+\r\n1+2+3\r\n");
    expect(PARSE "lines.txt --lines --format count", 1, "1\n0\n2\n", "lines.txt:2:1: error:");
    expect(PARSE "lines.txt --lines --recognize", 1, "accepted\nrejected\naccepted\n", ":2:1:");
    expect(PARSE "lines.txt --lines --format sexp | cut -c1-8", 0,
           "(Sum \"1\"\nrejected\n(Sum (Su\n", ":2:1:");
    expect(PARSE "lines.txt --lines --format json | cut -c14-17", 0, "true\nfals\ntrue\n", ":2:1:");
}

Test(command_line, describes_a_rejection_in_json) {
    Outcome outcome = test_run("printf 'é\\n 2' | " PARSE "--format json");
    json_t *result = json_loads(outcome.out, 0, NULL);
    int accepted;
    int line;
    int column;
    int offset;
    int may_end;
    const char *found;
    const char *expected;
    cr_assert_eq(json_unpack(result, "{s:b, s:[{s:i, s:i, s:i, s:s, s:[s!], s:b}!]}", "accepted",
                             &accepted, "errors", "line", &line, "column", &column, "offset",
                             &offset, "found", &found, "expected", &expected, "expected_end",
                             &may_end),
                 0, "%s", outcome.out);
    cr_assert(outcome.status == 1 && !accepted && line == 2 && column == 2 && offset == 4 &&
              may_end);
    cr_assert(strcmp(found, "2") == 0 && strcmp(expected, "+") == 0);
    json_decref(result);
}

Test(command_line, can_spare_the_expected_tokens) {
    expect("echo 1+ | " PARSE "--no-expected --format json | grep -c '\"expected\": ..,'", 0, "1\n",
           "error:");
}

Test(command_line, decodes_the_input_and_leaves_a_unicode_grammar_alone) {
    test_write_text("latin.txt", "caf\xE9");
    test_write_text("latin.cfg", "S -> \"caf\xE9\"");
    expect(PARSE "latin.txt", 1, "", "--encoding");
    expect(PARSE "latin.txt --encoding latin1 --format sexp", 0, "(Sum \"café\")\n", "");
    expect(THICKET " parse latin.cfg latin.txt --encoding latin1 --format count", 0, "1\n", "");
}

Test(command_line, names_what_is_wrong_with_a_call) {
    expect(THICKET " prase", 2, "", "did you mean 'parse'?");
    expect(THICKET " parse", 2, "", "too few arguments");
    expect(PARSE "--recognise", 2, "", "did you mean --recognize?");
    expect(PARSE "--format", 2, "", "--format needs a value");
    expect(PARSE "--format xml", 2, "", "not 'xml'");
    expect(PARSE "--tables lr9", 2, "", "lr9");
    expect(PARSE "--trees -1", 2, "", "whole number");
    expect(PARSE "--lines=yes", 2, "", "takes no value");
    expect(PARSE "--recognize --format count", 2, "", "needs a forest");
    expect(THICKET " parse -", 2, "", "only once");
    expect(THICKET " parse gone.cfg", 2, "", "gone.cfg");
}

Test(command_line, helps) {
    cr_assert(strstr(test_run(THICKET " --help").out, "\n  parse "));
    cr_assert(strstr(test_run(THICKET " parse --help").out, "\n  --trees N "));
    cr_assert(strstr(test_run(THICKET " --version").out, "thicket 0."));
}

Test(command_line, keeps_statistics_out_of_the_results) {
    expect("echo 1 | " PARSE "--format count --stats", 0, "1\n", "peak memory: ");
}

Test(command_line, reports_a_failed_write) {
    expect("echo 1 | " PARSE "> /dev/full", 2, "", "cannot write the output: No space");
    expect("seq -s+ 30 | " PARSE "--format sexp --trees all > /dev/full", 2, "", "cannot write");
    expect("seq 9999 | " PARSE "--lines --recognize > /dev/full", 2, "", "cannot write");
}

Test(command_line, stops_at_the_memory_limit) {
    expect("seq -s+ 300 | " PARSE "--max-memory 4M", 3, "", "--max-memory");
}

Test(command_line, shows_repairs_in_every_format) {
    test_write_text("list.cfg", "List -> ~\"(\" N ~\")\" List?\nN = /[0-9]/");
    test_write_text("typos.txt", "(1 (2) (3) (4)) (5) (6)");
    static const char *const marks[][3] = {
        {"tree", "inserted \")\"", "deleted \")\""},
        {"sexp --ast", "(%inserted \")\")", "(%deleted \")\")"},
        {"derivation", "(%inserted \")\")", "(%deleted \")\")"},
        {"json", "\"kind\": \"inserted\"", "\"kind\": \"deleted\""},
        {"json", "\"accepted\": false", "\"repair\": \""},
        {"dot", "inserted \\\")\\\"", "deleted \\\")\\\""}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        Outcome outcome =
            test_run(THICKET " parse list.cfg typos.txt --recover --format %s", marks[i][0]);
        cr_assert(outcome.status == 1 && strstr(outcome.err, ":1:4:") &&
                      strstr(outcome.err, ":1:15:"),
                  "%s", outcome.err);
        cr_assert(strstr(outcome.out, marks[i][1]) && strstr(outcome.out, marks[i][2]), "%s",
                  outcome.out);
    }
}

Test(command_line, traces_alone_or_before_a_format) {
    const char *steps = test_run("echo 1+2 | " PARSE "--trace").out;
    cr_assert(strstr(steps, "shift") && strstr(steps, "accept"), "%s", steps);
    expect("echo 1+2 | " PARSE "--trace --format count", 0, test_format("%s1\n", steps), "");
    expect("echo 1+ | " PARSE "--trace > /dev/null", 1, "", "<stdin>:");
    expect("echo 1+2 | " PARSE "--format tokens | grep -c WORD", 0, "2\n", "");
    expect("echo 1+2 | " PARSE "--format stack | grep -c digraph", 0, "1\n", "");
}

Test(command_line, drop_holds_inside_a_labelled_group) {
    test_write_text("g.cfg", "%drop ','\nS -> (a (',' a)*)@x ','@last");
    Outcome outcome = test_run("printf a,a, | " THICKET " parse g.cfg --ast --format sexp");
    cr_expect_str_eq(outcome.out, "(S x: \"a\" x: \"a\" last: \",\")\n");
}

Test(command_line, precedence_that_nothing_uses_gets_a_warning) {
    test_write_text("g.cfg", "%left 'or'\nE -> E 'or'i E | a");
    cr_expect_not_null(strstr(test_run("echo a | " THICKET " parse g.cfg").err,
                              "g.cfg:1:7: warning: \"or\" has a precedence, but"));
}

Test(command_line, no_output_replaces_an_input) {
    const char *path = test_write_text("g.cfg", "S -> a");
    cr_expect_eq(test_run(THICKET " explore g.cfg -o ./g.cfg").status, 2);
    cr_expect_str_eq(test_read_file(path, NULL), "S -> a");
}

Test(command_line, output_to_its_own_standard_output_keeps_what_is_there) {
    test_write_text("g.cfg", "S -> p");
    expect("echo a b p >e; (echo x; " THICKET
           " query g.cfg e --count -o /dev/stdout) >>log; cat log",
           0, "x\n1\n", "");
}

Test(command_line, a_number_is_no_index) {
    test_write_text("g.cfg", "S -> call[1]");
    expect(THICKET " check g.cfg", 2, "", "g.cfg:1:10: error: an index is a variable");
}
