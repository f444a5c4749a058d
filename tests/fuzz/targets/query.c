/* Fuzzes queries on a generated grammar and graph: the origin sets against the general driver. */
#include "tests/fuzz/targets/generate.h"

enum { VERTICES = 7, MOST_EDGES = 20 };

/* For each source, its targets as bits. */
typedef struct {
    uint64_t pairs;
    bool whole;
} Answer;

typedef struct {
    uint32_t vertex;
    bool from, to, walks;
} Question;

static thicket_graph *generate_graph(Bytes *input, const thicket_options *options) {
    static const char *const labels[][2] = {
        {"a"}, {"b"}, {"a"}, {"call", "1"}, {"ret", "1"}, {"call", "2"}, {"ret", "2"}, {"other"}};
    static const char *const names[VERTICES] = {"0", "1", "2", "3", "4", "5", "6"};
    thicket_builder *builder = thicket_builder_new("graph", NULL, options, NULL);
    PROMISE(thicket_builder_add_vertex(builder, "0", NULL));
    for (int i = 0; i < MOST_EDGES && input->size; i++) {
        unsigned ends = take(input, VERTICES * VERTICES);
        const char *const *label = PICK(input, labels);
        char line[32];
        snprintf(line, sizeof line, "%u %u %s %s", ends / VERTICES, ends % VERTICES, label[0],
                 label[1] ? label[1] : "");
        show("edge", line);
        PROMISE(thicket_builder_add_edge(builder, names[ends / VERTICES], names[ends % VERTICES],
                                         label[0], label[1], NULL));
    }
    thicket_graph *graph = thicket_builder_finish(builder, NULL);
    thicket_builder_free(builder);
    PROMISE(graph);
    return graph;
}

static bool check_walks(thicket_query *query, uint32_t source, uint32_t target,
                        thicket_error **error) {
    const thicket_step *steps;
    size_t length;
    size_t count = 0;
    for (size_t last = 0; thicket_query_next_walk(query, &steps, &length, error); count++) {
        PROMISE(length >= last && (length ? steps[length - 1].vertex : source) == target);
        last = length;
    }
    PROMISE(count > 0 || *error);
    return !*error;
}

static void print_forest(thicket_query *query, uint64_t pairs) {
    thicket_error *error;
    thicket_forest *forest = thicket_query_forest(query, &error);
    thicket_status status = settle(error);
    PROMISE(status == THICKET_LIMIT || !forest == !pairs);
    Page page;
    page_open(&page);
    thicket_forest_write(forest, NULL, THICKET_FORMAT_DOT, page.stream, NULL, NULL);
    page_close(&page);
    thicket_forest_free(forest);
}

static Answer ask(const thicket_grammar *grammar, const thicket_graph *graph,
                  const thicket_options *options, Question question) {
    thicket_error *error;
    thicket_query *query = thicket_query_new(grammar, graph, options, &error);
    uint64_t count = 0;
    uint64_t pairs = 0;
    bool going = query &&
                 thicket_query_from(query, question.from ? &question.vertex : NULL, 1, &error) &&
                 thicket_query_to(query, question.to ? &question.vertex : NULL, 1, &error) &&
                 thicket_query_count(query, &count, &error);
    for (uint32_t source, target; going && thicket_query_next(query, &source, &target, &error);) {
        pairs |= (uint64_t)1 << (source * VERTICES + target);
        going = !question.walks || check_walks(query, source, target, &error);
    }
    bool whole = settle(error) == THICKET_OK;
    PROMISE(!whole || count == (uint64_t)__builtin_popcountll(pairs));
    if (whole && question.walks) {
        print_forest(query, pairs);
    }
    thicket_query_free(query);
    return (Answer){pairs, whole};
}

void fuzz_query(Bytes input) {
    static const char *const variants[][2] = {
        {"rewrite", "on"}, {"rewrite", "off"}, {"vector", "off"}, {"threads", "2"}, {"paths", "3"}};
    thicket_options *options = small_options();
    thicket_grammar *grammar = generate_grammar(&input, FOR_GRAPHS, options);
    const char *const *variant = PICK(&input, variants);
    unsigned bits = take(&input, 256);
    thicket_graph *graph = generate_graph(&input, options);
    Question question = {(bits >> 5) % thicket_graph_vertex_count(graph), (bits & 3) == 3,
                         (bits & 12) == 12, bits & 16};
    show(variant[0], variant[1]);
    show(question.from ? "from" : "not from", question.to ? "to" : "not to");
    show("vertex", thicket_graph_vertex_name(graph, question.vertex, NULL));
    set_option(options, variant[0], variant[1]);
    if (grammar) {
        Answer by_sets = ask(grammar, graph, options, question);
        set_option(options, "solver", "general");
        question.walks = false;
        Answer by_driver = ask(grammar, graph, options, question);
        PROMISE(!by_sets.whole || !by_driver.whole || by_sets.pairs == by_driver.pairs);
    }
    thicket_graph_free(graph);
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}
