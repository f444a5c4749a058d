/* `thicket query`: its examples, formats and failures, and the public graphs. */
#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define QUERY THICKET " query "
#define EXAMPLES SOURCE_DIR "/examples/graphs/"
#define FAMILY QUERY EXAMPLES "same-generation.cfg " EXAMPLES "family.txt "
#define SQL QUERY EXAMPLES "sql.cfg " EXAMPLES "sql-strings.txt --from entry "

static const char *answer(const char *command) {
    Outcome outcome = test_run("%s", command);
    cr_assert(outcome.status == 0 && !*outcome.err, "%s: %s", command, outcome.err);
    return outcome.out;
}

static const char *example(const char *name, const char *options) {
    return answer(test_format(QUERY EXAMPLES "%s.cfg " EXAMPLES "%s.txt %s", name, name, options));
}

Test(command, the_examples_give_their_answers) {
    cr_assert_str_eq(answer(FAMILY "--count"), "17\n");
    cr_assert_str_eq(answer(FAMILY "--from Ivy"), "Ivy\tHugo\nIvy\tIvy\n");
    cr_assert_str_eq(example("c-alias", "--from '*r'"), "*r\tx\n*r\t*p\n*r\t*r\n");
    cr_assert_str_eq(example("java-points-to", "--from got --paths shortest"),
                     "got\tApple\t6\t^load_left\tsame\t^assign\tbox\t^new\tBox\tnew\tbox"
                     "\t^store_left\tapple\t^new\tApple\n");
    cr_assert_str_eq(example("value-flow", "--from secret --paths shortest"),
                     "secret\thidden\t3\tcall_1\tin\tassign\tout\tret_1\thidden\n");
    cr_assert_str_eq(answer(SQL "--to run --to run_sorted --to run_paged"),
                     "entry\trun\nentry\trun_sorted\n");
}

Test(command, forests_hold_all_walks_between_the_ends) {
    cr_assert_str_eq(answer(FAMILY "--from Dora --to Emil --forest --format count"), "2\n");
    cr_assert_str_eq(answer(FAMILY "--from Dora --from Bea --forest --format count"), "7\n");
    cr_assert_str_eq(answer(FAMILY "--from Bea --to Cyril --forest --format sexp"),
                     "(Cousin \"child_of\" ^\"child_of\")\n");
    cr_assert_str_eq(answer(SQL "--to run --to run_sorted --forest --format count"), "infinite\n");
    cr_assert_str_eq(answer(SQL "--to run_paged --forest --format count"), "0\n");
    json_t *forest = json_loads(answer(SQL "--to run --forest --format json"), 0, NULL);
    cr_assert(json_is_true(json_object_get(forest, "accepted")));
    json_decref(forest);
    cr_assert(strstr(answer(SQL "--to run --to run_sorted --forest --format dot"), "run_sorted"));
}

Test(command, bounds_cut_pairs_and_walks) {
    cr_assert_str_eq(answer(FAMILY "--limit 2"), "Bea\tBea\nBea\tCyril\n");
    cr_assert_str_eq(answer(FAMILY "--from Ivy --max-length 5"), "Ivy\tIvy\n");
    cr_assert_str_eq(answer(FAMILY "--max-length 2 --count"), "11\n");
    cr_assert_str_eq(answer(FAMILY "--from Ivy --to Ivy --paths 9 | cut -f3"), "2\n4\n6\n");
    cr_assert_str_eq(answer(SQL "--to run --paths all --max-length 12 | cut -f3"),
                     "4\n6\n8\n10\n12\n");
}

Test(command, a_walk_too_long_to_print_is_a_limit) {
    FILE *grammar = fopen(test_scratch_path("g.cfg"), "w");
    for (int level = 0; level < 70; level++) {
        fprintf(grammar, "N%d -> N%d N%d\n", level, level + 1, level + 1);
    }
    fputs("N70 -> a\n", grammar);
    fclose(grammar);
    Outcome outcome = test_run("echo x x a | " QUERY "g.cfg - --paths shortest");
    cr_assert(outcome.status == 3 && strstr(outcome.err, "--max-steps"), "%s", outcome.err);
}

Test(command, ends_come_from_files) {
    test_write_text("ends", "\xEF\xBB\xBF# people\r\n \"Hugo\" \r\n\r\nNobody\r\nBea");
    Outcome outcome = test_run(FAMILY "--from-file ends --to Ivy --to Cyril");
    cr_assert_str_eq(outcome.out, "Bea\tCyril\nHugo\tIvy\n");
    cr_assert_str_eq(outcome.err, "ends:4:1: warning: the graph has no vertex 'Nobody'\n");
    cr_assert_str_eq(answer(FAMILY "--to-file /dev/null --count"), "0\n");
}

Test(command, names_stay_text_in_every_format) {
    test_write_text("g.cfg", "S -> a");
    test_write_text("e", "\"x\t\"\"&\\\",Ж,a\n");
    cr_assert_str_eq(answer(QUERY "g.cfg e"), "x\\t\"&\\\\\tЖ\n");
    cr_assert_str_eq(answer(QUERY "g.cfg e --format csv"), "source,target\n\"x\t\"\"&\\\",Ж\n");
    cr_assert_str_eq(answer(QUERY "g.cfg e --format dot --paths 1"),
                     "digraph walks {\n  \"x&#9;\\\"&amp;\\\\\" -> \"Ж\" [label=\"a\"];\n}\n");
    json_t *rows = json_loads(answer(QUERY "g.cfg e --format json --paths 1"), 0, NULL);
    const char *source;
    const char *vertex;
    cr_assert_eq(
        json_unpack(rows, "[{s:s, s:[{s:s}]}!]", "source", &source, "path", "vertex", &vertex), 0);
    cr_assert(strcmp(source, "x\t\"&\\") == 0 && strcmp(vertex, "Ж") == 0);
    json_decref(rows);
}

Test(command, wrong_calls_and_failed_writes_give_status_2) {
    static const char *const options[] = {"--paths 0",  "--paths some",     "--paths all",
                                          "--limit -1", "--count --forest", "--format sexp",
                                          ">/dev/full"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        Outcome outcome = test_run(FAMILY "%s", options[i]);
        cr_assert(outcome.status == 2 && strstr(outcome.err, "error: "), "%s", options[i]);
    }
}

/* The graph never ends, so the signal always finds the command at work. */
Test(command, an_interrupt_stops_it_and_leaves_no_file) {
    test_write_text("g.cfg", "S -> a");
    Outcome outcome = test_run("while echo 1 2 a; do sleep 0.05; done | "
                               "timeout --preserve-status -k 5 -s INT 1 " QUERY "g.cfg - -o out");
    cr_assert_eq(outcome.status, 130, "%s", test_run("grep Sig /proc/self/status").out);
    cr_assert_str_eq(test_run("ls").out, "g.cfg\n");
}

/* The pipe is open, but nothing reads it until the end. Each line has ten bytes. */
Test(command, an_interrupt_does_not_wait_for_a_full_pipe_and_leaves_whole_lines_in_it) {
    test_write_text("g.cfg", "S -> a ^a");
    Outcome outcome =
        test_run("mkfifo pipe; exec 3<> pipe 4< pipe; seq 1000 1999 | sed 's/$/ hub a/' | "
                 "timeout --foreground --preserve-status -k 30 -s INT 2 " QUERY "g.cfg - > pipe; "
                 "status=$?; exec 3>&-; cat <&4; exit $status");
    cr_assert_eq(outcome.status, 130);
    cr_assert_gt(strlen(outcome.out), 0);
    cr_assert_eq(strlen(outcome.out) % 10, 0);
}

Test(command, program_graphs_give_their_counts) {
    char *rest = test_read_file(test_data_path("graphs/expected.tsv"), NULL);
    int checked = 0;
    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *grammar = strsep(&line, "\t");
        const char *graph = strsep(&line, "\t");
        if (line && (strstr(graph, "lbm") || strstr(graph, "mcf") || strstr(graph, "xz"))) {
            cr_assert_str_eq(
                answer(test_format(QUERY "%s/%s %s/%s --count", test_data_path("queries"), grammar,
                                   test_data_path("graphs"), graph)),
                test_format("%s\n", line), "%s", graph);
            checked++;
        }
    }
    cr_assert_eq(checked, 6);
}
