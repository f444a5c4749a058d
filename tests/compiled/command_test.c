/* thicket compile, and its files in the hands of the other commands. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define EXAMPLES SOURCE_DIR "/examples/"

static void expect(Outcome outcome, int status, const char *out, const char *in_err) {
    cr_assert_eq(outcome.status, status, "status %d: %s", outcome.status, outcome.err);
    cr_assert_str_eq(outcome.out, out);
    cr_assert(strstr(outcome.err, in_err), "%s", outcome.err);
}

static void compile(const char *arguments) {
    expect(test_run(THICKET " compile %s -o g.tables", arguments), 0, "", "");
}

static void expect_same(const char *command, const char *grammar, const char *rest) {
    compile(grammar);
    Outcome written = test_run(THICKET " %s %s %s", command, grammar, rest);
    cr_assert(written.status == 0 && *written.out, "%s", written.err);
    expect(test_run(THICKET " %s g.tables %s", command, rest), 0, written.out, "");
}

Test(compile, serves_every_command) {
    expect_same("parse", EXAMPLES "c.cfg", EXAMPLES "c.txt");
    expect_same("parse", EXAMPLES "english.cfg", EXAMPLES "english.txt --format dot --tables lr1");
    expect_same("parse", EXAMPLES "json.cfg", EXAMPLES "json.txt --encoding utf-8");
    expect_same("query", EXAMPLES "graphs/value-flow.cfg", EXAMPLES "graphs/value-flow.txt");
    expect_same("tables", EXAMPLES "arithmetic.cfg", "");
    expect_same("check", EXAMPLES "json.cfg", "--format json");
    expect_same("transform", EXAMPLES "json.cfg", "--to cnf");
}

/* This file is never to be made again: it stands for those that users have. */
Test(compile, version_1_is_read) {
    test_write_text("in", "1 + 2 * 3");
    expect(
        test_run(THICKET " parse " SOURCE_DIR "/tests/compiled/version-1.tables in --format sexp"),
        0, "(sum (sum \"1\") \"+\" (sum (sum \"2\") \"*\" (sum \"3\")))\n", "");
}

Test(compile, carries_its_options_and_yields_to_new_ones) {
    test_write_text("g.y", "%token N\n%%\npair: one one;\none: N;\n");
    test_write_text("digits", "N = /[0-9]/");
    test_write_text("letters", "N = /[a-z]/");
    compile("g.y --lexer digits --start one");
    const char *parse = THICKET " parse g.tables --format sexp";
    expect(test_run("rm g.y digits; echo 7 | %s", parse), 0, "(one \"7\")\n", "");
    expect(test_run("echo ab | %s --start pair --lexer letters", parse), 0,
           "(pair (one \"a\") (one \"b\"))\n", "");
    expect(test_run(THICKET " compile g.tables -o again && cmp g.tables again"), 0, "", "");
}

Test(compile, its_tables_are_used_however_it_is_read) {
    test_write_text("g", "S -> é");
    compile("g --tables slr");
    expect(test_run("echo é | " THICKET " parse g.tables --format count --stats"), 0, "1\n",
           "tables: slr");
    expect(test_run("printf '\\351' >in; gzip <g.tables | " THICKET
                    " parse - in --format count --encoding latin1 --stats"),
           0, "1\n", "tables: slr");
    expect(test_run(THICKET " parse g.tables --max-states 2"), 3, "", "--max-states");
}

Test(compile, names_the_damage) {
    compile(EXAMPLES "json.cfg");
    expect(test_run("head -c 99 g.tables >f; " THICKET " check f"), 2, "", "cut short");
    expect(test_run("tr -d '\\r' <g.tables >f; " THICKET " check f"), 2, "", "copied as text");
    expect(test_run("LC_ALL=C sed s/true/True/ g.tables >f; " THICKET " check f"), 2, "",
           "checksum");
}

Test(compile, damage_to_the_first_bytes_is_named_too) {
    compile(EXAMPLES "json.cfg");
    for (int at = 0; at < 11; at++) {
        if (at != 0 && at != 3) { /* those are empty texts */
            expect(test_run("head -c %d g.tables >f; " THICKET " check f", at), 2, "", "damaged");
        }
        expect(test_run("(head -c %d g.tables; printf x; tail -c +%d g.tables) >f; " THICKET
                        " check f",
                        at, at + 2),
               2, "", "first bytes have changed");
    }
    expect(test_run("iconv -f latin1 -t utf-8 g.tables >f; " THICKET " check f"), 2, "",
           "copied as text");
    expect(test_run("iconv -f latin1 -t utf-16 g.tables >f; " THICKET " check f"), 2, "",
           "copied as text");
}

Test(compile, a_failure_leaves_the_old_file) {
    test_write_text("out", "old");
    test_write_text("g", "S -> a");
    const char *compile_c = THICKET " compile " EXAMPLES "c.cfg -o out";
    expect(test_run("%s --max-states 5", compile_c), 3, "", "--max-states");
    expect(test_run("ulimit -f 4; %s", compile_c), 2, "", "cannot write");
    expect(test_run(THICKET " compile g -o ./g"), 2, "", "would be overwritten");
    expect(test_run(THICKET " compile g"), 2, "", "-o");
    expect(test_run("ls; cat out g"), 0, "g\nout\noldS -> a", "");
}

Test(compile, emits_the_same_bytes_as_c) {
    test_write_text("2 \"sums\".cfg", "E -> E '+' E | x");
    compile("2*.cfg");
    test_write_text("main.c", "#include \"g.c\"\n"
                              "int main(void) {\n"
                              "    return !fwrite(the_2__sums__grammar_bytes,\n"
                              "                   sizeof the_2__sums__grammar_bytes, 1, stdout);\n"
                              "}\n");
    expect(test_run(THICKET " compile 2*.cfg --emit c >g.c && cc -std=c99 -pedantic -Wall -Werror "
                            "-ffunction-sections -Wl,--gc-sections -I" SOURCE_DIR "/include main.c "
                            "&& ./a.out | cmp - g.tables"),
           0, "", "");
    expect(test_run(THICKET " compile 2*.cfg --emit c --name 'f(){}'"), 2, "", "--name");
    expect(test_run(THICKET " compile 2*.cfg --emit c --name int"), 2, "", "--name");
    expect(test_run(THICKET " compile 2*.cfg --emit h --name in -o h"), 0, "", "");
}
