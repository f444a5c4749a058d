/* One pass of a transform, and the names of the symbols that it makes. */
#include "core/grammar/transform/rewrite.h"

#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/spelling.h"
#include "core/grammar/write.h"

enum { LONGEST_STEM = 60 };

const Rule *next_useful_rule(const Grammar *grammar, const Rule *rule) {
    for (rule++; rule < grammar->rules + grammar->rule_count; rule++) {
        if (rule->useful) {
            return rule;
        }
    }
    return NULL;
}

void rewrite_spend(Rewrite *rewrite, uint64_t steps) {
    rewrite->work += steps;
    if (rewrite->work > rewrite->call->options->max_expansion) {
        call_fail_limit(rewrite->call, &(Place){.file = rewrite->old->file},
                        "the work of transforming the grammar",
                        rewrite->call->options->max_expansion, "max-expansion");
    }
}

/* How often the name was asked for before. */
static uint32_t claim_name(Rewrite *rewrite, const char *name) {
    uint32_t number = interner_add(rewrite->pool, &rewrite->names, name, strlen(name));
    if (number == rewrite->name_uses.count) {
        VEC_PUSH(rewrite->pool, rewrite->name_uses, 0);
    }
    return rewrite->name_uses.items[number]++;
}

/* A symbol's name without angle brackets, or a word for a terminal's punctuation. */
static const char *stem_of(Rewrite *rewrite, Symbol symbol) {
    static const char signs[] = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ \n";
    static const char *const words[] = {
        "bang",   "quotes",   "hash",      "dollar",   "percent", "and",     "quote",
        "lparen", "rparen",   "star",      "plus",     "comma",   "minus",   "dot",
        "slash",  "colon",    "semi",      "less",     "equal",   "greater", "query",
        "at",     "lbracket", "backslash", "rbracket", "caret",   "grave",   "lbrace",
        "bar",    "rbrace",   "tilde",     "space",    "newline"};
    const SymbolInfo *info = &rewrite->symbols.items[symbol];
    const char *name = info->name;
    size_t length = strlen(name);
    if (length > LONGEST_STEM || length == 0) {
        return "X";
    }
    if (length > 2 && name[0] == '<' && name[length - 1] == '>') {
        return pool_text(rewrite->pool, name + 1, length - 2);
    }
    if (!grammar_is_terminal(rewrite->old, symbol) ||
        name_length_at(name, name + length) == length) {
        return name;
    }
    const char *stem = "";
    for (size_t i = 0; i < length && length <= 3 && strspn(name, signs) == length; i++) {
        stem = pool_format(rewrite->pool, "%s%s%s", stem, i ? "_" : "",
                           words[strchr(signs, name[i]) - signs]);
    }
    return *stem ? stem : "token";
}

/* With the first suffix that is free: E', E'', E_3; or A_b, A_b_2; or, for "", A_1, A_2. */
static const char *fresh_name(Rewrite *rewrite, Symbol parent, const char *suffix) {
    Pool *pool = rewrite->pool;
    bool terminal = grammar_is_terminal(rewrite->old, parent);
    const char *stem = pool_format(pool, terminal ? "T_%s" : "%s", stem_of(rewrite, parent));
    const char *format = !terminal && rewrite->symbols.items[parent].name[0] == '<' ? "<%s>" : "%s";
    const char *family = pool_format(pool, "%s %s", stem, suffix);
    bool prime = strcmp(suffix, "'") == 0;
    for (;;) {
        uint32_t number = claim_name(rewrite, family) + 1;
        const char *name = pool_format(pool, "%s%s_%u", stem, prime ? "" : suffix, number);
        if (number == 1 ? terminal || *suffix : number == 2 && prime) {
            name = pool_format(pool, "%s%s%s", stem, suffix, number == 2 ? "'" : "");
        }
        name = spell_name(pool, pool_format(pool, format, name));
        if (claim_name(rewrite, name) == 0) {
            return pool_text(atomic_pool(rewrite->call), name, strlen(name));
        }
    }
}

static SymbolInfo nonterminal_named(const char *name, uint32_t offset) {
    return (SymbolInfo){.kind = SYMBOL_KIND_NAMED,
                        .name = name,
                        .name_length = (uint32_t)strlen(name),
                        .display = name,
                        .spelling = name,
                        .offset = offset};
}

/* The offset orders the rules of the result; those for terminals come last. */
Symbol rewrite_symbol(Rewrite *rewrite, Symbol parent, const char *suffix) {
    rewrite_spend(rewrite, 8);
    uint32_t offset =
        grammar_is_terminal(rewrite->old, parent) ? NONE : rewrite->symbols.items[parent].offset;
    SymbolInfo info = nonterminal_named(fresh_name(rewrite, parent, suffix), offset);
    VEC_PUSH(collected_pool(rewrite->call), rewrite->symbols, info);
    return rewrite->symbols.count - 1;
}

Symbol rewrite_pair_symbol(Rewrite *rewrite, Map *made, PairVec *pending, Pair pair,
                           const char *infix) {
    uint32_t *symbol = map_at(rewrite->pool, made, map_key(pair.from, pair.to));
    if (*symbol == NONE) {
        *symbol =
            rewrite_symbol(rewrite, pair.from,
                           pool_format(rewrite->pool, "%s%s", infix, stem_of(rewrite, pair.to)));
        VEC_PUSH(rewrite->pool, *pending, pair);
    }
    return *symbol;
}

static void name_helpers(Rewrite *rewrite) {
    const Grammar *old = rewrite->old;
    RULES_EACH(rule, old) {
        SymbolInfo *head = &rewrite->symbols.items[rule->head];
        if (head->kind == SYMBOL_KIND_HELPER && old->alternatives) {
            Symbol owner = old->alternatives[rule->alternative].head;
            *head = nonterminal_named(fresh_name(rewrite, owner, ""), head->offset);
        }
    }
}

Rewrite rewrite_begin(Call *call, const Grammar *old) {
    Rewrite rewrite = {.call = call, .pool = pool_new(call), .old = old, .start = old->start};
    VEC_APPEND(collected_pool(call), rewrite.symbols, old->symbols, old->symbol_count);
    VEC_PUSH(collected_pool(call), rewrite.rules, (Rule){0});
    for (Symbol symbol = 0; symbol < old->symbol_count; symbol++) {
        SymbolInfo *info = &rewrite.symbols.items[symbol];
        if (info->useful || grammar_is_terminal(old, symbol)) {
            claim_name(&rewrite, symbol_in_notation(rewrite.pool, old, symbol));
        }
        if (info->alias) {
            claim_name(&rewrite, spell_name(rewrite.pool, info->alias));
        }
        info->nullable = info->useful = info->cyclic = false;
        info->precedence = (Precedence){0};
    }
    name_helpers(&rewrite);
    return rewrite;
}

void rewrite_open(Rewrite *rewrite, Symbol head) {
    rewrite->body.count = 0;
    rewrite_push(rewrite, head);
}

void rewrite_push(Rewrite *rewrite, Symbol symbol) {
    VEC_PUSH(rewrite->pool, rewrite->body, symbol);
}

void rewrite_push_string(Rewrite *rewrite, String string) {
    VEC_APPEND(rewrite->pool, rewrite->body, string.symbols, string.length);
}

void rewrite_close(Rewrite *rewrite) {
    IndexVec key = rewrite->body;
    rewrite_spend(rewrite, key.count);
    uint32_t number =
        interner_add(rewrite->pool, &rewrite->rule_keys, key.items, key.count * sizeof(Symbol));
    if (number + 1 == rewrite->rules.count) {
        const Symbol *body =
            pool_copy(atomic_pool(rewrite->call), key.items + 1, key.count - 1, sizeof(Symbol));
        VEC_PUSH(
            collected_pool(rewrite->call), rewrite->rules,
            (Rule){
                .head = key.items[0], .length = key.count - 1, .body = body, .alternative = NONE});
    }
}

void rewrite_add(Rewrite *rewrite, Symbol head, String string, Symbol last) {
    rewrite_open(rewrite, head);
    rewrite_push_string(rewrite, string);
    if (last != NONE) {
        rewrite_push(rewrite, last);
    }
    rewrite_close(rewrite);
}

const Grammar *rewrite_finish(Rewrite *rewrite) {
    Call *call = rewrite->call;
    Symbol accept[] = {rewrite->start, SYMBOL_END};
    rewrite->rules.items[0] =
        (Rule){.head = rewrite->old->terminal_count,
               .length = 2,
               .body = pool_copy(atomic_pool(call), accept, 2, sizeof(Symbol)),
               .alternative = NONE};
    Grammar *grammar = pool_copy(collected_pool(call), rewrite->old, 1, sizeof *grammar);
    grammar->symbols = rewrite->symbols.items;
    grammar->symbol_count = rewrite->symbols.count;
    grammar->start = rewrite->start;
    grammar->alternatives = NULL;
    grammar->alternative_count = 0;
    grammar->rules = rewrite->rules.items;
    grammar->rule_count = rewrite->rules.count;
    grammar->has_precedence = grammar->yacc_precedence = false;
    pool_clear(rewrite->pool);
    analyse_grammar(call, grammar, rewrite->symbols.items, rewrite->rules.items);
    return grammar;
}
