/* The steps of `thicket query`, for any program that answers queries. A function that gives false
 * or NULL has reported why, and set `cli->status`. */
#pragma once

#include "query/printer.h"

extern const CliOption query_graph_options[];    /* the graph and the ends */
extern const CliOption query_pair_options[];     /* the solver, and the output of pairs */
extern const CliOption query_evidence_options[]; /* walks and forests */

/* The vertices of --from and --from-file, or of --to and --to-file, as they were given. */
typedef struct {
    uint32_t *vertices; /* NULL for all */
    size_t count, capacity;
} QueryEnd;

typedef struct {
    Cli *cli;
    bool counts, shows_walks, shows_forest;
    int format; /* a PrintFormat, or a thicket_format for a forest */
    uint64_t limit;
    thicket_grammar *grammar;
    thicket_graph *graph;
    QueryEnd sources, targets;
    thicket_query *query;
} QueryJob;

/* Checks the options, loads the grammar and the graph, and makes the query with its ends. Call
 * query_job_close whatever this gives. */
bool query_job_open(QueryJob *job, Cli *cli);
/* Prints what the options ask for. */
bool query_job_answer(QueryJob *job);
void query_job_close(QueryJob *job);

thicket_graph *query_load_graph(Cli *cli, const char *name, const thicket_grammar *grammar);
/* `option` is "from" or "to". */
bool query_read_end(Cli *cli, const thicket_graph *graph, const char *option, QueryEnd *end);
