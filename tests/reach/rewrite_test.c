/* The rewritten grammar has the shapes that it should, and the answers of the written one. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/reach/cases.h"
#include "tests/support/files.h"

static const char *rewritten(const char *grammar) {
    Random random = random_seeded(0);
    Case test;
    cr_assert(case_open(&test, grammar, random_graph(&random, 1, 0, 1)));
    char *text =
        test_format("%s", reach_rewritten_grammar(&test.call.scratch, test.grammar->grammar));
    case_close(&test);
    return text;
}

Test(rewrite, turns_recursion_at_the_ends_into_loops) {
    cr_assert_str_eq(rewritten("X -> X X | c"), rewritten("X -> c+"));
    cr_assert_str_eq(rewritten("X -> a X | X b | c"), "\n  X -> <X 1>"
                                                      "\n  <X 0> -> %empty"
                                                      "\n  <X 0> -> <X 0> a"
                                                      "\n  <X 1> -> <X 0> c"
                                                      "\n  <X 1> -> <X 1> b");
}

Test(rewrite, undoes_a_normal_form) {
    cr_assert_str_eq(rewritten("A -> A A | C[k] ret[k] | a | %empty; C[k] -> call[k] A"),
                     "\n  A -> <A 0>"
                     "\n  <A 0> -> %empty"
                     "\n  <A 0> -> <A 0> a"
                     "\n  <A 0> -> <A 0> call[k] A ret[k]");
}

Test(rewrite, does_not_search_a_loop_once_for_each_index) {
    cr_assert(strstr(rewritten("S -> call[k] T ret[k]; T -> T T | a"), "S -> call[k] T ret[k]"));
}

Test(rewrite, stops_short_of_an_exponential_automaton) {
    const char *grammar =
        "S -> a S | b S | a X X X X X X X X X X X X X X X X X X X X X X; X -> a | b";
    cr_assert_lt(strlen(rewritten(grammar)), 4000);
}

/* A state may be reached with an index not yet bound, which the notation cannot say. And an empty
 * language has no rules. */
static void expect_only_unbound_heads(const char *text) {
    thicket_error *error;
    thicket_grammar_from_text(text, NULL, &error);
    cr_assert(!*text || strstr(thicket_error_message(error), "index"), "%s",
              thicket_error_report(error));
    thicket_error_free(error);
}

Test(rewrite, is_shown_as_a_grammar_with_the_same_answers) {
    uint32_t answered = 0;
    for (uint32_t seed = 0; seed < 1000; seed++) {
        Random random = random_seeded(seed);
        const char *grammar = random_grammar(&random);
        Random twin = random;
        Case written;
        if (!case_open(&written, grammar, random_graph(&random, 9, 30, 4))) {
            continue;
        }
        const char *text = reach_rewritten_grammar(&written.call.scratch, written.grammar->grammar);
        Case shown;
        if (!case_open(&shown, text, random_graph(&twin, 9, 30, 4))) {
            expect_only_unbound_heads(text);
            case_close(&written);
            continue;
        }
        BitMatrix expected = reference_pairs(&written);
        answered += count_pairs(&written, expected) > 9;
        if (!same_pairs(&written, expected, reference_pairs(&shown))) {
            cr_assert_fail("differs:%s\nfrom\n%s", text, grammar);
        }
        case_close(&shown);
        case_close(&written);
    }
    cr_assert_gt(answered, 300);
}
