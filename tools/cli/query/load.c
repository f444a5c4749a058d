/* Loads the graph that an operand names: an edge list directly, all else through a connector. */
#include <dlfcn.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "connectors/connection.h"
#include "query/progress.h"
#include "query/query.h"
#include "query/route.h"

static bool find_module(const char *name, char *path, size_t size) {
    static const char *const folders[] = {"connectors", INSTALLED_CONNECTORS};
    char program[PATH_MAX] = "";
    const char *slash =
        readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
    for (size_t i = 0; slash && i < sizeof folders / sizeof *folders; i++) {
        snprintf(path, size, "%.*s/%s/%s.so", (int)(slash - program), program, folders[i], name);
        if (access(path, F_OK) == 0) {
            return true;
        }
    }
    return false;
}

/* The module stays loaded, as its libraries may have registered handlers for the exit. */
static Connector *load_connector(Cli *cli, const Format *format) {
    char path[PATH_MAX + 256];
    if (!find_module(format->connector, path, sizeof path)) {
        cli_fail(cli,
                 "this build lacks the %s connector; install %s with its headers, and build again",
                 format->connector, format->needs);
        return NULL;
    }
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = module ? dlsym(module, "thicket_connect") : NULL;
    if (!symbol) {
        cli_fail(cli, "cannot load the %s connector: %s", format->connector, dlerror());
    }
    Connector *connector;
    memcpy(&connector, &symbol, sizeof connector);
    return connector;
}

static bool read_settings(Cli *cli, Connection *connection) {
    connection->edges = cli_value(cli, "edges");
    connection->named_graph = cli_value(cli, "named-graph");
    connection->stable_blank_nodes = cli_has(cli, "stable-blank-nodes");
    connection->timeout = 300;
    connection->page_size = 100000;
    if (!cli_number(cli, "timeout", &connection->timeout) ||
        !cli_number(cli, "page-size", &connection->page_size)) {
        return false;
    }
    return (connection->timeout && connection->page_size) ||
           !cli_misuse(cli, "--timeout and --page-size must be at least 1");
}

static void report_failure(Cli *cli, Connection *connection) {
    progress_clear();
    if (connection->error) {
        cli_report(cli, connection->error);
        return;
    }
    fputs(connection->name, stderr);
    if (connection->line) {
        fprintf(stderr, ":%" PRIu64 ":1", connection->line);
    }
    fprintf(stderr, ": error: %s\n", connection->message);
    cli->status = connection->status == THICKET_STOPPED ? CLI_INTERRUPTED : (int)connection->status;
}

/* Pages that overlap add up to the store's count, but leave the graph short of it. */
static bool is_whole(Cli *cli, const Connection *connection, const thicket_graph *graph) {
    uint64_t promised[] = {connection->edge_count, connection->vertex_count};
    uint64_t found[] = {thicket_graph_edge_count(graph), thicket_graph_vertex_count(graph)};
    for (int i = 0; i < 2; i++) {
        if (promised[i] != UNCOUNTED && promised[i] != found[i]) {
            return !cli_fail(cli, "%s counts %" PRIu64 " %s, but sent %" PRIu64 " distinct ones",
                             connection->name, promised[i], i ? "vertices" : "edges", found[i]);
        }
    }
    return true;
}

static thicket_graph *pour(Cli *cli, Connector *connector, Connection *connection) {
    thicket_error *error;
    thicket_graph *graph = NULL;
    connection->builder =
        thicket_builder_new(connection->name, connection->grammar, cli->options, &error);
    if (connection->builder) {
        connector(connection);
        if (connection_ok(connection)) {
            graph = thicket_builder_finish(connection->builder, &error);
        } else {
            report_failure(cli, connection);
        }
    }
    thicket_builder_free(connection->builder);
    progress_clear();
    cli_report(cli, error);
    if (graph && !is_whole(cli, connection, graph)) {
        thicket_graph_free(graph);
        return NULL;
    }
    return graph;
}

static thicket_graph *read_edge_list(Cli *cli, const Connection *connection) {
    thicket_error *error;
    thicket_graph *graph =
        thicket_graph_read(connection->source, connection->grammar, cli->options, &error);
    progress_clear();
    cli_report(cli, error);
    return graph;
}

thicket_graph *query_load_graph(Cli *cli, const char *name, const thicket_grammar *grammar) {
    Route route;
    if (!route_choose(cli, name, &route)) {
        return NULL;
    }
    Connection connection = {.location = route.location,
                             .name = route.name,
                             .format = route.format->format,
                             .grammar = grammar,
                             .progress = progress_show,
                             .clear_progress = progress_clear,
                             .edge_count = UNCOUNTED,
                             .vertex_count = UNCOUNTED};
    if (!read_settings(cli, &connection) ||
        (route.format->kind == READS_TEXT && !(connection.source = cli_open_source(cli, name)))) {
        return NULL;
    }
    thicket_graph *graph;
    if (route.format->connector) {
        Connector *connector = load_connector(cli, route.format);
        graph = connector ? pour(cli, connector, &connection) : NULL;
    } else {
        graph = read_edge_list(cli, &connection);
    }
    thicket_source_free(connection.source);
    return graph;
}
