/* One pass of a transform: new plain rules over the symbols of a grammar, and over new ones.
 *
 * The grammars that pass between transforms have rules and symbols, but no alternatives. Each pass
 * reads only useful rules, so it also reduces the result of the pass before. */
#pragma once

#include "core/base/map.h"
#include "core/grammar/draft/stages.h"

typedef struct {
    const Symbol *symbols;
    uint32_t length;
} String;

typedef struct {
    Call *call;
    Pool *pool; /* flat; cleared by rewrite_finish */
    const Grammar *old;
    Symbol start;
    SymbolVec symbols;
    RuleVec rules;
    Interner rule_keys, names;
    IndexVec name_uses; /* how often each name was asked for */
    IndexVec body;      /* of the rule being made, after its head */
    uint64_t work;
} Rewrite;

Rewrite rewrite_begin(Call *call, const Grammar *old);
const Grammar *rewrite_finish(Rewrite *rewrite);
/* Counts steps against max-expansion. */
void rewrite_spend(Rewrite *rewrite, uint64_t steps);

/* A new nonterminal, named and placed after `parent`. */
Symbol rewrite_symbol(Rewrite *rewrite, Symbol parent, const char *suffix);
/* The same, named after both: A_b for the infix "_". It is made once for each key of `made`, and
 * then `pending` gets the pair. */
Symbol rewrite_pair_symbol(Rewrite *rewrite, Map *made, PairVec *pending, Pair pair,
                           const char *infix);

/* A rule is made by opening it, pushing its body, and closing it. A repeat is left out. */
void rewrite_open(Rewrite *rewrite, Symbol head);
void rewrite_push(Rewrite *rewrite, Symbol symbol);
void rewrite_push_string(Rewrite *rewrite, String string);
void rewrite_close(Rewrite *rewrite);
/* All three at once. `last` may be NONE. */
void rewrite_add(Rewrite *rewrite, Symbol head, String string, Symbol last);

static inline String body_from(const Rule *rule, uint32_t first) {
    return (String){rule->body + first, rule->length - first};
}

/* The first useful rule after this one, or NULL. */
const Rule *next_useful_rule(const Grammar *grammar, const Rule *rule);

/* All useful rules but rule 0. */
#define RULES_EACH(rule, grammar)                                                                  \
    for (const Rule *(rule) = next_useful_rule(grammar, (grammar)->rules); rule;                   \
         (rule) = next_useful_rule(grammar, rule))
