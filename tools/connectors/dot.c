/* DOT graphs with labelled edges, through Graphviz's own reader. */
#include <cgraph.h>
#include <stdlib.h>
#include <string.h>

#include "connectors/connection.h"

static const char *attribute(Agedge_t *edge, char *name) {
    const char *value = agget(edge, name);
    return value && *value ? value : NULL;
}

static void add_edge(Connection *connection, Agedge_t *edge, bool directed) {
    const char *tail = agnameof(agtail(edge));
    const char *head = agnameof(aghead(edge));
    const char *label = attribute(edge, (char[]){"label"});
    const char *index = attribute(edge, (char[]){"index"});
    if (!label) {
        connection_fail(connection, 0, "the edge from '%s' to '%s' has no label", tail, head);
    }
    connection_add_edge(connection, tail, head, label, index);
    if (!directed) {
        connection_add_edge(connection, head, tail, label, index);
    }
}

static void add_graph(Connection *connection, Agraph_t *graph) {
    for (Agnode_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        if (*agnameof(node) == '%') {
            connection_fail(
                connection, 0,
                "Graphviz renames a node whose name begins with %%; give it another name");
        }
        connection_add_vertex(connection, agnameof(node));
    }
    for (Agnode_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        for (Agedge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
            add_edge(connection, edge, agisdirected(graph));
        }
    }
}

static void report_syntax_error(Connection *connection) {
    char *message = aglasterr();
    const char *line = message ? strstr(message, "in line ") : NULL;
    connection_fail(connection, line ? strtoull(line + 8, NULL, 10) : 0, "%s",
                    message && *message ? message : "this is not a DOT graph");
    free(message);
}

void thicket_connect(Connection *connection) {
    Buffer text = {0};
    size_t length;
    for (const char *piece; (piece = connection_read(connection, &length));) {
        buffer_add(connection, &text, piece, length);
    }
    while (text.length && text.text[text.length - 1] == CONTROL_Z) {
        text.length--;
    }
    buffer_add_text(connection, &text, "\n");
    /* Graphviz ends a comment only at an LF. */
    for (size_t at = 0; at < text.length; at++) {
        text.text[at] =
            (char)(text.text[at] == '\r' && text.text[at + 1] != '\n' ? '\n' : text.text[at]);
    }
    FILE *stream = connection_ok(connection) ? fmemopen(text.text, text.length, "r") : NULL;
    if (stream) {
        agseterr(AGMAX);
        bool any = false;
        for (Agraph_t *graph; connection_ok(connection) && (graph = agread(stream, NULL));) {
            add_graph(connection, graph);
            agclose(graph);
            any = true;
        }
        if (!any || agerrors() >= AGERR) {
            report_syntax_error(connection);
        }
        fclose(stream);
    } else {
        connection_out_of_memory(connection);
    }
    free(text.text);
}
