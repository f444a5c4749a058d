/* The report of `check`, for programs. */
#include "tables/report/findings.h"
#include "tables/report/phrases.h"

static const char *const answers[] = {"false", "true", "null"};

static void write_figure(Writer *out, const char *key, uint64_t value) {
    write_format(out, "  \"%s\": ", key);
    write_number(out, value);
    write_text(out, ",\n");
}

static void write_figures(Writer *out, const Findings *findings) {
    const Grammar *grammar = findings->grammar;
    write_figure(out, "rules", findings->rule_count);
    write_figure(out, "states", findings->census.state_count);
    write_figure(out, "shift_reduce", findings->census.left.shift_reduce);
    write_figure(out, "reduce_reduce", findings->census.left.reduce_reduce);
    write_figure(out, "settled_by_precedence", findings->census.settled);
    if (grammar->expected_shift_reduce != NONE) {
        write_figure(out, "expected_shift_reduce", grammar->expected_shift_reduce);
    }
    if (grammar->expected_reduce_reduce != NONE) {
        write_figure(out, "expected_reduce_reduce", grammar->expected_reduce_reduce);
    }
    write_figure(out, "terminals", findings->terminal_count);
    write_figure(out, "nonterminals", findings->nonterminal_count);
}

static void write_symbol_lists(Writer *out, const Findings *findings) {
    for (size_t i = 0; i < LIST_COUNT; i++) {
        write_format(out, "  \"%s\": ", findings->lists[i].key);
        write_json_symbols(out, findings->grammar, findings->lists[i].symbols);
        write_text(out, ",\n");
    }
    write_text(out, "  \"never_match\": [");
    for (uint32_t i = 0; i < findings->dead_tokens.count; i++) {
        write_text(out, i ? ", {\"token\": " : "{\"token\": ");
        write_json_text(out, symbol_label(findings->grammar, findings->dead_tokens.items[i].token));
        write_format(out, ", \"reason\": \"%s\"}", findings->dead_tokens.items[i].reason);
    }
    write_text(out, "],\n");
}

static void write_conflict(Writer *out, const Findings *findings, const Conflict *conflict) {
    write_format(out,
                 "    {\"state\": %u, \"kind\": \"%s/reduce\", \"terminals\": ", conflict->state,
                 conflict->shifts ? "shift" : "reduce");
    write_json_symbols(out, findings->grammar, conflict->terminals);
    write_text(out, ", \"input\": ");
    write_json_text(out, conflict->input);
    write_text(out, ", \"items\": [");
    for (uint32_t i = 0; i < conflict->items.count; i++) {
        write_text(out, i ? ", {" : "{");
        write_json_item(out, findings->census.automaton, conflict->items.items[i]);
        write_char(out, '}');
    }
    write_text(out, "]}");
}

static void write_ambiguity(Writer *out, const Findings *findings) {
    write_format(
        out, "  \"ambiguous\": %s,\n  \"ambiguity\": {\"verdict\": ", answers[findings->ambiguous]);
    write_json_text(out, findings->verdict);
    if (findings->sentence) {
        write_text(out, ", \"sentence\": ");
        write_json_text(out, findings->sentence);
        write_text(out, ", \"trees\": [");
        write_json_text(out, findings->trees[0]);
        write_text(out, ", ");
        write_json_text(out, findings->trees[1]);
        write_char(out, ']');
    }
    write_text(out, "}\n");
}

void write_findings_json(Writer *out, const Findings *findings) {
    write_text(out, "{\n");
    write_figures(out, findings);
    write_format(out, "  \"tables\": \"%s\",\n  \"language\": \"%s\",\n  \"start\": ",
                 table_kind_word(findings->census.automaton->kind), findings->language);
    write_json_text(out, symbol_label(findings->grammar, findings->grammar->start));
    write_text(out, ",\n  \"classes\": {");
    for (size_t i = 0; i < CLASS_COUNT; i++) {
        write_format(out, "%s\"%s\": %s", i ? ", " : "", findings->classes[i].key,
                     answers[findings->classes[i].answer]);
    }
    write_text(out, "},\n");
    write_symbol_lists(out, findings);
    write_text(out, "  \"conflicts\": [");
    for (uint32_t i = 0; i < findings->conflicts.count; i++) {
        write_text(out, i ? ",\n" : "\n");
        write_conflict(out, findings, &findings->conflicts.items[i]);
    }
    write_format(out, "],\n  \"more_conflicts\": %s,\n", answers[findings->more_conflicts]);
    write_ambiguity(out, findings);
    write_text(out, "}\n");
}
