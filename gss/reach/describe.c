/* Writes a machine as a left-linear grammar: a state derives the words that lead to it. A state
 * with one way in and one way out needs no name, and is written as part of a longer alternative. */
#include "gss/reach/machine.h"

#include <string.h>

typedef struct {
    Pool *pool;
    const Machine *machine;
    const Grammar *grammar;
    Relation steps_into;
    CharVec text;
    const Step *equation; /* of the alternative being written, or NULL */
} Describer;

static void put(Describer *describer, const char *text) {
    VEC_APPEND(describer->pool, describer->text, text, strlen(text));
}

static uint32_t count_into(const Describer *describer, uint32_t state) {
    return describer->steps_into.first[state + 1] - describer->steps_into.first[state];
}

static const Step *first_step_into(const Describer *describer, uint32_t state) {
    const Relation *into = &describer->steps_into;
    return &describer->machine->steps.items[into->targets[into->first[state]]];
}

static const Box *box_of(const Describer *describer, uint32_t state) {
    return &describer->machine->boxes.items[describer->machine->states.items[state].box];
}

/* Whether a later use of some register would mean another variable. */
static bool ends_a_variable(const Machine *machine, const Step *step) {
    bool ends = false;
    BITSET_EACH (which, bitmatrix_row(machine->carried, step->from), machine->carried.words) {
        ends |= !bitset_has(step->kept, which);
    }
    for (uint32_t i = 0; i < step->register_count; i++) {
        ends |= !bitset_has(step->kept, step->registers[i]);
    }
    return ends;
}

static bool is_named(const Describer *describer, uint32_t state) {
    const Machine *machine = describer->machine;
    uint32_t count = count_into(describer, state);
    if (state == box_of(describer, state)->start || count != 1) {
        return count > 0;
    }
    const Step *in = first_step_into(describer, state);
    const Step *out = machine_only_step(machine, state);
    return !out || in->kind == STEP_EQUATE || out->kind == STEP_EQUATE ||
           ends_a_variable(machine, in);
}

static void put_variable(Describer *describer, bool first, uint32_t which, bool bound) {
    if (describer->equation && which == describer->equation->registers[1] && bound) {
        which = describer->equation->registers[0];
    }
    put(describer, first ? "[" : ", ");
    put(describer, bound ? "k" : "any");
    put(describer, which ? pool_format(describer->pool, "%u", which + 1) : "");
}

static void put_name(Describer *describer, uint32_t state) {
    const Box *box = box_of(describer, state);
    const SymbolInfo *symbol = &describer->grammar->symbols[box->symbol];
    bool own = symbol->kind == SYMBOL_KIND_NAMED;
    if (own && state == box->exit) {
        put(describer, symbol->spelling);
    } else {
        const char *stem = own && !strchr(symbol->name, '>') ? symbol->name : "part";
        put(describer, pool_format(describer->pool, "<%s %u>", stem, state));
    }
}

/* The registers that are not in `bound` are written as variables that match anything. */
static void put_state(Describer *describer, uint32_t state, const uint64_t *bound) {
    const Machine *machine = describer->machine;
    const Box *box = box_of(describer, state);
    bool first = true;
    put_name(describer, state);
    for (uint32_t which = 0; which < machine->register_count; which++) {
        if (state == box->exit ? which < box->parameter_count
                               : bitset_has(bitmatrix_row(machine->carried, state), which)) {
            put_variable(describer, first, which, !bound || bitset_has(bound, which));
            first = false;
        }
    }
    put(describer, first ? "" : "]");
}

static void put_step(Describer *describer, const Step *step) {
    if (step->kind != STEP_EDGE && step->kind != STEP_CALL) {
        return;
    }
    put(describer, " ");
    if (step->kind == STEP_EDGE) {
        put(describer, describer->grammar->symbols[step->symbol].spelling);
    } else {
        put_name(describer, describer->machine->boxes.items[step->symbol].exit);
    }
    for (uint32_t i = 0; i < step->register_count; i++) {
        put_variable(describer, i == 0, step->registers[i], true);
    }
    put(describer, step->register_count ? "]" : "");
}

static void put_alternative(Describer *describer, const Step *last) {
    describer->equation = last->kind == STEP_EQUATE ? last : NULL;
    put(describer, "\n  ");
    put_state(describer, last->to, last->kept);
    put(describer, " ->");
    uint32_t length = describer->text.count;
    const Step *step = last;
    while (!is_named(describer, step->from) && count_into(describer, step->from)) {
        step = first_step_into(describer, step->from);
    }
    if (is_named(describer, step->from)) {
        put(describer, " ");
        put_state(describer, step->from, NULL);
    }
    for (put_step(describer, step); step != last; put_step(describer, step)) {
        step = machine_only_step(describer->machine, step->to);
    }
    put(describer, describer->text.count == length ? " %empty" : "");
}

static void put_rules(Describer *describer, uint32_t state) {
    if (!is_named(describer, state)) {
        return;
    }
    describer->equation = NULL;
    if (state == box_of(describer, state)->start) {
        put(describer, "\n  ");
        put_state(describer, state, NULL);
        put(describer, " -> %empty");
    }
    RELATION_EACH (step, describer->steps_into, state) {
        put_alternative(describer, &describer->machine->steps.items[*step]);
    }
}

/* Leaves out the steps of states that nothing leads to any more. */
static Relation live_steps_into(Pool *pool, const Machine *machine) {
    bool *entered = POOL_ARRAY(pool, bool, machine->states.count);
    PairVec pairs = {0};
    for (uint32_t i = 0; i < machine->boxes.count; i++) {
        entered[machine->boxes.items[i].start] = true;
    }
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        entered[machine->steps.items[i].to] = true;
    }
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        if (entered[machine->steps.items[i].from]) {
            VEC_PUSH(pool, pairs, (Pair){machine->steps.items[i].to, i});
        }
    }
    return relation_from_pairs(pool, machine->states.count, pairs.items, pairs.count);
}

char *machine_describe(Pool *pool, const Machine *machine, const Grammar *grammar) {
    Describer describer = {pool, machine, grammar, live_steps_into(pool, machine), {0}, NULL};
    for (uint32_t i = 0; i < machine->boxes.count; i++) {
        const Box *box = &machine->boxes.items[i];
        put_rules(&describer, box->exit);
        for (uint32_t state = box->start; state < box->exit; state++) {
            put_rules(&describer, state);
        }
    }
    VEC_PUSH(pool, describer.text, '\0');
    return describer.text.items;
}
