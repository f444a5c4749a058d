/* Reads the declarations of a Bison or yacc file. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/read/bison.h"
#include "core/grammar/read/readers.h"
#include "core/grammar/spelling.h"

/* These shape the code that Bison writes, and say nothing of the language or its tables. */
static const char *const about_code[] = {
    "%code",        "%debug",      "%defines",     "%destructor",     "%error-verbose",
    "%file-prefix", "%glr-parser", "%header",      "%initial-action", "%fixed-output-files",
    "%language",    "%lex-param",  "%locations",   "%name-prefix",    "%no-lines",
    "%output",      "%param",      "%parse-param", "%printer",        "%nondeterministic-parser",
    "%pure-parser", "%require",    "%skeleton",    "%token-table",    "%type",
    "%union",       "%verbose",    "%yacc"};

/* To Bison, '+' and "+" are two tokens. */
static Symbol character_symbol(Draft *draft, const BisonToken *token) {
    const char *spelling =
        spell_literal(atomic_pool(draft->call), token->text, token->length, false);
    Symbol symbol = draft_name(draft, spelling, strlen(spelling), token->offset);
    SymbolInfo *info = &draft_symbol(draft, symbol)->info;
    info->kind = SYMBOL_KIND_LITERAL;
    info->name = pool_text(atomic_pool(draft->call), token->text, token->length);
    info->name_length = token->length;
    return symbol;
}

static void set_end(Bison *bison, Symbol symbol) {
    Draft *draft = bison->draft;
    if (draft->end == NONE) {
        draft->end = symbol;
    } else if (draft_resolve(draft, symbol) != draft->end) {
        draft_symbol(draft, symbol)->same_as = draft->end;
    }
}

static Symbol named_symbol(Bison *bison) {
    const BisonScanner *scanner = &bison->scanner;
    const BisonToken *token = &scanner->token;
    Draft *draft = bison->draft;
    if (bison_is(scanner, BISON_NAME, "error") || bison_is(scanner, BISON_NAME, "YYerror")) {
        draft->grammar->error = draft_name(draft, "error", strlen("error"), token->offset);
        bison_declare_token(bison, draft->grammar->error, token->offset);
        return draft->grammar->error;
    }
    Symbol symbol = draft_name(draft, token->text, token->length, token->offset);
    if (bison_is(scanner, BISON_NAME, "YYEOF")) {
        set_end(bison, symbol);
    } else if (!bison_is(scanner, BISON_NAME, "YYUNDEF")) {
        return symbol;
    }
    bison_declare_token(bison, symbol, token->offset);
    return symbol;
}

Symbol bison_symbol(Bison *bison) {
    const BisonToken *token = &bison->scanner.token;
    if (token->kind == BISON_NAME) {
        return named_symbol(bison);
    }
    if (token->kind != BISON_STRING && token->kind != BISON_CHARACTER) {
        return NONE;
    }
    if (token->length == 0) {
        Symbol empty = draft_name(bison->draft, "\"\"", 2, token->offset);
        bison_declare_token(bison, empty, token->offset);
        return empty;
    }
    return token->kind == BISON_CHARACTER
               ? character_symbol(bison->draft, token)
               : draft_literal(bison->draft, token->text, token->length, false, token->offset);
}

void bison_declare_token(Bison *bison, Symbol symbol, uint32_t offset) {
    draft_define_external(bison->draft, symbol, offset);
    draft_symbol(bison->draft, symbol)->kept = true;
}

/* Reads tokens with their tags and numbers; and their aliases, unless they get a precedence. */
static void read_tokens(Bison *bison, Precedence precedence) {
    BisonScanner *scanner = &bison->scanner;
    const BisonToken *token = &scanner->token;
    Symbol last = NONE;
    for (;; bison_advance(scanner)) {
        Symbol symbol = bison_symbol(bison);
        if (token->kind == BISON_NUMBER && last != NONE) {
            if (token->number == 0) {
                set_end(bison, last);
            }
        } else if (token->kind == BISON_STRING && last != NONE && precedence.level == 0) {
            VEC_PUSH(&bison->draft->call->scratch, bison->aliases, (Pair){last, symbol});
            last = NONE;
        } else if (symbol != NONE) {
            bison_declare_token(bison, symbol, token->offset);
            if (precedence.level != 0) {
                draft_set_precedence(bison->draft, symbol, precedence, token->offset);
            }
            last = symbol;
        } else if (token->kind != BISON_TAG) {
            return;
        }
    }
}

static void read_token_list(Bison *bison, int unused) {
    (void)unused;
    read_tokens(bison, (Precedence){0});
}

static void read_precedence(Bison *bison, int associativity) {
    read_tokens(bison,
                (Precedence){++bison->draft->precedence_levels, (Associativity)associativity});
}

static void read_nonterminals(Bison *bison, int unused) {
    (void)unused;
    const BisonToken *token = &bison->scanner.token;
    for (; token->kind == BISON_NAME || token->kind == BISON_TAG; bison_advance(&bison->scanner)) {
        if (token->kind == BISON_NAME) {
            draft_define_nonterminal(bison->draft, bison_symbol(bison), token->offset);
        }
    }
}

static void read_start(Bison *bison, int unused) {
    (void)unused;
    Draft *draft = bison->draft;
    const BisonToken *token = &bison->scanner.token;
    if (token->kind != BISON_NAME) {
        bison_fail_expected(&bison->scanner, "the name of the start symbol");
    }
    for (; token->kind == BISON_NAME; bison_advance(&bison->scanner)) {
        Symbol symbol = bison_symbol(bison);
        if (draft->start == NONE) {
            draft->start = symbol;
            draft->start_offset = token->offset;
        } else if (draft->start != symbol) {
            draft_warn(draft, token->offset,
                       "only the first start symbol is used; --start chooses another");
        }
    }
}

static void read_expectation(Bison *bison, int reduce_reduce) {
    Grammar *grammar = bison->draft->grammar;
    if (bison->scanner.token.kind != BISON_NUMBER) {
        bison_fail_expected(&bison->scanner, "a number of conflicts");
    }
    *(reduce_reduce ? &grammar->expected_reduce_reduce : &grammar->expected_shift_reduce) =
        (uint32_t)bison->scanner.token.number;
    bison_advance(&bison->scanner);
}

static void read_default_precedence(Bison *bison, int enabled) {
    bison->no_default_precedence = !enabled;
}

static void skip_arguments(Bison *bison) {
    BisonScanner *scanner = &bison->scanner;
    while (scanner->token.kind != BISON_END && scanner->token.kind != BISON_SECTION &&
           scanner->token.kind != BISON_DIRECTIVE && scanner->token.kind != BISON_HEAD &&
           !bison_is(scanner, BISON_SIGN, ";")) {
        bison_advance(scanner);
    }
}

static void read_definition(Bison *bison, int unused) {
    (void)unused;
    BisonScanner *scanner = &bison->scanner;
    uint32_t offset = scanner->token.offset;
    if (bison_is(scanner, BISON_NAME, "lr.type")) {
        bison_advance(scanner);
        if (!bison_is(scanner, scanner->token.kind, "lalr")) {
            draft_warn(bison->draft, offset,
                       "lr.type has no effect here; --tables lr1 gives canonical LR(1) tables");
        }
    } else if (bison_is(scanner, BISON_NAME, "lr.keep-unreachable-state")) {
        draft_warn(bison->draft, offset, "lr.keep-unreachable-state has no effect here");
    }
    skip_arguments(bison);
}

static const struct {
    const char *name;
    void (*read)(Bison *bison, int argument);
    int argument;
} declarations[] = {{"%token", read_token_list, 0},
                    {"%term", read_token_list, 0},
                    {"%left", read_precedence, ASSOC_LEFT},
                    {"%right", read_precedence, ASSOC_RIGHT},
                    {"%nonassoc", read_precedence, ASSOC_NONASSOC},
                    {"%binary", read_precedence, ASSOC_NONASSOC},
                    {"%precedence", read_precedence, ASSOC_NONE},
                    {"%nterm", read_nonterminals, 0},
                    {"%start", read_start, 0},
                    {"%expect", read_expectation, false},
                    {"%expect-rr", read_expectation, true},
                    {"%default-prec", read_default_precedence, true},
                    {"%no-default-prec", read_default_precedence, false},
                    {"%define", read_definition, 0}};

void bison_read_declaration(Bison *bison) {
    BisonScanner *scanner = &bison->scanner;
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        if (bison_is(scanner, BISON_DIRECTIVE, declarations[i].name)) {
            bison_advance(scanner);
            declarations[i].read(bison, declarations[i].argument);
            return;
        }
    }
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(about_code); i++) {
        known |= bison_is(scanner, BISON_DIRECTIVE, about_code[i]);
    }
    if (!known) {
        draft_warn(bison->draft, scanner->token.offset,
                   "%.*s is not a directive of Bison's, and is skipped", (int)scanner->token.length,
                   scanner->token.text);
    }
    bison_advance(scanner);
    skip_arguments(bison);
}

void join_aliases(Draft *draft, PairVec aliases) {
    bool *taken = POOL_ARRAY(&draft->call->scratch, bool, draft->symbols.count);
    for (uint32_t i = 0; i < aliases.count; i++) {
        Symbol token = draft_resolve(draft, aliases.items[i].from);
        Symbol alias = aliases.items[i].to;
        SymbolInfo *info = &draft_symbol(draft, token)->info;
        DraftSymbol *string = draft_symbol(draft, alias);
        if (token == draft_resolve(draft, alias)) {
            continue;
        }
        if (taken[alias] || taken[aliases.items[i].from]) {
            draft_warn(draft, string->info.offset,
                       "%s is not taken as an alias of %s: a token has one, and an alias one token",
                       string->info.display, draft_symbol(draft, aliases.items[i].from)->info.name);
            continue;
        }
        taken[alias] = taken[aliases.items[i].from] = true;
        if (info->kind == SYMBOL_KIND_EXTERNAL && string->info.kind == SYMBOL_KIND_LITERAL &&
            token != draft->end && token != draft->grammar->error) {
            draft_define_literal(draft, token, alias, info->offset);
        } else {
            string->same_as = token;
            info->alias = info->alias ? info->alias : string->info.name;
        }
    }
}
