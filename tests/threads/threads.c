/* Eight threads share one grammar and one graph, and parse and query at once. A plain program, so
 * that it can run under ThreadSanitizer. */
#include <pthread.h>
#include <string.h>

#include "threads.h"

enum { THREADS = 8, ROUNDS = 12, OPERANDS = 10 };

static const char rules[] = "E -> E '+' E | 'a'";
static const char text[] = "a+a+a+a+a+a+a+a+a+a";
/* The trees of 1, 2, 3, ... operands. */
static const unsigned long catalan[OPERANDS] = {1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862};

typedef struct {
    const thicket_grammar *grammar;
    const thicket_graph *graph; /* the text as a chain */
    pthread_barrier_t *start;
    unsigned number;
} Worker;

static void check_forest(thicket_forest *forest, unsigned long trees) {
    CHECK(forest != NULL);
    CHECK(strtoul(thicket_forest_count(forest, NULL), NULL, 10) == trees);
    thicket_node root;
    CHECK(thicket_forest_root(forest, NULL, &root, NULL));
    CHECK(strcmp(thicket_node_symbol(root), "E") == 0);
    thicket_forest_free(forest);
}

static void parse(const Worker *worker, const thicket_options *options, size_t operands) {
    thicket_parser *parser = thicket_parser_new(worker->grammar, options, NULL);
    CHECK(parser != NULL);
    check_forest(thicket_parse_text(parser, text, 2 * operands - 1, NULL), catalan[operands - 1]);
    thicket_error *error;
    CHECK(thicket_parse_text(parser, "a++a", 4, &error) == NULL);
    CHECK(thicket_error_column(error) == 3);
    thicket_error_free(error);
    thicket_parser_free(parser);
}

static void query(const Worker *worker, const thicket_options *options, uint32_t operands) {
    thicket_query *query = thicket_query_new(worker->grammar, worker->graph, options, NULL);
    uint64_t pairs = 0;
    CHECK(query && thicket_query_count(query, &pairs, NULL));
    CHECK(pairs == OPERANDS * (OPERANDS + 1) / 2);
    uint32_t from = 0;
    uint32_t to = 2 * operands - 1;
    CHECK(thicket_query_from(query, &from, 1, NULL) && thicket_query_to(query, &to, 1, NULL));
    check_forest(thicket_query_forest(query, NULL), catalan[operands - 1]);
    thicket_query_free(query);
}

static void *work(void *argument) {
    static const char *const tables[] = {"lalr", "slr", "lr1", "lr0"};
    const Worker *worker = argument;
    thicket_options *options = thicket_options_new();
    pthread_barrier_wait(worker->start);
    for (unsigned round = 0; round < ROUNDS; round++) {
        CHECK(round == 0 || thicket_options_set(options, "tables", tables[round % 4], NULL));
        parse(worker, options, 1 + (worker->number + round) % OPERANDS);
        query(worker, options, 1 + (worker->number * round) % OPERANDS);
    }
    thicket_options_free(options);
    return NULL;
}

static thicket_graph *build_chain(void) {
    thicket_builder *builder = thicket_builder_new("chain", NULL, NULL, NULL);
    for (int i = 0; text[i]; i++) {
        char from[] = {(char)('A' + i), '\0'};
        char to[] = {(char)('A' + i + 1), '\0'};
        char label[] = {text[i], '\0'};
        CHECK(thicket_builder_add_edge(builder, from, to, label, NULL, NULL));
    }
    thicket_graph *graph = thicket_builder_finish(builder, NULL);
    thicket_builder_free(builder);
    return graph;
}

int main(void) {
    thicket_grammar *grammar = thicket_grammar_from_text(rules, NULL, NULL);
    thicket_graph *graph = build_chain();
    CHECK(grammar && graph);
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, THREADS);
    pthread_t threads[THREADS];
    Worker workers[THREADS];
    for (unsigned i = 0; i < THREADS; i++) {
        workers[i] = (Worker){grammar, graph, &start, i};
        CHECK(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
    }
    for (unsigned i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
    pthread_barrier_destroy(&start);
    thicket_graph_free(graph);
    thicket_grammar_free(grammar);
    check_solver_threads();
    return EXIT_SUCCESS;
}
