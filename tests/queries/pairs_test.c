/* The general driver, the origin sets and a naive fixed point give the same pairs; and a chain
 * gives the forest of its text. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/queries/model.h"
#include "tests/support/files.h"

static const char *const table_kinds[] = {"auto", "lr0", "slr", "lalr", "lr1"};

/* Checks the pairs against the model, and gives them in their order, two digits each. */
static uint32_t check_pairs(thicket_query *query, const Lengths *lengths, uint32_t size,
                            const uint32_t masks[2], char *listed, const char *label) {
    uint32_t expected = 0;
    for (uint32_t pair = 0; pair < size * size; pair++) {
        expected += lengths->length[pair / size][pair % size] != MODEL_FAR &&
                    (masks[0] >> pair / size & masks[1] >> pair % size & 1);
    }
    bool seen[MODEL_VERTICES][MODEL_VERTICES] = {{false}};
    uint32_t found = 0;
    for (uint32_t u, v; thicket_query_next(query, &u, &v, NULL); found++) {
        if (seen[u][v] || lengths->length[u][v] == MODEL_FAR ||
            !(masks[0] >> u & masks[1] >> v & 1)) {
            cr_assert_fail("%s: wrong pair %u %u", label, u, v);
        }
        seen[u][v] = true;
        listed += sprintf(listed, "%u%u", u, v);
    }
    uint64_t count = 0;
    if (found != expected || !thicket_query_count(query, &count, NULL) || count != expected) {
        cr_assert_fail("%s: listed %u and counted %lu of %u", label, found, count, expected);
    }
    thicket_query_free(query);
    return found;
}

Test(pairs, both_solvers_equal_the_naive_fixed_point) {
    uint32_t answered = 0;
    for (uint32_t seed = 0; seed < 3000; seed++) {
        Random random = random_seeded(seed);
        ModelGrammar rules = model_grammar(&random, seed % 4 != 0);
        ModelGraph edges = model_graph(&random, &rules);
        Lengths lengths = model_solve(&rules, &edges);
        uint32_t masks[2];
        model_choose_ends(&random, edges.vertex_count, masks);
        thicket_grammar *grammar = thicket_grammar_from_text(rules.text, NULL, NULL);
        if (!grammar) {
            continue; /* its start symbol derives nothing */
        }
        thicket_graph *graph = model_build(&edges, seed);
        char listed[2][128] = {"", ""};
        for (int general = 0; general < 2; general++) {
            const char *settings[] = {"solver", general ? "general" : "sets", "tables",
                                      table_kinds[seed % 5], NULL};
            const char *label = test_format("seed %u, %s\n%s", seed, settings[1], rules.text);
            answered += check_pairs(model_query(grammar, graph, settings, masks), &lengths,
                                    edges.vertex_count, masks, listed[general], label) > 2;
        }
        cr_assert_str_eq(listed[0], listed[1], "seed %u", seed);
        thicket_graph_free(graph);
        thicket_grammar_free(grammar);
    }
    cr_assert_gt(answered, 2000);
}

/* Writes out every node once. */
static char *describe(thicket_forest *forest) {
    static thicket_node queue[20000];
    static uint32_t numbers[20000];
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    memset(numbers, 0, sizeof numbers);
    uint32_t count = forest && thicket_forest_root(forest, NULL, &queue[0], NULL);
    for (uint32_t at = 0; at < count; at++) {
        thicket_node node = queue[at];
        fprintf(out, "\n%s %lu-%lu", thicket_node_symbol(node), thicket_node_start(node),
                thicket_node_end(node));
        for (size_t reading = 0; reading < thicket_node_reading_count(node); reading++) {
            fprintf(out, " |%zu", thicket_node_alternative(node, reading));
            for (size_t i = 0; i < thicket_node_child_count(node, reading); i++) {
                thicket_node child = thicket_node_child(node, reading, i);
                uint32_t *number = &numbers[thicket_node_id(child)];
                if (!*number) {
                    queue[count] = child;
                    *number = count++;
                }
                fprintf(out, " %u", *number);
            }
        }
    }
    fprintf(out, "\n%s trees", forest ? thicket_forest_count(forest, NULL) : "no");
    fclose(out);
    thicket_forest_free(forest);
    return test_own(text);
}

static char *describe_chain(const thicket_grammar *grammar, const char *text,
                            const char *const *settings) {
    ModelGraph edges = {.vertex_count = (uint32_t)strlen(text) + 1};
    for (uint32_t i = 0; text[i]; i++, edges.edge_count += 2) {
        edges.edges[edges.edge_count] = (ModelEdge){i, i + 1, text[i] == 'b', MODEL_NO_INDEX};
    }
    thicket_graph *graph = model_build(&edges, 0);
    thicket_query *query =
        model_query(grammar, graph, settings, (uint32_t[]){1, 1U << strlen(text)});
    thicket_forest *forest = thicket_query_forest(query, NULL);
    thicket_query_free(query);
    char *description = describe(forest);
    thicket_graph_free(graph);
    return description;
}

Test(pairs, a_chain_gives_the_forest_of_its_text) {
    uint32_t accepted = 0;
    for (uint32_t seed = 0; seed < 1200; seed++) {
        Random random = random_seeded(seed);
        ModelGrammar rules = model_grammar(&random, false);
        thicket_grammar *grammar = thicket_grammar_from_text(rules.text, NULL, NULL);
        thicket_parser *parser = grammar ? thicket_parser_new(grammar, NULL, NULL) : NULL;
        for (uint32_t length = 0; parser && length < 7; length++) {
            char text[8] = "";
            for (uint32_t i = 0; i < length; i++) {
                text[i] = "ab"[random_below(&random, 2)];
            }
            const char *settings[] = {"tables", table_kinds[seed % 5], NULL};
            thicket_forest *parsed = thicket_parse_text(parser, text, length, NULL);
            accepted += parsed != NULL;
            char *of_chain = describe_chain(grammar, text, settings);
            char *of_text = describe(parsed);
            if (strcmp(of_chain, of_text) != 0) {
                cr_assert_fail("%s\n%s%s\n%s", text, rules.text, of_chain, of_text);
            }
        }
        thicket_parser_free(parser);
        thicket_grammar_free(grammar);
    }
    cr_assert_gt(accepted, 1000);
}
