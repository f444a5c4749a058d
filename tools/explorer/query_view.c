/* A graph, the first pairs of a query on it, and a shortest witness for each. Vertex V is drawn as
 * vV, and the E-th edge of the data as eE. */
#include <stdlib.h>

#include "escape.h"
#include "page.h"
#include "query/query.h"

enum { LONGEST_WITNESS = 200 };

typedef struct {
    uint32_t source, target;
    char *label; /* with its index */
} DrawnEdge;

typedef struct {
    Page *page;
    const thicket_graph *graph;
    DrawnEdge *edges;
    size_t edge_count;
    bool *drawn; /* of each vertex */
    FILE *dot;
    bool out_of_memory;
} QueryView;

static void put_vertex(const QueryView *view, FILE *json, uint32_t vertex) {
    size_t length;
    const char *name = thicket_graph_vertex_name(view->graph, vertex, &length);
    fprintf(json, "\"vertex\": %u, \"name\": ", vertex);
    put_json(json, name, length);
}

static void draw_vertex(QueryView *view, uint32_t vertex) {
    if (!view->drawn[vertex]) {
        size_t length;
        const char *name = thicket_graph_vertex_name(view->graph, vertex, &length);
        const char *fragment = name; /* of an IRI, only the end tells vertices apart */
        for (size_t i = 0; strstr(name, "://") && i + 1 < length; i++) {
            fragment = name[i] == '/' || name[i] == '#' ? name + i + 1 : fragment;
        }
        fprintf(view->dot, "v%u [id=v%u, label=\"", vertex, vertex);
        put_label(view->dot, fragment, length - (size_t)(fragment - name));
        fputs("\"];\n", view->dot);
        view->drawn[vertex] = true;
    }
}

static char *label_of(QueryView *view, const thicket_step *step) {
    char *label;
    if (asprintf(&label, "%s%s%s", step->label, step->index ? " " : "",
                 step->index ? step->index : "") < 0) {
        view->out_of_memory = true;
        return NULL;
    }
    return label;
}

/* Gives the edge's number in the picture, or -1 if there is no room for it. */
static long draw_edge(QueryView *view, uint32_t from, const thicket_step *step) {
    DrawnEdge edge = {step->backwards ? step->vertex : from, step->backwards ? from : step->vertex,
                      label_of(view, step)};
    size_t number = 0;
    for (; edge.label && number < view->edge_count; number++) {
        const DrawnEdge *known = &view->edges[number];
        if (known->source == edge.source && known->target == edge.target &&
            strcmp(known->label, edge.label) == 0) {
            free(edge.label);
            return (long)number;
        }
    }
    if (!edge.label || number == view->page->cuts.edges) {
        free(edge.label);
        return -1;
    }
    draw_vertex(view, edge.source);
    draw_vertex(view, edge.target);
    fprintf(view->dot, "v%u -> v%u [id=e%zu, label=\"", edge.source, edge.target, number);
    put_label_text(view->dot, edge.label);
    fputs("\"];\n", view->dot);
    view->edges[view->edge_count++] = edge;
    return (long)number;
}

static void add_witness(QueryView *view, FILE *json, uint32_t from, const thicket_step *steps,
                        size_t length) {
    fprintf(json, ", \"length\": %zu, \"steps\": [", length);
    for (size_t i = 0; i < length && i < LONGEST_WITNESS; from = steps[i++].vertex) {
        fprintf(json, "%s{\"edge\": %ld, \"backwards\": %s, \"label\": ", i ? ", " : "",
                draw_edge(view, from, &steps[i]), steps[i].backwards ? "true" : "false");
        put_json_text(json, steps[i].label);
        fputs(", ", json);
        put_vertex(view, json, steps[i].vertex);
        fputc('}', json);
    }
    fputc(']', json);
}

static bool add_pairs(QueryView *view, thicket_query *query) {
    thicket_error *error;
    uint64_t total;
    if (!thicket_query_count(query, &total, &error)) {
        return page_check(view->page, error);
    }
    fprintf(page_member(view->page, "pairCount"), "%ju", (uintmax_t)total);
    FILE *json = page_member(view->page, "pairs");
    fputc('[', json);
    uint32_t source;
    uint32_t target;
    const thicket_step *steps;
    size_t length;
    for (uint64_t i = 0;
         i < view->page->cuts.pairs && thicket_query_next(query, &source, &target, &error) &&
         thicket_query_next_walk(query, &steps, &length, &error);
         i++) {
        fputs(i ? ",\n{\"source\": {" : "{\"source\": {", json);
        put_vertex(view, json, source);
        fputs("}, \"target\": {", json);
        put_vertex(view, json, target);
        fputc('}', json);
        add_witness(view, json, source, steps, length);
        fputc('}', json);
    }
    fputc(']', json);
    return page_check(view->page, error);
}

/* The witnesses' edges come first, so that a cut takes them last. */
static bool draw_graph(QueryView *view, thicket_query *query) {
    Page *page = view->page;
    fputs("digraph {\ngraph [rankdir=LR, nodesep=0.25, ranksep=0.4];\n"
          "node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fontsize=11, width=0.3, "
          "height=0.3];\n"
          "edge [arrowsize=0.7, fontname=Helvetica, fontsize=10];\n",
          view->dot);
    bool done = add_pairs(view, query);
    uint64_t cursor = 0;
    uint32_t source;
    thicket_step step;
    while (thicket_graph_next_edge(view->graph, &cursor, &source, &step) &&
           draw_edge(view, source, &step) >= 0) {
    }
    fputs("}\n", view->dot);
    fprintf(page_member(page, "edgeCount"), "%ju",
            (uintmax_t)thicket_graph_edge_count(view->graph));
    fprintf(page_member(page, "drawnEdges"), "%zu", view->edge_count);
    if (!done || view->out_of_memory) {
        fclose(view->dot);
        return done && cli_out_of_memory(page->cli);
    }
    return picture_finish(page, view->dot, "graph");
}

static bool add_graph(Page *page, const thicket_graph *graph, thicket_query *query) {
    QueryView view = {.page = page,
                      .graph = graph,
                      .edges = calloc(page->cuts.edges, sizeof(DrawnEdge)),
                      .drawn = calloc((size_t)thicket_graph_vertex_count(graph) + 1, sizeof(bool))};
    bool done = view.edges && view.drawn
                    ? (view.dot = picture_begin(page)) && draw_graph(&view, query)
                    : cli_out_of_memory(page->cli);
    for (size_t i = 0; i < view.edge_count; i++) {
        free(view.edges[i].label);
    }
    free(view.edges);
    free(view.drawn);
    return done;
}

static bool set_ends(Page *page, const thicket_graph *graph, thicket_query *query) {
    QueryEnd sources = {0};
    QueryEnd targets = {0};
    thicket_error *error = NULL;
    bool done = query_read_end(page->cli, graph, "from", &sources) &&
                query_read_end(page->cli, graph, "to", &targets) &&
                thicket_query_from(query, sources.vertices, sources.count, &error) &&
                thicket_query_to(query, targets.vertices, targets.count, &error);
    free(sources.vertices);
    free(targets.vertices);
    return page_check(page, error) && done;
}

bool page_add_query(Page *page, const char *graph_name) {
    thicket_error *error = NULL;
    thicket_graph *graph = query_load_graph(page->cli, graph_name, page->grammar);
    thicket_query *query =
        graph ? thicket_query_new(page->grammar, graph, page->cli->options, &error) : NULL;
    bool done = page_check(page, error) && query && set_ends(page, graph, query) &&
                add_graph(page, graph, query);
    thicket_query_free(query);
    thicket_graph_free(graph);
    return done;
}
