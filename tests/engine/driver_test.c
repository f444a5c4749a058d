/* The driver against brute force, on random grammars. */
#include <string.h>

#include "tests/engine/brute_force.h"
#include "tests/engine/harness.h"

typedef struct {
    int rejected, single, ambiguous, infinite;
} Coverage;

static void compare_settings(thicket_parser **parsers, const char *grammar, const char *text,
                             const char *count) {
    const char *forest = NULL;
    for (int s = 0; s < SETTING_COUNT; s++) {
        const char *json = parse_to(parsers[s], text, THICKET_FORMAT_JSON);
        const char *counted = parse_to(parsers[s], text, THICKET_FORMAT_COUNT);
        forest = forest ? forest : json;
        if (strcmp(counted, count) != 0 || strcmp(json, forest) != 0 ||
            recognizes(parsers[s], text) != (strcmp(count, "0") != 0)) {
            cr_assert_fail("%s\non \"%s\" with %s: %s trees, not %s\n%s\n%s", grammar, text,
                           all_settings[s], counted, count, json, forest);
        }
    }
}

static void check_grammar(uint64_t seed, Coverage *coverage) {
    Random random = random_seeded(seed);
    TinyGrammar tiny = tiny_grammar_random(&random);
    const char *written = tiny_grammar_text(&tiny);
    if (!brute_force_begins(&tiny, "")) {
        return;
    }
    thicket_grammar *grammar = grammar_from(written);
    thicket_parser *parsers[SETTING_COUNT];
    for (int s = 0; s < SETTING_COUNT; s++) {
        parsers[s] = parser_from(grammar, all_settings[s]);
    }
    for (int t = 0; t < 4; t++) {
        const char *text = tiny_text_random(&tiny, &random);
        const char *count = brute_force_count(&tiny, text);
        compare_settings(parsers, written, text, count);
        ++*(strcmp(count, "0") == 0          ? &coverage->rejected
            : strcmp(count, "1") == 0        ? &coverage->single
            : strcmp(count, "infinite") == 0 ? &coverage->infinite
                                             : &coverage->ambiguous);
    }
    for (int s = 0; s < SETTING_COUNT; s++) {
        thicket_parser_free(parsers[s]);
    }
    thicket_grammar_free(grammar);
}

static void check_grammars(uint64_t first, uint64_t count) {
    Coverage coverage = {0};
    for (uint64_t seed = first; seed < first + count; seed++) {
        check_grammar(seed, &coverage);
    }
    cr_expect(coverage.rejected > 200 && coverage.single > 200 && coverage.ambiguous > 200 &&
              coverage.infinite > 200);
}

Test(driver, counts_equal_brute_force_and_all_settings_give_one_forest) {
    check_grammars(0, 2000);
}

Test(driver, counts_equal_brute_force_on_other_seeds) {
    check_grammars(1000000, 2000);
}

static bool lists(const thicket_error *error, char terminal) {
    for (size_t i = 0; thicket_error_expected(error, i); i++) {
        if (thicket_error_expected(error, i)[0] == terminal) {
            return true;
        }
    }
    return false;
}

static void check_error(const TinyGrammar *tiny, const char *text, const thicket_error *error) {
    int offset = (int)thicket_error_offset(error);
    const char *before = test_format("%.*s", offset, text);
    bool right =
        brute_force_begins(tiny, before) &&
        (!text[offset] || !brute_force_begins(tiny, test_format("%.*s", offset + 1, text))) &&
        thicket_error_expected_end(error) == (strcmp(brute_force_count(tiny, before), "0") != 0);
    for (const char *next = "abc"; *next; next++) {
        right &=
            lists(error, *next) == brute_force_begins(tiny, test_format("%s%c", before, *next));
    }
    cr_assert(right, "%s\non \"%s\": %s", tiny_grammar_text(tiny), text,
              thicket_error_report(error));
}

Test(driver, an_error_has_the_first_wrong_place_and_exactly_the_possible_tokens) {
    int errors = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        if (!brute_force_begins(&tiny, "")) {
            continue;
        }
        thicket_grammar *grammar = grammar_from(tiny_grammar_text(&tiny));
        thicket_parser *parser = parser_from(grammar, all_settings[seed % SETTING_COUNT]);
        const char *text = tiny_text_random(&tiny, &random);
        thicket_error *error;
        thicket_forest_free(thicket_parse_text(parser, text, strlen(text), &error));
        if (error) {
            check_error(&tiny, text, error);
            errors++;
        }
        thicket_error_free(error);
        thicket_parser_free(parser);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(errors, 300);
}

/* Sentences of a random grammar in nested brackets, so that the stack splits and merges again and
 * again, with forks buried under straight runs. */
static char *nested_text(const TinyGrammar *tiny, Random *random) {
    char *text = test_format("%s", "");
    int depth = 0;
    for (int i = 0; i < 24 || depth > 0; i++) {
        const char *sentence = tiny_text_random(tiny, random);
        if (strcmp(brute_force_count(tiny, sentence), "0") == 0) {
            sentence = "x";
        }
        bool opens = i < 24 && random_percent(random, 40);
        bool closes = !opens && depth > 0 && random_percent(random, 60);
        depth += opens - closes;
        text = test_format("%s%s%s", text, sentence, opens ? "(" : closes ? ")x;" : ";");
    }
    return text;
}

Test(driver, the_fast_path_gives_the_same_forest_on_long_texts) {
    int ambiguous = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        const char *written = test_format("L -> L I | ;\nI -> X ';' | X '(' L X ')' X ';' |"
                                          " Y '(' L X ')' X ';'\nX -> A | x\nY -> %s\n%s",
                                          seed % 2 ? "A" : "x x", tiny_grammar_text(&tiny));
        const char *text = nested_text(&tiny, &random);
        thicket_grammar *grammar = grammar_from(written);
        thicket_parser *plain = parser_from(grammar, "fast-path=off");
        thicket_parser *fast = parser_from(grammar, "");
        const char *count = parse_to(fast, text, THICKET_FORMAT_COUNT);
        cr_assert(strcmp(count, "0") != 0 && recognizes(fast, text), "%s\n%s", written, text);
        cr_assert_str_eq(parse_to(fast, text, THICKET_FORMAT_JSON),
                         parse_to(plain, text, THICKET_FORMAT_JSON), "%s\n%s", written, text);
        ambiguous += strcmp(count, "1") != 0;
        thicket_parser_free(plain);
        thicket_parser_free(fast);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(ambiguous, 100);
}

Test(driver, empty_rules_keep_a_deterministic_grammar_on_the_fast_path) {
    const char *grammar = "S -> Opt a Tail ; Opt -> b | ; Tail -> c Tail | Opt";
    cr_expect_eq(statistic_after(grammar, "", "a c c b", "fast-path percent"), 100);
}

Test(driver, a_rule_longer_than_a_step_can_hold) {
    char body[601] = {0};
    for (int i = 0; i < 600; i++) {
        body[i] = i % 2 ? ' ' : 'a';
    }
    for (int length = 2; length <= 600; length += length < 30 ? 2 : 114) {
        const char *text = test_format("%.*s", length, body);
        const char *grammar = test_format("S -> %s", text);
        cr_expect_str_eq(trees_of(grammar, "", text), trees_of(grammar, "fast-path=off", text));
    }
}

Test(driver, a_parser_works_again_after_a_limit) {
    thicket_grammar *grammar = grammar_from("S -> S S S | S S | b");
    thicket_parser *parser = parser_from(grammar, "max-forest=4K");
    thicket_error *error;
    const char *text = "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb";
    cr_expect_null(thicket_parse_text(parser, text, strlen(text), &error));
    cr_expect_eq(thicket_error_status(error), THICKET_LIMIT);
    cr_expect_not_null(strstr(thicket_error_message(error), "--max-forest"));
    cr_expect_str_eq(parse_to(parser, "bbbb", THICKET_FORMAT_COUNT), "10");
    thicket_error_free(error);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
}

Test(driver, a_bison_rule_may_name_the_end_of_the_input) {
    const char *grammar = "%token END 0\n%%\ns: END | l END; l: 'a' | l 'a';";
    const char *end = strstr(trees_of(grammar, "", ""), "(s ");
    cr_assert_not_null(end);
    EXPECT_TREES(grammar, "a a", test_format("(s (l (l \"a\") \"a\") %s", end + 3));
    cr_expect_not_null(
        strstr(trees_of("%token END 0\n%%\ns: END s | 'a';", "", ""), "unexpected end"));
}
