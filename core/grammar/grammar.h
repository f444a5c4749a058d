/* A finished grammar: as its user wrote it (alternatives), and expanded to plain rules. It is
 * immutable, and lives in collected memory.
 *
 * Symbols are numbered terminals first. Symbol 0 is the end of input, and rule 0 is
 * `accept -> start end`; it counts as useful even where the start symbol derives nothing. The head
 * of rule 0 is the first nonterminal, the user's follow as they are defined, and helpers last. */
#pragma once

#include <stdatomic.h>

#include "core/base/call.h"
#include "core/base/interner.h"
#include "core/base/relation.h"
#include "core/grammar/pattern.h"

typedef uint32_t Symbol;
#define SYMBOL_END 0

typedef enum {
    SYMBOL_KIND_END,
    SYMBOL_KIND_LITERAL,  /* matches its own spelling, whether quoted or bare */
    SYMBOL_KIND_PATTERN,  /* matches `pattern` */
    SYMBOL_KIND_EXTERNAL, /* has no text: it comes from --words, or from the caller's lexer */
    SYMBOL_KIND_NAMED,    /* a nonterminal of the user's */
    SYMBOL_KIND_HELPER    /* made by expanding EBNF, or the head of rule 0; in no tree */
} SymbolKind;

typedef enum { ASSOC_NONE, ASSOC_LEFT, ASSOC_RIGHT, ASSOC_NONASSOC } Associativity;

typedef struct {
    uint32_t level; /* 0 for none; a higher one binds tighter */
    Associativity associativity;
} Precedence;

typedef struct {
    SymbolKind kind;
    const char *name; /* a literal's text, which may hold NULs; else the name */
    uint32_t name_length;
    const char *display;    /* for messages: a literal is quoted and escaped */
    const char *spelling;   /* as the notation writes it: like `display`, but bare where it was */
    const char *iri;        /* of a terminal <iri>, or prefix:name with a known prefix; else NULL */
    const char *alias;      /* another word that --words takes for a terminal, or NULL */
    const Pattern *pattern; /* also of a literal that ignores case; else NULL */
    Precedence precedence;
    bool bare;     /* a literal written without quotes; as a graph label it may be an RDF name */
    bool inverse;  /* ^name: a terminal of its own, which walks an edge backwards */
    bool reserved; /* %reserved: this pattern never matches a keyword */
    bool soft;     /* %soft: this keyword is also tried as the patterns that match it */
    bool nullable;
    bool useful;          /* derives a sentence, and stands in one of the start symbol */
    bool cyclic;          /* derives itself alone, through useful rules */
    uint32_t index_count; /* how many indices a nonterminal carries */
    uint32_t offset;      /* in the grammar's text: where it is defined, or else first used */
} SymbolInfo;

/* What is written on one use of a symbol. */
typedef struct {
    const char *field;   /* the child's label in a syntax tree, or NULL */
    bool dropped;        /* left out of a syntax tree */
    bool field_of_group; /* only in a draft: the label is that of a group around the use */
    uint32_t index_count;
    const uint32_t *indices; /* variables, numbered from 0 within the alternative */
} Marks;

static inline bool marks_have_variable(const Marks *marks, uint32_t variable) {
    for (uint32_t i = 0; i < marks->index_count; i++) {
        if (marks->indices[i] == variable) {
            return true;
        }
    }
    return false;
}

typedef enum { EXPR_SYMBOL, EXPR_SEQUENCE, EXPR_CHOICE, EXPR_REPEAT } ExprKind;

/* The shape is that of Pattern. An empty sequence is the empty word. Nodes may be shared: all uses
 * of a symbol without marks are one node. Nesting is bounded as in a Pattern. */
typedef struct Expr {
    ExprKind kind;
    Symbol symbol;
    Marks marks;
    const struct Expr **parts;
    uint32_t part_count;
    uint32_t min, max;
    uint32_t offset;
} Expr;

/* One alternative as written. They stand in the order of the file. */
typedef struct {
    Symbol head;
    Marks head_marks; /* the indices in `CA[k] -> ...` */
    const Expr *body;
    uint32_t variable_count;
    const char *name; /* of its node in a syntax tree, or NULL */
    bool spliced;     /* in a syntax tree, its children stand in its place */
    Symbol prec;      /* the terminal after %prec, or NONE */
    double weight;    /* 0 by default; the tree with the greatest sum is the best */
    uint32_t offset;
} Alternative;

/* The rules of an alternative derive each of its matches in exactly one way. Rules stand in the
 * order of their alternatives. */
typedef struct {
    Symbol head;
    uint32_t length;
    const Symbol *body;
    const Marks *marks; /* one for each of `body`, or NULL where there are none */
    Marks head_marks;
    uint32_t alternative;   /* NONE for rule 0; the first one, for a helper that several share */
    uint32_t nullable_from; /* the least n such that body[n..] derives the empty word */
    Precedence precedence;
    bool useful; /* its head and all its body are */
} Rule;

typedef enum {
    SKIP_SPACE,   /* no %skip: white space that starts no terminal */
    SKIP_NOTHING, /* %skip none */
    SKIP_PATTERNS
} SkipMode;

typedef struct {
    const char *name; /* without its colon */
    const char *iri;
} Prefix;

typedef struct {
    const char *file;
    const char *text; /* decoded */
    size_t text_length;

    const SymbolInfo *symbols;
    uint32_t symbol_count, terminal_count;
    Symbol start;
    Symbol error; /* the terminal of yacc's `error` rules, or NONE */

    const Alternative *alternatives;
    uint32_t alternative_count;
    const Rule *rules;
    uint32_t rule_count;
    Relation rules_of; /* from a symbol to its useful rules, in order */

    SkipMode skip_mode;
    const Pattern **skips;
    uint32_t skip_count;

    const Prefix *prefixes; /* those that %prefix declares */
    uint32_t prefix_count;

    uint32_t expected_shift_reduce, expected_reduce_reduce; /* Bison's %expect, or NONE */

    bool uses_end; /* a rule other than rule 0 holds the end of input, as yacc allows */
    bool has_indices;
    bool has_precedence;
    bool yacc_precedence; /* precedence settles the table's conflicts, as in Bison */
    bool scannerless;     /* each token is one character, and all that match it are tried */
} Grammar;

static inline bool grammar_is_terminal(const Grammar *grammar, Symbol symbol) {
    return symbol < grammar->terminal_count;
}

/* The place of an offset in the grammar's text. For NONE, it is the file alone. */
Place grammar_place(const Grammar *grammar, uint32_t offset);

/* A collector root. */
struct thicket_grammar {
    const Grammar *grammar;
    const struct Origin *origin; /* NULL if it was made by calls or by a transform */
    /* For each value of the option "tables", the kept pool of finished tables and the tables in
     * it. The first parser to need them publishes them; the pools are freed with the grammar. */
    _Atomic(struct SharedTables *) tables[6];
};

/* Fails the call for NULL. */
const Grammar *grammar_of_handle(Call *call, const thicket_grammar *handle);
/* Nothing may fail between this and the end of the call. */
thicket_grammar *grammar_handle_new(Call *call, const Grammar *grammar);

typedef struct SharedTables {
    Pool *pool;
    const struct Tables *tables;
} SharedTables;
