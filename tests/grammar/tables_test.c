/* `thicket tables`. */
#include "tests/grammar/reading.h"

static const char assignments[] = "S -> L '=' R | R; L -> '*' R | i; R -> L";

static char *shown(const char *text, const char *arguments) {
    test_write_text("g.cfg", text);
    Outcome outcome = test_run(THICKET " tables g.cfg %s", arguments);
    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    return outcome.out;
}

Test(tables, textbook_item_sets) {
    EXPECT_HOLDS(shown(assignments, "--tables lr1"), "LR(1) item sets: 14, and one after the end");
    EXPECT_HOLDS(shown(assignments, ""), "LALR(1) item sets: 10, and one after the end");
    EXPECT_HOLDS(shown(assignments, "--show items"), "State 0\n"
                                                     "    $accept -> • S $end\n"
                                                     "  + S -> • L \"=\" R  [$end]\n"
                                                     "  + S -> • R  [$end]\n"
                                                     "  + L -> • \"*\" R  [$end \"=\"]\n");
    EXPECT_HOLDS(shown(assignments, "--show items --tables slr"), "State 4  ! conflict on \"=\"\n"
                                                                  "    S -> L • \"=\" R\n"
                                                                  "    R -> L •  [$end \"=\"]\n");
}

Test(tables, first_follow_and_ll1) {
    EXPECT_TEXT(shown("E -> T E'; E' -> '+' T E' | ε; T -> 名 | '(' E ')'", "--show first,ll1"),
                "FIRST and FOLLOW\n"
                "      FIRST   FOLLOW\n"
                "  E   名 \"(\"  $end \")\"\n"
                "  E'  \"+\" ε   $end \")\"\n"
                "  T   名 \"(\"  $end \"+\" \")\"\n"
                "\n"
                "LL(1) table (rule numbers, !: conflict)\n"
                "      \"+\"  名  \"(\"  \")\"  $end\n"
                "  E        1   1\n"
                "  E'  2             3    3\n"
                "  T        4   5\n");
}

Test(tables, operator_precedence) {
    static const char table[] = "        \"+\"  \"*\"  n  $end\n"
                                "  \"+\"   >    <    <  >\n"
                                "  \"*\"   >    >    <  >\n"
                                "  n     >    >       >\n"
                                "  $end  <    <    <\n";
    EXPECT_HOLDS(shown("E -> E '+' T | T; T -> T '*' F | F; F -> n", "--show precedence"), table);
    EXPECT_HOLDS(shown("%left '+'; %left '*'; E -> E ('+' | '*') E | n", "--show precedence"),
                 table);
    EXPECT_HOLDS(shown("E -> E '+' E | n", "--show precedence"), "<>!");
    EXPECT_HOLDS(shown("E -> E E | n", "--show precedence"), "two nonterminals meet in E -> E E");
}

Test(tables, conflicts_are_marked_and_overruled_actions_shown) {
    EXPECT_HOLDS(shown("E -> E p E | n", "--show table"), "s4/r1!");
    EXPECT_HOLDS(shown("E -> E p E | n", "--show table --resolve yacc"), "s4/[r1]");
    EXPECT_HOLDS(shown("%left p; E -> E p E | n", "--show table"), "[s4]/r1");
    json_t *json = tables_json(read_with("E -> E p E | n", ""), 0, "");
    EXPECT_TEXT(
        member(json, "states.5.actions.1"),
        "{\"terminal\":\"p\",\"shift\":4,\"reduce\":[1],\"conflict\":true,\"items\":[0,1]}");
}

Test(tables, a_cut_is_stated) {
    json_t *json = tables_json(read_with(assignments, ""), THICKET_SHOW_ITEMS, "states=3");
    cr_expect_eq(json_array_size(json_object_get(json, "states")), 3);
    EXPECT_TEXT(member(json, "state_count"), "11");
    EXPECT_HOLDS(shown(assignments, "--states 3"), "Only the first 3 of 11 states are shown.");
}

Test(tables, text_stays_text_in_json_and_dot) {
    static const char text[] = "<a&b> -> '\"\\\\l' <a&b> '</td>' | '\\0\\n' | /[<>]/";
    EXPECT_TEXT(member(tables_json(read_with(text, ""), 63, ""), "rules.1.body.0"),
                "\"\\\"\\\\l\"");
    if (test_run("dot -V").status != 0) {
        cr_skip_test("Graphviz is not installed");
    }
    char *picture = shown(text, "--show all --format dot | dot -Tsvg");
    EXPECT_HOLDS(picture, "&quot;&lt;/td&gt;&quot;");
    EXPECT_HOLDS(picture, "&quot;\\&quot;\\\\l&quot;");
}

/* Each state's reductions by the items shown, and by the cells shown. */
static void expect_items_to_give_cells(json_t *state, json_t *rules, const char *text) {
    size_t from_items = 0;
    size_t from_cells = 0;
    size_t i;
    json_t *entry;
    json_array_foreach(json_object_get(state, "items"), i, entry) {
        json_t *rule =
            json_array_get(rules, (size_t)json_integer_value(json_object_get(entry, "rule")));
        if ((size_t)json_integer_value(json_object_get(entry, "dot")) ==
            json_array_size(json_object_get(rule, "body"))) {
            from_items += json_array_size(json_object_get(entry, "lookaheads"));
        }
    }
    json_array_foreach(json_object_get(state, "actions"), i, entry) {
        from_cells += json_array_size(json_object_get(entry, "reduce"));
    }
    cr_assert_eq(from_items, from_cells, "%s", text);
}

Test(tables, items_and_cells_agree_on_random_grammars) {
    static const char *const kinds[] = {"tables=slr", "tables=lalr", "tables=lr1"};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = random_seeded(seed);
        char *text = random_grammar(&random);
        json_t *json = tables_json(read_with(text, ""), 63, kinds[seed % 3]);
        json_t *states = json_object_get(json, "states");
        for (size_t i = 0; i < json_array_size(states); i++) {
            expect_items_to_give_cells(json_array_get(states, i), json_object_get(json, "rules"),
                                       text);
        }
    }
}

Test(tables, wrong_calls_and_failed_writes) {
    test_write_text("g.cfg", assignments);
    cr_expect_eq(test_run(THICKET " tables g.cfg --show nothing").status, 2);
    cr_expect_eq(test_run(THICKET " check g.cfg --format dot").status, 2);
    cr_expect_eq(test_run(THICKET " transform g.cfg --to best").status, 2);
    cr_expect_eq(test_run(THICKET " tables g.cfg > /dev/full").status, 2);
    cr_expect_eq(test_run(THICKET " tables g.cfg --max-states 3").status, 3);
}
