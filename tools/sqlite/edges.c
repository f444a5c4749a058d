/* Runs the SELECT on the caller's own connection, and builds the graph of its rows. */
#include "sqlite/edges.h"

#include <string.h>

#include "connectors/sql_columns.h"

typedef struct {
    Edges *edges;
    thicket_builder *builder;
    sqlite3_stmt *statement;
    sqlite3_str *names[2];
    sqlite3_str *reals; /* the names of whole REALs, each with its NUL */
    sqlite3_int64 row;
} Loading;

bool edges_fail(Edges *edges, int status, const char *format, ...) {
    if (edges->status == SQLITE_OK) {
        va_list arguments;
        va_start(arguments, format);
        edges->message = sqlite3_vmprintf(format, arguments);
        va_end(arguments);
        edges->status = status;
    }
    return false;
}

bool edges_check(Edges *edges, thicket_error *error) {
    if (thicket_error_status(error) == THICKET_STOPPED) {
        edges_fail(edges, SQLITE_INTERRUPT, "interrupted");
    } else if (error && thicket_error_line(error)) {
        edges_fail(edges, SQLITE_ERROR, "cfpq: line %llu, column %llu of the grammar: %s",
                   (unsigned long long)thicket_error_line(error),
                   (unsigned long long)thicket_error_column(error), thicket_error_message(error));
    } else if (error) {
        edges_fail(edges, SQLITE_ERROR, "cfpq: %s", thicket_error_message(error));
    }
    thicket_error_free(error);
    return edges->status == SQLITE_OK;
}

static bool check_sql(Edges *edges, int status) {
    if (status == SQLITE_OK || status == SQLITE_DONE) {
        return edges->status == SQLITE_OK;
    }
    const char *why = sqlite3_errmsg(edges->database);
    bool told = status == SQLITE_INTERRUPT || strncmp(why, "cfpq: ", 6) == 0;
    return edges_fail(edges, status, "%s%s", told ? "" : "cfpq: in the edges: ", why);
}

/* Before version 3.41, running a statement is the only way to ask whether to stop. */
static bool on_progress(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase, (void)done, (void)total;
    sqlite3_stmt *probe = ((Edges *)context)->probe;
    int status = sqlite3_step(probe);
    sqlite3_reset(probe);
    return status != SQLITE_INTERRUPT;
}

static void on_warning(void *context, const thicket_error *warning) {
    (void)context;
    sqlite3_log(SQLITE_WARNING, "cfpq: %s", thicket_error_message(warning));
}

static const char *name_end(Loading *loading, int column) {
    sqlite3_value *value = sqlite3_column_value(loading->statement, column);
    bool real = sqlite3_value_type(value) == SQLITE_FLOAT;
    const char *name = value_name(loading->names[column], value);
    if (name && real && *name != 'r') {
        sqlite3_str_append(loading->reals, name, (int)strlen(name) + 1);
    }
    return name;
}

static bool add_row(Loading *loading) {
    static const char *const columns[] = {"source", "target", "label"};
    sqlite3_stmt *statement = loading->statement;
    const char *texts[] = {name_end(loading, 0), name_end(loading, 1),
                           (const char *)sqlite3_column_text(statement, 2)};
    loading->row++;
    for (int i = 0; i < 3; i++) {
        if (!texts[i] && sqlite3_column_type(statement, i) != SQLITE_NULL) {
            return edges_fail(loading->edges, SQLITE_NOMEM, "out of memory");
        }
        if (!texts[i]) {
            return edges_fail(loading->edges, SQLITE_ERROR,
                              "cfpq: row %lld of the edges has NULL for its %s", loading->row,
                              columns[i]);
        }
    }
    const char *index = sqlite3_column_count(statement) > 3
                            ? (const char *)sqlite3_column_text(statement, 3)
                            : NULL;
    if (strlen(texts[2]) != (size_t)sqlite3_column_bytes(statement, 2) ||
        (index && strlen(index) != (size_t)sqlite3_column_bytes(statement, 3))) {
        return edges_fail(loading->edges, SQLITE_ERROR,
                          "cfpq: row %lld of the edges has a NUL in its label or index",
                          loading->row);
    }
    thicket_error *error;
    thicket_builder_add_edge(loading->builder, texts[0], texts[1], texts[2], index, &error);
    return edges_check(loading->edges, error);
}

static bool prepare(Loading *loading) {
    Edges *edges = loading->edges;
    sqlite3_stmt *second = NULL;
    const char *rest;
    if (!check_sql(edges, sqlite3_prepare_v2(edges->database, edges->select, -1,
                                             &loading->statement, &rest)) ||
        !check_sql(edges, sqlite3_prepare_v2(edges->database, rest, -1, &second, NULL))) {
        return false;
    }
    int count = sqlite3_column_count(loading->statement);
    bool fits = !second && sqlite3_stmt_readonly(loading->statement) && (count == 3 || count == 4);
    sqlite3_finalize(second);
    for (int column = 0; fits && column < count; column++) {
        const char *name = sqlite3_column_name(loading->statement, column);
        if (sql_column_is_misplaced(column, name)) {
            return edges_fail(edges, SQLITE_ERROR, "cfpq: " SQL_ORDER_MESSAGE, column + 1, name);
        }
    }
    return fits || edges_fail(edges, SQLITE_ERROR,
                              "cfpq: the edges must be one SELECT of source, target, label and "
                              "maybe an index");
}

static void mark_reals(const Loading *loading) {
    Edges *edges = loading->edges;
    size_t length = (size_t)sqlite3_str_length(loading->reals);
    size_t size = thicket_graph_vertex_count(edges->graph) * sizeof(bool);
    edges->real = length ? sqlite3_malloc64(size) : NULL;
    if (sqlite3_str_errcode(loading->reals) != SQLITE_OK || (length && !edges->real)) {
        edges_fail(edges, SQLITE_NOMEM, "out of memory");
    } else if (length) {
        memset(edges->real, 0, size);
        const char *names = sqlite3_str_value(loading->reals);
        for (size_t at = 0; at < length; at += strlen(names + at) + 1) {
            edges->real[thicket_graph_vertex(edges->graph, names + at)] = true;
        }
    }
}

static bool load_graph(Edges *edges, const thicket_options *options) {
    thicket_error *error;
    Loading loading = {.edges = edges,
                       .builder = thicket_builder_new("the edges", NULL, options, &error),
                       .names = {sqlite3_str_new(NULL), sqlite3_str_new(NULL)},
                       .reals = sqlite3_str_new(NULL)};
    if (edges_check(edges, error) && prepare(&loading)) {
        int status;
        while ((status = sqlite3_step(loading.statement)) == SQLITE_ROW && add_row(&loading)) {
        }
        if (check_sql(edges, status)) {
            edges->graph = thicket_builder_finish(loading.builder, &error);
            edges_check(edges, error);
        }
    }
    if (edges->graph) {
        mark_reals(&loading);
    }
    sqlite3_finalize(loading.statement);
    sqlite3_free(sqlite3_str_finish(loading.names[0]));
    sqlite3_free(sqlite3_str_finish(loading.names[1]));
    sqlite3_free(sqlite3_str_finish(loading.reals));
    thicket_builder_free(loading.builder);
    return edges->status == SQLITE_OK;
}

bool edges_load(Edges *edges, sqlite3 *database, const char *grammar, const char *select) {
    if (edges->query && edges->status == SQLITE_OK && strcmp(edges->grammar_text, grammar) == 0 &&
        strcmp(edges->select, select) == 0) {
        return true;
    }
    edges_free(edges);
    *edges = (Edges){.database = database,
                     .grammar_text = sqlite3_mprintf("%s", grammar),
                     .select = sqlite3_mprintf("%s", select)};
    thicket_options *options = thicket_options_new();
    if (!options || !edges->grammar_text || !edges->select) {
        edges_fail(edges, SQLITE_NOMEM, "out of memory");
    } else if (check_sql(edges,
                         sqlite3_prepare_v2(database, "SELECT 1", -1, &edges->probe, NULL))) {
        thicket_error *error;
        thicket_options_on_progress(options, on_progress, edges);
        thicket_options_on_warning(options, on_warning, NULL);
        edges->grammar = thicket_grammar_from_text(grammar, options, &error);
        if (edges_check(edges, error) && load_graph(edges, options)) {
            edges->query = thicket_query_new(edges->grammar, edges->graph, options, &error);
            edges_check(edges, error);
        }
    }
    thicket_options_free(options);
    return edges->status == SQLITE_OK;
}

void edges_free(Edges *edges) {
    thicket_query_free(edges->query);
    thicket_graph_free(edges->graph);
    thicket_grammar_free(edges->grammar);
    sqlite3_finalize(edges->probe);
    sqlite3_free(edges->real);
    sqlite3_free(edges->grammar_text);
    sqlite3_free(edges->select);
    sqlite3_free(edges->message);
    *edges = (Edges){0};
}
