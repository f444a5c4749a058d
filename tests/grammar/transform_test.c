/* Every transform keeps the language and has the form that it promises. */
#include <stdlib.h>

#include "tests/grammar/reading.h"
#include "tests/grammar/words.h"

static const thicket_grammar *transformed(const char *text, const char *form) {
    thicket_error *error;
    thicket_grammar *result = thicket_grammar_transform(read_with(text, ""), form, NULL, &error);
    cr_assert(result, "%s\n%s", text, thicket_error_report(error));
    return keep(result);
}

static bool is_terminal_at(const Grammar *grammar, const Rule *rule, uint32_t i) {
    return i < rule->length && rule->body[i] < grammar->terminal_count;
}

static bool is_useful(const Grammar *grammar, const Rule *rule) {
    (void)grammar;
    return rule->useful;
}

static bool is_not_empty(const Grammar *grammar, const Rule *rule) {
    for (uint32_t r = 1; rule->length == 0 && r < grammar->rule_count; r++) {
        for (uint32_t i = 0; i < grammar->rules[r].length; i++) {
            if (grammar->rules[r].body[i] == grammar->start) {
                return false;
            }
        }
    }
    return rule->length > 0 || rule->head == grammar->start;
}

static bool is_no_unit(const Grammar *grammar, const Rule *rule) {
    return rule->length != 1 || is_terminal_at(grammar, rule, 0);
}

static bool is_chomsky(const Grammar *grammar, const Rule *rule) {
    return rule->length == 2
               ? !is_terminal_at(grammar, rule, 0) && !is_terminal_at(grammar, rule, 1)
               : rule->length < 2 && is_no_unit(grammar, rule) && is_not_empty(grammar, rule);
}

static bool is_greibach(const Grammar *grammar, const Rule *rule) {
    for (uint32_t i = 0; i < rule->length; i++) {
        if (is_terminal_at(grammar, rule, i) != (i == 0)) {
            return false;
        }
    }
    return is_not_empty(grammar, rule);
}

static bool add_corners(const Grammar *grammar, const Rule *rule, bool *corners) {
    bool grew = false;
    for (uint32_t i = 0; i < rule->length; i++) {
        grew |= !corners[rule->body[i]];
        corners[rule->body[i]] = true;
        if (!grammar->symbols[rule->body[i]].nullable) {
            break;
        }
    }
    return grew;
}

static bool is_not_left_recursive(const Grammar *grammar, const Rule *rule) {
    bool *corners = test_own(calloc(grammar->symbol_count, sizeof *corners));
    for (bool grew = add_corners(grammar, rule, corners); grew;) {
        grew = false;
        for (uint32_t r = 1; r < grammar->rule_count; r++) {
            grew |= corners[grammar->rules[r].head] &&
                    add_corners(grammar, &grammar->rules[r], corners);
        }
    }
    return !corners[rule->head];
}

static bool is_factored(const Grammar *grammar, const Rule *rule) {
    for (const Rule *other = grammar->rules; other < rule && rule->length > 0; other++) {
        if (other->head == rule->head && other->length > 0 && other->body[0] == rule->body[0]) {
            return false;
        }
    }
    return true;
}

/* What is checked is the printed grammar, read back. */
static const thicket_grammar *expect_same_language(const char *text,
                                                   const thicket_grammar *result) {
    result = read_with(written(result), "");
    Words before = words_of_grammar(read_with(text, "")->grammar);
    Words after = words_of_grammar(result->grammar);
    cr_assert(memcmp(&before, &after, sizeof before) == 0, "%s\nbecame\n%s", text, written(result));
    return result;
}

static char *random_input(uint64_t seed) {
    Random random = random_seeded(seed);
    return test_format("%s%s", random_grammar(&random),
                       seed % 5 ? "" : "A -> (a | b A)* b? A{0,2}");
}

static void expect_form(const char *form, bool (*fits)(const Grammar *, const Rule *)) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        char *text = random_input(seed);
        const thicket_grammar *result = expect_same_language(text, transformed(text, form));
        for (uint32_t r = 1; r < result->grammar->rule_count; r++) {
            const Rule *rule = &result->grammar->rules[r];
            if (!rule->useful || !fits(result->grammar, rule)) {
                cr_assert_fail("rule %u of\n%s\nfrom\n%s", r, written(result), text);
            }
        }
    }
}

Test(transform, reduced) {
    expect_form("reduced", is_useful);
    EXPECT_TEXT(
        written(transformed(
            "%left '+'\nS -> S '+' U? (a | U)* => n | U | b\nU -> U; V -> T\nT = /t/", "reduced")),
        "%left \"+\"\n\nS -> S \"+\" a* => n\n   | b");
}

Test(transform, no_empty) {
    expect_form("no-empty", is_not_empty);
    EXPECT_TEXT(rules_text(transformed("S -> a S b | ε", "no-empty")),
                "S' -> S; S' -> ε; S -> a S b; S -> a b");
    const thicket_grammar *wide =
        transformed("S -> A A b A A A b A A A A b A A A A A b A A A A A A b A A A A A A A\n"
                    "A -> a | ε",
                    "no-empty");
    cr_expect_lt(wide->grammar->rule_count, 200);
}

Test(transform, no_unit) {
    expect_form("no-unit", is_no_unit);
}

Test(transform, cnf) {
    expect_form("cnf", is_chomsky);
    EXPECT_TEXT(rules_text(transformed("S -> A A | A S | b; A -> S A | A S | a", "cnf")),
                "S -> A A; S -> A S; S -> b; A -> S A; A -> A S; A -> a");
}

Test(transform, gnf) {
    expect_form("gnf", is_greibach);
}

Test(transform, gnf_does_not_grow_exponentially) {
    char *text = test_format("%%start A0\nA40 -> a");
    for (int i = 0; i < 40; i++) {
        text = test_format("%s; A%d -> A%d a | A%d b", text, i, i + 1, i + 1);
    }
    cr_expect_lt(transformed(text, "gnf")->grammar->rule_count, 200);
}

Test(transform, no_left_recursion) {
    expect_form("no-left-recursion", is_not_left_recursive);
    EXPECT_TEXT(rules_text(transformed("E -> E '+' T | T; T -> n", "no-left-recursion")),
                "E -> T E'; E' -> \"+\" T E'; E' -> ε; T -> n");
}

Test(transform, left_factored) {
    expect_form("left-factored", is_factored);
    EXPECT_TEXT(rules_text(transformed("S -> i E t S | i E t S e S | a; E -> b", "left-factored")),
                "S -> i E t S S'; S -> a; S' -> ε; S' -> e S; E -> b");
}

static char *is_lr1(const thicket_grammar *grammar) {
    return member(check_json(grammar, "tables=lr1 max-search=0"), "classes.lr1");
}

Test(transform, right_context_lowers_the_look_ahead) {
    static const char *const texts[] = {"S -> A b b | B b c; A -> a A | a; B -> a B | a",
                                        "S -> A b b b a | B b b b b; A -> a; B -> a",
                                        "S -> A X a | B X b; A -> a; B -> a; X -> b b | a | ε"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        EXPECT_TEXT(is_lr1(read_with(texts[i], "")), "false");
        EXPECT_TEXT(is_lr1(transformed(texts[i], "right-context")), "true");
    }
    EXPECT_TEXT(rules_text(transformed(texts[0], "right-context")),
                "S -> A_b b; S -> B_b c; A_b -> a A_b; A_b -> a b; B_b -> a B_b; B_b -> a b");
}

Test(transform, right_context_is_right_or_gives_up) {
    int improved = 0;
    for (uint64_t seed = 0; seed < 700; seed++) {
        Random random = random_seeded(seed);
        char *text = random_grammar(&random);
        const thicket_grammar *grammar = read_with(text, "");
        thicket_error *error;
        const thicket_grammar *result = keep(thicket_grammar_transform(
            grammar, "right-context", settings("max-lr1-states=150 max-expansion=20000"), &error));
        if (result) {
            EXPECT_TEXT(is_lr1(expect_same_language(text, result)), "true");
            improved += strchr(written(result), '_') != NULL;
        } else {
            cr_assert_eq(thicket_error_status(error), THICKET_LIMIT);
        }
        thicket_error_free(error);
    }
    cr_expect_gt(improved, 5);
}

Test(transform, giving_up_is_said) {
    test_write_text("sums.cfg", "E -> E p E | n");
    Outcome outcome = test_run(THICKET " transform sums.cfg --to right-context");
    cr_expect_eq(outcome.status, 3);
    EXPECT_HOLDS(outcome.err, "right-context gives up");
    EXPECT_TEXT(outcome.out, "");
}

Test(transform, tokens_stay_and_new_names_are_free) {
    const thicket_grammar *result =
        transformed("%skip /_/\nS -> S '+' N S_1 T_plus | N\nN = /[0-9]+/", "cnf");
    EXPECT_TEXT(tree_count(result, "1_+22S_1T_plus"), "1");
    EXPECT_TEXT(written(transformed("S -> S a", "gnf")), "%start S\n%nterm S");
}

Test(transform, what_is_lost_is_said) {
    test_write_text("marks.cfg", "%left p\nE -> E p E | n");
    EXPECT_HOLDS(test_run(THICKET " transform marks.cfg --to cnf").err, "are left out");
    test_write_text("calls.cfg", "S -> call[k] S? ret[k]");
    EXPECT_HOLDS(test_run(THICKET " transform calls.cfg --to cnf").err,
                 "calls.cfg:1:6: error: of the forms, only reduced can keep");
}
