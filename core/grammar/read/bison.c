/* Reads the sections and the rules of a Bison or yacc file. */
#include "core/grammar/read/bison.h"

#include <string.h>

#include "core/grammar/read/readers.h"

/* An action with more after it is an empty rule, which Bison numbers before the rule around it. */
static void push_midrule(Bison *bison, uint32_t offset) {
    Draft *draft = bison->draft;
    const char *name = pool_format(&draft->call->scratch, "$@%u", ++bison->midrule_count);
    Symbol symbol = draft_name(draft, name, strlen(name), offset);
    const Expr *empty =
        draft_group(draft, EXPR_SEQUENCE, &bison->stack, bison->stack.count, offset);
    draft_alternative(draft, symbol, empty, offset)->spliced = true;
    const Expr *use = draft_use(draft, symbol);
    VEC_PUSH(draft->pool, bison->stack, use);
}

typedef struct {
    Symbol prec;
    double weight;
    uint32_t empty; /* the offset of %empty, or NONE */
} RuleMarks;

static void expect(BisonScanner *scanner, BisonKind kind, const char *what) {
    bison_advance(scanner);
    if (scanner->token.kind != kind) {
        bison_fail_expected(scanner, what);
    }
}

/* Reads up to the last token of a directive that belongs in a rule. False if this is none. */
static bool read_mark(Bison *bison, RuleMarks *marks) {
    BisonScanner *scanner = &bison->scanner;
    if (bison_is(scanner, BISON_DIRECTIVE, "%prec")) {
        bison_advance(scanner);
        marks->prec = bison_symbol(bison);
        if (marks->prec == NONE) {
            bison_fail_expected(scanner, "a token after %prec");
        }
        bison_declare_token(bison, marks->prec, scanner->token.offset);
    } else if (bison_is(scanner, BISON_DIRECTIVE, "%dprec")) {
        expect(scanner, BISON_NUMBER, "a number after %dprec");
        marks->weight = (double)scanner->token.number;
    } else if (bison_is(scanner, BISON_DIRECTIVE, "%merge")) {
        expect(scanner, BISON_TAG, "<function> after %merge");
    } else if (bison_is(scanner, BISON_DIRECTIVE, "%expect") ||
               bison_is(scanner, BISON_DIRECTIVE, "%expect-rr")) {
        expect(scanner, BISON_NUMBER, "a number of conflicts");
    } else if (bison_is(scanner, BISON_DIRECTIVE, "%empty")) {
        marks->empty = scanner->token.offset;
    } else {
        return false;
    }
    return true;
}

static void read_body(Bison *bison, RuleMarks *marks) {
    BisonScanner *scanner = &bison->scanner;
    const BisonToken *token = &scanner->token;
    for (uint32_t action = NONE;; bison_advance(scanner)) {
        /* The first yacc wrote = before an action. */
        if (token->kind == BISON_TAG || bison_is(scanner, BISON_SIGN, "=") ||
            read_mark(bison, marks)) {
            continue;
        }
        Symbol symbol = bison_symbol(bison);
        if (symbol == NONE && token->kind != BISON_CODE && token->kind != BISON_PREDICATE) {
            return;
        }
        if (token->kind == BISON_PREDICATE) {
            draft_warn(bison->draft, token->offset, "a predicate is code, so it is taken as true");
        }
        if (action != NONE) {
            push_midrule(bison, action);
        }
        action = symbol == NONE ? token->offset : NONE;
        if (symbol != NONE) {
            const Expr *use = draft_marked_use(bison->draft, symbol,
                                               (Marks){.field = token->reference}, token->offset);
            VEC_PUSH(bison->draft->pool, bison->stack, use);
        }
    }
}

static void read_alternative(Bison *bison, Symbol head) {
    Draft *draft = bison->draft;
    uint32_t offset = bison->scanner.token.offset;
    bison_advance(&bison->scanner);
    RuleMarks marks = {.prec = NONE, .empty = NONE};
    read_body(bison, &marks);
    if (marks.empty != NONE && bison->stack.count > 0) {
        draft_fail(draft, marks.empty, "%%empty stands in a rule that is not empty");
    }
    Alternative *alternative = draft_alternative(
        draft, head, draft_group(draft, EXPR_SEQUENCE, &bison->stack, 0, offset), offset);
    alternative->prec = marks.prec;
    alternative->weight = marks.weight;
}

/* Gives the head of the first rule. */
static Symbol read_rules(Bison *bison) {
    BisonScanner *scanner = &bison->scanner;
    const BisonToken *token = &scanner->token;
    Symbol first = NONE;
    Symbol head = NONE;
    while (token->kind != BISON_END && token->kind != BISON_SECTION) {
        if (token->kind == BISON_HEAD) {
            head = draft_name(bison->draft, token->text, token->length, token->offset);
            first = first == NONE ? head : first;
            draft_define_nonterminal(bison->draft, head, token->offset);
            read_alternative(bison, head);
        } else if (head != NONE && bison_is(scanner, BISON_SIGN, "|")) {
            read_alternative(bison, head);
        } else if (token->kind == BISON_DIRECTIVE) {
            bison_read_declaration(bison);
            head = NONE;
        } else if (bison_is(scanner, BISON_SIGN, ";") || token->kind == BISON_PROLOGUE) {
            bison_advance(scanner);
        } else {
            bison_fail_expected(scanner, head == NONE ? "a rule, as in name: body ;"
                                                      : "a symbol, an action, | or ;");
        }
    }
    if (first == NONE) {
        bison_fail_expected(scanner, "a rule, as in name: body ;");
    }
    return first;
}

static void read_declarations(Bison *bison) {
    BisonScanner *scanner = &bison->scanner;
    while (scanner->token.kind != BISON_SECTION) {
        if (scanner->token.kind == BISON_DIRECTIVE) {
            bison_read_declaration(bison);
        } else if (scanner->token.kind == BISON_PROLOGUE || bison_is(scanner, BISON_SIGN, ";")) {
            bison_advance(scanner);
        } else {
            bison_fail_expected(scanner, "a declaration or %%");
        }
    }
}

/* Under %no-default-prec, a rule without %prec gets that of a token that has none. */
static void withhold_precedence(Bison *bison) {
    Draft *draft = bison->draft;
    Symbol none = draft_name(draft, "<no precedence>", strlen("<no precedence>"), NONE);
    bison_declare_token(bison, none, NONE);
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        if (draft->alternatives.items[i].prec == NONE) {
            draft->alternatives.items[i].prec = none;
        }
    }
}

PairVec read_bison(Draft *draft) {
    const char *text = draft->grammar->text;
    Bison bison = {.scanner = {draft, text, text, text + draft->grammar->text_length, {0}},
                   .draft = draft};
    draft->grammar->yacc_precedence = true;
    bison_advance(&bison.scanner);
    read_declarations(&bison);
    bison_advance(&bison.scanner);
    Symbol first = read_rules(&bison);
    draft->start = draft->start == NONE ? first : draft->start;
    if (bison.no_default_precedence) {
        withhold_precedence(&bison);
    }
    for (Symbol symbol = 0; symbol < draft->symbols.count; symbol++) {
        const SymbolInfo *info = &draft_symbol(draft, symbol)->info;
        if (info->kind == SYMBOL_KIND_UNDECIDED) {
            draft_fail(draft, info->offset, "%s has no rules, and no %%token declares it",
                       info->name);
        }
    }
    return bison.aliases;
}
