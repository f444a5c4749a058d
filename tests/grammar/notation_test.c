/* Thicket's notation: what it means, and what it says of mistakes. */
#include <stdlib.h>

#include "tests/grammar/reading.h"

static char *rules(const char *text) {
    return rules_text(read_with(text, ""));
}

static const SymbolInfo *symbol_spelt(const thicket_grammar *handle, const char *spelling) {
    for (Symbol symbol = 0; symbol < handle->grammar->symbol_count; symbol++) {
        if (strcmp(handle->grammar->symbols[symbol].spelling, spelling) == 0) {
            return &handle->grammar->symbols[symbol];
        }
    }
    cr_assert_fail("no symbol %s", spelling);
    abort();
}

Test(notation, arrows_and_the_ends_of_rules) {
    EXPECT_TEXT(rules("S -> A\n  b # note\nA → a; A ::= c | \\\n d S->e"),
                "S -> A b; A -> a; A -> c; A -> d; S -> e");
    EXPECT_TEXT(rules("S -> a\r\n | b\rT -> c # x\rU -> d"), "S -> a; S -> b; T -> c; U -> d");
}

Test(notation, every_way_to_write_empty_is_one_alternative) {
    EXPECT_TEXT(rules("S -> %empty | ε | epsilon | \"\" | '' | $ | | a ε"), "S -> ε; S -> a");
    EXPECT_TEXT(rules("S -> a b | 'a' \"b\" | (\"a\" b)\nS -> a b"), "S -> a b");
}

Test(notation, names_in_any_script) {
    EXPECT_TEXT(rules("Предложение -> 名词 hier-part E' <any text> 0 VP/NP A₁\n<any text> -> x"),
                "Предложение -> 名词 hier-part E' <any text> 0 VP/NP A₁; <any text> -> x");
}

Test(notation, quotes_always_make_a_terminal) {
    const thicket_grammar *grammar = read_with("a -> \"a\" a | 'select'i \"\\t\\u00e9\\\"\"", "");
    EXPECT_TEXT(tree_count(grammar, "a a SeLeCt\té\""), "1");
    EXPECT_TEXT(tree_count(grammar, "A select\té\""), "0");
}

Test(notation, the_start_symbol) {
    static const char text[] = "%start B\nA -> a\nB -> b\n<C> -> c";
    EXPECT_TEXT(tree_count(read_with(text, ""), "b"), "1");
    EXPECT_TEXT(tree_count(read_with(text, "start=A"), "a"), "1");
    EXPECT_TEXT(tree_count(read_with(text, "start=C"), "c"), "1");
    EXPECT_TEXT(complaints_with(text, "start=a"),
                "0:0: --start names a, but the grammar has no rule for it");
}

Test(notation, graph_labels) {
    const thicket_grammar *grammar = read_with(
        "S -> ex:a ^rdfs:b <http://x/y#z> other:c\n%prefix ex: <http://example.org/> .", "");
    EXPECT_TEXT(symbol_spelt(grammar, "ex:a")->iri, "http://example.org/a");
    EXPECT_TEXT(symbol_spelt(grammar, "^rdfs:b")->iri, "http://www.w3.org/2000/01/rdf-schema#b");
    cr_expect(symbol_spelt(grammar, "^rdfs:b")->inverse);
    EXPECT_TEXT(symbol_spelt(grammar, "<http://x/y#z>")->name, "http://x/y#z");
    cr_expect_null(symbol_spelt(grammar, "other:c")->iri);
}

Test(notation, a_loop_carries_only_the_indices_that_it_shares) {
    const thicket_grammar *grammar = read_with("S -> a[k] b[k]+ (c[j] d[j])+", "");
    cr_expect_eq(symbol_spelt(grammar, "b+")->index_count, 1);
    cr_expect_eq(symbol_spelt(grammar, "(c d)+")->index_count, 0);
}

Test(notation, a_rule_has_the_precedence_of_its_last_ranked_terminal) {
    const Grammar *grammar =
        read_with("%left '+'\n%right '^' NEG\nE -> E ('+' | '^') E ')' | '+' E %prec NEG | n", "")
            ->grammar;
    uint32_t levels[] = {1, 2, 2, 0};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        cr_expect_eq(grammar->rules[r].precedence.level, levels[r - 1], "rule %u", r);
    }
}

Test(notation, error_is_a_word_unless_declared) {
    EXPECT_TEXT(tree_count(read_with("S -> error", ""), "error"), "1");
    cr_expect_eq(read_with("S -> error", "")->grammar->error, NONE);
    cr_expect_eq(read_with("%error\nS -> error", "")->grammar->error, 1);
}

Test(notation, what_is_written_reads_back_the_same) {
    static const char text[] = "%start T\n"
                               "%skip /\\s+/\n"
                               "%prefix ex: <http://example.org/>\n"
                               "%token EXT\n"
                               "%reserved NAME\n"
                               "%soft \"if\"\n"
                               "%error error\n"
                               "%left \"+\" \"-\"\n"
                               "%precedence NEG\n"
                               "\n"
                               "E -> E@left (\"+\"@op | \"-\"@op) E => sum\n"
                               "   | ~\"(\" E ~\")\" %splice\n"
                               "   | \"-\" E %prec NEG %weight -1.5\n"
                               "   | \"if\" \"Go\"i /[0-9]+/s (NAME EXT?){2,3} error\n"
                               "T -> P[k, k2] ^ex:a[k] <http://x/y>* (E+)?\n"
                               "P[k, k2] -> a[k] b[k2]\n"
                               "\n"
                               "NAME = /\\p{L}+/\n"
                               "IF = \"if\"";
    EXPECT_TEXT(written(read_with(text, "")), text);
}

Test(notation, weights) {
    const Grammar *grammar =
        read_with("S -> a [0.25] | 'b'[1.0] | c %prefer | d %avoid | e %weight 2e2", "")->grammar;
    double weights[] = {-1.3862943611, 0, 1, -1, 200};
    for (uint32_t i = 0; i < 5; i++) {
        cr_expect_float_eq(grammar->alternatives[i].weight, weights[i], 1e-9);
    }
}

Test(notation, bad_bytes_are_harmless_only_in_comments) {
    EXPECT_TEXT(complaints("# caf\xE9\nS -> a # \xFF"), "");
    EXPECT_TEXT(complaints("S -> 'caf\xE9'"), "1:10: the byte 0xE9 is not UTF-8; name the file's "
                                              "encoding, as in --encoding latin1");
}

Test(notation, a_textbook_rule_is_refused_with_both_readings) {
    test_write_text("plus.cfg", "E -> E + T | T\n");
    Outcome outcome = test_run(THICKET " check plus.cfg");
    cr_expect_eq(outcome.status, 2);
    EXPECT_TEXT(outcome.err, "plus.cfg:1:8: error: + could be a terminal or a repetition\n"
                             "  E -> E + T | T\n"
                             "         ^\n"
                             "note: to match the character, write E \"+\" T\n"
                             "note: to repeat E, write E+ T\n");
    test_write_text("group.cfg", "F -> ( E )\n");
    EXPECT_HOLDS(test_run(THICKET " check group.cfg").err,
                 "note: to match the characters, write \"(\" E \")\"\n"
                 "note: as a group they do nothing, so write E\n");
}

Test(notation, errors_name_their_place_and_cause) {
    static const char *const cases[][2] = {
        {"", "0:0: the grammar has no rules"},
        {"S -> a\nT : b", "2:3: : means nothing here"},
        {"S : a", "1:3: expected -> after S, not :"},
        {"S -> 'a", "1:6: this ' is not closed on its line"},
        {"S -> '\\q'", "1:7: this escape is unknown"},
        {"S -> (a | b\nT -> c", "1:6: this ( is never closed"},
        {"S -> a)", "1:7: this ) closes nothing"},
        {"S -> (S) S", "1:6: ( and ) could be terminals or a group"},
        {"S -> * R", "1:6: * could be a terminal or a repetition"},
        {"E -> E / T | T / F", "1:8: / means nothing here"},
        {"S -> L = R", "1:8: = defines a token"},
        {"S -> é “a”", "1:8: “ means nothing here"},
        {"S -> a{3,2}", "1:7: the least count is above the greatest"},
        {"S -> A\nA = /a/\nA -> b", "3:1: A is a token, so it cannot have rules"},
        {"S -> A\nA = /a/\nA = /b/", "3:1: the token A is defined twice"},
        {"%strat S\nS -> a", "1:1: %strat is not a directive"},
        {"%start T\nS -> a", "1:8: the start symbol T has no rules"},
        {"%left S\nS -> a", "S has rules, but only a terminal can have a precedence"},
        {"%left a\n%right 'a'\nS -> a", "\"a\" has a precedence already"},
        {"S -> a %prec X", "1:6: %prec names X, which no %left"},
        {"%reserved a\nS -> a", "%reserved takes the name of a pattern"},
        {"%skip none\n%skip / /\nS -> a", "2:7: the grammar cannot both skip nothing"},
        {"S -> ^(a b)", "1:6: ^ reverses one label, not a group; write ^(a b) as (^b ^a)"},
        {"S -> ^S a", "1:6: ^ reverses an edge's label, and S is not a label"},
        {"S -> A\nA[k] -> a[k]", "1:6: A has 0 indices here, but 1 where it is defined"},
        {"S -> A[k]\nA[k] -> a", "2:9: each index of a rule's head must stand in all"},
        {"S -> a[i, j]", "1:6: an edge has one index, but a has 2"},
        {"S -> a@x? a@y?", "1:6: this alternative can match the same children with different"},
        {"%scannerless\nS -> 'ab'", "2:6: under %scannerless a terminal is one character"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EXPECT_HOLDS(complaints(cases[i][0]), cases[i][1]);
    }
}

Test(notation, slips_get_warnings) {
    EXPECT_TEXT(complaints("S -> aSb | ε"),
                "1:6: aSb has no rule and no pattern, so it matches its "
                "own spelling; did you mean a S b?");
    EXPECT_HOLDS(complaints("Expr -> Exrp '+' n | n"), "1:9: Exrp has no rule");
    EXPECT_HOLDS(complaints("expr -> exrp '+' n | n"), "did you mean expr?");
    EXPECT_HOLDS(complaints("<a> ::= <b> | x"), "1:9: <b> has no rule");
    EXPECT_HOLDS(complaints("S -> a S | λ"), "for the empty word, write ε");
    EXPECT_HOLDS(complaints("E -> E+T | T\nT -> a"), "1:7: this + repeats E");
    EXPECT_HOLDS(complaints("S -> S a"), "1:1: S derives no sentence");
    EXPECT_TEXT(complaints("S -> a S b | subClassOf S | ε"), "");
    EXPECT_TEXT(complaints("E -> E '+' id | Abar\nAbar -> a"), "");
}

static char *nested(const char *before, size_t depth, const char *after) {
    char *opening = test_own(calloc(depth + 1, 1));
    return test_format("%s%s%s", before, (char *)memset(opening, '(', depth), after);
}

Test(notation, limits_name_their_options) {
    EXPECT_HOLDS(complaints(nested("S -> ", 1000000, "a")), "1:106: the nesting of groups exceeds");
    EXPECT_HOLDS(complaints(nested("S -> /", 1000000, "a/")), "--max-nesting");
    EXPECT_HOLDS(complaints_with(nested("s = ", 1000000, "a"), "max-nesting=9999999"),
                 "groups nest deeper than 500");
    EXPECT_HOLDS(complaints_with("S -> (a{999}){999}", "max-expansion=100000"), "--max-expansion");
}

Test(notation, typeset_arrows_are_arrows_and_other_lookalikes_are_named) {
    EXPECT_TEXT(rules("S ⟶ A\nA\u2013> B\nB \u2212> C\nC \uF0E0 d"),
                "S -> A; A -> B; B -> C; C -> d");
    test_write_text("bar.cfg", "S -> a \u2223 b");
    EXPECT_HOLDS(test_run(THICKET " check bar.cfg").err, "note: it is U+2223");
}
