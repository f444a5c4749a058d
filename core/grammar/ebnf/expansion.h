/* Expands EBNF into plain rules that derive each match of an alternative in exactly one way.
 *
 * An expression becomes a set of paths, each a string of symbols. Choices and options multiply out,
 * and a loop is a left-recursive helper that is never empty, so an LR parser decides nothing before
 * it must. That is right wherever the expression itself matches in one way only (positions.c finds
 * out). Any other goes through its minimal automaton (minimal.c). */
#pragma once

#include "core/grammar/draft/stages.h"

/* Beyond this many paths, a part of an alternative moves into a helper. */
enum { MOST_INLINE_PATHS = 64 };

/* A string of symbols that is not empty, from its end back. */
typedef struct Path {
    const struct Path *before;
    const Expr *last;
    uint32_t length;
} Path;

typedef struct {
    VEC(const Path *) paths;
    bool has_empty;
} PathSet;

typedef struct {
    Draft *draft;
    Pool *pool; /* flat; cleared after each alternative */
    SymbolVec *symbols;
    RuleVec rules;
    uint32_t alternative;
    uint64_t work;
    Interner path_numbers, helper_keys;
    IndexVec helpers; /* for each key */
    IndexVec key;
    VEC(const uint32_t *) shared_variables;
    IndexVec bodies; /* a block that the next rules take their symbols from */
} Expansion;

RuleVec expand_alternatives(Draft *draft, SymbolVec *symbols);

/* Adds what tells a use from any other. Without `looks`, labels and drops make no difference. */
void key_add_use(Pool *pool, IndexVec *key, Symbol symbol, const Marks *marks, bool looks);
void key_add_expr(Pool *pool, IndexVec *key, const Expr *expr);

static inline const Alternative *expansion_current(const Expansion *expansion) {
    return &expansion->draft->alternatives.items[expansion->alternative];
}

/* Counts steps against max-expansion. */
void expansion_spend(Expansion *expansion, uint64_t steps);
/* `marks` are those of its head. */
const Expr *expansion_new_helper(Expansion *expansion, Marks marks);
void expansion_add_rule(Expansion *expansion, Symbol head, Marks head_marks,
                        const Expr *const *body, uint32_t length);
void expansion_add_rules(Expansion *expansion, Symbol head, Marks head_marks, PathSet set);

PathSet paths_of_use(Expansion *expansion, const Expr *use);
void paths_unite(Expansion *expansion, PathSet *into, PathSet from);
PathSet paths_concatenate(Expansion *expansion, PathSet left, PathSet right);
/* The same set with one helper in the place of all its paths; with `loop`, for one or more of them
 * in a row. Equal helpers are shared. */
PathSet paths_wrap(Expansion *expansion, PathSet set, bool loop, Marks marks);
/* The same where each path may bind any of the `shared` variables. It may take several helpers. */
PathSet paths_wrap_indexed(Expansion *expansion, PathSet set, bool loop, Marks shared);
/* Reports show a helper as the set that it stands for, or the start of that. One that stands for
 * only a `part` of it has its number too. */
void paths_name_helper(Expansion *expansion, Symbol helper, PathSet set, bool loop, bool part);

/* Glushkov's automaton of an expression: a state for each place where a symbol stands, and state 0
 * to start from. An edge that the expression has for two reasons is there twice. */
typedef struct {
    ExprVec uses;
    IndexVec children; /* equal for two positions that give the same child */
    IndexVec letters;  /* equal where the marks are the same too */
    Relation follow;   /* sorted by child */
    bool *final;
} Positions;

typedef enum { MATCHES_ONE_WAY, MATCHES_MANY_WAYS, MATCHES_WITH_RIVAL_MARKS } Matching;

Positions positions_build(Expansion *expansion, const Expr *expr);
Matching positions_matching(Expansion *expansion, const Positions *positions);

PathSet paths_of_minimal_automaton(Expansion *expansion, const Positions *positions);
