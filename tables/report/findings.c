/* Gathers what `check` reports. */
#include "tables/report/findings.h"

#include "core/base/statistic.h"
#include "core/grammar/properties.h"

enum { CONFLICTS_IN_TEXT = 10, CONFLICTS_IN_JSON = 100 };

static void list_symbols(Pool *pool, Findings *findings) {
    static const SymbolList headings[] = {{"Useless", "useless", {0}},
                                          {"Nullable", "nullable", {0}},
                                          {"Cyclic", "cyclic", {0}},
                                          {"Left-recursive", "left_recursive", {0}},
                                          {"Without text", "without_text", {0}}};
    const Grammar *grammar = findings->grammar;
    const bool *recursive = find_left_recursion(pool, grammar).recursive;
    bool *lends_precedence = POOL_ARRAY(pool, bool, grammar->symbol_count);
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        Symbol prec = grammar->alternatives[grammar->rules[r].alternative].prec;
        if (grammar->rules[r].useful && prec != NONE) {
            lends_precedence[prec] = true;
        }
        findings->rule_count += grammar->rules[r].useful;
    }
    memcpy(findings->lists, headings, sizeof headings);
    for (Symbol symbol = 1; symbol < grammar->symbol_count; symbol++) {
        const SymbolInfo *info = &grammar->symbols[symbol];
        bool member[] = {!info->useful && !lends_precedence[symbol], info->nullable, info->cyclic,
                         recursive[symbol],
                         info->useful && info->kind == SYMBOL_KIND_EXTERNAL &&
                             symbol != grammar->error};
        for (size_t i = 0; i < LIST_COUNT && info->kind != SYMBOL_KIND_HELPER; i++) {
            if (member[i]) {
                VEC_PUSH(pool, findings->lists[i].symbols, symbol);
            }
        }
        findings->terminal_count += info->useful && grammar_is_terminal(grammar, symbol);
        findings->nonterminal_count += info->useful && info->kind == SYMBOL_KIND_NAMED;
    }
}

static void judge_ambiguity(Pool *pool, Findings *findings) {
    if (findings->sentence) {
        findings->ambiguous = ANSWER_YES;
        findings->verdict = "this sentence has two trees";
    } else if (findings->classes[CLASS_LR1].answer == ANSWER_YES) {
        findings->ambiguous = ANSWER_NO;
        findings->verdict = "no string of tokens has two trees, since the grammar is LR(1)";
    } else if (!conflicts_any(findings->census.left)) {
        findings->ambiguous = ANSWER_UNKNOWN;
        findings->verdict = "not searched, since precedence settles every conflict";
    } else {
        findings->ambiguous = ANSWER_UNKNOWN;
        findings->verdict = pool_format(pool,
                                        "a search bounded by --max-search %llu found no sentence "
                                        "with two trees, which proves nothing",
                                        (unsigned long long)pool->call->options->max_search);
    }
}

/* Lists `most_conflicts` at most. */
static Findings findings_gather(Pool *pool, const Grammar *grammar, uint32_t most_conflicts) {
    const thicket_options *options = pool->call->options;
    double start = statistic_clock();
    const Automaton *automaton = automaton_build(pool, grammar, (TableKind)options->tables, false);
    Findings findings = {.grammar = grammar, .census = census_take(pool, automaton)};
    double built = statistic_clock();
    statistic_seconds(options, "tables time", built - start);
    findings.language = !grammar->symbols[grammar->start].useful ? "empty"
                        : language_is_finite(pool, grammar)      ? "finite"
                                                                 : "infinite";
    list_symbols(pool, &findings);
    findings.dead_tokens = find_dead_tokens(pool, automaton);
    if (conflicts_any(findings.census.left)) {
        find_conflicts(pool, &findings, most_conflicts);
    }
    find_classes(pool, &findings);
    judge_ambiguity(pool, &findings);
    statistic_seconds(options, "analysis time", statistic_clock() - built);
    return findings;
}

bool thicket_grammar_check(const thicket_grammar *grammar, thicket_report_format format,
                           FILE *stream, const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (format != THICKET_REPORT_TEXT && format != THICKET_REPORT_JSON) {
        call_fail(&call, THICKET_INVALID, "a check is printed as text or as JSON");
    }
    bool all = call.options->report_all;
    uint32_t most = format == THICKET_REPORT_TEXT ? CONFLICTS_IN_TEXT : CONFLICTS_IN_JSON;
    Findings findings =
        findings_gather(&call.scratch, grammar_of_handle(&call, grammar), all ? NONE : most);
    Writer out = writer_to_stream(&call, stream);
    if (format == THICKET_REPORT_TEXT) {
        write_findings_text(&out, &findings, all);
    } else {
        write_findings_json(&out, &findings);
    }
    writer_flush(&out);
    call_end(&call);
    return true;
}
