/* A grammar while it is being put together. Every reader fills a draft, in any order, and
 * draft_finish makes the Grammar. Until then a Symbol is an index of Draft.symbols. */
#pragma once

#include "core/grammar/grammar.h"

/* The kind of a name that nothing has defined yet. */
#define SYMBOL_KIND_UNDECIDED SYMBOL_KIND_END

typedef VEC(const Expr *) ExprVec;

typedef struct {
    SymbolInfo info;
    Expr *plain_use;
    Symbol same_as;    /* the symbol that this name stands for, or NONE */
    Symbol inverse_of; /* NONE but for ^name */
    bool kept;         /* it goes into the grammar even if no rule uses it */
    bool dropped;      /* by %drop */
} DraftSymbol;

typedef struct {
    Call *call;
    Pool *pool;       /* collected */
    Grammar *grammar; /* readers set its switches directly */
    Interner keys;
    CharVec key;
    VEC(DraftSymbol) symbols;
    VEC(Alternative) alternatives;
    VEC(Expr *) uses; /* every node that names a symbol */
    VEC(const Pattern *) skips;
    VEC(Prefix) prefixes;
    Symbol start; /* NONE for the head of the first rule */
    uint32_t start_offset;
    Symbol end; /* a name for the end of input, or NONE */
    uint32_t precedence_levels;
    bool has_quotes;  /* some terminal is quoted, or a pattern */
    bool trust_names; /* no bare terminal is taken for a slip */
} Draft;

/* `text` ends in a NUL, and is collected memory. It may be NULL. */
Draft *draft_new(Call *call, const char *file, const char *text, size_t length);

_Noreturn void draft_fail(Draft *draft, uint32_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* `notes` are lines. */
_Noreturn void draft_fail_with_notes(Draft *draft, uint32_t offset, const char *message,
                                     const char *notes);
/* For a byte that is no UTF-8. */
_Noreturn void draft_fail_encoding(Draft *draft, uint32_t offset);
void draft_warn(Draft *draft, uint32_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Holds the depth of a group against max-nesting. */
void draft_check_nesting(Draft *draft, uint32_t depth, uint32_t offset);

/* The pointer lasts until the next symbol is added. */
static inline DraftSymbol *draft_symbol(Draft *draft, Symbol symbol) {
    return &draft->symbols.items[symbol];
}

/* Each of these gives the same symbol for the same arguments. A name in angle brackets has them in
 * its text. A name that stays undefined becomes the literal of its spelling. */
Symbol draft_name(Draft *draft, const char *text, size_t length, uint32_t offset);
Symbol draft_literal(Draft *draft, const char *text, size_t length, bool ignore_case,
                     uint32_t offset);
Symbol draft_pattern(Draft *draft, const Pattern *pattern, uint32_t offset);
Symbol draft_inverse(Draft *draft, Symbol symbol, uint32_t offset);
/* NONE if there is no such name. */
Symbol draft_find_name(Draft *draft, const char *text, size_t length);
/* Follows names to the symbol that they stand for. */
Symbol draft_resolve(const Draft *draft, Symbol symbol);

/* A token may be declared external first, and then get its text. */
void draft_define_external(Draft *draft, Symbol name, uint32_t offset);
void draft_define_pattern(Draft *draft, Symbol name, const Pattern *pattern, uint32_t offset);
void draft_define_literal(Draft *draft, Symbol name, Symbol literal, uint32_t offset);
void draft_set_precedence(Draft *draft, Symbol symbol, Precedence precedence, uint32_t offset);

const Expr *draft_use(Draft *draft, Symbol symbol);
const Expr *draft_marked_use(Draft *draft, Symbol symbol, Marks marks, uint32_t offset);
/* A sequence or a choice of the parts on `stack` from `first` on, which it pops. A single part
 * stands for itself. */
const Expr *draft_group(Draft *draft, ExprKind kind, ExprVec *stack, uint32_t first,
                        uint32_t offset);
const Expr *draft_repeat(Draft *draft, const Expr *part, uint32_t min, uint32_t max,
                         uint32_t offset);

/* Makes `head` a nonterminal. */
void draft_define_nonterminal(Draft *draft, Symbol head, uint32_t offset);
/* Gives the alternative, for its marks to be set before the next one is added. */
Alternative *draft_alternative(Draft *draft, Symbol head, const Expr *body, uint32_t offset);

/* Spends the draft. */
const Grammar *draft_finish(Draft *draft);
