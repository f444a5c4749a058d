/* Nodes, edges and unbinarised reductions of a graph-structured stack. */
#include "benchmarks/rivals/stack.h"

#include "benchmarks/rivals/steps.h"
#include "core/base/hash.h"

Stack stack_new(Run *run, const StackMethod *method, void *table) {
    return (Stack){.run = run,
                   .method = method,
                   .table = table,
                   .path = POOL_ARRAY(run->scratch, uint32_t, run->longest_rule),
                   .labels = POOL_ARRAY(run->scratch, uint32_t, run->longest_rule)};
}

uint32_t stack_node(Stack *stack, uint32_t state, bool *is_new) {
    uint32_t *node = slots_at(stack->run->scratch, &stack->layer, map_key(NONE, state));
    *is_new = *node == NONE;
    if (*is_new) {
        *node = stack->nodes.count;
        VEC_PUSH(stack->run->scratch, stack->nodes, (StackNode){state, stack->position, NONE});
    }
    return *node;
}

bool stack_link(Stack *stack, uint32_t top, uint32_t below, uint32_t label) {
    uint32_t *edge = slots_at(stack->run->scratch, &stack->layer, map_key(top, below));
    if (*edge != NONE) {
        return false;
    }
    *edge = stack->edges.count;
    VEC_PUSH(stack->run->scratch, stack->edges,
             (StackEdge){below, label, stack->nodes.items[top].first_edge});
    stack->nodes.items[top].first_edge = *edge;
    return true;
}

/* Stacks that differ only in their states give the same pack, which must count once. */
static void add_pack(Stack *stack, uint32_t node, uint32_t rule, uint32_t length) {
    Derivations *forest = &stack->run->forest;
    size_t bytes = length * sizeof(uint32_t);

    for (uint64_t key = XXH3_64bits_withSeed(stack->labels, bytes, map_key(node, rule));; key++) {
        uint32_t *known = slots_at(stack->run->scratch, &stack->packs, key);
        if (*known == NONE) {
            *known = forest->words.count;
            memcpy(derivations_pack(forest, node, rule, length), stack->labels, bytes);
            return;
        }
        const uint32_t *pack = forest->words.items + *known;
        if (pack[PACK_RULE] == rule && memcmp(pack + PACK_CHILDREN, stack->labels, bytes) == 0) {
            return;
        }
    }
}

static void finish_path(Stack *stack, const ItemInfo *info, uint32_t bottom) {
    Run *run = stack->run;
    uint32_t start = stack->nodes.items[bottom].position, label = run->forest.empty[info->head];
    if (run->forest.on && start < stack->position) {
        uint32_t *node = slots_at(run->scratch, &stack->symbols, map_key(info->head, start));
        label = *node = *node == NONE ? derivations_node(&run->forest) : *node;
        add_pack(stack, label, info->rule, run->grammar->rules[info->rule].length);
    }
    if (UNLIKELY(run->steps)) {
        stack_show(stack, bottom, info->rule, "reduce by", step_rule(run, info->rule));
    }
    stack->method->push(stack, bottom, info->head, label);
}

/* path[i] is the edge for the symbol body[i]. */
static void walk_paths(Stack *stack, Reducing reducing) {
    Run *run = stack->run;
    const ItemInfo *info = &run->items.info[reducing.item];
    const Rule *rule = &run->grammar->rules[info->rule];
    uint32_t top = info->dot - 1, *path = stack->path;
    stack->labels[top] = reducing.label;
    for (uint32_t i = info->dot; i < rule->length; i++) {
        stack->labels[i] = run->forest.empty[rule->body[i]];
    }
    run->work++;
    if (top == 0) {
        finish_path(stack, info, reducing.node);
        return;
    }
    uint32_t at = top - 1;
    path[at] = stack->nodes.items[reducing.node].first_edge;
    while (at < top) {
        if (path[at] == NONE) {
            at++;
            continue;
        }
        StackEdge edge = stack->edges.items[path[at]];
        run->work++;
        path[at] = edge.next;
        stack->labels[at] = edge.label;
        if (at == 0) {
            finish_path(stack, info, edge.below);
        } else {
            path[--at] = stack->nodes.items[edge.below].first_edge;
        }
    }
}

void stack_reduce(Stack *stack) {
    for (uint32_t i = 0; i < stack->reductions.count; i++) {
        walk_paths(stack, stack->reductions.items[i]);
    }
    stack->reductions.count = 0;
}

void stack_show(Stack *stack, uint32_t top, uint32_t rule, const char *verb, const char *object) {
    Run *run = stack->run;
    StackView view = {0};
    for (uint32_t i = rule == NONE ? 0 : run->grammar->rules[rule].length; i-- > 0;) {
        stack_view_add(&view, run_symbol(run, run->grammar->rules[rule].body[i]));
    }
    for (uint32_t node = top; node != NONE && !view.cut;) {
        const StackNode *shown = &stack->nodes.items[node];
        StackEdge edge = shown->first_edge == NONE ? (StackEdge){NONE, LEAF, NONE}
                                                   : stack->edges.items[shown->first_edge];
        stack_view_add(&view, pool_format(run->row, "%s%u", edge.next == NONE ? "" : ">",
                                          stack->method->state_number(stack, shown->state)));
        node = edge.below;
    }
    step_row(run, &view, stack->position, "%s %s", verb, object);
}

static void shift_all(Stack *stack, PairVec shifts) {
    for (uint32_t i = 0; stack->run->steps && i < shifts.count; i++) {
        stack_show(stack, shifts.items[i].from, NONE, "shift",
                   step_token(stack->run, stack->position));
    }
    stack->position++;
    slots_clear(&stack->layer);
    slots_clear(&stack->symbols);
    slots_clear(&stack->packs);
    for (uint32_t i = 0; i < shifts.count; i++) {
        stack->method->shift(stack, shifts.items[i].from, shifts.items[i].to);
    }
}

bool stack_parse(Stack *stack) {
    Run *run = stack->run;
    PairVec spare = {0};
    for (stack->method->settle(stack); stack->shifts.count && stack->position < run->length;
         stack->method->settle(stack)) {
        PairVec shifts = stack->shifts;
        stack->shifts = (PairVec){spare.items, 0, spare.capacity};
        shift_all(stack, shifts);
        spare = shifts;
    }
    if (stack->shifts.count == 0) {
        return false;
    }
    /* The node that can shift the end of input has one edge, for the start symbol. */
    uint32_t last = stack->shifts.items[0].from;
    run->root = stack->edges.items[stack->nodes.items[last].first_edge].label;
    if (run->steps) {
        stack_show(stack, last, NONE, "accept", run_symbol(run, run->grammar->start));
    }
    return true;
}
