/* What the solver does not do: work that no end asks for, rounds that cost more than they find,
 * memory beyond its limit, or going on after it is told to stop. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/reach/cases.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

#define ALIAS "S -> (M? ^a)* (^c[k] S c[k] | M)? (a M?)*; M -> ^b S b"

static unsigned long statistic(Outcome outcome, const char *name) {
    const char *line = strstr(outcome.err, test_format("\n%s: ", name));
    cr_assert_not_null(line, "%s", outcome.err);
    return strtoul(line + strlen(name) + 3, NULL, 10);
}

/* The edges are the output of an awk program. */
static Outcome query(const char *grammar, const char *edges, const char *options) {
    test_write_text("query.cfg", grammar);
    Outcome outcome = test_run(
        "awk 'BEGIN { %s }' | " THICKET " query query.cfg - --count --stats %s", edges, options);
    cr_assert_eq(outcome.status, 0, "%s", outcome.err);
    return outcome;
}

Test(effort, one_end_searches_only_its_own_neighbourhood) {
    const char *tree = "for (v = 2; v < 65536; v++) print v, int(v / 2), \"up\"";
    for (int end = 0; end < 2; end++) {
        Outcome outcome = query("S -> up S? ^up", tree, end ? "--to 9" : "--from 9");
        cr_assert_str_eq(outcome.out, "8\n");
        cr_assert_lt(statistic(outcome, "search nodes"), 60);
    }
}

Test(effort, two_cycles_take_a_small_round_for_each_pair) {
    const char *cycles = "for (v = 0; v <= 600; v++) print v, (v + 1) % 601, \"a\";"
                         "for (v = 0; v < 600; v++) print v ? -v : 0, v < 599 ? -v - 1 : 0, \"b\"";
    Outcome outcome = query("S -> a S b | a b", cycles, "");
    cr_assert_str_eq(outcome.out, "360600\n");
    cr_assert_lt(statistic(outcome, "full rounds"), 30);
    /* Full rounds turn the many single edges of the updates into a few blocks. */
    cr_assert_str_eq(query("S -> a S b | a b", cycles, "--max-memory 20M").out, "360600\n");
    outcome =
        test_run("awk 'BEGIN { %s }' | " THICKET " query query.cfg - --max-memory 3M", cycles);
    cr_assert(outcome.status == 3 && strstr(outcome.err, "--max-memory"), "%s", outcome.err);
}

Test(effort, a_long_path_needs_no_stack) {
    const char *path = "for (v = 0; v < 200000; v++) print v, v + 1, v < 100000 ? \"a\" : \"b\"";
    cr_assert_str_eq(query("S -> a S? b", path, "--from 0").out, "1\n");
    cr_assert_str_eq(query("S -> S S | a | b", path, "--from 0").out, "200000\n");
}

Test(effort, a_clique_of_calls_is_stored_as_a_sum) {
    const char *star = "for (v = 1; v <= 3000; v++) print v, v + 3000, \"a\\n\" v + 3000, 0, \"c\"";
    Outcome outcome = query("S -> a S ^a | c ^c", star, "");
    cr_assert_str_eq(outcome.out, "18000000\n");
    cr_assert_lt(statistic(outcome, "summary edges"), 7000);
}

/* Each call's summary is found late, and together they form a path that runs against the order of
 * the flow, so that an update gives up. */
Test(effort, summaries_that_form_a_long_path_give_all_pairs) {
    const char *path = "for (v = 0; v < 2000; v++) { print \"x\" v, \"y\" v, \"c\", v;"
                       "print \"y\" v, \"i\", \"c\", 0; print \"o\", \"z\" v, \"d\", 0;"
                       "print \"z\" v, \"x\" v + 1, \"d\", v; print \"s\" v, \"x\" v, \"c\", -1 }"
                       "print \"i\", \"o\", \"a\"";
    Outcome outcome = query("S -> S S | c[k] S d[k] | a", path, "");
    cr_assert_str_eq(outcome.out, test_format("%d\n", 1 + 2000 * 2000 + 2001 * 2000 / 2));
}

static void note_updates(void *context, const char *name, const char *value) {
    if (strcmp(name, "update rounds") == 0) {
        *(bool *)context = strcmp(value, "0") == 0;
    }
}

Test(effort, less_memory_gives_the_same_pairs_until_it_gives_an_error) {
    Random random = random_seeded(3);
    Case test;
    cr_assert(case_open(&test, ALIAS, random_graph(&random, 1000, 2000, 12)));
    BitMatrix expected = case_matrix(&test);
    cr_assert_null(solve_into(&test, NULL, expected));
    uint32_t forgetful_runs = 0;
    uint32_t failures = 0;
    for (uint32_t kibibytes = 16384; kibibytes > 16; kibibytes = kibibytes * 3 / 4) {
        thicket_options *options =
            settings(test_format("max-memory=%uK slice-width=4 threads=3", kibibytes));
        bool never_updated = false;
        thicket_options_on_statistic(options, note_updates, &never_updated);
        BitMatrix found = case_matrix(&test);
        const char *fault = solve_into(&test, options, found);
        cr_assert(fault ? strcmp(fault, "the call failed") == 0
                        : same_pairs(&test, found, expected));
        failures += fault != NULL;
        forgetful_runs += !fault && never_updated;
    }
    cr_assert(failures > 0 && forgetful_runs > 0);
    case_close(&test);
}

/* Small trees, whose vertices are paired with those as deep. */
#define TREES                                                                                      \
    "for (v = 0; v < 60000; v++) if (v % 8) print v, v - v % 8 + int((v % 8 - 1) / 2), \"up\""

Test(effort, many_threads_need_hardly_more_memory_than_one) {
    const char *pairs = query("S -> up S? ^up", TREES, "").out;
    test_run("awk 'BEGIN { %s }' > trees.txt", TREES);
    const char *command = THICKET " query query.cfg trees.txt --count";
    int enough = 4;
    while (test_run("%s --threads 1 --max-memory %dM", command, enough).status) {
        cr_assert_lt(enough += 2, 64);
    }
    cr_assert_str_eq(test_run("%s --threads 64 --max-memory %dM", command, enough).out, pairs);
/* Sanitizers reserve terabytes of addresses. */
#ifndef THICKET_PLAIN_MALLOC
    for (int mebibytes = 100; mebibytes < 3000; mebibytes += mebibytes / 2) {
        cr_assert_str_eq(test_run("ulimit -v %d; %s --threads 64", mebibytes * 1024, command).out,
                         pairs);
    }
#endif
}

static bool count_down(void *context, const char *phase, uint64_t done, uint64_t total) {
    return phase && (total == 0 || done <= total) && --*(int *)context > 0;
}

Test(effort, stops_whenever_the_progress_callback_says_so) {
    Random random = random_seeded(4);
    Case test;
    cr_assert(case_open(&test, ALIAS, random_graph(&random, 700, 1800, 12)));
    thicket_options *options = settings("threads=3 slice-width=8");
    int calls = 1;
    for (int left = 0; left <= 0; calls += 1 + calls / 3) {
        left = calls;
        thicket_options_on_progress(options, count_down, &left);
        cr_assert_eq(solve_into(&test, options, case_matrix(&test)) != NULL, left <= 0);
    }
    cr_assert_gt(calls, 5);
    case_close(&test);
}

Test(effort, the_program_graphs_give_their_counts) {
    char *table = test_read_file(test_data_path("graphs/expected.tsv"), NULL);
    uint32_t checked = 0;
    char words[3][64];
    for (int used; sscanf(table, "%63s %63s %63s%n", words[0], words[1], words[2], &used) == 3;
         table += used) {
        if (strstr(words[1], ".dig")) {
            Outcome outcome =
                test_run(THICKET " query --count %s/%s %s/%s", test_data_path("queries"), words[0],
                         test_data_path("graphs"), words[1]);
            cr_assert_str_eq(outcome.out, test_format("%s\n", words[2]), "%s", words[1]);
            checked++;
        }
    }
    cr_assert_geq(checked, 14);
}
