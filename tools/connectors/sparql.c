/* The triples of a SPARQL store that bear the grammar's predicates. Stores cut long results short
 * without a word, so every result is fetched in pages and held against a count. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "connectors/rdf_terms.h"
#include "connectors/sparql_http.h"

typedef struct {
    Connection *connection;
    Endpoint endpoint;
    Buffer predicates; /* as a list for VALUES */
    Buffer names[3];
    uint64_t page, page_with_blanks; /* pages count from 1 */
} Fetch;

typedef void TakeRow(Fetch *fetch, const json_t *row);

static const char *member(const json_t *term, const char *key) {
    return json_string_value(json_object_get(term, key));
}

/* By the standard, a blank node's label holds for one result only. Virtuoso's hold for good. */
static void check_blank_node(Fetch *fetch, const char *label) {
    if (fetch->connection->stable_blank_nodes || strncmp(label, "nodeID://", 9) == 0) {
        return;
    }
    if (fetch->page_with_blanks && fetch->page_with_blanks != fetch->page) {
        connection_fail(
            fetch->connection, 0,
            "blank nodes came in several results, and a store may label them anew in "
            "each; raise --page-size, or say --stable-blank-nodes if this one does not");
    }
    fetch->page_with_blanks = fetch->page;
}

static const char *name_term(Fetch *fetch, Buffer *buffer, const json_t *row,
                             const char *variable) {
    const json_t *term = json_object_get(row, variable);
    const char *type = member(term, "type");
    const char *value = member(term, "value");
    size_t length = json_string_length(json_object_get(term, "value"));
    if (type && value && (strcmp(type, "literal") == 0 || strcmp(type, "typed-literal") == 0)) {
        return rdf_literal(fetch->connection, buffer, value, length, member(term, "xml:lang"),
                           member(term, "datatype"));
    }
    if (type && value && strlen(value) == length && strcmp(type, "uri") == 0) {
        return value;
    }
    if (type && value && strlen(value) == length && strcmp(type, "bnode") == 0) {
        check_blank_node(fetch, value);
        return rdf_blank(fetch->connection, buffer, value);
    }
    connection_fail(fetch->connection, 0, "a row of the result has no proper ?%s", variable);
    return NULL;
}

__attribute__((format(printf, 2, 3))) static json_t *ask(Fetch *fetch, const char *format, ...) {
    char *query;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&query, format, arguments);
    va_end(arguments);
    if (length < 0) {
        connection_out_of_memory(fetch->connection);
        return NULL;
    }
    fetch->page++;
    json_t *rows = endpoint_select(&fetch->endpoint, query);
    free(query);
    return rows;
}

static uint64_t count_rows(Fetch *fetch, const char *variables, const char *pattern) {
    json_t *rows =
        ask(fetch, "SELECT (COUNT(*) AS ?n) WHERE { { SELECT DISTINCT %s WHERE { %s } } }",
            variables, pattern);
    const char *digits = member(json_object_get(json_array_get(rows, 0), "n"), "value");
    uint64_t count = 0;
    if (digits && *digits && !digits[strspn(digits, "0123456789")]) {
        count = strtoull(digits, NULL, 10);
    } else {
        connection_fail(fetch->connection, 0, "the store gave no count of its rows");
    }
    json_decref(rows);
    return count;
}

/* The sort stands in a subquery, since Virtuoso refuses to skip far into a sorted result. Each page
 * begins where the last really ended. Returns the store's count. */
static uint64_t fetch_all(Fetch *fetch, const char *variables, const char *pattern, TakeRow *take) {
    Connection *connection = fetch->connection;
    uint64_t total = fetch->endpoint.total = count_rows(fetch, variables, pattern);
    uint64_t done = 0;
    for (size_t size = 1; size && done < total && connection_ok(connection); done += size) {
        fetch->endpoint.done = done;
        json_t *rows = ask(fetch,
                           "SELECT %s WHERE { { SELECT DISTINCT %s WHERE { %s } ORDER BY %s } } "
                           "LIMIT %" PRIu64 " OFFSET %" PRIu64,
                           variables, variables, pattern, variables, connection->page_size, done);
        size = json_array_size(rows);
        for (size_t i = 0; i < size && connection_ok(connection); i++) {
            take(fetch, json_array_get(rows, i));
        }
        json_decref(rows);
    }
    if (done != total) {
        connection_fail(connection, 0, "the store counts %" PRIu64 " rows, but sent %" PRIu64,
                        total, done);
    } else if (connection_ok(connection) && count_rows(fetch, variables, pattern) != total) {
        connection_fail(connection, 0, "the store changed while it was read");
    }
    return total;
}

static bool fits_in_query(const char *iri) {
    for (; *iri; iri++) {
        if ((unsigned char)*iri <= ' ' || strchr("<>\"{}|^`\\", *iri)) {
            return false;
        }
    }
    return true;
}

static void add_predicate(Fetch *fetch, const char *iri) {
    Connection *connection = fetch->connection;
    Buffer *term = &fetch->names[1];
    term->length = 0;
    if (!fits_in_query(iri)) {
        connection_fail(connection, 0, "the predicate <%s> cannot be written in SPARQL", iri);
    } else if (buffer_add_text(connection, term, " <") && buffer_add_text(connection, term, iri) &&
               buffer_add_text(connection, term, ">") &&
               !(fetch->predicates.length && strstr(fetch->predicates.text, term->text))) {
        buffer_add_text(connection, &fetch->predicates, term->text);
    }
}

static void take_predicate(Fetch *fetch, const json_t *row) {
    const char *iri = name_term(fetch, &fetch->names[0], row, "p");
    if (iri) {
        add_predicate(fetch, iri);
    }
}

static void take_edge(Fetch *fetch, const json_t *row) {
    connection_add_edge(fetch->connection, name_term(fetch, &fetch->names[0], row, "s"),
                        name_term(fetch, &fetch->names[1], row, "o"),
                        name_term(fetch, &fetch->names[2], row, "p"), NULL);
}

static void take_vertex(Fetch *fetch, const json_t *row) {
    connection_add_vertex(fetch->connection, name_term(fetch, &fetch->names[0], row, "v"));
}

static void add_test(Connection *connection, Buffer *filter, const char *before, const char *name) {
    buffer_add_text(connection, filter, filter->length ? " || " : "?s ?p ?o FILTER(");
    buffer_add_text(connection, filter, "STRENDS(STR(?p), \"");
    buffer_add_text(connection, filter, before);
    buffer_add_text(connection, filter, name);
    buffer_add_text(connection, filter, "\")");
}

/* The store is asked which predicates have a local name that the grammar uses. */
static void find_predicates(Fetch *fetch) {
    Connection *connection = fetch->connection;
    Buffer filter = {0};
    thicket_label_kind kind;
    const char *label;
    for (size_t cursor = 0;
         (label = thicket_grammar_next_label(connection->grammar, &cursor, &kind));) {
        if (kind == THICKET_LABEL_PATTERN) {
            connection_fail(connection, 0,
                            "%s is a pattern, but a store is asked for predicates by name", label);
        } else if (kind == THICKET_LABEL_IRI || strstr(label, "://")) {
            add_predicate(fetch, label);
        } else if (fits_in_query(label)) {
            add_test(connection, &filter, "#", label);
            add_test(connection, &filter, "/", label);
        }
    }
    if (filter.length && buffer_add_text(connection, &filter, ")")) {
        fetch_all(fetch, "?p", filter.text, take_predicate);
    }
    free(filter.text);
}

static void fetch_edges(Fetch *fetch) {
    Connection *connection = fetch->connection;
    Buffer pattern = {0};
    if (fetch->predicates.length && buffer_add_text(connection, &pattern, "VALUES ?p {") &&
        buffer_add_text(connection, &pattern, fetch->predicates.text) &&
        buffer_add_text(connection, &pattern, " } ?s ?p ?o")) {
        connection->edge_count = fetch_all(fetch, "?s ?p ?o", pattern.text, take_edge);
    }
    free(pattern.text);
}

/* Asks it of a graph with one vertex and no edge. */
static bool derives_empty_word(Connection *connection) {
    thicket_error *error;
    uint64_t pairs = 0;
    thicket_builder *builder = thicket_builder_new(NULL, NULL, NULL, &error);
    thicket_graph *graph = builder && thicket_builder_add_vertex(builder, "v", &error)
                               ? thicket_builder_finish(builder, &error)
                               : NULL;
    thicket_query *query =
        graph ? thicket_query_new(connection->grammar, graph, NULL, &error) : NULL;
    if (query) {
        thicket_query_count(query, &pairs, &error);
    }
    thicket_query_free(query);
    thicket_graph_free(graph);
    thicket_builder_free(builder);
    return connection_check(connection, error) && pairs;
}

void thicket_connect(Connection *connection) {
    Fetch fetch = {.connection = connection};
    if (endpoint_open(&fetch.endpoint, connection)) {
        find_predicates(&fetch);
        fetch_edges(&fetch);
        bool empty = connection->edge_count == 0 || connection->edge_count == UNCOUNTED;
        if (empty && connection->named_graph && connection_ok(connection)) {
            connection_warn(connection, 0,
                            "--named-graph %s is absent, or has none of the grammar's predicates; "
                            "a store knows a graph by its whole IRI, without <> or a prefix",
                            connection->named_graph);
        }
        /* The empty word pairs every vertex with itself, whatever its predicates. */
        if (derives_empty_word(connection)) {
            connection->vertex_count =
                fetch_all(&fetch, "?v", "{ ?v ?p ?o } UNION { ?s ?p ?v }", take_vertex);
        }
    }
    rdf_add_known_prefixes(connection);
    endpoint_close(&fetch.endpoint);
    free(fetch.predicates.text);
    for (size_t i = 0; i < sizeof fetch.names / sizeof *fetch.names; i++) {
        free(fetch.names[i].text);
    }
}
