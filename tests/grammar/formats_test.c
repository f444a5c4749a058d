/* ABNF, classic BNF, and the normal form of POCR. */
#include <stdlib.h>

#include "tests/grammar/reading.h"

Test(abnf, as_an_rfc_prints_it) {
    const thicket_grammar *grammar =
        read_with("   Greeting = \"hi\" 1*2SP name [ %s\"Ok\" ]  ; a -> b\r\n"
                  "              *(\",\" 2DIGIT)\r\n\r\n"
                  "Author                 Standards Track                 [Page 7]\r\n\f\r\n"
                  "RFC 9999                    Greetings                   May 2030\r\n\r\n"
                  "   NAME     = %x41-5A / %d48.49 / %b1111110\r\n"
                  "   name     =/ %xE9 0<anything>\r\n",
                  "start=greeting");
    static const char *const cases[][2] = {{"HI A", "1"},  {"hi  01Ok,12,34", "1"}, {"hI ~", "1"},
                                           {"hi é", "1"},  {"hi Aok", "0"},         {"hi   A", "0"},
                                           {" hi A", "0"}, {"hi A,1", "0"}};
    const thicket_grammar *again = read_with(written(grammar), "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_str_eq(tree_count(grammar, cases[i][0]), cases[i][1], "%s", cases[i][0]);
        cr_expect_str_eq(tree_count(again, cases[i][0]), cases[i][1], "%s", cases[i][0]);
    }
}

Test(abnf, core_rules_are_built_in_and_can_be_replaced) {
    EXPECT_TEXT(tree_count(read_with("s = HEXDIG HEXDIG LWSP VCHAR CRLF", ""), "fA\r\n\t!\r\n"),
                "1");
    EXPECT_TEXT(tree_count(read_with("s = 1*HEXDIG\nDIGIT = \"x\"", ""), "xa"), "1");
    EXPECT_TEXT(tree_count(read_with("s = \"a\" / ALPHA", ""), "a"), "2");
}

Test(abnf, what_is_not_supported_is_named) {
    EXPECT_TEXT(complaints("s = \"a\" t\nt = <any host>"),
                "2:5: <any host> is prose, which only people can match");
    EXPECT_HOLDS(complaints("s = \"a\"\nt = u"),
                 "2:5: u has no rule, but the start symbol does not");
    EXPECT_TEXT(complaints("s = u"), "1:5: u has no rule");
    EXPECT_HOLDS(complaints("s = 1#t\nt = \"a\""), "1:6: expected a rule's name");
    EXPECT_TEXT(complaints("s = ( \"a\"\nt = \"b\""), "1:5: this ( is never closed");
    EXPECT_TEXT(complaints("s = %x39-30"), "1:5: this value stands for no character");
}

Test(abnf, the_uri_cases) {
    char *text = test_read_file(test_data_path("abnf/rfc3986.abnf"), NULL);
    char *rest = test_read_file(test_data_path("abnf/expected.tsv"), NULL);
    int count = 0;
    strsep(&rest, "\n");
    for (char *line; (line = strsep(&rest, "\n")) && *line; count++) {
        const thicket_grammar *grammar =
            read_with(text, test_format("start=%s", strsep(&line, "\t")));
        json_t *input = json_loads(strsep(&line, "\t"), JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
        thicket_parser *parser = thicket_parser_new(grammar, NULL, NULL);
        thicket_forest *forest =
            thicket_parse_text(parser, json_string_value(input), json_string_length(input), NULL);
        cr_expect_eq(forest != NULL, strcmp(line, "true") == 0, "%s", json_string_value(input));
        thicket_forest_free(forest);
        thicket_parser_free(parser);
        json_decref(input);
    }
    cr_expect_eq(count, 133);
}

Test(bnf, an_arrow_marks_the_start_and_a_backslash_is_itself) {
    const thicket_grammar *grammar = read_with("<sign> ::= \"\\\" | \"+\" | <other sign>\n"
                                               "-> <pair> ::= <sign> \"x\"\n"
                                               "<other sign> ::= '\"' | \"\"\n",
                                               "");
    EXPECT_TEXT(parsed_with(grammar, "", "\\x", THICKET_FORMAT_SEXP),
                "(<pair> (<sign> \"\\\\\") \"x\")");
    EXPECT_TEXT(tree_count(grammar, "\"x"), "1");
}

Test(normal_form, indices_and_the_count_section) {
    EXPECT_TEXT(
        written(read_with("CA_i\tcall_i\tA\nA\tCA_i\tret_i\r\nA\ta\t\nA\n\nCount:\nA\n", "")),
        "%start A\n\nCA_i[k] -> call[k] A\nA -> CA_i[k] ret[k]\n   | a\n   | ε");
    EXPECT_TEXT(rules_text(read_with("S a B\nB b\n", "")), "S -> a B; B -> b");
}

Test(normal_form, several_counted_symbols_and_solver_hints) {
    static const char text[] = "Production:\nA a\nB b\n\nInsert:\nA,\tB\n\nCount:\nA, B\n";
    EXPECT_TEXT(rules_text(read_with(text, "")), "A -> a; B -> b; <Count:> -> A; <Count:> -> B");
    EXPECT_TEXT(complaints(text), "5:1: Insert: steers POCR's own solver, and has no effect here");
}

Test(formats, the_option_overrides_the_content) {
    EXPECT_TEXT(rules_text(read_with("S a b c d", "grammar-format=cnf")), "S -> a b c d");
    EXPECT_HOLDS(complaints_with("S -> a", "grammar-format=bison"), "expected a declaration or %%");
    EXPECT_TEXT(rules_text(read_with("# %%\nS -> '%%' | \" %% \"", "")),
                "S -> \"%%\"; S -> \" %% \"");
}

Test(formats, atis_reads_despite_its_latin1_comment) {
    Outcome outcome = test_run(THICKET " transform %s | wc -l", test_data_path("atis/atis.cfg"));
    EXPECT_TEXT(outcome.err, "");
    cr_expect_eq(strtol(outcome.out, NULL, 10), 5517 + 2);
}

Test(formats, any_name_is_printed_so_that_it_reads_back) {
    const thicket_grammar *grammar =
        read_with("< a>b <<init>> %\na>b <x\na%3Eb", "grammar-format=cnf");
    EXPECT_TEXT(written(grammar),
                "<%3C> -> <a%3Eb> \"<init>\" \"%\"\n<a%3Eb> -> \"<x\"\n<a%253Eb> -> ε");
    EXPECT_TEXT(written(read_with(written(grammar), "")), written(grammar));
    EXPECT_TEXT(complaints(written(read_with("s = \"a\"\nt = < x\n>", ""))), "");
}
