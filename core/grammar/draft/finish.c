/* From a draft to the finished grammar. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/draft/stages.h"
#include "core/grammar/ebnf/expansion.h"

static bool is_nonterminal(Draft *draft, Symbol symbol) {
    return symbol != NONE && draft_symbol(draft, symbol)->info.kind == SYMBOL_KIND_NAMED;
}

/* The option may leave out a name's angle brackets, and ABNF's names have no case. */
static Symbol find_start(Draft *draft, const char *name) {
    Symbol symbol = draft_find_name(draft, name, strlen(name));
    if (!is_nonterminal(draft, symbol)) {
        const char *bracketed = pool_format(&draft->call->scratch, "<%s>", name);
        symbol = draft_find_name(draft, bracketed, strlen(bracketed));
    }
    for (Symbol i = 0; draft->grammar->scannerless && i < draft->symbols.count; i++) {
        if (!is_nonterminal(draft, symbol) &&
            !strcasecmp(draft_symbol(draft, i)->info.name, name)) {
            symbol = i;
        }
    }
    if (!is_nonterminal(draft, symbol)) {
        draft_fail(draft, NONE, "--start names %s, but the grammar has no rule for it", name);
    }
    return symbol;
}

static void choose_start(Draft *draft) {
    if (draft->alternatives.count == 0 && !is_nonterminal(draft, draft->start)) {
        draft_fail(draft, NONE, "the grammar has no rules; a rule looks like S -> \"a\" S | \"b\"");
    }
    if (draft->call->options->start) {
        draft->start = find_start(draft, draft->call->options->start);
    } else if (draft->start == NONE) {
        draft->start = draft->alternatives.items[0].head;
    } else if (!is_nonterminal(draft, draft->start)) {
        draft_fail(draft, draft->start_offset, "the start symbol %s has no rules",
                   draft_symbol(draft, draft->start)->info.display);
    }
}

/* A repeated alternative counts once, but in yacc each counts. */
static void drop_repeats(Draft *draft) {
    Pool *pool = pool_new(draft->call);
    Interner seen = {0};
    IndexVec key = {0};
    uint32_t kept = 0;
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        const Alternative *alternative = &draft->alternatives.items[i];
        key.count = 0;
        key_add_use(pool, &key, alternative->head, &alternative->head_marks, false);
        key_add_expr(pool, &key, alternative->body);
        uint32_t number = interner_add(pool, &seen, key.items, key.count * sizeof *key.items);
        const Alternative *first = &draft->alternatives.items[number];
        if (number == kept) {
            draft->alternatives.items[kept++] = *alternative;
        } else if (alternative->name || alternative->spliced != first->spliced ||
                   alternative->weight != first->weight || alternative->prec != first->prec) {
            draft_warn(
                draft, alternative->offset,
                "this alternative repeats an earlier one, whose marks are the ones to count");
        }
    }
    draft->alternatives.count = kept;
    pool_clear(pool);
}

/* Bison takes the last terminal even if it has no precedence. */
static Precedence precedence_of(const Grammar *grammar, const Rule *rule) {
    Symbol named = grammar->alternatives[rule->alternative].prec;
    if (named != NONE && grammar->symbols[rule->head].kind == SYMBOL_KIND_NAMED) {
        return grammar->symbols[named].precedence;
    }
    for (uint32_t i = rule->length; i-- > 0;) {
        Precedence precedence = grammar->symbols[rule->body[i]].precedence;
        if (grammar_is_terminal(grammar, rule->body[i]) &&
            (precedence.level != 0 || grammar->yacc_precedence)) {
            return precedence;
        }
    }
    return (Precedence){0};
}

static void check_prec_marks(Draft *draft) {
    const Grammar *grammar = draft->grammar;
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        Symbol named = grammar->alternatives[i].prec;
        if (named != NONE && grammar->symbols[named].precedence.level == 0 &&
            !(grammar->yacc_precedence && grammar_is_terminal(grammar, named))) {
            draft_fail(draft, grammar->alternatives[i].offset,
                       "%%prec names %s, which no %%left, %%right or %%nonassoc has declared",
                       grammar->symbols[named].spelling);
        }
    }
}

static bool is_one_character(const SymbolInfo *info) {
    if (info->kind == SYMBOL_KIND_PATTERN) {
        return info->pattern->kind == PATTERN_CHAR || info->pattern->kind == PATTERN_SET;
    }
    uint32_t size = info->name_length;
    if (info->kind == SYMBOL_KIND_LITERAL) {
        character_at(info->name, info->name + info->name_length, &size);
    }
    return size == info->name_length;
}

static void check_scannerless(Draft *draft) {
    const Grammar *grammar = draft->grammar;
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        if (!is_one_character(&grammar->symbols[terminal])) {
            draft_fail(draft, grammar->symbols[terminal].offset,
                       "under %%scannerless a terminal is one character, and %s is not",
                       grammar->symbols[terminal].display);
        }
    }
}

const Grammar *draft_finish(Draft *draft) {
    Grammar *grammar = draft->grammar;
    choose_start(draft);
    warn_of_slips(draft);
    SymbolVec symbols = number_symbols(draft);
    count_indices(draft, &symbols);
    if (!grammar->yacc_precedence) {
        drop_repeats(draft);
    }
    RuleVec rules = expand_alternatives(draft, &symbols);

    grammar->symbols = symbols.items;
    grammar->symbol_count = symbols.count;
    grammar->alternatives = draft->alternatives.items;
    grammar->alternative_count = draft->alternatives.count;
    grammar->rules = rules.items;
    grammar->rule_count = rules.count;
    grammar->skips = draft->skips.items;
    grammar->skip_count = draft->skips.count;
    grammar->prefixes = draft->prefixes.items;
    grammar->prefix_count = draft->prefixes.count;

    check_prec_marks(draft);
    if (grammar->scannerless) {
        check_scannerless(draft);
    }
    for (uint32_t r = 1; grammar->has_precedence && r < rules.count; r++) {
        rules.items[r].precedence = precedence_of(grammar, &rules.items[r]);
    }
    analyse_grammar(draft->call, grammar, symbols.items, rules.items);
    const SymbolInfo *start = &grammar->symbols[grammar->start];
    if (!start->useful) {
        draft_warn(draft, start->offset, "%s derives no sentence, so the language is empty",
                   start->display);
    }
    return grammar;
}
