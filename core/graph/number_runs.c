/* Cuts a long run of number lines into pieces for a team. */
#include "core/graph/number_runs.h"

#include <stdatomic.h>

#include "core/base/team.h"
#include "core/text/source.h"

#define BATCH 512
/* A run of so many lines is likely to go on, and so many bytes of it are worth a thread. */
#define LONG_RUN 1024
#define BYTES_PER_JOB ((size_t)300 * 1024)
#define PIECE_BYTES ((size_t)16 * 1024)
#define MAX_PIECES 32
/* Shorter lines are rare where there are many. They only end the run. */
#define PIECE_LINES (PIECE_BYTES / 8)
/* Numbering takes about as long as scanning, so more would only wait. */
#define MAX_THREADS 3

typedef struct {
    const char *at, *end;
    uint32_t count;
} Piece;

typedef struct {
    const NumberRun *run;
    thicket_builder *builder;
    const char *end;
    const char *added; /* all lines before it are */
    atomic_bool broken;
    Piece pieces[MAX_PIECES];
} Job;

static Edge *edges_of(const Job *job, uint32_t piece) {
    return job->run->scanned.items + piece * PIECE_LINES;
}

static void scan_piece(void *context, Call *call, uint32_t member, uint32_t task) {
    Job *job = context;
    Piece *piece = &job->pieces[task];
    (void)call;
    (void)member;
    if (!atomic_load(&job->broken)) {
        piece->count = number_lines_scan(&job->run->scanner, &piece->at, piece->end, job->end,
                                         edges_of(job, task), PIECE_LINES);
    }
}

static void add_piece(void *context, uint32_t task) {
    Job *job = context;
    const Piece *piece = &job->pieces[task];
    if (!atomic_load(&job->broken)) {
        number_lines_add(job->builder, edges_of(job, task), piece->count);
        job->added = piece->at;
        atomic_store(&job->broken, piece->at != piece->end);
    }
}

/* False if it met another kind of line. */
static bool add_together(NumberRun *run, thicket_builder *builder, const char **at,
                         const char *end) {
    Job job = {run, builder, end, .added = *at};
    uint32_t count = 0;
    for (const char *start = *at; count < MAX_PIECES && start < end; count++) {
        const char *stop = start + MIN(PIECE_BYTES, (size_t)(end - start));
        while (stop < end && (!is_line_end(stop[-1]) || stop[0] == '\n')) {
            stop++;
        }
        job.pieces[count] = (Piece){start, stop, 0};
        start = stop;
    }
    VEC_RESERVE(&builder->pool->call->scratch, run->scanned, count * PIECE_LINES);
    team_run(builder->pool->call, run->threads,
             (TeamJob){&job, count, scan_piece, .collect = add_piece});
    *at = job.added;
    return !atomic_load(&job.broken);
}

static bool add_alone(NumberRun *run, thicket_builder *builder, const char **at, const char *end) {
    Edge edges[BATCH];
    uint32_t count = number_lines_scan(&run->scanner, at, end, end, edges, BATCH);
    number_lines_add(builder, edges, count);
    run->length += count;
    if (run->length >= LONG_RUN && !run->threads) {
        uint32_t limit = team_limit(builder->pool->call->options);
        run->threads = MIN(limit, MAX_THREADS);
    }
    return count == BATCH;
}

size_t number_run_appetite(const NumberRun *run) {
    return run->length >= LONG_RUN && run->threads > 1 ? BYTES_PER_JOB : 0;
}

const char *number_run_add(NumberRun *run, thicket_builder *builder, const char *at,
                           const char *end) {
    for (bool goes_on = true; goes_on;) {
        goes_on = number_run_appetite(run) && (size_t)(end - at) >= BYTES_PER_JOB / 4
                      ? add_together(run, builder, &at, end)
                      : add_alone(run, builder, &at, end);
    }
    if (end - at >= NUMBER_LINE_REACH) {
        run->length = 0;
    }
    return at;
}
