/* Tokens from a caller's own lexer. */
#include <string.h>

#include "tests/engine/brute_force.h"
#include "tests/engine/harness.h"

static char *expected_names(const thicket_grammar *grammar, thicket_parser *parser) {
    thicket_token tokens[8];
    size_t count = thicket_push_expected(parser, tokens, 8, NULL);
    char *names = test_format("%s", "");
    for (size_t i = 0; i < count; i++) {
        names = test_format("%s%s", names,
                            tokens[i] ? thicket_grammar_token_name(grammar, tokens[i]) : "$");
    }
    return names;
}

Test(push, a_rejected_token_changes_nothing) {
    thicket_grammar *grammar = grammar_from("S -> '(' S ')' | N\nN = /[0-9]+/");
    thicket_parser *parser = parser_from(grammar, "");
    thicket_token close = thicket_grammar_token(grammar, "\")\"");
    thicket_error *error;
    cr_expect(thicket_push(parser, thicket_grammar_token(grammar, "("), "[", 1, NULL));
    cr_expect(thicket_push_skipped(parser, "\n ", 2, NULL));
    cr_expect_not(thicket_push(parser, close, "]", 1, &error));
    cr_expect(thicket_error_line(error) == 2 && thicket_error_column(error) == 2);
    cr_expect_str_eq(thicket_error_message(error), "unexpected \"]\"; expected \"(\" or N");
    thicket_error_free(error);
    cr_expect(thicket_push(parser, thicket_grammar_token(grammar, "N"), "forty", 5, NULL));
    cr_expect_null(thicket_push_end(parser, NULL));
    cr_expect_str_eq(expected_names(grammar, parser), ")");
    cr_expect(thicket_push(parser, close, "]", 1, NULL));
    thicket_forest *forest = thicket_push_end(parser, NULL);
    thicket_node root;
    size_t length;
    cr_assert(thicket_forest_root(forest, NULL, &root, NULL));
    cr_expect_str_eq(thicket_node_text(root, &length), "[\n forty]");
    cr_expect_str_eq(expected_names(grammar, parser), "(N");
    cr_expect_not(thicket_push(parser, 99, "", 0, &error));
    cr_expect_eq(thicket_error_status(error), THICKET_INVALID);
    thicket_error_free(error);
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
}

Test(push, gives_the_counts_of_brute_force_however_often_it_is_asked_what_may_come) {
    int accepted = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        const char *text = tiny_text_random(&tiny, &random);
        const char *count = brute_force_count(&tiny, text);
        if (strcmp(count, "0") == 0) {
            continue;
        }
        thicket_grammar *grammar = grammar_from(tiny_grammar_text(&tiny));
        thicket_parser *parser = parser_from(grammar, all_settings[seed % SETTING_COUNT]);
        for (const char *at = text; *at; at++) {
            cr_assert(random_percent(&random, 50) || strchr(expected_names(grammar, parser), *at));
            cr_assert(thicket_push(parser, thicket_grammar_token(grammar, test_format("%c", *at)),
                                   at, 1, NULL));
        }
        thicket_forest *forest = thicket_push_end(parser, NULL);
        cr_assert_str_eq(thicket_forest_count(forest, NULL), count);
        accepted++;
        thicket_forest_free(forest);
        thicket_parser_free(parser);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(accepted, 200);
}
