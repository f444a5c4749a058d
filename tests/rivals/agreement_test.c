/* On random grammars, every rival that applies agrees with the engine, and its parse is one. */
#include <criterion/criterion.h>

#include "benchmarks/trial/trial.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

enum { TEXT_COUNT = 24, MAX_LENGTH = 12, MAX_FORM = 4096 };

typedef struct {
    char grammar[512];
    char bytes[TEXT_COUNT][MAX_LENGTH + 1];
    Text texts[TEXT_COUNT];
    Trial trial;
} Case;

/* Mixes grammars of every sort with those that the deterministic parsers take. T and U tie. */
static void write_grammar(Random *random, char *text, size_t size) {
    static const char *const terminals[] = {"a", "b", "c", "a", "b", "T", "U"};
    uint32_t heads = 1 + random_below(random, 4), kinds = random_percent(random, 20) ? 7 : 3;
    bool empty_rules = random_percent(random, 50), operators = random_percent(random, 30);
    FILE *out = fmemopen(text, size, "w");
    for (uint32_t head = 0; head < heads; head++) {
        for (uint32_t rules = 1 + random_below(random, 3); rules > 0; rules--) {
            fprintf(out, "%c ->", 'A' + head);
            bool after_nonterminal = false;
            for (uint32_t length = !empty_rules + random_below(random, 4); length > 0; length--) {
                after_nonterminal = !(operators && after_nonterminal) && random_percent(random, 50);
                if (after_nonterminal) {
                    fprintf(out, " %c", 'A' + random_below(random, heads));
                } else {
                    fprintf(out, " %s", terminals[random_below(random, kinds)]);
                }
                fputs(kinds == 7 && random_percent(random, 15) ? "*" : "", out);
            }
            fputc('\n', out);
        }
    }
    fputs(kinds == 7 ? "T = /[xy]/\nU = /[xz]/\n" : "", out);
    fclose(out);
}

/* A sentence if a random derivation ends soon, and else the start of one. */
static size_t write_text_of(Random *random, const Grammar *grammar, char *text) {
    Symbol stack[MAX_FORM] = {grammar->start};
    size_t depth = 1, length = 0;
    for (int step = 0; depth > 0 && length < MAX_LENGTH && step < 60; step++) {
        Symbol symbol = stack[--depth];
        const uint32_t *first = grammar->rules_of.first + symbol;
        if (grammar->symbols[symbol].kind == SYMBOL_KIND_PATTERN) {
            text[length++] = "xxyz"[random_below(random, 4)];
        } else if (grammar_is_terminal(grammar, symbol)) {
            text[length++] = grammar->symbols[symbol].name[0];
        } else if (first[1] > first[0]) {
            uint32_t r =
                grammar->rules_of.targets[first[0] + random_below(random, first[1] - first[0])];
            for (uint32_t i = grammar->rules[r].length; i-- > 0;) {
                stack[depth++] = grammar->rules[r].body[i];
            }
        }
    }
    if (length > 0 && random_percent(random, 25)) {
        text[random_below(random, (uint32_t)length)] = "abc"[random_below(random, 3)];
    }
    return length;
}

/* NULL if the rival refuses the case, or reaches its bound. */
static char *answers_of(Trial trial, const Rival *algorithm, Task task) {
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    Tally tally;
    trial.task = task;
    bool done = trial_run(&trial, algorithm, out, &tally, NULL);
    fclose(out);
    test_own(text);
    return done ? text : NULL;
}

/* Replays the rules as a leftmost derivation, or backwards as a rightmost one. */
static void check_parse(const Case *c, const Grammar *grammar, const char *line, Text text) {
    bool left = line[0] == 'l';
    uint32_t rules[MAX_FORM], rule_count = 0, used = 0, depth = 1, read = 0;
    for (char *at = strchr(line, ':') + 1; *at && rule_count < MAX_FORM;) {
        rules[rule_count++] = (uint32_t)strtoul(at, &at, 10);
    }
    Symbol stack[MAX_FORM] = {grammar->start};
    bool valid = true;
    while (depth > 0 && valid) {
        Symbol symbol = stack[--depth];
        const SymbolInfo *info = &grammar->symbols[symbol];
        if (grammar_is_terminal(grammar, symbol)) {
            const char *allowed = info->name[0] == 'T'   ? "xy"
                                  : info->name[0] == 'U' ? "xz"
                                                         : info->name;
            valid = read < text.length &&
                    strchr(allowed, text.bytes[left ? read : text.length - 1 - read]);
            read++;
        } else if ((valid = used < rule_count)) {
            const Rule *rule = &grammar->rules[rules[left ? used : rule_count - 1 - used]];
            used++;
            valid = rule->head == symbol;
            for (uint32_t i = 0; i < rule->length; i++) {
                stack[depth++] = rule->body[left ? rule->length - 1 - i : i];
            }
        }
    }
    if (!valid || used != rule_count || read != text.length) {
        cr_assert_fail("%s is no parse of '%s' by\n%s", line, text.bytes, c->grammar);
    }
}

/* Showing the steps must change no answer. */
static void check_shown(const Case *c, const Rival *rival, const char *wanted, bool steps) {
    Trial trial = c->trial;
    trial.show_parse = true;
    trial.show_steps = steps;
    char *lines = answers_of(trial, rival, TASK_RECOGNIZE);
    Call call;
    call_begin(&call, NULL, NULL);
    if (setjmp(call.escape)) {
        cr_assert_fail("out of memory");
    }
    const Grammar *grammar = rival_grammar(&call, rival, trial.grammar->grammar);
    uint32_t answered = 0;
    for (char *line; (line = strsep(&lines, "\n"));) {
        if (strcmp(line, "accepted") == 0 || strcmp(line, "rejected") == 0) {
            if (line[0] != wanted[answered++ * sizeof "accepted"]) {
                cr_assert_fail("%s: %s\n%s", rival->name, c->bytes[answered - 1], c->grammar);
            }
            if (line[0] == 'a') {
                check_parse(c, grammar, strsep(&lines, "\n"), c->texts[answered - 1]);
            }
        }
    }
    call_end(&call);
    cr_assert_eq(answered, TEXT_COUNT);
}

static bool agrees(const Case *c, const Rival *rival, Task task) {
    const char *found = answers_of(c->trial, rival, task);
    const char *wanted = found ? answers_of(c->trial, &engine_algorithm, task) : NULL;
    if (found && (!wanted || strcmp(found, wanted) != 0)) {
        cr_assert_fail("%s differs on\n%s\n%s\nfrom\n%s", rival->name, c->grammar, found, wanted);
    }
    return found != NULL;
}

/* Gives the number of grammars that the rival took. */
static uint32_t check_rival(const Rival *rival, uint32_t grammars) {
    static const char *const tables[] = {"auto", "lr0", "slr", "lalr", "lr1"};
    thicket_options *options = thicket_options_new();
    uint32_t taken = 0;
    for (uint32_t seed = 0; seed < grammars; seed++) {
        Random random = random_seeded(seed);
        Case c = {0};
        write_grammar(&random, c.grammar, sizeof c.grammar);
        thicket_grammar *grammar = thicket_grammar_from_text(c.grammar, NULL, NULL);
        if (!grammar) { /* its language is empty */
            continue;
        }
        for (uint32_t i = 0; i < TEXT_COUNT; i++) {
            c.texts[i] = (Text){c.bytes[i], write_text_of(&random, grammar->grammar, c.bytes[i])};
        }
        thicket_options_set(options, "tables", tables[seed % COUNT_OF(tables)], NULL);
        c.trial = (Trial){grammar, options, c.texts, TEXT_COUNT, .max_work = 3000};
        if (agrees(&c, rival, TASK_RECOGNIZE)) {
            taken++;
            cr_assert_eq(agrees(&c, rival, TASK_COUNT), rival->has_forest);
            check_shown(&c, rival, answers_of(c.trial, rival, TASK_RECOGNIZE), seed % 16 == 0);
        }
        thicket_grammar_free(grammar);
    }
    thicket_options_free(options);
    return taken;
}

Test(agreement, the_general_rivals_take_every_grammar) {
    uint32_t grammars = check_rival(&earley_rival, 1000);
    cr_expect_gt(grammars, 600);
    cr_expect_eq(check_rival(&cyk_rival, 1000), grammars);
    cr_expect_eq(check_rival(&rnglr_rival, 1000), grammars);
}

Test(agreement, tomita) {
    cr_expect_gt(check_rival(&tomita_rival, 1000), 400);
}

Test(agreement, the_backtracking_rivals) {
    cr_expect_gt(check_rival(&top_down_rival, 1000), 200);
    cr_expect_gt(check_rival(&shift_reduce_rival, 1000), 200);
}

Test(agreement, the_deterministic_rivals) {
    cr_expect_gt(check_rival(&ll1_rival, 1000), 150);
    cr_expect_gt(check_rival(&recursive_descent_rival, 1000), 150);
    cr_expect_gt(check_rival(&lr_rival, 1000), 200);
    cr_expect_gt(check_rival(&operator_precedence_rival, 1000), 150);
}
