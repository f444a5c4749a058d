/* The LR automaton of a grammar's useful rules, in flat arrays: states, transitions, and
 * reductions with their look-aheads. State 0 is the first. */
#pragma once

#include "core/grammar/items.h"

/* The values of the option "tables". */
typedef enum {
    TABLES_AUTO,
    TABLES_LR0,
    TABLES_SLR,
    TABLES_LALR,
    TABLES_LR1,
    TABLES_ON_DEMAND
} TableKind;

typedef uint32_t State;

typedef struct {
    Symbol symbol;
    State target;
} Transition;

/* A reduction at an item after which the rest of the rule can be empty. Where that rest has
 * symbols, the reduction is right-nulled, and a textbook's table does not have it. */
typedef struct {
    Item item;
    uint32_t lookahead; /* a row of Automaton.lookaheads */
} Reduction;

typedef struct {
    uint32_t first_item, first_transition, first_reduction; /* each runs up to the next state's */
} StateInfo;

typedef struct {
    const Grammar *grammar;
    Items items;
    TableKind kind;
    uint32_t state_count;
    const StateInfo *states;       /* with one more at the end */
    const Item *kernels;           /* sorted within a state */
    const Transition *transitions; /* sorted by symbol within a state */
    /* Sorted by item within a state: those of the kernel, and those of empty rules. */
    const Reduction *reductions;
    BitMatrix lookaheads; /* sets of terminals */
    /* For each entry of `kernels`, its row of `lookaheads`. Only LR(1) has it, and LALR(1) when
     * built with `item_lookaheads`. */
    const uint32_t *kernel_lookaheads;
} Automaton;

/* TABLES_AUTO means LALR(1) here, and TABLES_ON_DEMAND SLR(1). Precedence plays no part. */
const Automaton *automaton_build(Pool *pool, const Grammar *grammar, TableKind kind,
                                 bool item_lookaheads);

/* LALR(1), or NULL as soon as the automaton proves too large, or both large and so full of
 * conflicts that look-aheads would not repay their cost. */
const Automaton *automaton_build_if_worthwhile(Pool *pool, const Grammar *grammar);

/* The index of a transition in `transitions`, or NONE. */
uint32_t automaton_find_transition(const Automaton *automaton, State state, Symbol symbol);
/* NONE if there is no such transition. */
State automaton_goto(const Automaton *automaton, State state, Symbol symbol);

static inline bool automaton_is_right_nulled(const Automaton *automaton, Reduction reduction) {
    return automaton->items.info[reduction.item].next != NONE;
}

/* A state's items, without those that they predict. */
typedef struct {
    const ItemInfo *info;
    const Item *items;
    uint32_t count;
} Kernel;

static inline Kernel automaton_kernel(const Automaton *automaton, State state) {
    const StateInfo *info = &automaton->states[state];
    return (Kernel){automaton->items.info, automaton->kernels + info->first_item,
                    info[1].first_item - info->first_item};
}
