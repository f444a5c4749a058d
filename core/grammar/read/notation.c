/* Reads Thicket's notation: its statements, token definitions and directives. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/read/readers.h"
#include "core/grammar/read/statements.h"

bool at_statement_end(const Scanner *scanner) {
    const Word *word = &scanner->word;
    return word->kind == WORD_END || word->kind == WORD_DIRECTIVE ||
           word->kind == WORD_START_MARK || word_is_sign(word, ';') ||
           scanner_at_definition(scanner);
}

static void set_start(Draft *draft, const Word *name) {
    Symbol start = draft_name(draft, name->text, name->length, name->offset);
    if (draft->start != NONE && draft->start != start) {
        draft_fail(draft, name->offset, "the start symbol is %s already",
                   draft_symbol(draft, draft->start)->info.display);
    }
    draft->start = start;
    draft->start_offset = name->offset;
}

static void read_token_definition(Notation *notation) {
    Scanner *scanner = &notation->scanner;
    Draft *draft = notation->draft;
    Word name = scanner->word;
    Symbol token = draft_name(draft, name.text, name.length, name.offset);
    scanner_advance(scanner);
    uint32_t equals = scanner->word.offset;
    scanner_advance(scanner);
    WordKind kind = scanner->word.kind;
    if (kind == WORD_PATTERN && !name.indices) {
        draft_define_pattern(draft, token, scanner->word.pattern, name.offset);
        draft->has_quotes = true;
    } else if (kind == WORD_LITERAL && !name.indices) {
        draft_define_literal(draft, token, scanner_symbol(scanner), name.offset);
    } else {
        draft_fail_with_notes(draft, equals, "= defines a token, by a /pattern/ or a \"literal\"",
                              "a rule is written with ->\nto match the character, write \"=\"");
    }
    scanner_advance(scanner);
    if (!at_statement_end(scanner) && !scanner->word.starts_line) {
        draft_fail_with_notes(draft, scanner->word.offset,
                              "a token is one /pattern/ or one \"literal\"",
                              "a rule is written with ->");
    }
}

typedef void Declare(Draft *draft, Symbol symbol, const Word *word, int argument);

static void declare_precedence(Draft *draft, Symbol symbol, const Word *word, int associativity) {
    Precedence precedence = {draft->precedence_levels, (Associativity)associativity};
    draft_set_precedence(draft, symbol, precedence, word->offset);
}

typedef enum { TRAIT_RESERVED, TRAIT_SOFT, TRAIT_DROPPED, TRAIT_EXTERNAL, TRAIT_NONTERMINAL } Trait;

static void declare_trait(Draft *draft, Symbol symbol, const Word *word, int trait) {
    DraftSymbol *entry = draft_symbol(draft, symbol);
    entry->info.reserved |= trait == TRAIT_RESERVED;
    entry->info.soft |= trait == TRAIT_SOFT;
    entry->dropped |= trait == TRAIT_DROPPED;
    entry->kept |= trait != TRAIT_DROPPED;
    if (trait != TRAIT_EXTERNAL && trait != TRAIT_NONTERMINAL) {
        return;
    }
    if (word->kind != WORD_NAME || entry->inverse_of != NONE) {
        draft_fail(draft, word->offset, "%%token and %%nterm take names");
    }
    if (trait == TRAIT_EXTERNAL) {
        draft_define_external(draft, symbol, word->offset);
    } else {
        draft_define_nonterminal(draft, symbol, word->offset);
    }
}

static void read_list(Notation *notation, Declare *declare, int argument) {
    Scanner *scanner = &notation->scanner;
    do {
        Symbol symbol = at_statement_end(scanner) ? NONE : scanner_symbol(scanner);
        if (symbol == NONE) {
            scanner_fail_expected(scanner, "a name or a terminal in quotes");
        }
        declare(notation->draft, symbol, &scanner->word, argument);
        scanner_advance(scanner);
    } while (!at_statement_end(scanner));
}

static void read_precedence(Notation *notation, int associativity) {
    notation->draft->precedence_levels++;
    read_list(notation, declare_precedence, associativity);
}

static void read_trait(Notation *notation, int trait) {
    read_list(notation, declare_trait, trait);
}

static void read_start(Notation *notation, int unused) {
    (void)unused;
    Scanner *scanner = &notation->scanner;
    if (scanner->word.kind != WORD_NAME || at_statement_end(scanner)) {
        scanner_fail_expected(scanner, "the name of the start symbol");
    }
    set_start(notation->draft, &scanner->word);
    scanner_advance(scanner);
}

static void set_skip_mode(Draft *draft, SkipMode mode, uint32_t offset) {
    if (draft->grammar->skip_mode != SKIP_SPACE && draft->grammar->skip_mode != mode) {
        draft_fail(draft, offset, "the grammar cannot both skip nothing and skip a pattern");
    }
    draft->grammar->skip_mode = mode;
}

static void read_skip(Notation *notation, int unused) {
    (void)unused;
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    if (word->kind == WORD_NAME && word->length == 4 && memcmp(word->text, "none", 4) == 0) {
        set_skip_mode(notation->draft, SKIP_NOTHING, word->offset);
        scanner_advance(scanner);
        return;
    }
    if (word->kind != WORD_PATTERN) {
        scanner_fail_expected(scanner, "a /pattern/ or none");
    }
    for (; word->kind == WORD_PATTERN; scanner_advance(scanner)) {
        set_skip_mode(notation->draft, SKIP_PATTERNS, word->offset);
        VEC_PUSH(notation->draft->pool, notation->draft->skips, word->pattern);
    }
}

static void read_prefix(Notation *notation, int unused) {
    (void)unused;
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    Pool *pool = atomic_pool(notation->draft->call);
    Prefix prefix = {.name = ""};
    if (word->kind == WORD_NAME && word->text[0] != '<') {
        prefix.name = pool_text(pool, word->text, word->length);
        scanner_advance(scanner);
    }
    scanner_accept(scanner, ':');
    if (word->kind != WORD_NAME || word->text[0] != '<') {
        scanner_fail_expected(scanner, "an IRI, as in %prefix ex: <http://example.org/>");
    }
    prefix.iri = pool_text(pool, word->text + 1, word->length - 2);
    VEC_PUSH(notation->draft->pool, notation->draft->prefixes, prefix);
    scanner_advance(scanner);
    scanner_accept(scanner, '.');
}

/* %error and %end name a token that has a part of its own to play. */
static void read_role(Notation *notation, int is_end) {
    Scanner *scanner = &notation->scanner;
    Draft *draft = notation->draft;
    const Word *word = &scanner->word;
    bool named = word->kind == WORD_NAME && !word->starts_line && !at_statement_end(scanner);
    if (is_end && !named) {
        scanner_fail_expected(scanner, "a name for the end of input");
    }
    Symbol token = named ? scanner_symbol(scanner) : draft_name(draft, "error", 5, NONE);
    draft_define_external(draft, token, named ? word->offset : NONE);
    *(is_end ? &draft->end : &draft->grammar->error) = token;
    if (named) {
        scanner_advance(scanner);
    }
}

static void read_mode(Notation *notation, int scannerless) {
    Draft *draft = notation->draft;
    if (scannerless) {
        draft->grammar->scannerless = true;
        set_skip_mode(draft, SKIP_NOTHING, notation->scanner.word.offset);
    } else {
        draft->grammar->yacc_precedence = true;
    }
}

static const struct {
    const char *name;
    void (*read)(Notation *notation, int argument);
    int argument;
} directives[] = {{"start", read_start, 0},
                  {"skip", read_skip, 0},
                  {"left", read_precedence, ASSOC_LEFT},
                  {"right", read_precedence, ASSOC_RIGHT},
                  {"nonassoc", read_precedence, ASSOC_NONASSOC},
                  {"precedence", read_precedence, ASSOC_NONE},
                  {"reserved", read_trait, TRAIT_RESERVED},
                  {"soft", read_trait, TRAIT_SOFT},
                  {"drop", read_trait, TRAIT_DROPPED},
                  {"token", read_trait, TRAIT_EXTERNAL},
                  {"prefix", read_prefix, 0},
                  {"nterm", read_trait, TRAIT_NONTERMINAL},
                  {"error", read_role, false},
                  {"end", read_role, true},
                  {"scannerless", read_mode, true},
                  {"yacc", read_mode, false}};

static void read_directive(Notation *notation) {
    Word word = notation->scanner.word;
    CharVec known = {0};
    Pool *pool = &notation->draft->call->scratch;
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (word_is_directive(&word, directives[i].name)) {
            scanner_advance(&notation->scanner);
            directives[i].read(notation, directives[i].argument);
            return;
        }
        VEC_APPEND(pool, known, " %", 2);
        VEC_APPEND(pool, known, directives[i].name, strlen(directives[i].name));
    }
    draft_fail_with_notes(
        notation->draft, word.offset,
        pool_format(pool, "%%%.*s is not a directive", (int)word.length, word.text),
        pool_format(pool,
                    "the directives are%.*s\n"
                    "an alternative may end in %%prec, %%weight, %%prefer, %%avoid or %%splice",
                    (int)known.count, known.items));
}

static void read_statement(Notation *notation) {
    Scanner *scanner = &notation->scanner;
    if (scanner->word.kind == WORD_START_MARK) {
        scanner_advance(scanner);
        set_start(notation->draft, &scanner->word);
    }
    if (scanner->word.kind == WORD_DIRECTIVE) {
        read_directive(notation);
    } else if (scanner->word.kind != WORD_NAME) {
        scanner_fail_expected(scanner, "a rule, a token or a directive");
    } else if (scanner->next.kind == WORD_ARROW) {
        read_rule(notation);
    } else if (word_is_sign(&scanner->next, '=')) {
        read_token_definition(notation);
    } else {
        const char *wanted = pool_format(&notation->draft->call->scratch, "-> after %.*s",
                                         (int)scanner->word.length, scanner->word.text);
        scanner_advance(scanner);
        scanner_fail_expected(scanner, wanted);
    }
}

/* Growing this array costs a large grammar more than counting its arrows and bars does. */
static void reserve_alternatives(Draft *draft) {
    const char *end = draft->grammar->text + draft->grammar->text_length;
    size_t count = 0;
    for (const char *sign = ">|"; *sign; sign++) {
        for (const char *at = draft->grammar->text; (at = memchr(at, *sign, (size_t)(end - at)));
             at++) {
            count++;
        }
    }
    VEC_RESERVE(draft->pool, draft->alternatives, MIN(count, draft->grammar->text_length / 8));
}

void read_notation(Draft *draft) {
    reserve_alternatives(draft);
    Notation notation = {.draft = draft};
    scanner_start(&notation.scanner, draft);
    while (notation.scanner.word.kind != WORD_END) {
        if (!scanner_accept(&notation.scanner, ';')) {
            read_statement(&notation);
        }
    }
}
