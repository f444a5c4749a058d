/* Lists the trees of random grammars, and compares them with a search over all derivations. */
#include <stdlib.h>
#include <string.h>

#include "parsed.h"
#include "tests/support/random.h"

enum {
    HEADS = 3,
    MOST_RULES = 8,
    MOST_STEPS = 7, /* of a derivation in the search */
    MOST_LISTED = 150,
    TEXT_ROOM = 256
};

typedef struct {
    char head;
    char body[4];
    int weight;
} PlainRule;

typedef struct {
    PlainRule rules[MOST_RULES];
    int rule_count;
    char *grammar;
    char text[4];
    const char *listed; /* the engine's lines, each after a line end */
    bool complete;      /* it listed all trees */
    int last_weight, last_steps;
    bool weighted, cyclic;
    int found;
} Trial;

static void add_random_rule(Trial *trial, Random *random, char head) {
    PlainRule rule = {.head = head};
    for (uint32_t i = 0, length = random_below(random, 4); i < length; i++) {
        rule.body[i] = "ABCaab"[random_below(random, 6)];
    }
    for (int i = 0; i < trial->rule_count; i++) {
        if (trial->rules[i].head == head && strcmp(trial->rules[i].body, rule.body) == 0) {
            return;
        }
    }
    rule.weight = trial->weighted ? -(int)random_below(random, 4) : 0;
    trial->rules[trial->rule_count++] = rule;
    char *line = test_format("%s%c ->%s", trial->grammar, head, rule.body[0] ? "" : " %empty");
    for (const char *symbol = rule.body; *symbol; symbol++) {
        line = test_format(*symbol >= 'a' ? "%s \"%c\"" : "%s %c", line, *symbol);
    }
    trial->grammar = test_format("%s %%weight %d\n", line, rule.weight);
}

static Trial random_trial(uint64_t seed) {
    Random random = random_seeded(seed);
    Trial trial = {.grammar = "", .weighted = seed % 2};
    for (int i = 0; i < MOST_RULES; i++) {
        add_random_rule(&trial, &random, (char)('A' + i % HEADS));
    }
    for (uint32_t i = 0, length = random_below(&random, 4); i < length; i++) {
        trial.text[i] = "aab"[random_below(&random, 3)];
    }
    return trial;
}

/* A tree must have been listed if the listing went past its place. */
static void expect_tree(Trial *trial, const char *sexp, int weight, int steps) {
    bool due = trial->complete || weight > trial->last_weight ||
               (trial->cyclic && weight == trial->last_weight && steps < trial->last_steps);
    bool listed = strstr(trial->listed, test_format("\n%d\t%s\n", weight, sexp + 1));
    cr_assert(listed || !due, "%s\nlacks%s", trial->grammar, sexp);
    trial->found += listed;
}

/* `form` is what is still to derive, with the closing brackets of the open nodes. */
/* NOLINTNEXTLINE(misc-no-recursion): MOST_STEPS bounds the depth. */
static void search(Trial *trial, const char *form, const char *text, const char *done, int weight,
                   int steps) {
    char sexp[TEXT_ROOM];
    char *end = stpcpy(sexp, done);
    for (; *form == ')' || (*form >= 'a' && *form == *text); form++) {
        end += *form == ')' ? sprintf(end, ")") : sprintf(end, " \"%c\"", *text++);
    }
    if (!*form && !*text) {
        expect_tree(trial, sexp, weight, steps);
    }
    sprintf(end, " (%c", *form);
    for (int i = 0; i < trial->rule_count && steps < MOST_STEPS; i++) {
        if (trial->rules[i].head == *form) {
            char next[TEXT_ROOM];
            stpcpy(stpcpy(stpcpy(next, trial->rules[i].body), ")"), form + 1);
            search(trial, next, text, sexp, weight + trial->rules[i].weight, steps + 1);
        }
    }
}

/* Checks order and distinctness, and gives the number of trees that the search must also find. */
static int check_lines(Trial *trial) {
    int small = 0;
    char *rest = test_format("%s", trial->listed + 1);
    for (char *line; *(line = strsep(&rest, "\n"));) {
        int weight = (int)strtol(line, NULL, 10);
        int steps = (int)occurrences(line, "(");
        cr_assert(weight < trial->last_weight || (weight == trial->last_weight &&
                                                  (!trial->cyclic || steps >= trial->last_steps)),
                  "%s", trial->grammar);
        cr_assert(!strstr(rest, test_format("%s\n", strchr(line, '\t'))), "%s", trial->grammar);
        trial->last_weight = weight;
        trial->last_steps = steps;
        small += steps <= MOST_STEPS;
    }
    return small;
}

Test(listing, agrees_with_a_search_over_derivations) {
    int ambiguous = 0;
    int cyclic = 0;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        Trial trial = random_trial(seed);
        Parsed parsed =
            parsed_new(trial.grammar, trial.text, test_format("best trees=%d", MOST_LISTED));
        const char *count = parsed_print(parsed, THICKET_FORMAT_COUNT);
        trial.listed = test_format("\n%s", parsed_print(parsed, THICKET_FORMAT_SEXP));
        parsed_free(parsed);
        size_t lines = occurrences(trial.listed, "\n") - 1;
        trial.cyclic = strcmp(count, "infinite\n") == 0;
        trial.complete = lines < MOST_LISTED;
        cr_assert(!trial.complete || (!trial.cyclic && lines == strtoul(count, NULL, 10)));
        int small = check_lines(&trial);
        search(&trial, "A", trial.text, "", 0, 0);
        cr_assert_eq(trial.found, small, "%s", trial.grammar);
        ambiguous += lines > 1 && !trial.cyclic;
        cyclic += trial.cyclic;
    }
    cr_assert(ambiguous > 30 && cyclic > 30, "%d ambiguous, %d cyclic", ambiguous, cyclic);
}

Test(listing, takes_few_of_very_many) {
    char *text = test_format("a%s", repeated("+a", 100));
    const char *grammar = "E -> E \"+\" E %weight -1 | \"a\" \"+\" E %weight -0.5 | \"a\"";
    char *trees = printed(grammar, text, THICKET_FORMAT_SEXP, "best trees=3");
    cr_assert_eq(occurrences(trees, "-50\t"), 1);
    cr_assert_eq(occurrences(trees, "-50.5\t"), 2);
}

Test(listing, the_order_is_that_of_the_grammar) {
    assert_text(printed("E -> E \"+\" E | \"a\"", "a+a+a", THICKET_FORMAT_SEXP, "trees=9"),
                "(E (E (E \"a\") \"+\" (E \"a\")) \"+\" (E \"a\"))\n"
                "(E (E \"a\") \"+\" (E (E \"a\") \"+\" (E \"a\")))\n");
}

Test(listing, decimal_weights_add_up_exactly) {
    const char *grammar = "A -> B %weight 0.1 | \"x\"\nB -> C %weight 0.2\nC -> A %weight -0.3";
    assert_text(printed(grammar, "x", THICKET_FORMAT_SEXP, "best trees=2"),
                "0\t(A \"x\")\n0\t(A (B (C (A \"x\"))))\n");
}

Test(listing, a_gain_on_the_way_round_is_taken_once) {
    const char *grammar = "A -> \"x\" | B %weight 5\nB -> \"x\" | A %weight -6";
    assert_text(printed(grammar, "x", THICKET_FORMAT_SEXP, "best trees=3"),
                "5\t(A (B \"x\"))\n4\t(A (B (A (B \"x\"))))\n3\t(A (B (A (B (A (B \"x\"))))))\n");
}

Test(listing, a_cycle_that_gains_has_no_best_tree) {
    const char *grammar = "S -> S %prefer | \"a\"";
    assert_text(printed(grammar, "a", THICKET_FORMAT_SEXP, "trees=2"),
                "(S \"a\")\n(S (S \"a\"))\n");
    Parsed parsed = parsed_new(grammar, "a", "best");
    thicket_error *error;
    cr_assert_null(thicket_trees_new(parsed.forest, NULL, &error));
    cr_assert(strstr(thicket_error_message(error), "no tree is the best"));
    thicket_error_free(error);
    parsed_free(parsed);
}
