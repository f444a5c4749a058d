/* Fuzzes the text decoder and the reader of edge lists. */
#include <string.h>

#include "tests/fuzz/targets/kit.h"

enum { MOST_LINES = 1000, MOST_BYTES = 1 << 20 };

static void print_decoded(thicket_source *source, Page *page) {
    thicket_error *error = NULL;
    size_t length = 1;
    for (size_t total = 0; length && total < MOST_BYTES; total += length) {
        const char *piece = thicket_source_read(source, &length, &error);
        PROMISE(!piece != !error);
        if (piece) {
            fwrite(piece, 1, length, page->stream);
        }
    }
    if (error) {
        fputs(thicket_error_report(error), page->stream);
    }
    settle(error);
}

static void read_by_lines(thicket_source *source, Page *page) {
    thicket_error *error = NULL;
    thicket_source *line;
    for (int i = 0; i < MOST_LINES && (line = thicket_source_next_line(source, &error)); i++) {
        print_decoded(line, page);
    }
    settle(error);
}

/* The first byte chooses the encoding. */
void fuzz_text(Bytes input) {
    static const char *const encodings[] = {"utf-8",    "windows-1252", "utf-16le",
                                            "utf-16be", "utf-32le",     "shift_jis"};
    thicket_options *options = small_options();
    set_option(options, "encoding", PICK(&input, encodings));
    Page pages[3];
    thicket_source *sources[3] = {source_of(input, options), source_of(input, options)};
    FILE *stream = fmemopen((void *)input.data, input.size, "r");
    PROMISE(stream);
    sources[2] = thicket_source_from_stream(stream, "input", options, NULL);
    for (int i = 0; i < 3; i++) {
        page_open(&pages[i]);
        (i == 0 ? read_by_lines : print_decoded)(sources[i], &pages[i]);
    }
    if (page_bytes(&pages[1]).size < MOST_BYTES) {
        pages_must_agree("memory and a stream decode alike", &pages[1], &pages[2]);
    }
    for (int i = 0; i < 3; i++) {
        page_close(&pages[i]);
        thicket_source_free(sources[i]);
    }
    (void)fclose(stream);
    thicket_options_free(options);
}

static void check_edges(const thicket_graph *graph) {
    uint64_t cursor = 0;
    uint64_t count = 0;
    uint32_t vertex;
    for (thicket_step step; thicket_graph_next_edge(graph, &cursor, &vertex, &step); count++) {
        size_t length;
        const char *name = thicket_graph_vertex_name(graph, vertex, &length);
        PROMISE(name && step.label && step.vertex < thicket_graph_vertex_count(graph));
        PROMISE(strlen(name) < length || thicket_graph_vertex(graph, name) == vertex);
    }
    PROMISE(count == thicket_graph_edge_count(graph));
}

void fuzz_edges(Bytes input) {
    thicket_options *options = small_options();
    thicket_grammar *grammar = thicket_grammar_from_text(
        "S -> ε | a S | ^parent S parent | call[k] S ret[k] | rdf:type", options, NULL);
    thicket_source *source = source_of(input, NULL);
    thicket_error *error;
    thicket_graph *graph =
        thicket_graph_read(source, input.size % 4 ? grammar : NULL, options, &error);
    PROMISE(grammar && !graph != !error);
    thicket_query *query = graph ? thicket_query_new(grammar, graph, options, &error) : NULL;
    if (query) {
        uint64_t count;
        check_edges(graph);
        PROMISE(!thicket_query_count(query, &count, &error) ||
                count >= thicket_graph_vertex_count(graph));
    }
    settle(error);
    thicket_query_free(query);
    thicket_graph_free(graph);
    thicket_source_free(source);
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}
