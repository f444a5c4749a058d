/* matrix-baseline GRAMMAR GRAPH [--rewritten]: counts a query's pairs with GraphBLAS. The files are
 * read by Thicket, so that only the solvers differ. */
#include <inttypes.h>
#include <string.h>

#include "benchmarks/graphs/matrices.h"
#include "core/graph/binding.h"
#include "gss/reach/reach.h"

static void stop_unless(Call *call, const void *result, thicket_error *const *error) {
    if (!result) {
        call_raise(call, *error);
    }
}

static thicket_grammar *read_grammar(Call *call, const char *path, bool rewritten) {
    thicket_error *error = NULL;
    thicket_source *source = thicket_source_open(path, NULL, &error);
    stop_unless(call, source, &error);
    thicket_grammar *grammar = thicket_grammar_read(source, NULL, &error);
    thicket_source_free(source);
    stop_unless(call, grammar, &error);
    if (rewritten) {
        const char *text = reach_rewritten_grammar(&call->scratch, grammar->grammar);
        thicket_grammar_free(grammar);
        grammar = thicket_grammar_from_text(text, NULL, &error);
        stop_unless(call, grammar, &error);
    }
    return grammar;
}

static thicket_graph *read_graph(Call *call, const char *path, const thicket_grammar *grammar) {
    thicket_error *error = NULL;
    thicket_source *source = thicket_source_open(path, NULL, &error);
    stop_unless(call, source, &error);
    thicket_graph *graph = thicket_graph_read(source, grammar, NULL, &error);
    thicket_source_free(source);
    stop_unless(call, graph, &error);
    return graph;
}

static bool run(char **paths, bool rewritten, thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    thicket_grammar *grammar = read_grammar(&call, paths[0], rewritten);
    thicket_graph *graph = read_graph(&call, paths[1], grammar);
    NormalForm form = normal_form_of(&call.scratch, grammar->grammar);
    const Binding *binding = binding_new(&call.scratch, grammar->grammar, graph);
    printf("%" PRIu64 "\n", matrices_count(&call, &form, &binding->bound));
    call_end(&call);
    thicket_graph_free(graph);
    thicket_grammar_free(grammar);
    return true;
}

int main(int argc, char **argv) {
    bool rewritten = argc == 4 && strcmp(argv[3], "--rewritten") == 0;
    if (argc != 3 && !rewritten) {
        fputs("usage: matrix-baseline GRAMMAR GRAPH [--rewritten]\n", stderr);
        return THICKET_INVALID;
    }
    thicket_error *error = NULL;
    if (!run(argv + 1, rewritten, &error)) {
        fputs(thicket_error_report(error), stderr);
        thicket_error_free(error);
        return THICKET_INVALID;
    }
    return 0;
}
