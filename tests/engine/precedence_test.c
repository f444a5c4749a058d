/* Precedence against a precedence-climbing parser, and where it must not lose a sentence. */
#include <string.h>

#include "tests/engine/brute_force.h"
#include "tests/engine/harness.h"

enum { OPERATORS = 6, LEVELS = 4 };
static const char signs[OPERATORS + 1] = "+-*/!~";

typedef enum { INFIX, PREFIX, POSTFIX } Fixity;
typedef enum { LEFT, RIGHT, NONASSOC } Side;

typedef struct {
    Fixity fixity[OPERATORS];
    int level[OPERATORS];
    Side side[LEVELS];
} Table;

static Table random_table(Random *random) {
    Table table;
    for (int i = 0; i < OPERATORS; i++) {
        table.fixity[i] = i < 3 ? INFIX : (Fixity)random_below(random, 3);
        table.level[i] = (int)random_below(random, LEVELS);
    }
    for (int level = 0; level < LEVELS; level++) {
        table.side[level] = random_percent(random, 15) ? NONASSOC : (Side)random_below(random, 2);
    }
    return table;
}

static char *declarations(const Table *table) {
    static const char *const sides[] = {"%left", "%right", "%nonassoc"};
    char *text = test_format("%s", "");
    for (int level = 0; level < LEVELS; level++) {
        char *line = test_format("%s", "");
        for (int i = 0; i < OPERATORS; i++) {
            line = table->level[i] == level ? test_format("%s '%c'", line, signs[i]) : line;
        }
        text = *line ? test_format("%s%s%s\n", text, sides[table->side[level]], line) : text;
    }
    return text;
}

/* Rules that no test text uses can keep the tables from settling anything: each operator then
 * also follows an operand for another reason, in every state. */
static char *grammar_of(const Table *table, bool unsettled) {
    static const char *const shapes[][2] = {{"E ", " E"}, {"", " E"}, {"E ", ""}};
    char *start = test_format("S -> E");
    char *rules = test_format("E -> n | '(' E ')'");
    for (int i = 0; i < OPERATORS; i++) {
        const char *const *shape = shapes[table->fixity[i]];
        rules = test_format("%s | %s'%c'%s", rules, shape[0], signs[i], shape[1]);
        if (unsettled) {
            start = test_format("%s | E '%c' end", start, signs[i]);
            rules = test_format("%s | %s'%c' E end", rules, shape[0], signs[i]);
        }
    }
    return test_format("%s%s\n%s\n", declarations(table), start, rules);
}

static char *random_expression(const Table *table, Random *random) {
    char *text = test_format("%s", "");
    int depth = 0;
    bool after_operand = false;
    for (int i = 0; i < 12 || depth > 0 || !after_operand; i++) {
        uint32_t pick = random_below(random, OPERATORS);
        char next = 'n';
        if (i < 12 && (table->fixity[pick] == PREFIX) != after_operand) {
            next = signs[pick];
            after_operand = table->fixity[pick] == POSTFIX;
        } else if (after_operand && depth == 0) {
            continue;
        } else if (after_operand || (i < 12 && random_percent(random, 10))) {
            next = after_operand ? ')' : '(';
            depth += after_operand ? -1 : 1;
        } else {
            after_operand = true;
        }
        text = test_format("%s%c", text, next);
    }
    return text;
}

typedef struct {
    const Table *table;
    const char *at;
    bool chained;
} Climber;

/* Parses an operand of an operator at `level`, or a whole expression for -1. */
// NOLINTNEXTLINE(misc-no-recursion): the texts are a few tokens long
static char *climb(Climber *climber, int level) {
    const Table *table = climber->table;
    char first = *climber->at++;
    char *tree = test_format("(E \"n\")");
    if (first == '(') {
        tree = test_format("(E \"(\" %s \")\")", climb(climber, -1));
        climber->at++;
    } else if (first != 'n') {
        int own = table->level[strchr(signs, first) - signs];
        tree = test_format("(E \"%c\" %s)", first, climb(climber, own));
    }
    while (*climber->at && *climber->at != ')') {
        long i = strchr(signs, *climber->at) - signs;
        climber->chained |= table->level[i] == level && table->side[level] == NONASSOC;
        if (table->level[i] < level || (table->level[i] == level && table->side[level] != RIGHT)) {
            break;
        }
        climber->at++;
        tree = table->fixity[i] == POSTFIX ? test_format("(E %s \"%c\")", tree, signs[i])
                                           : test_format("(E %s \"%c\" %s)", tree, signs[i],
                                                         climb(climber, table->level[i]));
    }
    return tree;
}

static void compare_with_climbing(bool unsettled) {
    int chains = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random = random_seeded(seed);
        Table table = random_table(&random);
        const char *written = grammar_of(&table, unsettled);
        thicket_grammar *grammar = grammar_from(written);
        thicket_parser *parser =
            parser_from(grammar, test_format("trees=2 %s", all_settings[seed % SETTING_COUNT]));
        for (int t = 0; t < 12; t++) {
            const char *text = random_expression(&table, &random);
            Climber climber = {&table, text, false};
            const char *expected = test_format("(S %s)", climb(&climber, -1));
            const char *found = parse_to(parser, text, THICKET_FORMAT_SEXP);
            if (recognizes(parser, text) == climber.chained ||
                (!climber.chained && strcmp(found, expected) != 0)) {
                cr_assert_fail("%s\non %s: %s\nnot %s", written, text, found,
                               climber.chained ? "an error" : expected);
            }
            chains += climber.chained;
        }
        thicket_parser_free(parser);
        thicket_grammar_free(grammar);
    }
    cr_expect(chains > 100 && chains < 2000);
}

Test(precedence, tables_choose_as_precedence_climbing_does) {
    compare_with_climbing(false);
}

Test(precedence, the_forest_filter_chooses_as_precedence_climbing_does) {
    compare_with_climbing(true);
}

Test(precedence, operators_stay_on_the_fast_path) {
    const char *grammars[] = {
        "%left '+' '-'\n%left '*'\n%precedence NEG\n%left '('\n"
        "E -> E ('+' | '-' | '*') E | '-' E %prec NEG | E '(' (E (',' E)*)? ')' | n",
        "%left '+' '-'\n%left '*'\n%left '('\nE -> Sum | Product | Call | '-' E | n\n"
        "Sum -> E '+' E | E '-' E\nProduct -> E '*' E\nCall -> E '(' E ',' E ')'"};
    for (size_t i = 0; i < 2; i++) {
        const char *text = "n + n * - n - n ( n , n + n ) * n";
        cr_expect_eq(statistic_after(grammars[i], "", text, "fast-path percent"), 100);
        cr_expect_null(strchr(trees_of(grammars[i], "", text), '\n'));
    }
}

Test(precedence, the_only_parse_is_never_removed) {
    EXPECT_TREES("%left '+'\n%left '*'\nL -> E | E '*' end\nE -> E '+' E | E '*' E | n",
                 "n + n * end", "(L (E (E \"n\") \"+\" (E \"n\")) \"*\" \"end\")");
}

Test(precedence, no_random_declaration_loses_a_sentence) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        if (!brute_force_begins(&tiny, "")) {
            continue;
        }
        static const char *const orders[] = {"%left a\n%left b\n%right c", "%right b a\n%left c",
                                             "%left c\n%right a", "%left a b c"};
        const char *written = test_format("%s\n%s", orders[seed % 4], tiny_grammar_text(&tiny));
        thicket_grammar *grammar = grammar_from(written);
        thicket_parser *plain = parser_from(grammar, all_settings[0]);
        thicket_parser *other =
            parser_from(grammar, all_settings[1 + seed / 4 % (SETTING_COUNT - 1)]);
        for (int t = 0; t < 4; t++) {
            const char *text = tiny_text_random(&tiny, &random);
            bool is_sentence = strcmp(brute_force_count(&tiny, text), "0") != 0;
            const char *count = parse_to(other, text, THICKET_FORMAT_COUNT);
            if (is_sentence != (strcmp(count, "0") != 0) ||
                strcmp(count, parse_to(plain, text, THICKET_FORMAT_COUNT)) != 0) {
                cr_assert_fail("%s\non \"%s\": %s", written, text, count);
            }
        }
        thicket_parser_free(plain);
        thicket_parser_free(other);
        thicket_grammar_free(grammar);
    }
}

Test(precedence, a_dangling_else_goes_to_the_nearest_if) {
    const char *tree = "(S \"if\" \"then\" (S \"if\" \"then\" (S \"x\") \"else\" (S \"x\")))";
    const char *grammar = "%right then else\nS -> if then S | if then S else S | x";
    const char *text = "if then if then x else x";
    EXPECT_TREES(grammar, text, tree);
    EXPECT_TREES(test_format("%s | try S else S", grammar), text, tree);
    cr_expect_eq(statistic_after(grammar, "", text, "fast-path percent"), 100);
}

Test(precedence, a_nonassoc_chain_is_an_error_at_its_second_operator) {
    EXPECT_TREES("%nonassoc '<'\nS -> E | E '<' end\nE -> E '<' E | n", "n < n < n",
                 "1:7: unexpected \"<\"; %nonassoc operators do not chain");
}

Test(precedence, resolve_yacc_shifts_and_takes_the_first_rule) {
    cr_expect_str_eq(trees_of("S -> if S | if S else S | A | B ; A -> x ; B -> x", "resolve=yacc",
                              "if if x else x"),
                     "(S \"if\" (S \"if\" (S (A \"x\")) \"else\" (S (A \"x\"))))");
    cr_expect_str_eq(trees_of("S -> x A ; A -> B | C ; B -> ; C -> ;", "resolve=yacc", "x"),
                     "(S \"x\" (A (B)))");
}
