/* The expansion of EBNF keeps the language, adds no trees, and suits an LR parser. */
#include "core/grammar/transform/transform.h"
#include "tests/grammar/reading.h"
#include "tests/grammar/words.h"

typedef struct {
    char *text;
    Words words;
} Expression;

static Expression repeated(Expression part, Random *random) {
    static const struct {
        const char *sign;
        unsigned min, max;
    } kinds[] = {{"?", 0, 1}, {"*", 0, 9},     {"+", 1, 9},    {"{2}", 2, 2},
                 {"?", 0, 1}, {"{1,3}", 1, 3}, {"{2,}", 2, 9}, {"{0,11}", 0, 11}};
    uint32_t kind = random_below(random, COUNT_OF(kinds) - (strchr(part.text, '(') != NULL));
    Expression whole = {.text = test_format("(%s)%s", part.text, kinds[kind].sign)};
    Words power = words_of_empty();
    for (unsigned count = 0; count <= kinds[kind].max; count++) {
        if (count >= kinds[kind].min) {
            words_unite(&whole.words, &power);
        }
        power = words_concatenate(&power, &part.words);
    }
    return whole;
}

static Expression random_expression(Random *random) {
    Expression parts[7];
    uint32_t count = 1 + random_below(random, COUNT_OF(parts));
    for (uint32_t i = 0; i < count; i++) {
        char letter = (char)('a' + random_below(random, 2));
        parts[i] = random_percent(random, 5)
                       ? (Expression){"\"\"", words_of_empty()}
                       : (Expression){test_format("'%c'", letter), words_of_letter(letter)};
    }
    while (count > 1) {
        Expression *left = &parts[random_below(random, count - 1)];
        Expression right = parts[--count];
        right = random_percent(random, 30) ? repeated(right, random) : right;
        if (random_percent(random, 35)) {
            left->text = test_format("(%s | %s)", left->text, right.text);
            words_unite(&left->words, &right.words);
        } else {
            left->text = test_format("%s %s", left->text, right.text);
            left->words = words_concatenate(&left->words, &right.words);
        }
        *left = random_percent(random, 20) ? repeated(*left, random) : *left;
    }
    return parts[0];
}

static void expect_one_tree_for_each_match(const thicket_grammar *grammar, Expression expression) {
    thicket_parser *parser = thicket_parser_new(grammar, NULL, NULL);
    for (unsigned code = 1; code < WORD_CODES; code++) {
        const char *word = word_text(code);
        thicket_forest *forest = thicket_parse_text(parser, word, strlen(word), NULL);
        const char *count = forest ? thicket_forest_count(forest, NULL) : "0";
        if (strcmp(count, expression.words.has[code] ? "1" : "0") != 0) {
            cr_assert_fail("%s has %s trees for '%s'", expression.text, count, word);
        }
        thicket_forest_free(forest);
    }
    thicket_parser_free(parser);
}

static void expect_words(const Grammar *grammar, Expression expression) {
    Words words = words_of_grammar(grammar);
    cr_assert(memcmp(&words, &expression.words, sizeof words) == 0, "%s", expression.text);
}

Test(ebnf, a_random_alternative_has_one_tree_for_each_match) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random = random_seeded(seed);
        Expression expression = random_expression(&random);
        const thicket_grammar *grammar = read_with(test_format("S -> %s", expression.text), "");
        expect_one_tree_for_each_match(grammar, expression);
        expect_words(read_with(written(grammar), "")->grammar, expression);
        Call call;
        call_begin(&call, NULL, NULL);
        expect_words(expanded_top_down(&call, grammar->grammar), expression);
        call_end(&call);
    }
}

Test(ebnf, choices_are_spelt_out_and_equal_loops_are_shared) {
    EXPECT_TEXT(rules_text(read_with("E -> E ('+' | '*') E | n?", "")),
                "E -> E \"+\" E; E -> E \"*\" E; E -> n; E -> ε");
    EXPECT_TEXT(rules_text(read_with("S -> a* x | a+ y", "")),
                "a+ -> a; a+ -> a+ a; S -> a+ x; S -> x; S -> a+ y");
}

Test(ebnf, common_shapes_stay_deterministic) {
    static const char *const texts[] = {
        "S -> '[' (x (',' x)* ','?)? ']'", "S -> (a | b)* x | (b | a)* y", "S -> a{1,40} b",
        "S -> a? b? c? d? e? f? g? h? i? j? k? l? m? n? o? p? q? z"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const thicket_grammar *grammar = read_with(texts[i], "");
        cr_expect_str_eq(member(check_json(grammar, ""), "classes.lalr"), "true", "%s", texts[i]);
        cr_expect_lt(grammar->grammar->rule_count, 300, "%s", texts[i]);
    }
}

Test(ebnf, labels_follow_the_place_in_the_rule) {
    const thicket_grammar *grammar = read_with("S -> (x@early ~',')* x@last", "");
    char *tree = parsed_with(grammar, "ast=on", "x, x", THICKET_FORMAT_SEXP);
    cr_expect(strstr(tree, "early") && strstr(tree, "early") < strstr(tree, "last"), "%s", tree);
    cr_expect_null(strchr(tree, ','), "%s", tree);
}
