/* A file for each rank, and a manifest that exists only once all of them are whole and on disk. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mpi/output.h"

#define MANIFEST "manifest.json"
#define PART "part-%05d.%s"
/* The ranks meet this often, so that a fault on one soon ends the others. */
#define PAIRS_PER_MEETING (1 << 24)

static const char *const extensions[] = {
    [PRINT_TSV] = "tsv", [PRINT_CSV] = "csv", [PRINT_JSON] = "json", [PRINT_DOT] = "dot"};

static bool join_path(Cli *cli, char path[PATH_MAX], const char *folder, const char *name) {
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ||
           !cli_fail(cli, "cannot write in %s: %s", folder, strerror(ENAMETOOLONG));
}

bool parts_prepare(Cli *cli, const char *folder) {
    char path[PATH_MAX];
    if (!join_path(cli, path, folder, MANIFEST)) {
        return false;
    }
    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || (unlink(path) != 0 && errno != ENOENT)) {
        return !cli_fail(cli, "cannot write in %s: %s", folder, strerror(errno));
    }
    return true;
}

static void close_durably(Cli *cli, CliOutput *output) {
    if (cli->status == CLI_SUCCESS && output->temporary &&
        (fflush(output->stream) != 0 || fsync(fileno(output->stream)) != 0)) {
        cli_fail(cli, "cannot write %s: %s", output->path, strerror(errno));
    }
    cli_output_close(cli, output, cli->status == CLI_SUCCESS);
}

/* Gives how many pairs it printed. */
static uint64_t print_some(Cursor *cursor, Printer *printer) {
    const QueryJob *job = cursor->job;
    uint64_t count = 0;
    for (; cursor->has_pair && !printer->failure && count < PAIRS_PER_MEETING; count++) {
        Ends pair = cursor->pair;
        const thicket_step *steps;
        if (!job->shows_walks) {
            printer_pair(printer, pair.source, pair.target);
        }
        for (size_t length; job->shows_walks &&
                            thicket_query_next_walk(job->query, &steps, &length, &cursor->error);) {
            printer_walk(printer, pair.source, pair.target, steps, length);
        }
        cursor_advance(cursor);
    }
    return count;
}

/* Gives the number of pairs in the part. */
static uint64_t write_part(World *world, Cursor *cursor, const char *path) {
    const QueryJob *job = cursor->job;
    CliOutput output;
    Printer printer;
    uint64_t pairs = 0;
    bool open = cli_output_open(job->cli, &output, path);
    if (open) {
        world->unfinished = &output;
        printer_open(&printer, job->graph, (PrintFormat)job->format, job->shows_walks,
                     output.stream);
    }
    while (world_sum(world, job->cli->status, open) > 0) {
        pairs += open ? print_some(cursor, &printer) : 0;
        if (open && (!cursor->has_pair || printer.failure)) {
            printer_close(&printer, job->cli, cursor_report(cursor) == CLI_SUCCESS);
            close_durably(job->cli, &output);
            world->unfinished = NULL;
            open = false;
        }
    }
    world->unfinished = NULL;
    return pairs;
}

static void write_manifest(const World *world, const char *path, const char *extension,
                           const uint64_t *counts) {
    CliOutput output;
    uint64_t total = 0;
    if (!cli_output_open(world->cli, &output, path)) {
        return;
    }
    fprintf(output.stream, "{\n  \"format\": \"%s\",\n  \"parts\": [", extension);
    for (int rank = 0; rank < world->size; rank++) {
        fprintf(output.stream, "%s\n    {\"file\": \"" PART "\", \"pairs\": %" PRIu64 "}",
                rank ? "," : "", rank, extension, counts[2 * rank]);
        total += counts[2 * rank];
    }
    fprintf(output.stream, "\n  ],\n  \"pairs\": %" PRIu64 "\n}\n", total);
    close_durably(world->cli, &output);
}

void parts_write(World *world, Cursor *cursor, const char *folder) {
    Cli *cli = world->cli;
    const char *extension = extensions[cursor->job->format];
    char name[32];
    char path[PATH_MAX];
    snprintf(name, sizeof name, PART, world->rank, extension);
    join_path(cli, path, folder, name);
    world_meet(world, cli->status, 0);
    uint64_t pairs = write_part(world, cursor, path);
    const uint64_t *counts = world_meet(world, cli->status, pairs);
    if (world->rank == 0 && join_path(cli, path, folder, MANIFEST)) {
        write_manifest(world, path, extension, counts);
    }
}
