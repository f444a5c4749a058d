/* Error repair: what it chooses, and that its result is always a sentence. */
#include <stdlib.h>
#include <string.h>

#include "tests/engine/brute_force.h"
#include "tests/engine/harness.h"

static const char *const statements = "P -> S*\nS -> NAME '=' E ';' | '{' S* '}'\n"
                                      "E -> E '+' T | T\nT -> NAME | '(' E ')'\nNAME = /[a-z]+/";

/* Each error as "COLUMN repair", joined by " / ". */
static char *repairs_of(const char *grammar_text, const char *settings, const char *text) {
    thicket_grammar *grammar = grammar_from(grammar_text);
    thicket_parser *parser = parser_from(grammar, test_format("recover=on %s", settings));
    thicket_error *errors;
    thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), &errors);
    cr_expect_not_null(forest);
    char *list = test_format("%s", "");
    for (const thicket_error *error = errors; error; error = thicket_error_next(error)) {
        cr_expect_eq(thicket_error_status(error), THICKET_REJECTED);
        list = test_format("%s%s%d %s", list, *list ? " / " : "", (int)thicket_error_column(error),
                           thicket_error_repair(error));
    }
    thicket_error_free(errors);
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return list;
}

#define EXPECT_REPAIRS(grammar, settings, text, expected)                                          \
    cr_expect_str_eq(repairs_of(grammar, settings, text), expected, "%s",                          \
                     repairs_of(grammar, settings, text))

Test(recovery, reports_every_error_with_its_cheapest_repair) {
    EXPECT_REPAIRS(statements, "", "a = b c = d; e = (f + g; h = = i; j = $ k;",
                   "7 insert \";\" / 24 insert \")\" / 30 delete \"=\" / 39 delete \"$\"");
    EXPECT_REPAIRS(statements, "", "a = b;", "");
}

Test(recovery, of_equal_repairs_the_one_that_gets_furthest_wins) {
    EXPECT_REPAIRS("S -> x a a a a p | y a a a a q", "", "a a a a q", "1 insert \"y\"");
}

Test(recovery, searches_all_live_stacks) {
    EXPECT_REPAIRS("S -> A x p a a a | B x q b b b ; A -> n ; B -> n", "", "n x b b b",
                   "5 insert \"q\"");
}

Test(recovery, finishes_a_text_that_ends_deep_inside) {
    EXPECT_REPAIRS(statements, "max-repair-work=1000", "{{{{{{{{{{ a = ((((",
                   "20 insert NAME, insert \")\", insert \")\", insert \")\", insert \")\", insert "
                   "\";\", insert \"}\", insert \"}\", insert \"}\", insert \"}\", insert \"}\", "
                   "insert \"}\", and 4 more edits");
}

Test(recovery, panic_mode_pops_and_skips) {
    EXPECT_REPAIRS(statements, "max-repair-work=0", "{ a = (b + $ } c = d;",
                   "12 delete \"a = (b + $\"");
}

Test(recovery, an_error_rule_comes_first) {
    EXPECT_REPAIRS("%token A\n%%\nlist: | list item;\nitem: 'a' 'b' ';' | error ';';\n%%\n", "",
                   "ab; aab; ab;", "6 let an error rule take \"aab\"");
    cr_expect_str_eq(trees_of("%error\nS -> L*\nL -> a ';' | error ';'", "recover=on", "a a;"),
                     "(S (L (%error \"a a\") \";\"))");
}

typedef struct {
    char sentence[256];
    size_t length;
    size_t covered;
} Leaves;

static bool collect(void *context, thicket_node node, size_t reading, const void *children,
                    void *value) {
    (void)reading, (void)children, (void)value;
    Leaves *leaves = context;
    thicket_node_type kind = thicket_node_kind(node);
    if ((kind == THICKET_NODE_TOKEN || kind == THICKET_NODE_INSERTED) && leaves->length < 255) {
        leaves->sentence[leaves->length++] = *thicket_node_symbol(node);
    }
    if (kind == THICKET_NODE_TOKEN || kind == THICKET_NODE_DELETED) {
        leaves->covered += thicket_node_end(node) - thicket_node_start(node);
    }
    return true;
}

Test(recovery, any_text_becomes_a_sentence_and_no_byte_is_lost) {
    static const char *const budgets[] = {"0", "30", "100000"};
    int repaired = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        if (!brute_force_begins(&tiny, "")) {
            continue;
        }
        char text[9] = {0};
        for (uint32_t i = random_below(&random, sizeof text); i-- > 0;) {
            text[i] = (char)('a' + random_below(&random, 3));
        }
        thicket_grammar *grammar = grammar_from(tiny_grammar_text(&tiny));
        thicket_parser *strict = parser_from(grammar, "");
        thicket_parser *parser =
            parser_from(grammar, test_format("recover=on skipped=on max-repair-work=%s %s",
                                             budgets[seed / SETTING_COUNT % 3],
                                             all_settings[seed % SETTING_COUNT]));
        thicket_error *errors;
        thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), &errors);
        cr_assert_not_null(forest, "%s\non \"%s\"", tiny_grammar_text(&tiny), text);
        thicket_trees *trees = thicket_trees_new(forest, NULL, NULL);
        thicket_node root;
        Leaves leaves = {0};
        char unused;
        bool right = thicket_trees_next(trees, &root, NULL) &&
                     thicket_fold(root, 1, collect, NULL, &leaves, &unused, NULL) &&
                     recognizes(strict, leaves.sentence) && leaves.covered == strlen(text) &&
                     (errors == NULL) == recognizes(strict, text);
        cr_assert(right, "%s\non \"%s\": \"%s\", seed %d", tiny_grammar_text(&tiny), text,
                  leaves.sentence, (int)seed);
        repaired += errors != NULL;
        thicket_trees_free(trees);
        thicket_error_free(errors);
        thicket_forest_free(forest);
        thicket_parser_free(parser);
        thicket_parser_free(strict);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(repaired, 500);
}
