/* A grammar and the graph of a SELECT, loaded once for a statement however often it is asked. */
#pragma once

#include "sqlite/values.h"

typedef struct {
    sqlite3 *database;
    sqlite3_stmt *probe; /* fails once the connection is interrupted */
    char *grammar_text, *select;
    thicket_grammar *grammar;
    thicket_graph *graph;
    thicket_query *query;
    bool *real; /* for each vertex, or NULL if no whole number came as a REAL */
    int status; /* the first failure */
    char *message;
} Edges;

/* These give whether all is still well. */
bool edges_load(Edges *edges, sqlite3 *database, const char *grammar, const char *select);
bool edges_fail(Edges *edges, int status, const char *format, ...);
/* Takes over an error of the library, which may be NULL. */
bool edges_check(Edges *edges, thicket_error *error);
/* Leaves it zeroed. */
void edges_free(Edges *edges);
