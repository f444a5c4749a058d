/* Decides what each name of a draft is, and numbers the symbols: terminals first. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/draft/stages.h"
#include "core/grammar/spelling.h"

static const Prefix known_prefixes[] = {{"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
                                        {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
                                        {"owl", "http://www.w3.org/2002/07/owl#"},
                                        {"skos", "http://www.w3.org/2004/02/skos/core#"}};

static const char *find_prefix(const Prefix *prefixes, size_t count, const char *name,
                               size_t length) {
    for (size_t i = count; i-- > 0;) {
        if (strlen(prefixes[i].name) == length && memcmp(prefixes[i].name, name, length) == 0) {
            return prefixes[i].iri;
        }
    }
    return NULL;
}

static const char *expand_prefix(Draft *draft, const char *name) {
    const char *colon = strchr(name, ':');
    if (!colon) {
        return NULL;
    }
    size_t length = (size_t)(colon - name);
    const char *iri = find_prefix(draft->prefixes.items, draft->prefixes.count, name, length);
    iri = iri ? iri : find_prefix(known_prefixes, COUNT_OF(known_prefixes), name, length);
    return iri ? pool_format(atomic_pool(draft->call), "%s%s", iri, colon + 1) : NULL;
}

static void make_bare_literal(Draft *draft, Symbol name) {
    SymbolInfo written = draft_symbol(draft, name)->info;
    size_t bracket = written.name[0] == '<' && written.name_length > 2 &&
                     written.name[written.name_length - 1] == '>';
    Symbol literal = draft_literal(draft, written.name + bracket, written.name_length - 2 * bracket,
                                   false, written.offset);
    SymbolInfo *info = &draft_symbol(draft, literal)->info;
    info->bare = true;
    info->iri = bracket ? info->name : expand_prefix(draft, info->name);
    if (spell_name(atomic_pool(draft->call), written.name) == written.name) {
        info->spelling = written.name;
    }
    draft_symbol(draft, name)->same_as = literal;
}

static void settle_inverse(Draft *draft, Symbol symbol) {
    Symbol base = draft_resolve(draft, draft_symbol(draft, symbol)->inverse_of);
    SymbolInfo forward = draft_symbol(draft, base)->info;
    uint32_t offset = draft_symbol(draft, symbol)->info.offset;
    if (forward.kind != SYMBOL_KIND_LITERAL || forward.pattern) {
        draft_fail(draft, offset, "^ reverses an edge's label, and %s is not a label",
                   forward.display);
    }
    Symbol canonical = draft_inverse(draft, base, offset);
    if (canonical != symbol) {
        draft_symbol(draft, symbol)->same_as = canonical;
    }
    Pool *pool = atomic_pool(draft->call);
    SymbolInfo *info = &draft_symbol(draft, canonical)->info;
    info->name = forward.name;
    info->name_length = forward.name_length;
    info->display = pool_format(pool, "^%s", forward.spelling);
    info->spelling = info->display;
    info->iri = forward.iri;
    info->bare = forward.bare;
    info->inverse = true;
}

/* What was declared of a name holds for the symbol that it stands for. */
static void pass_on_declarations(Draft *draft, Symbol name) {
    const DraftSymbol *from = draft_symbol(draft, name);
    Symbol target = draft_resolve(draft, name);
    DraftSymbol *to = draft_symbol(draft, target);
    if (from->info.precedence.level != 0) {
        draft_set_precedence(draft, target, from->info.precedence, from->info.offset);
    }
    to->info.soft |= from->info.soft;
    to->info.reserved |= from->info.reserved;
    to->kept |= from->kept;
    to->dropped |= from->dropped;
}

static void decide_names(Draft *draft) {
    uint32_t count = draft->symbols.count;
    for (Symbol symbol = 0; symbol < count; symbol++) {
        DraftSymbol *entry = draft_symbol(draft, symbol);
        if (entry->info.kind == SYMBOL_KIND_UNDECIDED && entry->same_as == NONE) {
            make_bare_literal(draft, symbol);
        }
    }
    for (Symbol symbol = 0; symbol < count; symbol++) {
        if (draft_symbol(draft, symbol)->inverse_of != NONE) {
            settle_inverse(draft, symbol);
        }
    }
    for (Symbol symbol = 0; symbol < count; symbol++) {
        if (draft_symbol(draft, symbol)->same_as != NONE) {
            pass_on_declarations(draft, symbol);
        }
    }
}

static void check_declarations(Draft *draft, const SymbolInfo *info) {
    if (info->precedence.level != 0 && info->kind == SYMBOL_KIND_NAMED) {
        draft_fail(draft, info->offset, "%s has rules, but only a terminal can have a precedence",
                   info->display);
    }
    if (info->reserved && info->kind != SYMBOL_KIND_PATTERN) {
        draft_fail(draft, info->offset, "%%reserved takes the name of a pattern, and %s is none",
                   info->spelling);
    }
    if (info->soft && info->kind != SYMBOL_KIND_LITERAL) {
        draft_fail(draft, info->offset, "%%soft takes a keyword, and %s is none", info->spelling);
    }
}

typedef struct {
    Draft *draft;
    SymbolVec symbols;
    uint32_t *numbers;
} Numbering;

static void add_symbol(Numbering *numbering, Symbol symbol) {
    if (numbering->numbers[symbol] == NONE) {
        SymbolInfo info = draft_symbol(numbering->draft, symbol)->info;
        check_declarations(numbering->draft, &info);
        numbering->numbers[symbol] = numbering->symbols.count;
        VEC_PUSH(numbering->draft->pool, numbering->symbols, info);
    }
}

static void add_own_symbol(Numbering *numbering, SymbolKind kind, const char *name,
                           const char *display) {
    VEC_PUSH(numbering->draft->pool, numbering->symbols,
             (SymbolInfo){.kind = kind,
                          .name = name,
                          .name_length = (uint32_t)strlen(name),
                          .display = display,
                          .spelling = name,
                          .offset = NONE});
}

static void number_terminals(Numbering *numbering) {
    Draft *draft = numbering->draft;
    bool *used = POOL_ARRAY(&draft->call->scratch, bool, draft->symbols.count);
    for (uint32_t i = 0; i < draft->uses.count; i++) {
        used[draft_resolve(draft, draft->uses.items[i]->symbol)] = true;
    }
    add_own_symbol(numbering, SYMBOL_KIND_END, "$end", "end of input");
    if (draft->end != NONE) {
        Symbol end = draft_resolve(draft, draft->end);
        numbering->numbers[end] = SYMBOL_END;
        numbering->symbols.items[SYMBOL_END].precedence = draft_symbol(draft, end)->info.precedence;
        draft->grammar->uses_end = used[end];
    }
    for (Symbol written = 0; written < draft->symbols.count; written++) {
        Symbol symbol = draft_resolve(draft, written);
        DraftSymbol *entry = draft_symbol(draft, symbol);
        if (entry->info.kind == SYMBOL_KIND_NAMED || !(used[symbol] || entry->kept)) {
            continue;
        }
        /* A name such as UMINUS, which only lends its precedence, matches no text. */
        if (!used[symbol] && entry->info.bare && !entry->info.soft) {
            entry->info.kind = SYMBOL_KIND_EXTERNAL;
            entry->info.display = entry->info.spelling;
        }
        add_symbol(numbering, symbol);
    }
}

static Symbol number_of(const Numbering *numbering, Symbol symbol) {
    return symbol == NONE ? NONE : numbering->numbers[draft_resolve(numbering->draft, symbol)];
}

static void renumber(const Numbering *numbering) {
    Draft *draft = numbering->draft;
    for (uint32_t i = 0; i < draft->uses.count; i++) {
        Expr *use = draft->uses.items[i];
        if ((!use->marks.field || use->marks.field_of_group) &&
            draft_symbol(draft, draft_resolve(draft, use->symbol))->dropped) {
            use->marks.dropped = true;
            use->marks.field = NULL;
        }
        use->marks.field_of_group = false;
        use->symbol = number_of(numbering, use->symbol);
    }
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        Alternative *alternative = &draft->alternatives.items[i];
        alternative->head = number_of(numbering, alternative->head);
        alternative->prec = number_of(numbering, alternative->prec);
    }
    draft->grammar->start = number_of(numbering, draft->start);
    draft->grammar->error = number_of(numbering, draft->grammar->error);
}

SymbolVec number_symbols(Draft *draft) {
    decide_names(draft);
    Numbering numbering = {.draft = draft,
                           .numbers = pool_nones(&draft->call->scratch, draft->symbols.count)};
    VEC_RESERVE(draft->pool, numbering.symbols, draft->symbols.count + 2);
    number_terminals(&numbering);
    draft->grammar->terminal_count = numbering.symbols.count;
    add_own_symbol(&numbering, SYMBOL_KIND_HELPER, "$accept", "$accept");
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        add_symbol(&numbering, draft->alternatives.items[i].head);
    }
    for (Symbol symbol = 0; symbol < draft->symbols.count; symbol++) {
        if (draft_symbol(draft, symbol)->info.kind == SYMBOL_KIND_NAMED) {
            add_symbol(&numbering, symbol);
        }
    }
    renumber(&numbering);
    return numbering.symbols;
}
