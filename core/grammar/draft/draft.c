/* Collects the symbols and alternatives of a grammar. */
#include "core/grammar/draft/draft.h"

#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/charset.h"
#include "core/grammar/spelling.h"

/* A name is its own key. Any other begins with a byte that UTF-8 lacks. */
typedef enum { KEY_LITERAL = 0xF8, KEY_ANY_CASE, KEY_PATTERN, KEY_INVERSE } KeyKind;

Draft *draft_new(Call *call, const char *file, const char *text, size_t length) {
    if (length >= NONE) {
        call_fail_at(call, THICKET_LIMIT, &(Place){.file = file}, "a grammar must be under 4 GiB");
    }
    Pool *pool = collected_pool(call);
    Grammar *grammar = POOL_NEW(pool, Grammar);
    *grammar = (Grammar){.file = pool_text(atomic_pool(call), file, strlen(file)),
                         .text = text,
                         .text_length = length,
                         .error = NONE,
                         .expected_shift_reduce = NONE,
                         .expected_reduce_reduce = NONE};
    Draft *draft = POOL_NEW(pool, Draft);
    *draft = (Draft){.call = call, .pool = pool, .grammar = grammar, .start = NONE, .end = NONE};
    return draft;
}

static void set_key(Draft *draft, KeyKind kind, const void *text, size_t length) {
    Pool *pool = atomic_pool(draft->call);
    draft->key.count = 0;
    VEC_PUSH(pool, draft->key, (char)kind);
    VEC_APPEND(pool, draft->key, text, length);
}

/* A new symbol has no name yet. */
static Symbol symbol_of(Draft *draft, const char *key, size_t length, uint32_t offset) {
    Symbol symbol = interner_add(&draft->call->atomic, &draft->keys, key, length);
    if (symbol == draft->symbols.count) {
        VEC_PUSH(draft->pool, draft->symbols,
                 (DraftSymbol){.info.offset = offset, .same_as = NONE, .inverse_of = NONE});
    }
    return symbol;
}

static void set_name(Draft *draft, SymbolInfo *info, const char *text, size_t length) {
    info->name = info->display = info->spelling = pool_text(atomic_pool(draft->call), text, length);
    info->name_length = (uint32_t)length;
}

Symbol draft_name(Draft *draft, const char *text, size_t length, uint32_t offset) {
    Symbol symbol = symbol_of(draft, text, length, offset);
    SymbolInfo *info = &draft_symbol(draft, symbol)->info;
    if (!info->name) {
        set_name(draft, info, text, length);
    }
    return symbol;
}

Symbol draft_find_name(Draft *draft, const char *text, size_t length) {
    return interner_find(&draft->keys, text, length);
}

/* False if the text has no letter with two cases. */
static bool set_folded_key(Draft *draft, const char *text, size_t length) {
    set_key(draft, KEY_ANY_CASE, "", 0);
    bool has_cases = false;
    uint32_t size = 0;
    for (size_t i = 0; i < length; i += size) {
        uint32_t folded = character_fold(character_at(text + i, text + length, &size));
        has_cases |= (uint32_t)utf8proc_toupper((utf8proc_int32_t)folded) != folded;
        character_append(atomic_pool(draft->call), &draft->key, folded);
    }
    return has_cases;
}

Symbol draft_literal(Draft *draft, const char *text, size_t length, bool ignore_case,
                     uint32_t offset) {
    ignore_case = ignore_case && set_folded_key(draft, text, length);
    if (!ignore_case) {
        set_key(draft, KEY_LITERAL, text, length);
    }
    Symbol symbol = symbol_of(draft, draft->key.items, draft->key.count, offset);
    SymbolInfo *info = &draft_symbol(draft, symbol)->info;
    if (!info->name) {
        set_name(draft, info, text, length);
        info->kind = SYMBOL_KIND_LITERAL;
        info->display = info->spelling =
            spell_literal(atomic_pool(draft->call), text, length, ignore_case);
        info->pattern = ignore_case ? pattern_of_text(draft->pool, text, length, true) : NULL;
    }
    return symbol;
}

Symbol draft_pattern(Draft *draft, const Pattern *pattern, uint32_t offset) {
    set_key(draft, KEY_PATTERN, pattern->source, strlen(pattern->source));
    Symbol symbol = symbol_of(draft, draft->key.items, draft->key.count, offset);
    SymbolInfo *info = &draft_symbol(draft, symbol)->info;
    if (!info->name) {
        set_name(draft, info, pattern->source, strlen(pattern->source));
        info->kind = SYMBOL_KIND_PATTERN;
        info->pattern = pattern;
    }
    return symbol;
}

Symbol draft_inverse(Draft *draft, Symbol symbol, uint32_t offset) {
    set_key(draft, KEY_INVERSE, &symbol, sizeof symbol);
    Symbol inverse = symbol_of(draft, draft->key.items, draft->key.count, offset);
    DraftSymbol *entry = draft_symbol(draft, inverse);
    if (!entry->info.name) {
        const char *name = pool_format(atomic_pool(draft->call), "^%s",
                                       draft_symbol(draft, symbol)->info.spelling);
        set_name(draft, &entry->info, name, strlen(name));
        entry->info.kind = SYMBOL_KIND_LITERAL;
        entry->inverse_of = symbol;
    }
    return inverse;
}

Symbol draft_resolve(const Draft *draft, Symbol symbol) {
    while (draft->symbols.items[symbol].same_as != NONE) {
        symbol = draft->symbols.items[symbol].same_as;
    }
    return symbol;
}

static DraftSymbol *define_token(Draft *draft, Symbol name, SymbolKind kind, uint32_t offset) {
    DraftSymbol *entry = draft_symbol(draft, name);
    if (entry->info.kind == SYMBOL_KIND_NAMED) {
        draft_fail(draft, offset, "%s has rules, so it cannot be a token too", entry->info.display);
    }
    if (entry->info.kind != SYMBOL_KIND_UNDECIDED && entry->info.kind != SYMBOL_KIND_EXTERNAL) {
        draft_fail(draft, offset, "the token %s is defined twice", entry->info.display);
    }
    entry->info.kind = kind;
    entry->info.offset = offset;
    entry->kept = true;
    return entry;
}

void draft_define_external(Draft *draft, Symbol name, uint32_t offset) {
    SymbolKind kind = draft_symbol(draft, name)->info.kind;
    if (kind == SYMBOL_KIND_UNDECIDED || kind == SYMBOL_KIND_NAMED) {
        define_token(draft, name, SYMBOL_KIND_EXTERNAL, offset);
    }
}

void draft_define_pattern(Draft *draft, Symbol name, const Pattern *pattern, uint32_t offset) {
    define_token(draft, name, SYMBOL_KIND_PATTERN, offset)->info.pattern = pattern;
}

void draft_define_literal(Draft *draft, Symbol name, Symbol literal, uint32_t offset) {
    DraftSymbol *entry = define_token(draft, name, SYMBOL_KIND_LITERAL, offset);
    entry->same_as = literal;
    SymbolInfo *info = &draft_symbol(draft, literal)->info;
    info->alias = info->alias ? info->alias : entry->info.name;
}

void draft_set_precedence(Draft *draft, Symbol symbol, Precedence precedence, uint32_t offset) {
    DraftSymbol *entry = draft_symbol(draft, symbol);
    if (entry->info.precedence.level != 0) {
        draft_fail(draft, offset, "%s has a precedence already", entry->info.display);
    }
    entry->info.precedence = precedence;
    entry->kept = true;
    draft->grammar->has_precedence = true;
}

static Expr *new_use(Draft *draft, Symbol symbol, Marks marks, uint32_t offset) {
    Expr *use = POOL_NEW(draft->pool, Expr);
    *use = (Expr){.kind = EXPR_SYMBOL, .symbol = symbol, .marks = marks, .offset = offset};
    VEC_PUSH(draft->pool, draft->uses, use);
    return use;
}

const Expr *draft_use(Draft *draft, Symbol symbol) {
    DraftSymbol *entry = draft_symbol(draft, symbol);
    if (!entry->plain_use) {
        entry->plain_use = new_use(draft, symbol, (Marks){0}, entry->info.offset);
    }
    return entry->plain_use;
}

const Expr *draft_marked_use(Draft *draft, Symbol symbol, Marks marks, uint32_t offset) {
    bool plain = !marks.field && !marks.dropped && marks.index_count == 0;
    return plain ? draft_use(draft, symbol) : new_use(draft, symbol, marks, offset);
}

static Expr *new_parent(Draft *draft, ExprKind kind, const Expr **parts, uint32_t count,
                        uint32_t offset) {
    Expr *parent = pool_alloc(draft->pool, 1, sizeof(Expr) + count * sizeof *parts);
    *parent = (Expr){.kind = kind, .part_count = count, .offset = offset};
    parent->parts = (const Expr **)(parent + 1);
    for (uint32_t i = 0; i < count; i++) {
        parent->parts[i] = parts[i];
    }
    return parent;
}

const Expr *draft_group(Draft *draft, ExprKind kind, ExprVec *stack, uint32_t first,
                        uint32_t offset) {
    uint32_t count = stack->count - first;
    stack->count = first;
    if (count == 1) {
        return stack->items[first];
    }
    return new_parent(draft, kind, count ? stack->items + first : NULL, count, offset);
}

const Expr *draft_repeat(Draft *draft, const Expr *part, uint32_t min, uint32_t max,
                         uint32_t offset) {
    if (min > max) {
        draft_fail(draft, offset, "a repetition's least count, %u, is above its greatest, %u", min,
                   max);
    }
    if (min == 1 && max == 1) {
        return part;
    }
    Expr *repeat = new_parent(draft, EXPR_REPEAT, &part, 1, offset);
    repeat->min = min;
    repeat->max = max;
    return repeat;
}

void draft_define_nonterminal(Draft *draft, Symbol head, uint32_t offset) {
    DraftSymbol *entry = draft_symbol(draft, head);
    if (entry->info.kind == SYMBOL_KIND_UNDECIDED) {
        entry->info.kind = SYMBOL_KIND_NAMED;
        entry->info.offset = offset;
    } else if (entry->info.kind != SYMBOL_KIND_NAMED) {
        draft_fail(draft, offset, "%s is a token, so it cannot have rules", entry->info.display);
    }
}

Alternative *draft_alternative(Draft *draft, Symbol head, const Expr *body, uint32_t offset) {
    draft_define_nonterminal(draft, head, offset);
    VEC_PUSH(draft->pool, draft->alternatives,
             (Alternative){.head = head, .body = body, .prec = NONE, .offset = offset});
    return &VEC_LAST(draft->alternatives);
}
