/* From a draft to the finished grammar. */
#include <string.h>

#include "core/base/collector.h"
#include "core/base/hash.h"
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

static void set_key(Pool *pool, IndexVec *key, const Alternative *alternative) {
    key->count = 0;
    key_add_use(pool, key, alternative->head, &alternative->head_marks, false);
    key_add_expr(pool, key, alternative->body);
}

/* An open hash table of the alternatives kept so far. It stores no keys, which would be most of a
 * large grammar's memory. */
typedef struct {
    Pool *pool;
    const Alternative *alternatives;
    InternerSlot *slots;
    size_t slot_count;
    IndexVec key, other_key;
} Repeats;

/* The first alternative that equals this one; else it is noted under `number`. */
static uint32_t find_equal(Repeats *repeats, const Alternative *alternative, uint32_t number) {
    set_key(repeats->pool, &repeats->key, alternative);
    size_t bytes = repeats->key.count * sizeof(uint32_t);
    uint32_t hash = (uint32_t)hash_bytes(repeats->key.items, bytes);
    for (size_t at = hash % repeats->slot_count;; at = at + 1 < repeats->slot_count ? at + 1 : 0) {
        InternerSlot *slot = &repeats->slots[at];
        if (slot->id_plus_one == 0) {
            *slot = (InternerSlot){hash, number + 1};
            return number;
        }
        if (slot->hash == hash) {
            set_key(repeats->pool, &repeats->other_key,
                    &repeats->alternatives[slot->id_plus_one - 1]);
            if (repeats->other_key.count == repeats->key.count &&
                memcmp(repeats->other_key.items, repeats->key.items, bytes) == 0) {
                return slot->id_plus_one - 1;
            }
        }
    }
}

/* A repeated alternative counts once, but in yacc each counts. */
static void drop_repeats(Draft *draft) {
    Alternative *alternatives = draft->alternatives.items;
    Repeats repeats = {.pool = pool_new(draft->call),
                       .alternatives = alternatives,
                       .slot_count = 2 * (size_t)draft->alternatives.count + 1};
    repeats.slots = POOL_ARRAY(repeats.pool, InternerSlot, repeats.slot_count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        const Alternative *alternative = &alternatives[i];
        const Alternative *first = &alternatives[find_equal(&repeats, alternative, kept)];
        if (first == &alternatives[kept]) {
            alternatives[kept++] = *alternative;
        } else if (alternative->name || alternative->spliced != first->spliced ||
                   alternative->weight != first->weight || alternative->prec != first->prec) {
            draft_warn(draft, alternative->offset,
                       "this alternative repeats an earlier one, so its marks have no effect");
        }
    }
    draft->alternatives.count = kept;
    pool_clear(repeats.pool);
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

static void warn_of_idle_precedence(Draft *draft) {
    const Grammar *grammar = draft->grammar;
    if (!grammar->has_precedence || grammar->yacc_precedence) {
        return;
    }
    uint64_t *used = bitset_new(&draft->call->scratch, grammar->symbol_count);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        for (uint32_t i = 0; i < grammar->rules[r].length; i++) {
            bitset_add(used, grammar->rules[r].body[i]);
        }
    }
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        if (grammar->alternatives[i].prec != NONE) {
            bitset_add(used, grammar->alternatives[i].prec);
        }
    }
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        if (info->precedence.level && !bitset_has(used, terminal)) {
            draft_warn(draft, info->offset,
                       "%s has a precedence, but stands in no rule and after no %%prec",
                       info->spelling);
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
    warn_of_idle_precedence(draft);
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
