/* Fixed points over all spans, and a count that tries every way to cut a span. */
#include "tests/engine/brute_force.h"

#include <gmp.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/files.h"

static bool is_head(char symbol) {
    return symbol >= 'A' && symbol < 'A' + MAX_HEADS;
}

static bool repeats_a_rule(const TinyGrammar *grammar, int rule) {
    for (int r = 0; r < rule; r++) {
        if (grammar->heads[r] == grammar->heads[rule] &&
            strcmp(grammar->bodies[r], grammar->bodies[rule]) == 0) {
            return true;
        }
    }
    return false;
}

TinyGrammar tiny_grammar_random(Random *random) {
    static const int lengths[] = {0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, MAX_BODY};
    TinyGrammar grammar = {0};
    uint32_t heads = 1 + random_below(random, MAX_HEADS);
    uint32_t terminals = 1 + random_below(random, 3);
    uint32_t head_percent = 25 + random_below(random, 45);
    uint32_t tries = heads + 1 + random_below(random, MAX_RULES - heads);
    for (uint32_t t = 0; t < tries; t++) {
        int rule = grammar.rule_count;
        int length = lengths[random_below(random, sizeof lengths / sizeof *lengths)];
        grammar.heads[rule] = (char)('A' + (t < heads ? t : random_below(random, heads)));
        memset(grammar.bodies[rule], 0, sizeof grammar.bodies[rule]);
        for (int i = 0; i < length; i++) {
            grammar.bodies[rule][i] = (char)(random_percent(random, head_percent)
                                                 ? 'A' + random_below(random, heads)
                                                 : 'a' + random_below(random, terminals));
        }
        grammar.rule_count += !repeats_a_rule(&grammar, rule);
    }
    return grammar;
}

char *tiny_grammar_text(const TinyGrammar *grammar) {
    char *text = test_format("%s", "");
    for (int r = 0; r < grammar->rule_count; r++) {
        char body[MAX_BODY * 2 + 1] = {0};
        for (int i = 0; grammar->bodies[r][i]; i++) {
            body[2 * i] = ' ';
            body[2 * i + 1] = grammar->bodies[r][i];
        }
        text = test_format("%s%c ->%s ;\n", text, grammar->heads[r], body);
    }
    return text;
}

static bool try_sentence(const TinyGrammar *grammar, Random *random, char *form) {
    for (int step = 0; step < 40; step++) {
        char *head = strpbrk(form, "ABCD");
        size_t length = strlen(form);
        if (!head || length > MAX_TEXT) {
            return length <= MAX_TEXT;
        }
        uint32_t rule;
        do {
            rule = random_below(random, (uint32_t)grammar->rule_count);
        } while (grammar->heads[rule] != *head);
        size_t body = strlen(grammar->bodies[rule]);
        memmove(head + body, head + 1, strlen(head));
        memcpy(head, grammar->bodies[rule], body);
    }
    return false;
}

char *tiny_text_random(const TinyGrammar *grammar, Random *random) {
    char best[MAX_TEXT + MAX_BODY + 1] = {0};
    for (int tries = 0; tries < 6; tries++) {
        char form[MAX_TEXT + MAX_BODY + 1] = "A";
        if (try_sentence(grammar, random, form) && strlen(form) >= strlen(best)) {
            memcpy(best, form, sizeof form);
        }
    }
    if (random_percent(random, 30)) {
        best[random_below(random, (uint32_t)strlen(best) + (strlen(best) < MAX_TEXT))] =
            (char)('a' + random_below(random, 3));
    }
    return test_format("%s", best);
}

/* In an open-ended chart, any terminal leads from the end of the text back to it. */
enum { POSITIONS = MAX_TEXT + 2 };

typedef struct {
    const TinyGrammar *grammar;
    const char *text;
    int length;
    bool open_ended;
    unsigned ends[MAX_HEADS][POSITIONS]; /* the positions that a nonterminal reaches from each */
    enum { UNSEEN, OPEN, COUNTED } progress[MAX_HEADS][POSITIONS][POSITIONS];
    mpz_t counts[MAX_HEADS][POSITIONS][POSITIONS];
    bool infinite;
} Chart;

static unsigned ends_of(const Chart *chart, const char *body, int from) {
    unsigned reached = 1U << from;
    for (; *body; body++) {
        unsigned next = 0;
        for (int at = 0; at <= chart->length; at++) {
            if (!(reached >> at & 1)) {
                continue;
            }
            if (is_head(*body)) {
                next |= chart->ends[*body - 'A'][at];
            } else if (at == chart->length) {
                next |= (unsigned)chart->open_ended << at;
            } else {
                next |= (unsigned)(chart->text[at] == *body) << (at + 1);
            }
        }
        reached = next;
    }
    return reached;
}

static Chart *chart_new(const TinyGrammar *grammar, const char *text, bool open_ended) {
    Chart *chart = calloc(1, sizeof *chart);
    chart->grammar = grammar;
    chart->text = text;
    chart->length = (int)strlen(text);
    chart->open_ended = open_ended;
    for (bool changed = true; changed;) {
        changed = false;
        for (int r = 0; r < grammar->rule_count; r++) {
            for (int from = chart->length; from >= 0; from--) {
                unsigned *ends = &chart->ends[grammar->heads[r] - 'A'][from];
                unsigned found = ends_of(chart, grammar->bodies[r], from);
                changed |= (found & ~*ends) != 0;
                *ends |= found;
            }
        }
    }
    return chart;
}

static void count_body(Chart *chart, const char *body, int from, int to, mpz_t sum);

/* The recursion is no deeper than there are spans. Each span asked about lies in a whole tree, so
 * meeting an open one again means a cycle. */
// NOLINTNEXTLINE(misc-no-recursion)
static mpz_ptr count_head(Chart *chart, char head, int from, int to) {
    mpz_ptr count = chart->counts[head - 'A'][from][to];
    chart->infinite |= chart->progress[head - 'A'][from][to] == OPEN;
    if (chart->progress[head - 'A'][from][to] == UNSEEN) {
        chart->progress[head - 'A'][from][to] = OPEN;
        mpz_init(count);
        for (int r = 0; r < chart->grammar->rule_count; r++) {
            if (chart->grammar->heads[r] == head) {
                count_body(chart, chart->grammar->bodies[r], from, to, count);
            }
        }
        chart->progress[head - 'A'][from][to] = COUNTED;
    }
    return count;
}

// NOLINTNEXTLINE(misc-no-recursion)
static void count_body(Chart *chart, const char *body, int from, int to, mpz_t sum) {
    if (chart->infinite || !(ends_of(chart, body, from) >> to & 1)) {
        return;
    }
    if (!*body) {
        mpz_add_ui(sum, sum, 1);
    } else if (!is_head(*body)) {
        count_body(chart, body + 1, from + 1, to, sum);
    }
    for (int cut = from; is_head(*body) && cut <= to; cut++) {
        if ((chart->ends[*body - 'A'][from] >> cut & 1) &&
            (ends_of(chart, body + 1, cut) >> to & 1)) {
            mpz_t rest;
            mpz_init(rest);
            count_body(chart, body + 1, cut, to, rest);
            mpz_addmul(sum, count_head(chart, *body, from, cut), rest);
            mpz_clear(rest);
        }
    }
}

char *brute_force_count(const TinyGrammar *grammar, const char *text) {
    Chart *chart = chart_new(grammar, text, false);
    mpz_ptr count = count_head(chart, 'A', 0, chart->length);
    char *result =
        chart->infinite ? test_format("infinite") : test_own(mpz_get_str(NULL, 10, count));
    for (int i = 0; i < MAX_HEADS * POSITIONS * POSITIONS; i++) {
        int head = i / (POSITIONS * POSITIONS);
        if (chart->progress[head][i / POSITIONS % POSITIONS][i % POSITIONS] != UNSEEN) {
            mpz_clear(chart->counts[head][i / POSITIONS % POSITIONS][i % POSITIONS]);
        }
    }
    free(chart);
    return result;
}

bool brute_force_begins(const TinyGrammar *grammar, const char *text) {
    Chart *chart = chart_new(grammar, text, true);
    bool begins = chart->ends[0][0] >> chart->length & 1;
    free(chart);
    return begins;
}
