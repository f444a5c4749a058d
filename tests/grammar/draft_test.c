/* Building a grammar by calls. */
#include "tests/grammar/reading.h"

Test(draft, calls_and_text_make_one_grammar) {
    thicket_draft *draft = thicket_draft_new(NULL);
    thicket_symbol sum = thicket_draft_name(draft, "Sum");
    thicket_symbol number = thicket_draft_token(draft, "NUMBER", "/[0-9]+/");
    thicket_draft_rule(draft, sum, (thicket_symbol[]){sum, thicket_draft_literal(draft, "-"), sum},
                       3);
    thicket_draft_rule(draft, sum, &number, 1);
    thicket_draft_text(draft, "%left '-'\nSum -> '(' Sum? ')'");
    const thicket_grammar *grammar = keep(thicket_draft_finish(draft, NULL));
    EXPECT_TEXT(parsed_with(grammar, "", "1-2-()", THICKET_FORMAT_SEXP),
                "(Sum (Sum (Sum \"1\") \"-\" (Sum \"2\")) \"-\" (Sum \"(\" \")\"))");
}

Test(draft, any_name_can_be_written) {
    thicket_draft *draft = thicket_draft_new(NULL);
    thicket_symbol head = thicket_draft_name(draft, "a list");
    thicket_symbol body[] = {thicket_draft_name(draft, "+"), thicket_draft_token(draft, "ε", NULL)};
    thicket_draft_rule(draft, head, body, 2);
    thicket_draft_rule(draft, head, NULL, 0);
    EXPECT_TEXT(written(keep(thicket_draft_finish(draft, NULL))),
                "%token <ε>\n\n<a list> -> \"+\" <ε>\n          | ε");
}

static char *failure_of(thicket_draft *draft) {
    thicket_error *error;
    cr_expect_null(thicket_draft_finish(draft, &error));
    char *message = test_format("%s", thicket_error_message(error));
    thicket_error_free(error);
    return message;
}

Test(draft, the_first_error_waits_for_the_end) {
    thicket_draft *draft = thicket_draft_new(NULL);
    thicket_symbol token = thicket_draft_token(draft, "T", "[a-z]+");
    thicket_draft_rule(draft, thicket_draft_name(draft, ""), &token, 1);
    EXPECT_TEXT(failure_of(draft), "a pattern stands between slashes, as in /[0-9]+/");

    draft = thicket_draft_new(NULL);
    thicket_draft_rule(draft, thicket_draft_name(draft, "S"), &(thicket_symbol){7}, 1);
    EXPECT_TEXT(failure_of(draft), "7 is no symbol of this draft");
    EXPECT_HOLDS(failure_of(thicket_draft_new(NULL)), "the grammar has no rules");
    EXPECT_HOLDS(failure_of(NULL), "memory");
}
