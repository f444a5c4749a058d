/* Traces: their rows, and that the stack they tell of holds together. */
#include <string.h>

#include "tests/engine/brute_force.h"
#include "tests/engine/harness.h"

static char *trace_of(const char *grammar_text, const char *text, thicket_trace_format format) {
    thicket_grammar *grammar = grammar_from(grammar_text);
    thicket_parser *parser = parser_from(grammar, "");
    thicket_source *source = thicket_source_from_memory(text, strlen(text), "text", NULL, NULL);
    char *output;
    size_t length;
    FILE *stream = open_memstream(&output, &length);
    thicket_trace_write(parser, source, format, stream, NULL);
    fclose(stream);
    thicket_source_free(source);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return test_own(output);
}

Test(trace, shows_stacks_that_split_and_merge) {
    const char *trace = trace_of("E -> E '+' E | a", "a+a+a", THICKET_TRACE_STEPS);
    const char *parts[] = {"start",
                           "shift 1",
                           "reduce E -> \"a\"",
                           "split: shift 4 | reduce E -> E \"+\" E",
                           "shift 4 (merge)",
                           "E 5 \"+\" 4* E 5",
                           "(another reading)",
                           "accept"};
    const char *at = trace;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        at = strstr(at, parts[i]);
        cr_assert_not_null(at, "no %s in\n%s", parts[i], trace);
    }
}

Test(trace, a_wide_split_widens_its_column) {
    const char *trace = trace_of("Total -> Total '+' Total | a", "a+a+a", THICKET_TRACE_STEPS);
    size_t column = (size_t)(strstr(trace, "input left") - trace);
    for (const char *row = strchr(trace, '\n') + 1; *row; row = strchr(row, '\n') + 1) {
        cr_assert(strncmp(row + column - 2, "  \"", 3) == 0, "%s", trace);
    }
}

Test(trace, lists_tokens_up_to_an_error) {
    cr_expect_str_eq(trace_of("S -> 'let' (A | B) x\nA = /[a-c]+/\nB = /[b-d]+/", "let\n  bc ?",
                              THICKET_TRACE_TOKENS),
                     "1:1\t\"let\"\t\"let\"\n2:3\tA | B\t\"bc\"\n");
}

Test(trace, writes_the_stack_as_dot) {
    const char *dot = trace_of("S -> '\"'", "\"", THICKET_TRACE_STACK);
    cr_expect_not_null(strstr(dot, "n1 -> n0 [label=\"\\\"\\\\\\\"\\\"\"];"), "%s", dot);
    cr_expect_not_null(strstr(dot, "n2 [shape=doublecircle];\n}\n"), "%s", dot);
}

typedef struct {
    size_t nodes, tokens;
    thicket_event_kind last;
} Tally;

static bool check_step(void *context, const thicket_event *step) {
    Tally *tally = context;
    bool has_edge = step->kind >= THICKET_EVENT_SHIFT && step->kind <= THICKET_EVENT_PACK;
    if (has_edge && (step->below >= tally->nodes || step->merges != (step->node < tally->nodes))) {
        cr_assert_fail("%s", step->action);
    }
    tally->nodes += step->kind == THICKET_EVENT_START || (has_edge && !step->merges);
    tally->tokens += step->kind == THICKET_EVENT_TOKEN;
    tally->last = step->kind;
    return true;
}

Test(trace, every_edge_leads_to_a_node_that_was_told_of) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        Random random = random_seeded(seed);
        TinyGrammar tiny = tiny_grammar_random(&random);
        if (!brute_force_begins(&tiny, "")) {
            continue;
        }
        const char *text = tiny_text_random(&tiny, &random);
        thicket_grammar *grammar = grammar_from(tiny_grammar_text(&tiny));
        thicket_parser *parser = parser_from(grammar, all_settings[seed % SETTING_COUNT]);
        thicket_source *source = thicket_source_from_memory(text, strlen(text), "text", NULL, NULL);
        Tally tally = {0};
        bool accepted = thicket_trace(parser, source, check_step, &tally, NULL);
        cr_assert(accepted == recognizes(parser, text) &&
                  (!accepted || tally.tokens == strlen(text)) &&
                  tally.last == (accepted ? THICKET_EVENT_ACCEPT : THICKET_EVENT_ERROR));
        thicket_source_free(source);
        thicket_parser_free(parser);
        thicket_grammar_free(grammar);
    }
}
