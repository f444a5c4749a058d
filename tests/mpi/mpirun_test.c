/* thicket-mpi under a real mpirun, on this machine only, beside `thicket query`. */
#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

#include "tests/reach/cases.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

/* Ranks talk through shared memory, and the launcher over the loopback interface. Open MPI keeps
 * some memory until the process ends, which is no leak of ours. */
#define MPIRUN                                                                                     \
    "env ASAN_OPTIONS=detect_leaks=0:detect_stack_use_after_return=0 TMPDIR=\"$PWD\" " MPIEXEC     \
    " --allow-run-as-root --oversubscribe --quiet --bind-to none --mca pml ob1"                    \
    " --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1"                \
    " --mca odls_base_sigkill_timeout 0"
#define PROGRAM BINARY_DIR "/thicket-mpi"

TestSuite(mpirun, .timeout = 1800);

static void write_graph(Random *random, uint32_t vertices, uint32_t edges) {
    FILE *file = fopen(test_scratch_path("graph.txt"), "w");
    thicket_graph *graph = random_graph(random, vertices, edges, 12);
    uint64_t cursor = 0;
    thicket_step step;
    fputs("source target label index\n", file);
    for (uint32_t source; thicket_graph_next_edge(graph, &cursor, &source, &step);) {
        fprintf(file, "v%u v%u %s %s\n", source, step.vertex, step.label,
                step.index ? step.index : "none");
    }
    thicket_graph_free(graph);
    cr_assert_eq(fclose(file), 0);
}

/* Several slices of origins, with calls from each to the others. */
static void write_query(void) {
    Random random = random_seeded(1);
    test_write_text("query.cfg", "S -> S S | c[k] S d[k] | a | b S ^b");
    write_graph(&random, 3000, 5000);
}

/* Gives the size of the output. */
static size_t expect_same_output(int ranks, const char *options) {
    Outcome alone = test_run(THICKET " query query.cfg graph.txt %s", options);
    Outcome shared = test_run(MPIRUN " -n %d " PROGRAM " query.cfg graph.txt %s", ranks, options);
    cr_assert_eq(alone.status, 0, "%s", alone.err);
    cr_assert_eq(shared.status, 0, "%s", shared.err);
    cr_assert(strcmp(shared.out, alone.out) == 0, "%d ranks, %s:\n%s", ranks, options,
              test_read_file(test_scratch_path("query.cfg"), NULL));
    return strlen(alone.out);
}

static const int rank_counts[] = {1, 2, 3, 8};

Test(mpirun, random_grammars_give_the_bytes_of_thicket_query) {
    uint32_t runs = 0;
    for (uint32_t seed = 0; runs < 8; seed++) {
        Random random = random_seeded(seed);
        test_write_text("query.cfg", random_grammar(&random));
        write_graph(&random, 2500, 5000);
        Outcome probe =
            test_run(THICKET " query query.cfg graph.txt --count --stats --max-memory 64M");
        const char *calls = strstr(probe.err, "call-return pairs: ");
        long pairs = strtol(probe.out, NULL, 10);
        if (calls && strtol(strchr(calls, ':') + 1, NULL, 10) > 500 && pairs > 3000 &&
            pairs < 500000) {
            expect_same_output(rank_counts[runs++ % 4], "");
        }
    }
}

Test(mpirun, every_option_gives_the_bytes_of_thicket_query) {
    static const char *const options[] = {
        "--count --threads 2",
        "--format json --limit 9000",
        "--format csv --to-file ends.txt",
        "--paths 2 --max-length 5 | cut -f 1-3", /* equally long walks may differ */
        "--paths shortest --to v7 --format json",
        "--count --max-length 4",

    };
    write_query();
    test_run("awk 'NR > 1 && NR %% 2 { print $2 }' graph.txt > ends.txt");
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        cr_assert_gt(expect_same_output(2 + (int)i % 2, options[i]), 1);
    }
    /* The general driver is cubic in what it reaches. */
    Random random = random_seeded(1);
    write_graph(&random, 100, 170);
    cr_assert_gt(expect_same_output(2, "--solver general"), 1);
    cr_assert_gt(expect_same_output(3, "--forest --format count --from v0"), 1);
}

/* Sums are taken beside the first rank, since the launcher passes output on slowly. */
static void expect_same_checksum(const char *graph, const int *ranks, size_t count) {
    test_write_text("rank.sh", "if [ \"$OMPI_COMM_WORLD_RANK\" = 0 ]; then \"$@\" | cksum; "
                               "else exec \"$@\"; fi\n");
    int analysis = (int)strcspn(graph, "/");
    const char *operands = test_format("%s/%.*s.cfg %s/%s", test_data_path("queries"), analysis,
                                       graph, test_data_path("graphs"), graph);
    Outcome alone = test_run(THICKET " query %s | cksum", operands);
    cr_assert_gt(atoll(strchr(alone.out, ' ')), 100000, "%s", alone.err);
    for (size_t i = 0; i < count; i++) {
        Outcome shared = test_run(MPIRUN " -n %d sh rank.sh " PROGRAM " %s", ranks[i], operands);
        cr_assert_eq(shared.status, 0, "%s", shared.err);
        cr_assert_str_eq(shared.out, alone.out, "%s on %d ranks", graph, ranks[i]);
    }
}

/* With THICKET_ALL_PAIRS set, every graph runs on every number of ranks: 1.6 billion pairs each. */
Test(mpirun, program_graphs_give_the_pairs_of_thicket_query) {
    bool all = getenv("THICKET_ALL_PAIRS");
    const char *graphs = test_run("cd %s && find alias value-flow -name '*.dig' %s | sort",
                                  test_data_path("graphs"), all ? "" : "-size -300k")
                             .out;
    size_t checked = 0;
    char graph[64];
    for (int used; sscanf(graphs, "%63s%n", graph, &used) == 1; graphs += used, checked++) {
        expect_same_checksum(graph,
                             all ? rank_counts : &rank_counts[checked % COUNT_OF(rank_counts)],
                             all ? COUNT_OF(rank_counts) : 1);
    }
    cr_assert_geq(checked, COUNT_OF(rank_counts));
}

Test(mpirun, the_manifest_lists_parts_that_hold_each_pair_once) {
    write_query();
    Outcome run = test_run(MPIRUN " -n 3 " PROGRAM " query.cfg graph.txt --output-dir out");
    cr_assert_eq(run.status, 0, "%s", run.err);
    json_t *manifest = json_load_file(test_scratch_path("out/manifest.json"), 0, NULL);
    const json_t *parts = json_object_get(manifest, "parts");
    cr_assert_eq(json_array_size(parts), 3);
    for (size_t i = 0; i < 3; i++) {
        const json_t *part = json_array_get(parts, i);
        Outcome lines =
            test_run("wc -l < out/%s", json_string_value(json_object_get(part, "file")));
        cr_assert_eq(atoll(lines.out), json_integer_value(json_object_get(part, "pairs")));
        cr_assert_gt(atoll(lines.out), 0);
    }
    cr_assert_eq(json_integer_value(json_object_get(manifest, "pairs")),
                 atoll(test_run(THICKET " query query.cfg graph.txt --count").out));
    json_decref(manifest);
    cr_assert_str_eq(test_run("sort out/part-* | cksum").out,
                     test_run(THICKET " query query.cfg graph.txt | sort | cksum").out);
}

static int occurrences(const char *text, const char *word) {
    int count = 0;
    for (; (text = strstr(text, word)); text++) {
        count++;
    }
    return count;
}

/* The last of three ranks gets other arguments than the first two. */
static void expect_one_message(const char *first, const char *last, int status,
                               const char *message) {
    Outcome run = test_run(MPIRUN " -n 2 " PROGRAM " query.cfg %s : -n 1 " PROGRAM " query.cfg %s",
                           first, last);
    cr_assert_eq(run.status, status, "%s", run.err);
    cr_assert(occurrences(run.err, "error:") == 1 && strstr(run.err, message), "%s", run.err);
    cr_assert_str_eq(test_run("ls out/manifest* pairs* 2> /dev/null").out, "");
}

Test(mpirun, a_fault_on_one_rank_ends_all_with_one_message) {
    write_query();
    test_run("head -n 4000 graph.txt > short.txt; mkdir -p out/part-00002.tsv");
    expect_one_message("absent.txt", "absent.txt", 2, "absent.txt");
    expect_one_message("graph.txt -o pairs", "absent.txt -o pairs", 2, "rank 2");
    expect_one_message("graph.txt -o pairs", "short.txt -o pairs", 2, "different");
    expect_one_message("graph.txt -o pairs", "graph.txt --max-memory 700K", 3, "--max-memory");
    expect_one_message("graph.txt --paths 1 -o pairs", "graph.txt --paths 1 --max-steps 1", 3,
                       "--max-steps");
    test_write_text("out/manifest.json", "of an earlier run");
    expect_one_message("graph.txt --output-dir out", "graph.txt --output-dir out", 2, "part-00002");
}

/* A named pipe in place of its part holds the rank until it is killed. */
Test(mpirun, killing_a_rank_leaves_no_manifest) {
    write_query();
    test_write_text("rank.sh", "echo $$ > pid.$OMPI_COMM_WORLD_RANK\n"
                               "exec " PROGRAM " query.cfg graph.txt --output-dir out\n");
    Outcome run =
        test_run("mkdir out; echo old > out/manifest.json; mkfifo out/part-00001.tsv;"
                 "{ head -c 1 > /dev/null; kill -9 $(cat pid.1); } < out/part-00001.tsv &" MPIRUN
                 " -n 2 sh rank.sh");
    cr_assert_neq(run.status, 0);
    cr_assert_str_eq(test_run("ls out | grep manifest").out, "");
}
