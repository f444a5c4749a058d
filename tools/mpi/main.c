/* thicket-mpi: `thicket query`, with the origins divided among the ranks of an MPI run. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "mpi/output.h"
#include "query/heap.h"
#include "query/progress.h"

/* A command's entry takes no context. */
static World world;

static const CliOption mpi_options[] = {
    {"output-dir", "FOLDER", CLI_OWN, 0, "write a file for each rank, and then manifest.json"},
    {0}};

int cursor_report(Cursor *cursor) {
    progress_clear();
    cli_report(cursor->job->cli, cursor->error);
    cursor->error = NULL;
    return cursor->job->cli->status;
}

static bool check_arguments(Cli *cli) {
    static const char *const whole_answers[] = {"count", "limit", "forest", "output"};
    for (size_t i = 0; i < sizeof whole_answers / sizeof *whole_answers; i++) {
        if (cli_has(cli, "output-dir") && cli_has(cli, whole_answers[i])) {
            return !cli_misuse(cli, "--output-dir cannot be used with --%s", whole_answers[i]);
        }
    }
    bool piped = strcmp(cli->operands[0], "-") == 0 || strcmp(cli->operands[1], "-") == 0;
    for (const CliArgument *given = cli->arguments; given != cli->arguments + cli->argument_count;
         given++) {
        piped |= strstr(given->option->name, "-file") && strcmp(given->value, "-") == 0;
    }
    return !piped ||
           !cli_misuse(cli, "every rank reads the input, so it cannot come from standard input");
}

/* Ranks that share a machine share its cores and its memory. */
static void set_defaults(Cli *cli) {
    long pages = sysconf(_SC_PHYS_PAGES);
    if (!cli_has(cli, "threads")) {
        thicket_options_set(cli->options, "threads", "1", NULL);
    }
    if (!cli_has(cli, "max-memory") && pages > 0) {
        char bytes[32];
        snprintf(bytes, sizeof bytes, "%" PRIu64,
                 (uint64_t)(pages / world.neighbours) * (uint64_t)sysconf(_SC_PAGESIZE));
        thicket_options_set(cli->options, "max-memory", bytes, NULL);
    }
}

/* A forest is one object, so the first rank builds it alone. */
static bool prepare(Cli *cli) {
    const char *folder = cli_value(cli, "output-dir");
    thicket_error *error = NULL;
    if (!check_arguments(cli) || (folder && world.rank == 0 && !parts_prepare(cli, folder))) {
        return false;
    }
    set_defaults(cli);
    if (!cli_has(cli, "forest")) {
        thicket_options_share(cli->options, (uint32_t)world.rank, (uint32_t)world.size,
                              world_exchange, &world, &error);
    }
    return cli_report(cli, error) == CLI_SUCCESS;
}

static void count_pairs(const QueryJob *job, FILE *stream) {
    Cursor cursor = {.job = job};
    uint64_t count = 0;
    thicket_query_count(job->query, &count, &cursor.error);
    count = world_sum(&world, cursor_report(&cursor), count);
    if (world.rank == 0) {
        Printer printer;
        printer_open(&printer, job->graph, (PrintFormat)job->format, false, stream);
        printer_count(&printer, count < job->limit ? count : job->limit);
        printer_close(&printer, job->cli, true);
    }
}

/* The first pair takes the solving, and so all the exchanges. */
static void list_pairs(const QueryJob *job, FILE *stream) {
    const char *folder = cli_value(job->cli, "output-dir");
    Cursor cursor = {.job = job};
    cursor_advance(&cursor);
    world_meet(&world, cursor_report(&cursor), 0);
    if (folder) {
        parts_write(&world, &cursor, folder);
    } else {
        merge_pairs(&world, &cursor, stream);
    }
}

static void answer(Cli *cli, const QueryJob *job) {
    CliOutput output;
    if (cli_output_open(cli, &output, world.rank == 0 ? cli_value(cli, "output") : NULL)) {
        world.unfinished = &output;
    }
    world_meet(&world, cli->status, 0);
    (job->counts ? count_pairs : list_pairs)(job, output.stream);
    world_meet(&world, cli->status, 0);
    world.unfinished = NULL;
    cli_output_close(cli, &output, true);
}

static int run(Cli *cli) {
    QueryJob job = {0};
    world.cli = cli;
    if (prepare(cli)) {
        heap_use_huge_pages(cli);
        query_job_open(&job, cli);
    }
    world_meet(&world, cli->status, 0);
    if (!job.shows_forest) {
        answer(cli, &job);
    } else if (world.rank == 0) {
        query_job_answer(&job);
    }
    query_job_close(&job);
    world_meet(&world, cli->status, 0);
    if (cli_has(cli, "stats")) {
        world_report(&world);
    }
    return cli->status;
}

int main(int argc, char **argv) {
    static const CliCommand command = {
        .operands = "GRAMMAR GRAPH",
        .min_operands = 2,
        .max_operands = 2,
        .summary = "Answers as `thicket query` does, on all the ranks that mpirun or srun starts.",
        .details =
            "Every rank reads GRAMMAR and GRAPH, and by default has one thread and an equal\n"
            "share of its machine's memory.",
        .options = {query_graph_options, query_pair_options, query_evidence_options, mpi_options},
        .run = run};
    /* MPI may be unable to start outside a launcher. */
    if (argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "--version") == 0)) {
        return cli_run("thicket-mpi", &command, argc, argv);
    }
    world_start(&world, &argc, &argv);
    return world_end(&world, cli_run("thicket-mpi", &command, argc, argv));
}
