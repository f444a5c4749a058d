/* Moves between the array and the graph. */
#include "gss/text/stack.h"

void stack_reserve(Stack *stack, uint32_t extra) {
    size_t needed = (size_t)stack->depth + extra + TRUNK_SLACK;
    if (needed > stack->capacity) {
        uint32_t capacity = stack->capacity;
        stack->rows = vec_grow(stack->pool, stack->rows, &capacity, MAX(needed, 256), sizeof(Row));
        stack->words = pool_resize(stack->pool, stack->words, capacity, sizeof(uint32_t));
        stack->capacity = capacity;
    }
}

static void push_entry(Stack *stack, Row row, uint32_t word) {
    stack_reserve(stack, 1);
    stack->rows[stack->depth] = row;
    stack->words[stack->depth++] = word;
}

static uint32_t add_node(Stack *stack, Row row, uint32_t position, uint32_t edge_count) {
    VEC_PUSH(stack->pool, stack->nodes,
             (StackNode){.row = row, .position = position, .edge_count = edge_count});
    stack->nodes_made++;
    return stack->nodes.count - 1;
}

static void add_floor(Stack *stack, uint32_t node) {
    VEC_PUSH(
        stack->pool, stack->floors,
        (Floor){stack->depth, node, stack->trunk_node, stack->nodes.count, stack->edges.count});
    push_entry(stack, stack->nodes.items[node].row, TAPE_EMPTY);
}

void stack_reset(Stack *stack, Row start) {
    stack->nodes.count = stack->edges.count = stack->tops.count = stack->floors.count = 0;
    stack->depth = 0;
    stack->trunk_node = NONE;
    add_floor(stack, add_node(stack, 0, 0, 0));
    push_entry(stack, start, NONE);
}

/* Empty edges may join the top entry to the floor, whose position others share. */
static uint32_t position_of_top_entry(const Stack *stack, uint32_t otherwise) {
    Floor floor = VEC_LAST(stack->floors);
    uint32_t entry = stack->depth - 1;
    while (entry > floor.entry && stack->words[entry] == TAPE_EMPTY) {
        entry--;
    }
    return entry == floor.entry ? stack->nodes.items[floor.node].position : otherwise;
}

/* Pops the top entry, and gives the edge under it. `position` is that entry's. */
static StackEdge pop_entry(Stack *stack, uint32_t position) {
    uint32_t word = stack->words[--stack->depth];
    Floor floor = VEC_LAST(stack->floors);
    if (stack->depth - 1 == floor.entry) {
        stack->depth--;
        stack->floors.count--;
        stack->trunk_node = floor.trunk_node;
        return (StackEdge){floor.node, word};
    }
    if (word != TAPE_EMPTY) {
        position = position_of_top_entry(stack, stack->nodes.count);
    }
    stack->trunk_node = add_node(stack, stack->rows[stack->depth - 1], position, EDGES_IN_TRUNK);
    return (StackEdge){stack->trunk_node, word};
}

void stack_split(Stack *stack) {
    Row row = stack->rows[stack->depth - 1];
    StackEdge edge = pop_entry(stack, NONE);
    stack->tops.count = 0;
    VEC_PUSH(stack->pool, stack->tops, (Top){row, edge});
}

void stack_lower_trunk(Stack *stack) {
    uint32_t node = stack->trunk_node;
    StackEdge edge = pop_entry(stack, stack->nodes.items[node].position);
    stack->nodes.items[node].first_edge = stack->edges.count;
    stack->nodes.items[node].edge_count = 1;
    VEC_PUSH(stack->pool, stack->edges, edge);
    stack->edges_made++;
}

void stack_merge(Stack *stack) {
    Top top = VEC_POP(stack->tops);
    const StackNode *nodes = stack->nodes.items;
    uint32_t run = 1;
    uint32_t bottom = top.edge.to;
    for (; nodes[bottom].edge_count == 1; run++) {
        bottom = stack->edges.items[nodes[bottom].first_edge].to;
    }
    bool reaches_trunk = nodes[bottom].edge_count == EDGES_IN_TRUNK;
    if (!reaches_trunk) {
        add_floor(stack, bottom);
    }
    stack_reserve(stack, run);
    stack->depth += run;
    for (uint32_t entry = stack->depth - 1; run > 0; run--, entry--) {
        stack->rows[entry] = top.row;
        stack->words[entry] = top.edge.word;
        if (run > 1) {
            const StackNode *node = &nodes[top.edge.to];
            top = (Top){node->row, stack->edges.items[node->first_edge]};
        }
    }
    /* Every node above the bottom is now in the array, or dead. */
    if (reaches_trunk) {
        stack->nodes.count = VEC_LAST(stack->floors).node_count;
        stack->edges.count = VEC_LAST(stack->floors).edge_count;
    }
}

Top stack_top_at(Stack *stack, uint32_t node) {
    if (stack->nodes.items[node].edge_count == EDGES_IN_TRUNK) {
        stack_lower_trunk(stack);
    }
    const StackNode *info = &stack->nodes.items[node];
    return (Top){info->row, stack->edges.items[info->first_edge]};
}
