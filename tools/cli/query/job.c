/* Runs a query from its options to its output. */
#include <stdlib.h>
#include <string.h>

#include "query/peek.h"
#include "query/progress.h"
#include "query/query.h"

static bool read_paths(QueryJob *job) {
    Cli *cli = job->cli;
    const char *paths = cli_value(cli, "paths");
    job->shows_walks = paths != NULL;
    if (!paths || strcmp(paths, "shortest") == 0) {
        return true;
    }
    bool all = strcmp(paths, "all") == 0;
    if (all && !cli_has(cli, "max-length")) {
        return !cli_misuse(cli, "--paths all needs --max-length, as walks may repeat edges");
    }
    if (!paths[strspn(paths, "0")] ||
        !thicket_options_set(cli->options, "paths", all ? "4294967295" : paths, NULL)) {
        return !cli_misuse(cli, "--paths takes shortest, all, or a number from 1, not '%s'", paths);
    }
    return true;
}

static bool names_standard_input(const Cli *cli, const char *option) {
    const char *value;
    for (int cursor = 0; (value = cli_next_value(cli, option, &cursor));) {
        if (strcmp(value, "-") == 0) {
            return true;
        }
    }
    return false;
}

static bool read_options(QueryJob *job) {
    static const char *const pair_formats[] = {"tsv", "csv", "json", "dot", NULL};
    static const char *const forest_formats[] = {"tree", "sexp", "count", "json", "dot", NULL};
    Cli *cli = job->cli;
    job->counts = cli_has(cli, "count");
    job->shows_forest = cli_has(cli, "forest");
    if (!read_paths(job) || !cli_number(cli, "limit", &job->limit) ||
        !cli_choice(cli, "format", job->shows_forest ? forest_formats : pair_formats,
                    &job->format)) {
        return false;
    }
    if (job->counts + job->shows_walks + job->shows_forest > 1) {
        return !cli_misuse(cli, "choose one of --count, --paths and --forest");
    }
    if (job->shows_forest && (cli_has(cli, "max-length") || cli_has(cli, "limit"))) {
        return !cli_misuse(cli, "a forest holds all walks, so it takes no --max-length or --limit");
    }
    if ((strcmp(cli->operands[0], "-") == 0) + (strcmp(cli->operands[1], "-") == 0) +
            names_standard_input(cli, "from-file") + names_standard_input(cli, "to-file") >
        1) {
        return !cli_misuse(cli, "only one file can come from standard input");
    }
    return true;
}

static bool report(const QueryJob *job, thicket_error *error) {
    progress_clear();
    return cli_report(job->cli, error) == CLI_SUCCESS;
}

/* All pairs take a pass over the graph anyway, and seldom need its edges backwards. */
static bool asks_for_all_pairs(const Cli *cli) {
    static const char *const others[] = {"from",    "from-file", "to",
                                         "to-file", "paths",     "max-length"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (cli_has(cli, others[i])) {
            return false;
        }
    }
    return true;
}

bool query_job_open(QueryJob *job, Cli *cli) {
    *job = (QueryJob){.cli = cli, .limit = UINT64_MAX};
    if (!read_options(job)) {
        return false;
    }
    peek_at_order(cli);
    if (!(job->grammar = cli_load_grammar(cli, cli->operands[0]))) {
        return false;
    }
    progress_watch(cli->options);
    if (asks_for_all_pairs(cli)) {
        thicket_options_set(cli->options, "backward-index", "off", NULL);
    }
    job->graph = query_load_graph(cli, cli->operands[1], job->grammar);
    if (!job->graph || !query_read_end(cli, job->graph, "from", &job->sources) ||
        !query_read_end(cli, job->graph, "to", &job->targets)) {
        return false;
    }
    thicket_error *error;
    job->query = thicket_query_new(job->grammar, job->graph, cli->options, &error);
    if (job->query &&
        thicket_query_from(job->query, job->sources.vertices, job->sources.count, &error)) {
        thicket_query_to(job->query, job->targets.vertices, job->targets.count, &error);
    }
    return report(job, error);
}

static void print_answers(const QueryJob *job, Printer *printer, thicket_error **error) {
    uint32_t source;
    uint32_t target;
    for (uint64_t done = 0; done < job->limit && !printer->failure && !*error &&
                            thicket_query_next(job->query, &source, &target, error);
         done++) {
        const thicket_step *steps;
        size_t length;
        if (!job->shows_walks) {
            printer_pair(printer, source, target);
        }
        while (job->shows_walks && !printer->failure &&
               thicket_query_next_walk(job->query, &steps, &length, error)) {
            printer_walk(printer, source, target, steps, length);
        }
    }
}

static bool print_pairs(const QueryJob *job, FILE *stream) {
    Printer printer;
    thicket_error *error = NULL;
    uint64_t count;
    printer_open(&printer, job->graph, (PrintFormat)job->format, job->shows_walks, stream);
    if (!job->counts) {
        print_answers(job, &printer, &error);
    } else if (thicket_query_count(job->query, &count, &error)) {
        printer_count(&printer, count < job->limit ? count : job->limit);
    }
    bool written = printer_close(&printer, job->cli, error == NULL);
    return report(job, error) && written;
}

/* An empty answer is an answer: there is no forest to print, and the status is 0. */
static bool print_forest(const QueryJob *job, FILE *stream) {
    thicket_error *failure;
    thicket_error *error = NULL;
    thicket_forest *forest = thicket_query_forest(job->query, &failure);
    if (!forest && thicket_error_status(failure) != THICKET_REJECTED) {
        return report(job, failure);
    }
    progress_clear();
    thicket_forest_write(forest, failure, (thicket_format)job->format, stream, job->cli->options,
                         &error);
    thicket_forest_free(forest);
    thicket_error_free(failure);
    return report(job, error);
}

bool query_job_answer(QueryJob *job) {
    CliOutput output;
    if (!cli_output_open(job->cli, &output, cli_value(job->cli, "output"))) {
        return false;
    }
    bool done = (job->shows_forest ? print_forest : print_pairs)(job, output.stream);
    return cli_output_close(job->cli, &output, done);
}

void query_job_close(QueryJob *job) {
    progress_clear();
    thicket_query_free(job->query);
    free(job->sources.vertices);
    free(job->targets.vertices);
    thicket_graph_free(job->graph);
    thicket_grammar_free(job->grammar);
}
