/* Writes the directives and the token definitions of a grammar. */
#include "core/grammar/spelling.h"
#include "core/grammar/write.h"

enum { LINE_WIDTH = 100 };

const char *symbol_in_notation(Pool *pool, const Grammar *grammar, Symbol symbol) {
    const SymbolInfo *info = &grammar->symbols[symbol];
    if (info->kind == SYMBOL_KIND_END) {
        return "<end of input>";
    }
    bool has_name = info->kind == SYMBOL_KIND_PATTERN
                        ? strcmp(info->name, info->pattern->source) != 0
                        : info->kind != SYMBOL_KIND_LITERAL;
    return has_name && !info->bare ? spell_name(pool, info->name) : info->spelling;
}

/* A directive and its symbols, over as many lines as they need. */
typedef struct {
    Writer *out;
    const Grammar *grammar;
    const char *directive;
    size_t column;
} List;

static void list_add(List *list, Symbol symbol) {
    const char *word = symbol_in_notation(list->out->pool, list->grammar, symbol);
    if (list->column == 0) {
        write_text(list->out, list->directive);
        list->column = strlen(list->directive);
    } else if (list->column + strlen(word) >= LINE_WIDTH) {
        write_text(list->out, "\n   ");
        list->column = 3;
    }
    write_format(list->out, " %s", word);
    list->column += strlen(word) + 1;
}

static void list_end(List *list) {
    if (list->column > 0) {
        write_char(list->out, '\n');
    }
}

typedef enum { LIST_TOKEN, LIST_NTERM, LIST_RESERVED, LIST_SOFT, LIST_ERROR, LIST_END } ListKind;

static bool belongs(const Grammar *grammar, Symbol symbol, ListKind kind, const bool *has_rules) {
    const SymbolInfo *info = &grammar->symbols[symbol];
    switch (kind) {
    case LIST_TOKEN:
        return info->kind == SYMBOL_KIND_EXTERNAL && symbol != grammar->error && !info->bare;
    case LIST_NTERM:
        return info->kind == SYMBOL_KIND_NAMED && !has_rules[symbol] && !info->useful;
    case LIST_RESERVED:
        return info->reserved;
    case LIST_SOFT:
        return info->soft;
    case LIST_ERROR:
        return symbol == grammar->error;
    default:
        return symbol == SYMBOL_END && (grammar->uses_end || info->precedence.level != 0);
    }
}

/* A token that lends its precedence stays, useful or not. */
static bool in_scope(const Grammar *grammar, Symbol symbol, WriteScope scope) {
    return scope == WRITE_ALL || grammar->symbols[symbol].useful ||
           (scope == WRITE_USEFUL && grammar->symbols[symbol].precedence.level != 0);
}

static void write_lists(Writer *out, const Grammar *grammar, WriteScope scope) {
    static const char *const directives[] = {"%token", "%nterm", "%reserved",
                                             "%soft",  "%error", "%end"};
    bool *has_rules = POOL_ARRAY(out->pool, bool, grammar->symbol_count);
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        has_rules[grammar->alternatives[i].head] = true;
    }
    for (ListKind kind = 0; kind < COUNT_OF(directives); kind++) {
        List list = {out, grammar, directives[kind], 0};
        for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
            if (in_scope(grammar, symbol, scope) && belongs(grammar, symbol, kind, has_rules)) {
                list_add(&list, symbol);
            }
        }
        list_end(&list);
    }
}

static void write_precedences(Writer *out, const Grammar *grammar) {
    static const char *const directives[] = {"%precedence", "%left", "%right", "%nonassoc"};
    PairVec pairs = {0};
    uint32_t levels = 0;
    Interner written = {0};
    for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
        uint32_t level = grammar->symbols[terminal].precedence.level;
        const char *word = symbol_in_notation(out->pool, grammar, terminal);
        /* Bison's '+' and "+" become one terminal. */
        if (level != 0 && interner_add(out->pool, &written, word, strlen(word)) == pairs.count) {
            VEC_PUSH(out->pool, pairs, (Pair){level, terminal});
            levels = MAX(levels, level + 1);
        }
    }
    Relation members = relation_from_pairs(out->pool, levels, pairs.items, pairs.count);
    for (uint32_t level = 0; level < levels; level++) {
        List list = {out, grammar, NULL, 0};
        RELATION_EACH (terminal, members, level) {
            list.directive = directives[grammar->symbols[*terminal].precedence.associativity];
            list_add(&list, *terminal);
        }
        list_end(&list);
    }
}

void write_directives(Writer *out, const Grammar *grammar, WriteScope scope) {
    if (grammar->yacc_precedence && scope != WRITE_LEXICAL) {
        write_text(out, "%yacc\n");
    }
    if (grammar->skip_mode == SKIP_NOTHING) {
        write_text(out, grammar->scannerless ? "%scannerless\n" : "%skip none\n");
    }
    for (uint32_t i = 0; i < grammar->skip_count; i++) {
        write_format(out, "%%skip %s\n", grammar->skips[i]->source);
    }
    for (uint32_t i = 0; i < grammar->prefix_count; i++) {
        write_format(out, "%%prefix %s: <%s>\n", grammar->prefixes[i].name,
                     grammar->prefixes[i].iri);
    }
    write_lists(out, grammar, scope);
    if (scope != WRITE_LEXICAL) {
        write_precedences(out, grammar);
    }
}

void write_token_definitions(Writer *out, const Grammar *grammar, WriteScope scope) {
    const char *gap = "\n";
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        const char *word = symbol_in_notation(out->pool, grammar, terminal);
        if (!in_scope(grammar, terminal, scope)) {
            continue;
        }
        if (info->kind == SYMBOL_KIND_PATTERN && strcmp(word, info->pattern->source) != 0) {
            write_format(out, "%s%s = %s\n", gap, word, info->pattern->source);
            gap = "";
        } else if (info->kind == SYMBOL_KIND_LITERAL && info->alias) {
            write_format(out, "%s%s = %s\n", gap, spell_name(out->pool, info->alias),
                         info->display);
            gap = "";
        }
    }
}
