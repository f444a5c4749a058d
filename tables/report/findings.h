/* All that `check` finds out about a grammar, before it is printed. */
#pragma once

#include "tables/report/ambiguity.h"

typedef enum { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN } Answer;

typedef enum {
    CLASS_LL1,
    CLASS_LR0,
    CLASS_SLR,
    CLASS_LALR,
    CLASS_LR1,
    CLASS_OPERATOR,
    CLASS_COUNT
} GrammarClass;

typedef struct {
    const char *title, *key; /* for text and for JSON */
    Answer answer;
    const char *reason; /* or NULL */
} Membership;

typedef enum {
    LIST_USELESS,
    LIST_NULLABLE,
    LIST_CYCLIC,
    LIST_LEFT_RECURSIVE,
    LIST_TEXTLESS,
    LIST_COUNT
} SymbolListKind;

typedef struct {
    const char *title, *key;
    IndexVec symbols;
} SymbolList;

typedef struct {
    Symbol token;
    const char *reason;
} DeadToken;

typedef VEC(DeadToken) DeadTokenVec;

/* The cells of one state that have the same actions. */
typedef struct {
    State state;
    IndexVec terminals;
    bool shifts;
    IndexVec rules;
    IndexVec items;    /* those that shift, then those that reduce */
    const char *input; /* a shortest one that reaches the state */
} Conflict;

typedef struct {
    const Grammar *grammar;
    uint32_t rule_count, terminal_count, nonterminal_count; /* the useful ones */
    const char *language;                                   /* empty, finite or infinite */
    Membership classes[CLASS_COUNT];
    SymbolList lists[LIST_COUNT];
    DeadTokenVec dead_tokens;

    Census census;
    VEC(Conflict) conflicts; /* the nearest to the start */
    bool more_conflicts;

    Answer ambiguous;
    const char *verdict;
    const char *sentence, *trees[2]; /* if it is ambiguous */
} Findings;

/* Parts of that. */
void find_conflicts(Pool *pool, Findings *findings, uint32_t most_conflicts);
void find_classes(Pool *pool, Findings *findings);
DeadTokenVec find_dead_tokens(Pool *pool, const Automaton *automaton);

void write_findings_text(Writer *out, const Findings *findings, bool all);
void write_findings_json(Writer *out, const Findings *findings);
