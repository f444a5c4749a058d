/* Thicket's own precedence. It is defined on trees, and sppf/precedence.c applies it to a forest.
 * This file finds the table actions that can only lead to trees which would lose there, so that
 * a parser may drop them and stay deterministic. */
#pragma once

#include "tables/automaton.h"

typedef struct {
    bool passes;            /* its body is one nonterminal */
    bool left_open;         /* its head can stand in the place of its first symbol */
    bool right_open;        /* likewise of its last */
    Precedence of_operator; /* of a left-open rule: its second symbol's, or else its own */
    /* The terminals, as bits of `dangling_bit`, with which a longer rule goes on where this one
     * ends, and which bind tighter: "else" for the rule `"if" C "then" S`. */
    uint64_t dangles;
} RuleShape;

typedef struct Operators {
    const Grammar *grammar;
    const RuleShape *shapes;
    const uint64_t *dangling_bit; /* for each terminal */
    /* A nonterminal that is used only as the whole body of one other's rules belongs to that one's
     * family. Operators of one family can be regrouped freely. */
    const Symbol *family;
    BitMatrix first;
    BitMatrix dropped; /* for each rule, the terminals on which it is never reduced */
    /* Tables alone refuse every chain of %nonassoc operators. */
    bool settles_nonassoc;
} Operators;

/* Without the parts that only tables need. */
Operators *operators_shapes(Pool *pool, const Grammar *grammar);
const Operators *operators_build(Pool *pool, const Grammar *grammar, const Automaton *automaton);

bool operators_drop_shift(const Operators *operators, Kernel kernel, Symbol terminal);
bool operators_drop_reduction(const Operators *operators, Kernel kernel, Item item,
                              Symbol terminal);
