/* Opens the graph that an operand names. */
#include "query/progress.h"
#include "query/query.h"

thicket_graph *query_load_graph(Cli *cli, const char *name, const thicket_grammar *grammar) {
    thicket_source *source = cli_open_source(cli, name);
    thicket_error *error = NULL;
    thicket_graph *graph =
        source ? thicket_graph_read(source, grammar, cli->options, &error) : NULL;
    progress_clear();
    cli_report(cli, error);
    thicket_source_free(source);
    return graph;
}
