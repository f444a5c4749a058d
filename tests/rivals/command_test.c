/* thicket-bench as a user runs it: textbook results, refusals, limits and reports. */
#include <criterion/criterion.h>
#include <jansson.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define EXPRESSIONS "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | a"
#define DYCK "S -> a S b S | ε"
#define SUM "E -> E '+' E | a"

static Outcome bench(const char *grammar, const char *input, const char *options) {
    test_write_text("g.cfg", grammar);
    test_write_text("input", input);
    return test_run(BINARY_DIR "/thicket-bench g.cfg input %s", options);
}

static void expect_in(const char *text, const char *part) {
    cr_expect_not_null(strstr(text, part), "no '%s' in:\n%s", part, text);
}

static const char *repeated(const char *piece, size_t count, const char *last) {
    size_t length = strlen(piece);
    char *text = test_own(calloc(count * length + 1, 1));
    for (size_t i = 0; i < count * length; i++) {
        text[i] = piece[i % length];
    }
    return test_format("%s%s", text, last);
}

Test(command, cyk_gives_the_textbook_triangle_and_left_parse) {
    Outcome outcome = bench("S -> A A | A S | b\nA -> S A | A S | a", "abaab", "-a cyk --steps");
    expect_in(outcome.out, "   5 |  S,A\n"
                           "   4 |  S,A  S,A\n"
                           "   3 |  S,A  S    S,A\n"
                           "   2 |  S,A  A    S    S,A\n"
                           "   1 |  A    S    A    A    S\n"
                           "     |  a    b    a    a    b\n"
                           "accepted\n"
                           "left parse: 1 6 4 3 5 6 2 6 3\n");
}

Test(command, earley_shows_whole_sets) {
    expect_in(bench(DYCK, "ab", "-a earley --steps").out, "set 1, after a\n"
                                                          "  [S -> a • S b S, 0]\n"
                                                          "  [S -> a S • b S, 0]\n"
                                                          "  [S -> • a S b S, 1]\n"
                                                          "  [S -> •, 1]\n"
                                                          "set 2, after b\n");
}

Test(command, parses_are_rule_numbers) {
    static const char *const bottom_up[] = {"shift-reduce", "lr", "operator-precedence", "tomita",
                                            "rnglr"};
    static const char *const top_down[] = {"top-down", "recursive-descent", "ll1", "earley", "cyk"};
    for (size_t i = 0; i < 5; i++) {
        cr_expect_str_eq(
            bench(EXPRESSIONS, "a+a*a", test_format("--parse -a %s", bottom_up[i])).out,
            "accepted\nright parse: 6 4 2 6 4 6 3 1\n");
        cr_expect_str_eq(bench(DYCK, "aabb", test_format("--parse -a %s", top_down[i])).out,
                         "accepted\nleft parse: 1 1 2 2 2\n");
    }
}

Test(command, steps_show_stack_input_and_action) {
    static const char *const cases[][3] = {
        {EXPRESSIONS, "operator-precedence", "$end F \"+\" | a $end | < shift a\n"},
        {EXPRESSIONS, "shift-reduce", "$end E \"+\" T | $end | reduce by 1: E -> E \"+\" T\n"},
        {EXPRESSIONS, "tomita", "0 E \"+\" T | $end | reduce by 1: E -> E \"+\" T\n"},
        {EXPRESSIONS, "lr", " | $end | accept\n"},
        {"S -> a R\nR -> ε | '+' S", "ll1", "R $end | \"+\" a $end | expand by 3: R -> \"+\" S\n"},
        {"S -> a R\nR -> ε | '+' S", "recursive-descent", "S R S R | $end | return from R\n"},
        {"S -> a | a '+' S", "top-down", "S $end | a \"+\" a $end | go back, and expand by 2:"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *options = test_format("--steps -a %s | tr -s ' '", cases[i][1]);
        expect_in(bench(cases[i][0], "a+a", options).out, cases[i][2]);
    }
}

Test(command, a_rival_says_why_it_refuses) {
    static const char *const cases[][3] = {
        {EXPRESSIONS, "top-down", "left recursion, in rule 1: E -> E \"+\" T"},
        {EXPRESSIONS, "recursive-descent", "left recursion"},
        {"S -> a | a b", "ll1", "not LL(1): S has more than one rule to choose on a"},
        {DYCK, "shift-reduce", "an empty rule, 2: S -> ε"},
        {"S -> S | a", "shift-reduce", "a cycle: S derives itself"},
        {"S -> S | a", "tomita", "a cycle"},
        {"S -> N S b | a\nN -> ε", "tomita", "hidden left recursion, in rule 1"},
        {DYCK, "lr --tables lr0", "not LR(0): state 0 has a shift/reduce conflict on a"},
        {"S -> A | B\nA -> a\nB -> a", "lr", "reduce/reduce conflict on $end"},
        {"S -> T | U\nT = /a/\nU = /a/", "lr", "token 1 may be T or U"},
        {"S -> A A\nA -> a", "operator-precedence", "two nonterminals meet"},
        {SUM, "operator-precedence", "more than one relation holds between \"+\" and \"+\""},
        {DYCK, "ll1 --task count", "builds no forest"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = bench(cases[i][0], "a", test_format("-a %s", cases[i][1]));
        cr_expect_eq(outcome.status, 2, "%s", cases[i][1]);
        expect_in(outcome.err, cases[i][2]);
    }
    cr_expect_eq(bench(SUM, "a", "-a all").status, 0);
}

Test(command, limits_name_their_options) {
    const char *many = repeated("a", 60, "c");
    static const char *const cases[][3] = {
        {"S -> a S | a a S | b", "-a top-down --max-work 10000", "--max-work"},
        {"S -> S S | a", "-a shift-reduce --max-work 10000 --parse", "--max-work"},
        {"S -> S S | a | c", "-a earley --task count --max-memory 100K", "--max-memory"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = bench(cases[i][0], many, cases[i][1]);
        cr_expect_eq(outcome.status, 3, "%s", cases[i][1]);
        expect_in(outcome.err, cases[i][2]);
    }
    Outcome endless =
        bench(cases[0][0], many, "-a top-down --max-work 99999999999999 --max-seconds 1");
    cr_expect_eq(endless.status, 3);
    expect_in(endless.out, "unfinished: the time exceeds the limit of 1 s");
}

static json_t *report_of(Outcome outcome) {
    json_t *report = json_loads(outcome.out, 0, NULL);
    cr_assert(json_is_true(json_object_get(report, "agree")), "%s%s", outcome.out, outcome.err);
    return report;
}

static json_t *field_of(const json_t *report, size_t row, const char *name) {
    return json_object_get(json_array_get(json_object_get(report, "results"), row), name);
}

Test(command, counts_are_exact_beyond_a_word_of_positions_and_of_bits) {
    json_t *report = report_of(bench(SUM, repeated("a+", 70, "a"), "--task count --format json"));
    for (size_t row = 0; row < 4; row++) {
        cr_expect_str_eq(json_string_value(json_array_get(field_of(report, row, "answers"), 0)),
                         "1321422108420282270489942177190229544600");
        cr_expect_gt(json_integer_value(field_of(report, row, "work")), 0);
        cr_expect_gt(json_integer_value(field_of(report, row, "peak_bytes")), 0);
    }
    json_decref(report);
}

Test(command, leos_shortcut_keeps_right_recursion_linear) {
    const char *grammar = "P -> S a b\nS -> a T | ε\nT -> S";
    json_t *report =
        report_of(bench(grammar, repeated("a", 5000, "b"), "-a earley --task count --format json"));
    cr_expect_lt(json_integer_value(field_of(report, 0, "work")), 10 * 5000);
    cr_expect_str_eq(json_string_value(json_array_get(field_of(report, 0, "answers"), 0)), "1");
    json_decref(report);
}

Test(command, deep_input_does_not_overflow_the_stack) {
    const char *deep = repeated("(", 50000, test_format("a%s", repeated(")", 50000, "")));
    Outcome outcome = bench(
        "S -> '(' S ')' | a", deep,
        "-a earley,rnglr,tomita,top-down,shift-reduce,recursive-descent,ll1,lr,operator-precedence "
        "--parse");
    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
}

Test(command, rivals_get_the_engines_tokens_where_context_decides) {
    Outcome outcome = bench("S -> T | N '>>' N\nT -> N | N '<' T '>'\nN = /[a-z]/", "a<b<c>>", "");
    expect_in(outcome.out, "the rivals were given the engine's");
    expect_in(outcome.out, "All answers agree.");
    cr_expect_eq(outcome.status, 0);
}

Test(command, precedence_is_no_disagreement) {
    cr_expect_eq(bench("%left '+'\n" SUM, "a+a+a", "").status, 0);
}

Test(command, a_rejected_line_gives_status_1) {
    Outcome outcome = bench(SUM,
                            "\xEF\xBB\xBF"
                            "a+a\r\na+\r\na?\r\na",
                            "--lines");
    expect_in(outcome.out, "2 of 4 accepted");
    expect_in(outcome.out, "All answers agree.");
    cr_expect_eq(outcome.status, 1);
}

Test(command, wrong_calls_give_status_2) {
    static const char *const calls[] = {"-a cky",
                                        "-a cyk,",
                                        "--task all",
                                        "--repeat 0",
                                        "extra",
                                        "--steps --format json",
                                        "-a thicket --steps",
                                        ">/dev/full",
                                        "--steps >/dev/full"};
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        Outcome outcome = bench(SUM, "a", calls[i]);
        cr_expect_eq(outcome.status, 2, "%s", calls[i]);
        expect_in(outcome.err, "error: ");
    }
}
