/* The report of `check`, for people. */
#include "tables/report/findings.h"
#include "tables/report/phrases.h"

/* Unless all is asked for. */
enum { SYMBOLS_SHOWN = 12, ITEMS_SHOWN = 4 };

static void write_symbols(Writer *out, const Grammar *grammar, IndexVec symbols, bool all) {
    uint32_t shown = all ? symbols.count : MIN(symbols.count, SYMBOLS_SHOWN);
    for (uint32_t i = 0; i < shown; i++) {
        write_format(out, " %s", symbol_label(grammar, symbols.items[i]));
    }
    if (shown < symbols.count) {
        write_format(out, " and %u more", symbols.count - shown);
    }
}

static void write_summary(Writer *out, const Findings *findings) {
    write_text(out, "Grammar: ");
    write_count(out, findings->rule_count, "rule");
    write_text(out, ", ");
    write_count(out, findings->terminal_count, "terminal");
    write_text(out, ", ");
    write_count(out, findings->nonterminal_count, "nonterminal");
    write_format(out, "; it starts at %s\nLanguage: %s\n",
                 symbol_label(findings->grammar, findings->grammar->start), findings->language);
}

static void write_classes(Writer *out, const Findings *findings) {
    static const char *const answers[] = {"no", "yes", "unknown"};
    write_format(out, "\nClasses%s:\n",
                 findings->grammar->has_precedence ? ", without precedence" : "");
    for (size_t i = 0; i < CLASS_COUNT; i++) {
        const Membership *membership = &findings->classes[i];
        write_format(out, "  %-20s %s", membership->title, answers[membership->answer]);
        if (membership->reason) {
            write_format(out, ": %s", membership->reason);
        }
        write_char(out, '\n');
    }
}

static void write_lists(Writer *out, const Findings *findings, bool all) {
    const char *gap = "\n";
    for (size_t i = 0; i < LIST_COUNT; i++) {
        if (findings->lists[i].symbols.count > 0) {
            write_format(out, "%s%s:", gap, findings->lists[i].title);
            write_symbols(out, findings->grammar, findings->lists[i].symbols, all);
            write_text(out, i == LIST_TEXTLESS ? " (they need --lexer or --words)\n" : "\n");
            gap = "";
        }
    }
    uint32_t count = findings->dead_tokens.count;
    uint32_t shown = all ? count : MIN(count, SYMBOLS_SHOWN);
    for (uint32_t i = 0; i < shown; i++, gap = "") {
        DeadToken dead = findings->dead_tokens.items[i];
        write_format(out, "%s%s can never match: %s\n", gap,
                     symbol_label(findings->grammar, dead.token), dead.reason);
    }
    if (shown < count) {
        write_format(out, "Nor can %u more tokens\n", count - shown);
    }
}

static void write_expectation(Writer *out, uint64_t found, uint32_t expected) {
    if (expected != NONE) {
        write_format(out, found == expected ? " (as expected)" : " (%u expected)", expected);
    }
}

static void write_census(Writer *out, const Findings *findings) {
    const Census *census = &findings->census;
    write_format(out, "\n%s table: ", table_kind_title(census->automaton->kind));
    write_count(out, census->state_count, "state");
    write_text(out, ", ");
    write_count(out, census->left.shift_reduce, "shift/reduce conflict");
    write_expectation(out, census->left.shift_reduce, findings->grammar->expected_shift_reduce);
    write_text(out, ", ");
    write_count(out, census->left.reduce_reduce, "reduce/reduce conflict");
    write_expectation(out, census->left.reduce_reduce, findings->grammar->expected_reduce_reduce);
    if (census->settled > 0) {
        write_text(out, "\nPrecedence settles ");
        write_count(out, census->settled, "other conflict");
    }
    write_char(out, '\n');
}

static void write_items(Writer *out, const Automaton *automaton, const Item *items, uint32_t count,
                        bool all) {
    uint32_t shown = all ? count : MIN(count, ITEMS_SHOWN);
    for (uint32_t i = 0; i < shown; i++) {
        ItemInfo item = automaton->items.info[items[i]];
        write_text(out, item.next == NONE ? "  reduce  " : "  shift   ");
        write_rule(out, automaton->grammar, item.rule, item.dot);
        write_char(out, '\n');
    }
    if (shown < count) {
        write_format(out, "          and %u more\n", count - shown);
    }
}

static void write_conflict(Writer *out, const Findings *findings, const Conflict *conflict,
                           bool all) {
    const Automaton *automaton = findings->census.automaton;
    uint32_t shifting = conflict->items.count - conflict->rules.count;
    write_format(out, "\nState %u, %s/reduce on", conflict->state,
                 conflict->shifts ? "shift" : "reduce");
    write_symbols(out, findings->grammar, conflict->terminals, all);
    write_text(out, ":\n");
    write_items(out, automaton, conflict->items.items, shifting, all);
    write_items(out, automaton, conflict->items.items + shifting, conflict->rules.count, all);
    write_format(out, "  input   %s%s• %s\n", conflict->input, *conflict->input ? " " : "",
                 symbol_label(findings->grammar, conflict->terminals.items[0]));
}

void write_findings_text(Writer *out, const Findings *findings, bool all) {
    static const char *const headings[] = {"Unambiguous", "Ambiguous", "Ambiguity"};
    write_summary(out, findings);
    write_classes(out, findings);
    write_lists(out, findings, all);
    write_census(out, findings);
    for (uint32_t i = 0; i < findings->conflicts.count; i++) {
        write_conflict(out, findings, &findings->conflicts.items[i], all);
    }
    if (findings->more_conflicts) {
        write_text(out, "\nThere are more conflicts; --all lists them.\n");
    }
    write_format(out, "\n%s: %s\n", headings[findings->ambiguous], findings->verdict);
    if (findings->sentence) {
        write_format(out, "  %s\n  %s\n  %s\n", *findings->sentence ? findings->sentence : "ε",
                     findings->trees[0], findings->trees[1]);
    }
}
