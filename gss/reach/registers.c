/* Data-flow analyses of a machine's registers. A search node holds only the values that still
 * matter, and a call is joined on a register only if that is certain to be bound. */
#include "gss/reach/machine.h"

#include <string.h>

typedef enum { MAY_BE_USED, MAY_BE_BOUND, MAY_BE_UNBOUND } Property;

static void set_bit(uint64_t *set, uint32_t bit, bool value) {
    if (value) {
        bitset_add(set, bit);
    } else {
        bitset_remove(set, bit);
    }
}

static void transfer(const Step *step, Property property, uint64_t *set) {
    if (step->forgets != NONE) {
        set_bit(set, step->forgets, property == MAY_BE_UNBOUND);
    }
    /* A callee may return a parameter unbound. */
    if (property != MAY_BE_UNBOUND || step->kind == STEP_EDGE) {
        for (uint32_t i = 0; i < step->register_count; i++) {
            set_bit(set, step->registers[i], property != MAY_BE_UNBOUND);
        }
    }
}

static BitMatrix boundary_sets(Pool *pool, const Machine *machine, Property property) {
    BitMatrix sets = bitmatrix_new(pool, machine->states.count, machine->register_count);
    for (uint32_t i = 0; i < machine->boxes.count; i++) {
        const Box *box = &machine->boxes.items[i];
        for (uint32_t which = 0; which < machine->register_count; which++) {
            if (property == MAY_BE_USED && which < box->parameter_count) {
                bitset_add(bitmatrix_row(sets, box->exit), which);
            } else if (property == MAY_BE_UNBOUND) {
                bitset_add(bitmatrix_row(sets, box->start), which);
            }
        }
    }
    return sets;
}

/* For each state, the registers that have the property there. */
static BitMatrix analyse(Pool *pool, const Machine *machine, Property property) {
    BitMatrix sets = boundary_sets(pool, machine, property);
    uint64_t *set = bitset_new(pool, machine->register_count);
    bool backward = property == MAY_BE_USED;
    for (bool changed = sets.words > 0; changed;) {
        changed = false;
        for (uint32_t i = 0; i < machine->steps.count; i++) {
            const Step *step = &machine->steps.items[backward ? machine->steps.count - 1 - i : i];
            memcpy(set, bitmatrix_row(sets, backward ? step->to : step->from),
                   sets.words * sizeof *set);
            transfer(step, property, set);
            changed |= bitset_unite(bitmatrix_row(sets, backward ? step->from : step->to), set,
                                    sets.words);
        }
    }
    return sets;
}

/* The register that every step from a state matches against an edge, or NONE. */
static uint32_t register_of_edges(const Machine *machine, uint32_t state) {
    const State *info = &machine->states.items[state];
    uint32_t common = NONE;
    for (uint32_t i = info->first_step; i < info->end_step; i++) {
        const Step *step = &machine->steps.items[i];
        if (step->kind != STEP_EDGE || step->register_count == 0 ||
            (common != NONE && step->registers[0] != common)) {
            return NONE;
        }
        common = step->registers[0];
    }
    return common;
}

static void choose_join(const Machine *machine, Step *call, const uint64_t *unbound) {
    for (uint32_t i = 0; i < call->register_count; i++) {
        if (!bitset_has(unbound, call->registers[i])) {
            call->join = JOIN_ARGUMENT;
            call->join_register = call->registers[i];
            call->join_argument = i;
            return;
        }
    }
    uint32_t which = register_of_edges(machine, call->to);
    if (which != NONE && !bitset_has(unbound, which)) {
        call->join = JOIN_EDGE;
        call->join_register = which;
    }
}

void machine_analyse_registers(Pool *pool, Machine *machine) {
    BitMatrix carried = analyse(pool, machine, MAY_BE_USED);
    BitMatrix bound = analyse(pool, machine, MAY_BE_BOUND);
    BitMatrix unbound = analyse(pool, machine, MAY_BE_UNBOUND);
    BitMatrix kept = bitmatrix_new(pool, machine->steps.count, machine->register_count);
    for (size_t i = 0; i < machine->states.count * carried.words; i++) {
        carried.bits[i] &= bound.bits[i];
    }
    machine->carried = carried;
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        Step *step = &machine->steps.items[i];
        step->kept = bitmatrix_row(kept, i);
        bitset_unite(step->kept, bitmatrix_row(carried, step->to), kept.words);
        if (step->forgets != NONE) {
            bitset_remove(step->kept, step->forgets);
        }
        if (step->kind == STEP_CALL) {
            choose_join(machine, step, bitmatrix_row(unbound, step->from));
        }
    }
}
