/* Lays the boxes out as states and steps, and finds what may come next in each state. */
#include "gss/reach/machine.h"

static Step step_of_letter(Pool *pool, Machine *machine, const Letter *letter,
                           const uint32_t *box_of) {
    for (uint32_t i = 0; i < letter->count; i++) {
        machine->register_count = MAX(machine->register_count, letter->registers[i] + 1);
    }
    if (letter->kind == LETTER_FORGET) {
        return (Step){.kind = STEP_SKIP, .forgets = letter->registers[0]};
    }
    Step step = {.kind = STEP_EDGE, .symbol = letter->symbol, .forgets = NONE};
    step.register_count = letter->count;
    step.registers = pool_copy(pool, letter->registers, letter->count, sizeof(uint32_t));
    if (letter->kind == LETTER_CALL) {
        step.kind = STEP_CALL;
        step.symbol = box_of[letter->symbol];
    } else if (letter->kind == LETTER_EQUATE) {
        step.kind = STEP_EQUATE;
    }
    return step;
}

static void add_box(Pool *pool, Machine *machine, const Boxes *boxes, Symbol symbol,
                    const uint32_t *box_of) {
    const Dfa *dfa = &boxes->automata[symbol];
    Box box = {symbol, boxes_parameters(boxes, symbol), machine->states.count, 0, {0}};
    box.exit = box.start + dfa->state_count;
    machine->register_count = MAX(machine->register_count, box.parameter_count);
    uint32_t move = 0;
    for (uint32_t from = 0; from <= dfa->state_count; from++) {
        State state = {.box = machine->boxes.count, .first_step = machine->steps.count};
        for (; move < dfa->moves.count && dfa->moves.items[move].from == from; move++) {
            const Letter *letter = boxes_letter(boxes, dfa->moves.items[move].letter);
            Step step = step_of_letter(pool, machine, letter, box_of);
            step.from = box.start + from;
            step.to = box.start + dfa->moves.items[move].to;
            state.calls |= step.kind == STEP_CALL;
            VEC_PUSH(pool, machine->steps, step);
        }
        if (from < dfa->state_count && dfa->final[from]) {
            Step end = {.kind = STEP_SKIP, .from = box.start + from, .to = box.exit};
            end.forgets = NONE;
            VEC_PUSH(pool, machine->steps, end);
        }
        state.end_step = machine->steps.count;
        VEC_PUSH(pool, machine->states, state);
    }
    VEC_PUSH(pool, machine->boxes, box);
}

/* No step leads to a state that can only be skipped. Every state reaches its box's exit, so such
 * states form no cycle. */
static void pass_over_skips(Machine *machine) {
    for (uint32_t i = machine->steps.count; i--;) {
        Step *step = &machine->steps.items[i];
        for (const Step *next;
             (next = machine_only_step(machine, step->to)) && next->kind == STEP_SKIP;) {
            for (size_t word = 0; word < machine->carried.words; word++) {
                step->kept[word] &= next->kept[word];
            }
            step->to = next->to;
        }
    }
}

/* The terminals that may be read first from each state, with SYMBOL_END for the end of the word. */
static BitMatrix next_terminals(Pool *pool, const Machine *machine, uint32_t terminal_count) {
    BitMatrix next = bitmatrix_new(pool, machine->states.count, terminal_count);
    PairVec includes = {0};
    bitset_add(bitmatrix_row(next, machine->boxes.items[0].exit), SYMBOL_END);
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        const Step *step = &machine->steps.items[i];
        if (step->kind == STEP_EDGE) {
            bitset_add(bitmatrix_row(next, step->from), step->symbol);
        } else if (step->kind == STEP_CALL) {
            const Box *callee = &machine->boxes.items[step->symbol];
            VEC_PUSH(pool, includes, (Pair){step->from, callee->start});
            VEC_PUSH(pool, includes, (Pair){callee->exit, step->to});
        } else {
            VEC_PUSH(pool, includes, (Pair){step->from, step->to});
        }
    }
    relation_close(pool->call,
                   relation_from_pairs(pool, machine->states.count, includes.items, includes.count),
                   next);
    return next;
}

static void find_look_ahead(Call *call, Machine *machine, uint32_t terminal_count) {
    Pool *work = pool_new(call);
    BitMatrix next = next_terminals(work, machine, terminal_count);
    for (uint32_t i = 0; i < machine->states.count; i++) {
        State *state = &machine->states.items[i];
        BITSET_EACH (terminal, bitmatrix_row(next, i), next.words) {
            if (terminal == SYMBOL_END) {
                state->may_end = true;
                state->needs |= OFFERS_TARGET;
            } else if (state->look_count < MAX_LOOK_AHEAD) {
                state->look[state->look_count++] = terminal;
                state->needs |= terminal_bit(terminal);
            } else {
                state->look_count = NONE;
                state->needs |= OFFERS_ITSELF;
                break;
            }
        }
    }
    pool_clear(work);
}

static uint32_t find_return_edge(const Machine *machine, const Step *call) {
    const Step *next = machine_only_step(machine, call->to);
    return call->kind == STEP_CALL && call->register_count == 0 && next &&
                   next->kind == STEP_EDGE && next->keeps_none &&
                   (next->register_count == 0 || call->join == JOIN_EDGE)
               ? (uint32_t)(next - machine->steps.items)
               : NONE;
}

static Offers find_needs(const Machine *machine, const Step *step) {
    if (step->kind == STEP_EDGE) {
        return terminal_bit(step->symbol);
    }
    uint32_t next = step->kind == STEP_CALL ? machine->boxes.items[step->symbol].start : step->to;
    return machine->states.items[next].needs;
}

static void find_accepting_steps(Machine *machine) {
    const Box *start = &machine->boxes.items[0];
    for (uint32_t i = 0; i < start->callers.count; i++) {
        const State *after =
            &machine->states.items[machine->steps.items[start->callers.items[i]].to];
        if (after->may_end) {
            return;
        }
    }
    for (uint32_t i = 0; i < machine->steps.count; i++) {
        Step *step = &machine->steps.items[i];
        step->accepts = step->kind == STEP_SKIP && step->to == start->exit;
    }
}

Machine machine_new(Pool *pool, const Boxes *boxes) {
    Machine machine = {0};
    IndexVec used = boxes_in_use(boxes);
    uint32_t *box_of = pool_nones(boxes->pool, boxes->grammar->symbol_count);
    for (uint32_t i = 0; i < used.count; i++) {
        box_of[used.items[i]] = i;
    }
    for (uint32_t i = 0; i < used.count; i++) {
        add_box(pool, &machine, boxes, used.items[i], box_of);
    }
    for (uint32_t i = 0; i < machine.steps.count; i++) {
        if (machine.steps.items[i].kind == STEP_CALL) {
            VEC_PUSH(pool, machine.boxes.items[machine.steps.items[i].symbol].callers, i);
        }
    }
    machine_analyse_registers(pool, &machine);
    pass_over_skips(&machine);
    size_t words = machine.carried.words;
    for (uint32_t i = 0; i < machine.steps.count; i++) {
        machine.steps.items[i].keeps_none =
            bitset_next(machine.steps.items[i].kept, words, 0) == NONE;
    }
    find_look_ahead(pool->call, &machine, boxes->grammar->terminal_count);
    for (uint32_t i = 0; i < machine.steps.count; i++) {
        Step *step = &machine.steps.items[i];
        step->return_edge = find_return_edge(&machine, step);
        step->needs = find_needs(&machine, step);
    }
    find_accepting_steps(&machine);
    return machine;
}
