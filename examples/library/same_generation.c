/* Prints who is of one generation with a person, and through whom: same_generation Dora */
#include <thicket.h>

static const char rules[] = "Same -> parent Same? ^parent";

/* Each is a child and a parent. */
static const char *const family[][2] = {
    {"Ben", "Ada"}, {"Cleo", "Ada"}, {"Dora", "Ben"}, {"Emil", "Ben"}, {"Finn", "Cleo"}};

static thicket_graph *build_graph(thicket_error **error) {
    thicket_builder *builder = thicket_builder_new("family", NULL, NULL, error);
    for (size_t i = 0; i < sizeof family / sizeof *family && !*error; i++) {
        thicket_builder_add_edge(builder, family[i][0], family[i][1], "parent", NULL, error);
    }
    thicket_graph *graph = *error ? NULL : thicket_builder_finish(builder, error);
    thicket_builder_free(builder);
    return graph;
}

static void print_relatives(thicket_query *query, const thicket_graph *graph, const char *name,
                            thicket_error **error) {
    uint32_t person = thicket_graph_find_vertex(graph, name, error);
    if (*error || !thicket_query_from(query, &person, 1, error)) {
        return;
    }
    uint32_t relative;
    const thicket_step *steps;
    size_t length;
    while (thicket_query_next(query, &person, &relative, error) &&
           thicket_query_next_walk(query, &steps, &length, error)) {
        printf("%s: %s", thicket_graph_vertex_name(graph, relative, NULL), name);
        for (size_t i = 0; i < length; i++) {
            printf(" %s %s", steps[i].backwards ? "<-" : "->",
                   thicket_graph_vertex_name(graph, steps[i].vertex, NULL));
        }
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(rules, NULL, &error);
    thicket_graph *graph = grammar ? build_graph(&error) : NULL;
    thicket_query *query = graph ? thicket_query_new(grammar, graph, NULL, &error) : NULL;
    if (query) {
        print_relatives(query, graph, argc > 1 ? argv[1] : "Dora", &error);
    }
    int status = (int)thicket_error_status(error);
    if (error) {
        fputs(thicket_error_report(error), stderr);
    }
    thicket_error_free(error);
    thicket_query_free(query);
    thicket_graph_free(graph);
    thicket_grammar_free(grammar);
    return status;
}
