/* The library's own threads: they scan and sort a graph, and sweep while flows and summaries are
 * made. */
#include "threads.h"

enum { VERTICES = 30000, EDGES = 44000, SPAN = 5 };

static thicket_options *options_for(const char *threads) {
    thicket_options *options = thicket_options_new();
    CHECK(thicket_options_set(options, "threads", threads, NULL));
    CHECK(thicket_options_set(options, "slice-width", "128", NULL));
    return options;
}

static uint32_t next_random(uint64_t *state, uint32_t bound) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % bound;
}

static thicket_graph *read_graph(const thicket_options *options) {
    static const char *const labels[] = {"a", "b", "c 0", "a", "b", "c 1"};
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    uint64_t state = 1;
    for (int i = 0; i < EDGES; i++) {
        uint32_t from = next_random(&state, VERTICES);
        uint32_t to = from + next_random(&state, SPAN);
        fprintf(stream, "%u %u %s\n", from, to, labels[next_random(&state, 6)]);
    }
    fclose(stream);
    thicket_source *source = thicket_source_from_memory(text, length, "random", NULL, NULL);
    thicket_graph *graph = thicket_graph_read(source, NULL, options, NULL);
    thicket_source_free(source);
    free(text);
    return graph;
}

/* Depends on the pairs and their order. */
static uint64_t digest_pairs(const thicket_grammar *grammar, const char *threads) {
    thicket_options *options = options_for(threads);
    thicket_graph *graph = read_graph(options);
    thicket_query *query = thicket_query_new(grammar, graph, options, NULL);
    uint64_t left = 0;
    uint64_t digest = 0;
    CHECK(query && thicket_query_count(query, &left, NULL) && left > EDGES);
    for (uint32_t source, target; thicket_query_next(query, &source, &target, NULL); left--) {
        digest = (digest * 1000003 + source) * 1000003 + target;
    }
    CHECK(left == 0);
    thicket_query_free(query);
    thicket_graph_free(graph);
    thicket_options_free(options);
    return digest;
}

void check_solver_threads(void) {
    thicket_grammar *grammar = thicket_grammar_from_text(
        "S -> (M? ^a)* (^c[k] S c[k] | M)? (a M?)*; M -> ^b S b", NULL, NULL);
    CHECK(grammar != NULL);
    CHECK(digest_pairs(grammar, "4") == digest_pairs(grammar, "1"));
    thicket_grammar_free(grammar);
}
