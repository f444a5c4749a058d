/* A shortest path from the top of one stack to acceptance. A step finishes one kernel item with
 * the shortest text that its rest derives, and pops to the state where the item's rule began. */
#include "gss/text/recover/completion.h"

#define UNREACHED (UINT64_MAX / 4)

/* A state over a node of the stack. */
typedef struct {
    Top top;
    uint64_t cost;
    uint32_t parent;
    Item finished; /* in the parent's kernel */
} Stop;

typedef struct {
    Trial *trial;
    const Grammar *grammar;
    uint64_t *shortest;      /* for each symbol */
    uint32_t *shortest_rule; /* for each nonterminal */
    VEC(Stop) stops;
    Map stop_index;
    IndexVec waiting;
    Stop goal;
} Completer;

static uint64_t cost_from(const Completer *completer, const Rule *rule, uint32_t dot) {
    uint64_t cost = 0;
    for (; dot < rule->length; dot++) {
        cost = MIN(cost + completer->shortest[rule->body[dot]], UNREACHED);
    }
    return cost;
}

static void find_shortest(Completer *completer) {
    const Grammar *grammar = completer->grammar;
    Pool *pool = completer->trial->pool;
    completer->shortest = POOL_ARRAY(pool, uint64_t, grammar->symbol_count);
    completer->shortest_rule = POOL_ARRAY(pool, uint32_t, grammar->symbol_count);
    for (Symbol symbol = 1; symbol < grammar->symbol_count; symbol++) {
        bool can_insert = grammar_is_terminal(grammar, symbol) && symbol != grammar->error;
        completer->shortest[symbol] = can_insert ? 1 : UNREACHED;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t r = grammar->rule_count; r-- > 1;) {
            const Rule *rule = &grammar->rules[r];
            uint64_t cost = cost_from(completer, rule, 0);
            if (cost < completer->shortest[rule->head]) {
                completer->shortest[rule->head] = cost;
                completer->shortest_rule[rule->head] = r;
                changed = true;
            }
        }
    }
}

static void offer(Completer *completer, Stop stop) {
    Pool *pool = completer->trial->pool;
    uint32_t *index = map_at(pool, &completer->stop_index, map_key(stop.top.row, stop.top.edge.to));
    if (*index == NONE) {
        *index = completer->stops.count;
        VEC_PUSH(pool, completer->stops, (Stop){.cost = UNREACHED});
    }
    if (stop.cost < completer->stops.items[*index].cost) {
        completer->stops.items[*index] = stop;
        VEC_PUSH(pool, completer->waiting, *index);
    }
}

static void finish_items(Completer *completer, uint32_t index) {
    Engine *engine = completer->trial->engine;
    Stop from = completer->stops.items[index];
    Kernel kernel = rows_kernel(engine->rows, from.top.row);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        Stop stop = {from.top,
                     from.cost +
                         cost_from(completer, &completer->grammar->rules[info.rule], info.dot),
                     index, kernel.items[i]};
        if (info.rule == 0) {
            completer->goal = stop.cost < completer->goal.cost ? stop : completer->goal;
            continue;
        }
        for (uint32_t popped = 1; popped < info.dot; popped++) {
            stop.top = stack_top_at(&engine->stack, stop.top.edge.to);
        }
        stop.top.row =
            rows_goto(engine->rows, engine->stack.nodes.items[stop.top.edge.to].row, info.head);
        offer(completer, stop);
    }
}

/* Pushes a rule's rest so that its first symbol comes off first. */
static void push_rest(Completer *completer, IndexVec *symbols, const Rule *rule, uint32_t dot) {
    for (uint32_t i = rule->length; i-- > dot;) {
        if (completer->shortest[rule->body[i]]) {
            VEC_PUSH(completer->trial->pool, *symbols, rule->body[i]);
        }
    }
}

static EditVec spell_out(Completer *completer) {
    const Grammar *grammar = completer->grammar;
    const ItemInfo *items = completer->trial->engine->rows->tables->items.info;
    IndexVec symbols = {0};
    for (Stop stop = completer->goal; stop.parent != NONE;
         stop = completer->stops.items[stop.parent]) {
        ItemInfo info = items[stop.finished];
        push_rest(completer, &symbols, &grammar->rules[info.rule], info.dot);
    }
    EditVec edits = {0};
    while (symbols.count) {
        Symbol symbol = VEC_POP(symbols);
        if (grammar_is_terminal(grammar, symbol)) {
            VEC_PUSH(completer->trial->pool, edits, (Edit){EDIT_INSERT, symbol});
        } else {
            push_rest(completer, &symbols, &grammar->rules[completer->shortest_rule[symbol]], 0);
        }
    }
    return edits;
}

bool complete_text(Trial *trial, uint64_t limit, EditVec *edits) {
    Completer completer = {
        .trial = trial, .grammar = trial->engine->grammar, .goal = {.cost = UNREACHED}};
    find_shortest(&completer);
    offer(&completer, (Stop){.top = trial->engine->stack.tops.items[0], .parent = NONE});
    for (uint32_t i = 0; i < completer.waiting.count; i++) {
        finish_items(&completer, completer.waiting.items[i]);
    }
    if (completer.goal.cost > limit) {
        return false;
    }
    *edits = spell_out(&completer);
    return true;
}
