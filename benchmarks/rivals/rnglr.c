/* Scott and Johnstone's RNGLR on the engine's own table, without binarising or a fast path. */
#include "benchmarks/rivals/stack.h"
#include "benchmarks/rivals/steps.h"
#include "tables/rows.h"

typedef struct {
    Rows *rows;
    PairVec empties; /* a node, and a nonterminal to push on it as empty */
} Table;

/* Queues what a new node may do, and the reductions along a new edge that holds a token. */
static void enter(Stack *stack, Row row, uint32_t below, uint32_t label, bool empty) {
    Run *run = stack->run;
    Table *table = stack->table;
    bool is_new;
    uint32_t node = stack_node(stack, row, &is_new);
    if (below != NONE && !stack_link(stack, node, below, label)) {
        return;
    }
    Terminals terminals = token_terminals(run, stack->position);
    for (uint32_t t = 0; t < terminals.count; t++) {
        const Moves *moves = rows_moves(table->rows, row, terminals.items[t]);
        for (uint32_t i = 0; !empty && i < moves->reduction_count; i++) {
            VEC_PUSH(run->scratch, stack->reductions, (Reducing){moves->list[i], below, label});
        }
        for (uint32_t i = 0; is_new && i < moves->empty_count; i++) {
            VEC_PUSH(run->pool, table->empties,
                     (Pair){node, moves->list[moves->reduction_count + i]});
        }
        if (is_new && moves->shift) {
            VEC_PUSH(run->scratch, stack->shifts, (Pair){node, moves->shift});
        }
    }
}

static void push(Stack *stack, uint32_t below, Symbol symbol, uint32_t label) {
    StackNode node = stack->nodes.items[below];
    Row row = rows_goto(((Table *)stack->table)->rows, node.state, symbol);
    enter(stack, row, below, label, node.position == stack->position);
}

static uint32_t state_number(const Stack *stack, uint32_t row) {
    return ((const Table *)stack->table)->rows->cells.items[row + ROW_STATE];
}

static void settle(Stack *stack) {
    Table *table = stack->table;
    stack_reduce(stack);
    while (table->empties.count) {
        Pair empty = VEC_POP(table->empties);
        if (stack->run->steps) {
            stack_show(stack, empty.from, NONE, "push an empty", run_symbol(stack->run, empty.to));
        }
        push(stack, empty.from, empty.to, stack->run->forest.empty[empty.to]);
    }
}

static void shift(Stack *stack, uint32_t below, uint32_t row) {
    enter(stack, row, below, LEAF, false);
}

static void *prepare(Run *run) {
    Table *table = POOL_NEW(run->pool, Table);
    table->rows = rows_new(
        run->pool, tables_build(run->pool, run->grammar, (TableKind)run->call->options->tables),
        false);
    return table;
}

static bool parse(Run *run, void *prepared) {
    static const StackMethod method = {push, shift, settle, state_number};
    Stack stack = stack_new(run, &method, prepared);
    enter(&stack, ((Table *)prepared)->rows->start, NONE, LEAF, true);
    return stack_parse(&stack);
}

const Rival rnglr_rival = {"rnglr", "edge visits", true, PARSE_RIGHT, prepare, parse};
