/* thicket query: the pairs of vertices that a grammar's sentences join in a graph. */
#include "query/query.h"

#include "query/heap.h"

static int run(Cli *cli) {
    QueryJob job;
    heap_clear_ahead(cli, heap_use_huge_pages(cli));
    if (query_job_open(&job, cli)) {
        query_job_answer(&job);
    }
    query_job_close(&job);
    return cli->status;
}

extern const CliCommand query_command;
const CliCommand query_command = {
    .name = "query",
    .operands = "GRAMMAR GRAPH",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Find the pairs of vertices joined by a walk that the grammar derives.",
    .details = "GRAPH is an edge list with source, target, label and maybe an index on each line,\n"
               "or - for standard input. It may also be a CSV, DOT or RDF file, sqlite:FILE or\n"
               "postgresql://HOST/DATABASE with --edges, or sparql:URL.",
    .options = {query_graph_options, query_pair_options, query_evidence_options},
    .run = run};
