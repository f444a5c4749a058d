/* `thicket check`. */
#include "tests/grammar/reading.h"
#include "tests/grammar/words.h"

static char *finding(const char *text, const char *path) {
    return member(check_json(read_with(text, ""), ""), path);
}

/* A letter for each of LL(1), LR(0), SLR(1), LALR(1), LR(1) and operator precedence. */
static char *classes(const char *text, const char *list) {
    static const char *const keys[] = {"ll1", "lr0", "slr", "lalr", "lr1", "operator_precedence"};
    json_t *report = json_object_get(check_json(read_with(text, ""), list), "classes");
    char *letters = test_format("??????");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        letters[i] = member(report, keys[i])[0];
    }
    return letters;
}

static const char only_lr1[] = "S -> a A d | b B d | a B e | b A e; A -> c; B -> c";

Test(check, textbook_classes) {
    EXPECT_TEXT(classes("S -> a S b | c", ""), "tttttt");
    EXPECT_TEXT(classes("S -> a S b S | ε", ""), "tftttf");
    EXPECT_TEXT(classes("S -> L '=' R | R; L -> '*' R | i; R -> L", ""), "fffttt");
    EXPECT_TEXT(classes("S -> A a A b | B b B a; A -> ε; B -> ε", ""), "tffttf");
    EXPECT_TEXT(classes(only_lr1, ""), "fffftt");
    EXPECT_TEXT(classes(only_lr1, "tables=lr1"), "fffftt");
    EXPECT_TEXT(classes(only_lr1, "max-lr1-states=5"), "ffffnt");
    EXPECT_TEXT(classes("S -> A b b | B b c; A -> a A | a; B -> a B | a", ""), "ffffft");
    EXPECT_TEXT(classes("%left '+'\nE -> E '+' E | n", ""), "ffffff");
    EXPECT_TEXT(classes("L -> '[' (x (',' x)*)? ']'", ""), "tttttf");
}

Test(check, textbook_counts) {
    const thicket_grammar *nested = read_with("S -> a S b S | ε", "");
    EXPECT_TEXT(member(check_json(nested, "tables=lr0"), "shift_reduce"), "3");
    EXPECT_TEXT(member(check_json(nested, "tables=slr"), "conflicts"), "[]");
    const thicket_grammar *twice = read_with("S -> a b C | a B C; B -> b; C -> c", "");
    EXPECT_TEXT(member(check_json(twice, ""), "shift_reduce"), "1");
    EXPECT_TEXT(member(check_json(twice, ""), "ambiguity.sentence"), "a b c");
    EXPECT_TEXT(tree_count(twice, "abc"), "2");
}

Test(check, the_dangling_else) {
    test_write_text("else.cfg", "S -> if S | if S else S | x\n");
    Outcome outcome = test_run(THICKET " check else.cfg");
    cr_expect_eq(outcome.status, 0);
    EXPECT_HOLDS(outcome.out, "1 shift/reduce conflict, 0 reduce/reduce conflicts\n\n"
                              "State 4, shift/reduce on else:\n"
                              "  shift   S -> if S • else S\n"
                              "  reduce  S -> if S •\n"
                              "  input   if x • else\n\n"
                              "Ambiguous: this sentence has two trees\n"
                              "  if if x else x\n"
                              "  (S \"if\" (S \"if\" (S \"x\") \"else\" (S \"x\")))\n"
                              "  (S \"if\" (S \"if\" (S \"x\")) \"else\" (S \"x\"))\n");
}

Test(check, a_fruitless_search_proves_nothing) {
    json_t *report = check_json(read_with("S -> a S a | b S b | ε", ""), "max-search=5000");
    EXPECT_TEXT(member(report, "ambiguous"), "null");
    EXPECT_HOLDS(member(report, "ambiguity.verdict"), "proves nothing");
}

Test(check, symbols_and_languages) {
    static const char text[] = "%token X\n%left P\nS -> A S b | C | U | X %prec P\n"
                               "A -> ε | a*; C -> C | c; U -> U u; V -> v";
    EXPECT_TEXT(finding(text, "useless"), "[\"u\",\"v\",\"U\",\"V\"]");
    EXPECT_TEXT(finding(text, "nullable"), "[\"A\"]");
    EXPECT_TEXT(finding(text, "cyclic"), "[\"C\"]");
    EXPECT_TEXT(finding(text, "left_recursive"), "[\"S\",\"C\"]");
    EXPECT_TEXT(finding(text, "without_text"), "[\"X\"]");
    EXPECT_TEXT(finding(text, "language"), "infinite");
    EXPECT_TEXT(finding("S -> S E | a; E -> E E | ε", "language"), "finite");
    EXPECT_TEXT(finding("S -> S a", "language"), "empty");
}

Test(check, tokens_that_never_match) {
    static const char text[] =
        "S -> 'if' | 'do' | KEY | NIL | x ALIVE | y BANNED\n%reserved BANNED\n"
        "KEY = /if|do/; NIL = /a{0}/; ALIVE = /if/; BANNED = /do/; SPARE = /z/";
    json_t *dead = json_object_get(check_json(read_with(text, ""), ""), "never_match");
    cr_assert_eq(json_array_size(dead), 4);
    EXPECT_TEXT(test_format("%s %s %s %s", member(dead, "0.token"), member(dead, "1.token"),
                            member(dead, "2.token"), member(dead, "3.token")),
                "KEY NIL BANNED SPARE");
}

Test(check, a_long_report_is_cut_unless_all_is_asked_for) {
    test_write_text("many.cfg", "E -> E (a | b | c | d | e | f | g | h | i | j | k | l) E | n\n");
    EXPECT_TEXT(test_run(THICKET " check many.cfg | grep -c -e ^State -e --all").out, "11\n");
    EXPECT_TEXT(test_run(THICKET " check many.cfg --all | grep -c -e ^State -e --all").out, "12\n");
}

Test(check, a_shortest_sentence_may_be_too_long_to_show) {
    char *text = test_format("S -> A0 x | A0 X; X -> x; A99 -> a");
    for (int i = 0; i < 99; i++) {
        text = test_format("%s; A%d -> A%d A%d", text, i, i + 1, i + 1);
    }
    EXPECT_TEXT(finding(text, "ambiguity.sentence"), "A0 x");
}

static bool has_ambiguous_word(const thicket_grammar *grammar) {
    Words words = words_of_grammar(grammar->grammar);
    for (unsigned code = 1; code < WORD_CODES; code++) {
        if (words.has[code] && strcmp(tree_count(grammar, word_text(code)), "1") != 0) {
            return true;
        }
    }
    return false;
}

Test(check, the_parser_confirms_each_verdict_on_random_grammars) {
    int found = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        Random random = random_seeded(seed);
        char *text = random_grammar(&random);
        const thicket_grammar *grammar = read_with(text, "");
        json_t *report =
            check_json(grammar, seed % 2 ? "max-search=20000" : "max-search=20000 tables=lr1");
        if (strcmp(member(report, "ambiguous"), "true") != 0) {
            cr_expect_not(has_ambiguous_word(grammar), "%s", text);
            continue;
        }
        char *count = tree_count(grammar, member(report, "ambiguity.sentence"));
        cr_expect(strcmp(count, "0") != 0 && strcmp(count, "1") != 0, "%s", text);
        cr_expect_str_neq(member(report, "ambiguity.trees.0"), member(report, "ambiguity.trees.1"));
        found++;
    }
    cr_expect_gt(found, 100);
}
