/* What each format prints. */
#include <jansson.h>
#include <string.h>

#include "parsed.h"
#include "tests/support/command.h"

static const char sums[] = "Sum -> Sum \"+\" Sum | NUMBER\nNUMBER = /[0-9]+/";
static const char marked[] =
    "Top -> Sum %splice\n"
    "Sum -> Sum@left ~\"+\" Term@right => add | Term %splice\n"
    "Term -> ~\"(\" Sum ~\")\" %splice | NUMBER %splice\n"
    "      | NAME@callee ~\"[\" (Sum (~\",\" Sum)*)?@argument ~\"]\" => call\n"
    "NUMBER = /[0-9]+/\nNAME = /[a-z]+/\n%skip /\\s+|#.*/";

static void assert_json(const char *text, const char *expected) {
    char *quoted = test_format("%s", expected);
    for (char *quote = quoted; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    json_t *actual = json_loads(text, 0, NULL);
    json_t *wanted = json_loads(quoted, 0, NULL);
    cr_assert(json_equal(actual, wanted), "%s", text);
    json_decref(actual);
    json_decref(wanted);
}

Test(formats, the_tree_marks_shared_and_ambiguous_nodes) {
    assert_text(printed(sums, "1+2+3", THICKET_FORMAT_TREE, ""), "Sum 0..5 ambiguous: 2 readings\n"
                                                                 "  reading 1\n"
                                                                 "    Sum 0..3\n"
                                                                 "      Sum 0..1 #1\n"
                                                                 "        NUMBER \"1\"\n"
                                                                 "      \"+\"\n"
                                                                 "      Sum 2..3 #2\n"
                                                                 "        NUMBER \"2\"\n"
                                                                 "    \"+\"\n"
                                                                 "    Sum 4..5 #3\n"
                                                                 "      NUMBER \"3\"\n"
                                                                 "  reading 2\n"
                                                                 "    Sum 0..1 see #1\n"
                                                                 "    \"+\"\n"
                                                                 "    Sum 2..5\n"
                                                                 "      Sum 2..3 see #2\n"
                                                                 "      \"+\"\n"
                                                                 "      Sum 4..5 see #3\n");
}

Test(formats, a_cycle_is_printed_once) {
    assert_text(printed("S -> S | \"a\"", "a", THICKET_FORMAT_TREE, ""),
                "S 0..1 #1 ambiguous: 2 readings\n  reading 1\n    S 0..1 see #1\n"
                "  reading 2\n    \"a\"\n");
}

Test(formats, repetition_shows_no_helpers) {
    assert_text(
        printed("L -> \"[\" (I (\",\" I)*)? \"]\"\nI -> \"a\"", "[a,a,a]", THICKET_FORMAT_SEXP, ""),
        "(L \"[\" (I \"a\") \",\" (I \"a\") \",\" (I \"a\") \"]\")\n");
}

Test(formats, a_part_shows_only_where_readings_would_multiply) {
    const char *grammar = "L -> I+\nI -> \"x\" | \"x\" \"x\"";
    char *few = printed(grammar, "xxxx", THICKET_FORMAT_TREE, "");
    cr_assert(strstr(few, "L 0..4 ambiguous: 5 readings") && !strstr(few, "(part)"), "%s", few);
    char *many = printed(grammar, repeated("x", 500), THICKET_FORMAT_TREE, "");
    cr_assert(strstr(many, "(part)"));
    cr_assert_lt(occurrences(many, "\n"), 500 * 100);
}

Test(formats, json_lists_nodes_flat) {
    assert_json(printed("S -> A \"b\" N\nA -> %empty\nN = /[0-9]/", "b 7", THICKET_FORMAT_JSON, ""),
                "{'accepted': true, 'errors': [], 'ambiguous': false, 'root': 0, 'nodes': ["
                "{'id': 0, 'kind': 'rule', 'symbol': 'S', 'start': 0, 'end': 3,"
                " 'readings': [{'alternative': 1, 'children': [1, 2, 3]}]},"
                "{'id': 1, 'kind': 'rule', 'symbol': 'A', 'start': 0, 'end': 0,"
                " 'readings': [{'alternative': 2, 'children': []}]},"
                "{'id': 2, 'kind': 'token', 'symbol': 'b', 'start': 0, 'end': 1, 'text': 'b'},"
                "{'id': 3, 'kind': 'token', 'symbol': 'N', 'start': 2, 'end': 3, 'text': '7'}]}");
}

Test(formats, json_gives_trees_with_weights) {
    assert_json(
        printed("S -> ~\"a\" => one %weight 1.5", "a", THICKET_FORMAT_JSON, "best ast"),
        "{'accepted': true, 'errors': [], 'trees': [{'weight': 1.5, 'ambiguous': false,"
        " 'root': 0, 'nodes': [{'id': 0, 'kind': 'rule', 'symbol': 'S', 'start': 0, 'end': 1,"
        " 'readings': [{'alternative': 1, 'name': 'one', 'fields': [], 'children': []}]}]}]}");
}

Test(formats, graphviz_draws_awkward_text_as_text) {
    char *text = test_format("\"\\N&lt;<b>\\ %s", repeated("é", 20000));
    test_write_text("forest.dot",
                    printed("S -> W W | W T\nT -> W\nW = /\\S+/", text, THICKET_FORMAT_DOT, ""));
    if (test_run("command -v nop").status != 0) {
        cr_skip_test("Graphviz is not installed");
    }
    cr_assert_eq(test_run("nop forest.dot").status, 0);
    Outcome drawn = test_run("grep -v éé forest.dot | dot -Tsvg");
    cr_assert(strstr(drawn.out, "W &quot;\\&quot;\\\\N&amp;lt;&lt;b&gt;\\\\&quot;"), "%s",
              drawn.out);
}

Test(formats, derivations) {
    const char *grammar = "S -> A B\nA -> \"a\" A | %empty\nB -> \"b\"";
    assert_text(printed(grammar, "ab", THICKET_FORMAT_DERIVATION, ""),
                "S\n=> A B\n=> \"a\" A B\n=> \"a\" B\n=> \"a\" \"b\"\n");
    assert_text(printed(grammar, "ab", THICKET_FORMAT_DERIVATION, "rightmost"),
                "S\n=> A B\n=> A \"b\"\n=> \"a\" A \"b\"\n=> \"a\" \"b\"\n");
    assert_text(printed("S -> %empty", "", THICKET_FORMAT_DERIVATION, ""), "S\n=> ε\n");
}

Test(formats, marks_shape_a_syntax_tree) {
    assert_text(printed(marked, "(1) + f[2, (3 + 4)]", THICKET_FORMAT_SEXP, "ast"),
                "(add left: \"1\" right: (call callee: \"f\" argument: \"2\" "
                "argument: (add left: \"3\" right: \"4\")))\n");
    assert_text(printed(marked, "((1))", THICKET_FORMAT_SEXP, "ast"), "\"1\"\n");
    assert_text(printed(marked, "1+2", THICKET_FORMAT_TREE, "ast"),
                "add 0..3\n  left: NUMBER \"1\"\n  right: NUMBER \"2\"\n");
    assert_text(printed(marked, "1", THICKET_FORMAT_SEXP, ""), "(Top (Sum (Term \"1\")))\n");
}

Test(formats, comments_outlast_the_tokens_around_them) {
    assert_text(printed(marked, "(#a\n1+2)#b", THICKET_FORMAT_SEXP, "ast skipped"),
                "(add (%skipped \"#a\\n\") left: \"1\" right: \"2\" (%skipped \"#b\"))\n");
}

Test(formats, ambiguities_come_smallest_first) {
    assert_text(
        printed(sums, "10+\n 2+3+4", THICKET_FORMAT_NONE, "ambiguities"),
        "in:2:2: Sum has 2 readings\n"
        "   2+3+4\n"
        "   ^~~~~\n"
        "  reading 1 (alternative 1) | reading 2 (alternative 1)\n"
        "    Sum \"2+3\"               |   Sum \"2\"\n"
        "    \"+\"                     |   \"+\"\n"
        "    Sum \"4\"                 |   Sum \"3+4\"\n\n"
        "in:1:1: Sum has 2 readings\n"
        "  10+\n"
        "  ^~~\n"
        "  reading 1 (alternative 1) | reading 2 (alternative 1)\n"
        "    Sum \"10+\\n 2\"           |   Sum \"10\"\n"
        "    \"+\"                     |   \"+\"\n"
        "    Sum \"3\"                 |   Sum \"2+3\"\n\n"
        "in:1:1: Sum has 3 readings\n"
        "  10+\n"
        "  ^~~\n"
        "  reading 1 (alternative 1) | reading 2 (alternative 1) | reading 3 (alternative 1)\n"
        "    Sum \"10+\\n 2+3\"         |   Sum \"10+\\n 2\"           |   Sum \"10\"\n"
        "    \"+\"                     |   \"+\"                     |   \"+\"\n"
        "    Sum \"4\"                 |   Sum \"3+4\"               |   Sum \"2+3+4\"\n\n"
        "3 ambiguous places\n");
}

Test(formats, an_ambiguity_in_a_long_list_is_placed_where_it_is) {
    char *text = test_format("%sx\nx\n%s", repeated("y\n", 1000), repeated("y\n", 1000));
    char *report = printed("L -> I+\nI -> \"x\" | \"x\" \"x\" | \"y\"", text, THICKET_FORMAT_NONE,
                           "ambiguities");
    cr_assert(strstr(report, "in:997:1: L has 2 readings") && strstr(report, "(996 more)"), "%s",
              report);
    cr_assert_lt(occurrences(report, "\n"), 25);
}

Test(formats, depth_costs_neither_stack_nor_square_space) {
    enum { DEPTH = 200000 };
    char *text = test_format("%s.%s", repeated("(", DEPTH), repeated(")", DEPTH));
    Parsed parsed = parsed_new("N -> \"(\" N \")\" | \".\" | D\nD -> \".\"", text, "");
    assert_text(parsed_print(parsed, THICKET_FORMAT_COUNT), "2\n");
    cr_assert_eq(occurrences(parsed_print(parsed, THICKET_FORMAT_SEXP), "(N"), DEPTH + 1);
    cr_assert_lt(strlen(parsed_print(parsed, THICKET_FORMAT_TREE)), 200 * DEPTH);
    cr_assert_eq(occurrences(parsed_print(parsed, THICKET_FORMAT_JSON), "\"rule\""), DEPTH + 2);
    cr_assert_eq(occurrences(parsed_print(parsed, THICKET_FORMAT_DOT), "\"N\\n"), DEPTH + 1);
    parsed_free(parsed);
}
