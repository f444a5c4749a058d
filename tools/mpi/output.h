/* The two ways in which the ranks' pairs leave a run. Every rank calls the same one, once all have
 * solved the query and stand at their first pair. */
#pragma once

#include "mpi/world.h"
#include "query/query.h"

typedef struct {
    uint32_t source, target;
} Ends;

/* A rank's own pairs. */
typedef struct {
    const QueryJob *job;
    bool has_pair;
    Ends pair;
    thicket_error *error;
} Cursor;

static inline void cursor_advance(Cursor *cursor) {
    cursor->has_pair =
        !cursor->error && thicket_query_next(cursor->job->query, &cursor->pair.source,
                                             &cursor->pair.target, &cursor->error);
}

/* Reports the error, if there is one, and gives the status so far. */
int cursor_report(Cursor *cursor);

/* The first rank prints all, exactly as `thicket query` would. Only there is `stream` used. */
void merge_pairs(World *world, Cursor *cursor, FILE *stream);

/* Makes the folder, and removes the manifest of an earlier run. Only for the first rank. */
bool parts_prepare(Cli *cli, const char *folder);
/* Each rank writes a file of its own, and then the first writes the manifest. */
void parts_write(World *world, Cursor *cursor, const char *folder);
