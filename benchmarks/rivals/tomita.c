/* Tomita's original GLR parser, on a table without right-nulled reductions. What
 * an empty rule pushes opens a new layer, which shares no node with those before it. So it would
 * never end on hidden left recursion or a cycle. */
#include "benchmarks/rivals/classes.h"
#include "benchmarks/rivals/stack.h"
#include "benchmarks/rivals/steps.h"
#include "tables/automaton.h"

typedef struct {
    const Automaton *automaton;
    PairVec empties; /* a node, and the item of an empty rule */
} Table;

static bool looks_ahead(const Automaton *automaton, Reduction reduction, Terminals terminals) {
    for (uint32_t t = 0; t < terminals.count; t++) {
        if (bitset_has(bitmatrix_row(automaton->lookaheads, reduction.lookahead),
                       terminals.items[t])) {
            return !automaton_is_right_nulled(automaton, reduction);
        }
    }
    return false;
}

static void enter(Stack *stack, State state, uint32_t below, uint32_t label) {
    Run *run = stack->run;
    Table *table = stack->table;
    const Automaton *automaton = table->automaton;
    bool is_new;
    uint32_t node = stack_node(stack, state, &is_new);
    if (below != NONE && !stack_link(stack, node, below, label)) {
        return;
    }
    Terminals terminals = token_terminals(run, stack->position);
    for (uint32_t i = automaton->states[state].first_reduction;
         i < automaton->states[state + 1].first_reduction; i++) {
        Reduction reduction = automaton->reductions[i];
        if (!looks_ahead(automaton, reduction, terminals)) {
            continue;
        }
        if (run->items.info[reduction.item].dot > 0) {
            VEC_PUSH(run->scratch, stack->reductions, (Reducing){reduction.item, below, label});
        } else if (is_new) {
            VEC_PUSH(run->pool, table->empties, (Pair){node, reduction.item});
        }
    }
    for (uint32_t t = 0; is_new && t < terminals.count; t++) {
        State target = automaton_goto(automaton, state, terminals.items[t]);
        if (target != NONE) {
            VEC_PUSH(run->scratch, stack->shifts, (Pair){node, target});
        }
    }
}

static void push(Stack *stack, uint32_t below, Symbol symbol, uint32_t label) {
    const Automaton *automaton = ((Table *)stack->table)->automaton;
    enter(stack, automaton_goto(automaton, stack->nodes.items[below].state, symbol), below, label);
}

static uint32_t state_number(const Stack *stack, uint32_t state) {
    (void)stack;
    return state;
}

static void settle(Stack *stack) {
    Run *run = stack->run;
    Table *table = stack->table;
    stack_reduce(stack);
    for (uint32_t next = 0; next < table->empties.count; stack_reduce(stack)) {
        slots_clear(&stack->layer);
        for (uint32_t end = table->empties.count; next < end; next++) {
            Pair empty = table->empties.items[next];
            const ItemInfo *info = &run->items.info[empty.to];
            if (run->steps) {
                stack_show(stack, empty.from, NONE, "reduce by", step_rule(run, info->rule));
            }
            push(stack, empty.from, info->head, run->forest.empty[info->head]);
        }
    }
    table->empties.count = 0;
}

static void shift(Stack *stack, uint32_t below, uint32_t state) {
    enter(stack, state, below, LEAF);
}

static void *prepare(Run *run) {
    refuse_cycles(run);
    refuse_left_recursion(run, true);
    Table *table = POOL_NEW(run->pool, Table);
    table->automaton =
        automaton_build(run->pool, run->grammar, (TableKind)run->call->options->tables, false);
    return table;
}

static bool parse(Run *run, void *prepared) {
    static const StackMethod method = {push, shift, settle, state_number};
    Stack stack = stack_new(run, &method, prepared);
    enter(&stack, 0, NONE, LEAF);
    return stack_parse(&stack);
}

const Rival tomita_rival = {"tomita", "edge visits", true, PARSE_RIGHT, prepare, parse};
