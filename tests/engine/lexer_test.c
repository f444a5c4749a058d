/* The token rules, and the scanner against the plain lexer. */
#include <stdlib.h>
#include <string.h>

#include "tests/engine/harness.h"

#define NAME "\nNAME = /[a-z]+/"

Test(lexer, the_longest_match_that_can_be_shifted_wins) {
    EXPECT_TREES("S -> '>' '>' a | a '>>' a", ">>a", "(S \">\" \">\" \"a\")");
    EXPECT_TREES("S -> '>' '>' a | '>>' b", ">>a", "1:3: unexpected \"a\"; expected \"b\"");
}

Test(lexer, a_reduction_on_a_token_that_cannot_be_shifted_is_undone) {
    EXPECT_TREES("S -> x T '>' '>' | y T '>>' ; T -> t", "x t >>",
                 "(S \"x\" (T \"t\") \">\" \">\")");
}

Test(lexer, a_literal_beats_a_pattern_and_patterns_tie) {
    EXPECT_TREES("S -> K | N ; K -> 'if' ; N -> NAME" NAME, "if", "(S (K \"if\"))");
    EXPECT_TREES("S -> K | N ; K -> HEX ; N -> NAME\nHEX = /[a-f]+/" NAME, "fed",
                 "(S (K \"fed\"))\n(S (N \"fed\"))");
}

Test(lexer, a_keyword_may_be_a_name_where_it_cannot_stand) {
    const char *grammar = "S -> 'if' NAME" NAME;
    EXPECT_TREES(grammar, "if if", "(S \"if\" \"if\")");
    EXPECT_TREES(test_format("%s\n%%reserved NAME", grammar), "if if",
                 "1:4: unexpected \"if\"; expected NAME");
    EXPECT_TREES(grammar, "iffy", "1:1: unexpected \"iffy\"; expected \"if\"");
}

Test(lexer, a_soft_keyword_has_both_readings) {
    EXPECT_TREES("S -> K | N ; K -> 'if' ; N -> NAME\n%soft 'if'\n%reserved NAME" NAME, "if",
                 "(S (K \"if\"))\n(S (N \"if\"))");
}

Test(lexer, free_text_makes_words_only_of_letters) {
    const char *grammar = "S -> 'say' '(' TEXT ')'\nTEXT = /[^)]+/\n%skip none";
    EXPECT_TREES(grammar, "say(a b)", "(S \"say\" \"(\" \"a b\" \")\")");
    EXPECT_TREES(grammar, "says(a)", "1:1: unexpected \"says(a\"; expected \"say\"");
}

Test(lexer, white_space_that_starts_a_terminal_is_not_skipped) {
    EXPECT_TREES("S -> a '\\n' b",
                 " a \n\xC2\xA0"
                 "b\t",
                 "(S \"a\" \"\\n\" \"b\")");
    EXPECT_TREES("S -> a '\\n' b", "a\n\nb", "2:1: unexpected \"\\n\"; expected \"b\"");
    EXPECT_TREES("S -> a ' x' | a b", "a b", "(S \"a\" \"b\")");
}

Test(lexer, words_are_whole_terminals) {
    const char *grammar = "S -> 'in' NAME | 'i' 'n'" NAME;
    cr_expect_str_eq(trees_of(grammar, "words=on", "in\nNAME"), "(S \"in\" \"NAME\")");
    cr_expect_str_eq(trees_of(grammar, "words=on", "inn"),
                     "1:1: unexpected \"inn\"; expected \"in\" or \"i\"");
}

Test(lexer, a_word_that_holds_white_space_is_written_in_quotes) {
    cr_expect_str_eq(trees_of("S -> a '\\n' 'New York'", "words=on", "a \"\\n\" \"New York\""),
                     "(S \"a\" \"\\\"\\\\n\\\"\" \"\\\"New York\\\"\")");
}

Test(lexer, classes_reach_beyond_ascii) {
    EXPECT_TREES("S -> U L\nU = /\\p{Lu}+/\nL = /\\p{Ll}+/", "ÄΩÉäωé", "(S \"ÄΩÉ\" \"äωé\")");
}

static char *repeated(const char *unit, size_t count) {
    size_t length = strlen(unit);
    char *text = test_own(calloc(count * length + 1, 1));
    for (size_t i = 0; i < count * length; i++) {
        text[i] = unit[i % length];
    }
    return text;
}

/* Each of these would take some 10^11 steps if every token were scanned to the end of the text. */
Test(lexer, far_look_ahead_is_not_repeated) {
    const char *grammars[] = {"S -> (a | LONG)*\nLONG = /a*b/", "S -> a* | '#' REST\nREST = /.+/\n",
                              "S -> (a | A)* | '#' REST\nREST = /[^b]+b?/\nA = /A/"};
    const char *texts[] = {repeated("a", 400000), repeated("a ", 400000), repeated("a ", 400000)};
    for (size_t i = 0; i < 3; i++) {
        const char *grammar = test_format("%s\n%%skip / /", grammars[i]);
        cr_expect_eq(statistic_after(grammar, "", texts[i], "tokens"), 400000);
    }
}

Test(lexer, a_token_may_be_longer_than_a_piece_of_input) {
    const char *text = test_format("\"%s\" \"é\"", repeated("é x", 500000));
    thicket_grammar *grammar = grammar_from("S -> T T\nT = /\"[^\"]*\"/");
    thicket_parser *parser = parser_from(grammar, "");
    thicket_source *source = thicket_source_open(test_write_text("long", text), NULL, NULL);
    cr_expect(thicket_recognize(parser, source, NULL));
    thicket_source_free(source);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
}

#define PICK(random, choices) (choices)[random_below(random, sizeof(choices) / sizeof *(choices))]

static char *random_grammar(Random *random) {
    static const char *const patterns[] = {"[ab]+", "a+",   "[a-é]+", "a*b",    "(ab)+",  "[^ ]+",
                                           "[^-]+", "b|-a", "\\w+",   "-[ab]*", "a{2,3}", "é?b*"};
    static const char *const terms[] = {"P",    "Q",   "R",    "P",    "'a'", "'ab'", "'-'",
                                        "'--'", "'é'", "'A'i", "'b '", "T",   "T",    "'b'"};
    static const char *const extras[] = {"",
                                         "%skip / +/",
                                         "%skip none",
                                         "%skip /-b| /",
                                         "%reserved P",
                                         "%soft 'a'",
                                         "%reserved Q\n%skip / /"};
    char *text = test_format("S -> (T '-'?)+ | '#' 'a'\nT -> 'b'");
    for (uint32_t rules = 2 + random_below(random, 4); rules > 0; rules--) {
        text = test_format("%s |", text);
        for (uint32_t length = 1 + random_below(random, 3); length > 0; length--) {
            text = test_format("%s %s", text, PICK(random, terms));
        }
    }
    for (const char *name = "PQR"; *name; name++) {
        text = test_format("%s\n%c = /%s/", text, *name, PICK(random, patterns));
    }
    return test_format("%s\n%s", text, PICK(random, extras));
}

static char *random_text(Random *random) {
    static const char *const pieces[] = {"a",
                                         "b",
                                         "a",
                                         "b",
                                         "ab",
                                         "-",
                                         " ",
                                         " ",
                                         "é",
                                         "A",
                                         "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"};
    char *text = test_format("%s", "");
    for (uint32_t length = 1 + random_below(random, 7); length > 0; length--) {
        text = test_format("%s%s", text, PICK(random, pieces));
    }
    return text;
}

Test(lexer, no_table_or_fast_path_changes_the_tokens) {
    int accepted = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        Random random = random_seeded(seed);
        const char *written = random_grammar(&random);
        thicket_grammar *grammar = grammar_from(written);
        thicket_parser *plain = parser_from(grammar, all_settings[0]);
        thicket_parser *other =
            parser_from(grammar, all_settings[1 + seed % (SETTING_COUNT / 2) * 2]);
        for (int t = 0; t < 40; t++) {
            const char *text = random_text(&random);
            const char *expected = parse_to(plain, text, THICKET_FORMAT_JSON);
            if (strcmp(parse_to(other, text, THICKET_FORMAT_JSON), expected) != 0) {
                cr_assert_fail("%s\non \"%s\"", written, text);
            }
            accepted += recognizes(other, text);
        }
        thicket_parser_free(plain);
        thicket_parser_free(other);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(accepted, 2000);
}
