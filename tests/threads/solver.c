/* The library's own threads: they sort a graph, and sweep while flows and summaries are made. */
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

static thicket_graph *build_graph(const thicket_options *options) {
    static const char *const labels[] = {"a", "b", "c"};
    static const char *const indices[] = {"0", "1"};
    thicket_builder *builder = thicket_builder_new("random", NULL, options, NULL);
    uint64_t state = 1;
    for (int i = 0; i < EDGES; i++) {
        char ends[2][16];
        uint32_t from = next_random(&state, VERTICES);
        uint32_t label = next_random(&state, 3);
        snprintf(ends[0], sizeof ends[0], "%u", from);
        snprintf(ends[1], sizeof ends[1], "%u", from + next_random(&state, SPAN));
        CHECK(thicket_builder_add_edge(builder, ends[0], ends[1], labels[label],
                                       label == 2 ? indices[i % 2] : NULL, NULL));
    }
    thicket_graph *graph = thicket_builder_finish(builder, NULL);
    thicket_builder_free(builder);
    return graph;
}

/* Depends on the pairs and their order. */
static uint64_t digest_pairs(const thicket_grammar *grammar, const char *threads) {
    thicket_options *options = options_for(threads);
    thicket_graph *graph = build_graph(options);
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
