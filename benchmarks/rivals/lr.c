/* Deterministic LR parsing, on the kind of table that --tables names. */
#include "benchmarks/rivals/steps.h"
#include "tables/automaton.h"

/* A cell is 0 for an error, else twice a target state or twice a rule plus one. */
typedef struct {
    uint32_t *cells;
    uint32_t width;
} Table;

static uint32_t *cell_at(const Table *table, State state, Symbol symbol) {
    return &table->cells[(size_t)state * table->width + symbol];
}

static void enter_reduction(Run *run, const Automaton *automaton, Table *table, State state,
                            Reduction reduction) {
    uint32_t rule = run->items.info[reduction.item].rule;
    BITSET_EACH (terminal, bitmatrix_row(automaton->lookaheads, reduction.lookahead),
                 automaton->lookaheads.words) {
        uint32_t *cell = cell_at(table, state, terminal);
        if (*cell) {
            call_fail(
                run->call, THICKET_INVALID,
                "the grammar is not %s: state %u has a %s/reduce conflict on %s, with rule %s",
                table_kind_title(automaton->kind), state, *cell % 2 ? "reduce" : "shift",
                run_symbol(run, terminal), step_rule(run, rule));
        }
        *cell = 2 * rule + 1;
    }
}

static void *prepare(Run *run) {
    const Automaton *automaton =
        automaton_build(run->scratch, run->grammar, (TableKind)run->call->options->tables, false);
    Table *table = POOL_NEW(run->pool, Table);
    table->width = run->grammar->symbol_count;
    table->cells = POOL_ARRAY(run->pool, uint32_t, (size_t)automaton->state_count * table->width);
    for (State state = 0; state < automaton->state_count; state++) {
        const StateInfo *info = &automaton->states[state];
        for (uint32_t i = info->first_transition; i < info[1].first_transition; i++) {
            Transition transition = automaton->transitions[i];
            *cell_at(table, state, transition.symbol) = 2 * transition.target;
        }
        for (uint32_t i = info->first_reduction; i < info[1].first_reduction; i++) {
            if (!automaton_is_right_nulled(automaton, automaton->reductions[i])) {
                enter_reduction(run, automaton, table, state, automaton->reductions[i]);
            }
        }
    }
    return table;
}

/* The stack holds a symbol and the state after it. */
static void show(Run *run, const PairVec *stack, uint32_t position, uint32_t cell) {
    StackView view = {0};
    for (uint32_t i = stack->count; i-- > 0 && !view.cut;) {
        Pair entry = stack->items[i];
        stack_view_add(
            &view, i ? pool_format(run->row, "%s %u", run_symbol(run, entry.from), entry.to) : "0");
    }
    if (cell % 2) {
        step_row(run, &view, position, "reduce by %s", step_rule(run, cell / 2));
    } else if (cell && position < run->length) {
        step_row(run, &view, position, "shift to %u", cell / 2);
    } else {
        step_row(run, &view, position, cell ? "accept" : "error");
    }
}

static bool parse(Run *run, void *prepared) {
    const Table *table = prepared;
    PairVec stack = {0};
    VEC_PUSH(run->scratch, stack, (Pair){SYMBOL_END, 0});
    for (uint32_t position = 0;; run->work++) {
        Symbol symbol = token_only_terminal(run, position);
        uint32_t cell = symbol == NONE ? 0 : *cell_at(table, VEC_LAST(stack).to, symbol);
        if (run->steps) {
            show(run, &stack, position, cell);
        }
        if (cell % 2) {
            const Rule *rule = &run->grammar->rules[cell / 2];
            run_note_rule(run, cell / 2);
            stack.count -= rule->length;
            symbol = rule->head;
            cell = *cell_at(table, VEC_LAST(stack).to, symbol);
        } else if (cell == 0 || position++ == run->length) {
            return cell != 0;
        }
        VEC_PUSH(run->scratch, stack, (Pair){symbol, cell / 2});
    }
}

const Rival lr_rival = {"lr", "steps", false, PARSE_RIGHT, prepare, parse};
