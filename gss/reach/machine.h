/* The boxes in use as one recursive state machine, with all that a search asks of a state. */
#pragma once

#include "gss/reach/boxes.h"

/* What a vertex offers: the terminal_bit of each edge that leaves it, and these. */
typedef uint16_t Offers;
enum { OFFERS_TARGET = 1 << 14, OFFERS_ITSELF = 1 << 15 };

typedef enum { STEP_EDGE, STEP_CALL, STEP_SKIP, STEP_EQUATE } StepKind;

/* How the callers and the exits of a call find each other by the value of one register. */
typedef enum {
    JOIN_ALL,     /* every caller meets every exit */
    JOIN_EDGE,    /* the edge after the call must bear the value */
    JOIN_ARGUMENT /* the callee must return the value */
} JoinKind;

typedef struct {
    StepKind kind;
    uint32_t symbol; /* a terminal, or the number of a box */
    uint32_t from, to;
    uint32_t register_count;
    const uint32_t *registers;
    uint32_t forgets; /* a register, or NONE */
    uint64_t *kept;   /* the registers that still matter after the step */
    Offers needs;     /* it leads nowhere from a vertex that offers none of these */
    bool keeps_none;
    bool accepts; /* a skip that ends the whole word, and that no call returns by without an edge */
    JoinKind join;
    uint32_t join_register;
    uint32_t join_argument;
    /* Of a call: the edge step that must follow it, if that leads all callers to one state without
     * registers. Else NONE. */
    uint32_t return_edge;
} Step;

/* With more, looking ahead would cost more than it saves. */
#define MAX_LOOK_AHEAD 6

typedef struct {
    uint32_t box;
    uint32_t first_step, end_step;
    bool calls;
    bool may_end;        /* the whole word may end here with no further edge */
    uint32_t look_count; /* NONE where any edge may come next */
    Symbol look[MAX_LOOK_AHEAD];
    Offers needs; /* a word cannot go on or end at a vertex that offers none of these */
} State;

typedef struct {
    Symbol symbol;
    uint32_t parameter_count;
    uint32_t start;
    uint32_t exit;    /* the box's last state: the only final one, and without steps */
    IndexVec callers; /* steps */
} Box;

typedef struct {
    VEC(Box) boxes; /* the first is the start */
    VEC(State) states;
    VEC(Step) steps;
    uint32_t register_count;
    BitMatrix carried; /* by state: the registers that may be bound and are yet to be used */
} Machine;

/* Up to so many terminals, SYMBOL_END among them, each that labels edges has a bit of its own. */
#define TERMINALS_WITH_OWN_BIT 15

static inline Offers terminal_bit(Symbol terminal) {
    return (Offers)(1U << terminal % (TERMINALS_WITH_OWN_BIT - 1));
}

Machine machine_new(Pool *pool, const Boxes *boxes);

/* Fills in what depends on registers: `carried`, and each step's `kept` and join. */
void machine_analyse_registers(Pool *pool, Machine *machine);

/* The machine as a grammar in Thicket's notation. */
char *machine_describe(Pool *pool, const Machine *machine, const Grammar *grammar);

static inline bool machine_is_exit(const Machine *machine, uint32_t state) {
    return machine->boxes.items[machine->states.items[state].box].exit == state;
}

/* NULL unless the state has exactly one step. */
static inline const Step *machine_only_step(const Machine *machine, uint32_t state) {
    const State *info = &machine->states.items[state];
    return info->end_step - info->first_step == 1 ? &machine->steps.items[info->first_step] : NULL;
}
