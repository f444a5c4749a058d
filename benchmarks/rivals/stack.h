/* The graph-structured stack of RNGLR and of Tomita's parser. A reduction walks every path of its
 * whole length, as in their papers. */
#pragma once

#include "benchmarks/rivals/rival.h"
#include "benchmarks/rivals/slots.h"

typedef struct {
    uint32_t state, position, first_edge;
} StackNode;

typedef struct {
    uint32_t below, label, next;
} StackEdge;

/* A reduction whose first edge is known: it bears `label`, and leads to `node`. */
typedef struct {
    Item item;
    uint32_t node, label;
} Reducing;

typedef struct Stack Stack;

/* What the two parsers do differently. */
typedef struct {
    void (*push)(Stack *stack, uint32_t below, Symbol nonterminal, uint32_t label);
    void (*shift)(Stack *stack, uint32_t below, uint32_t state);
    void (*settle)(Stack *stack); /* takes every reduction at this position */
    uint32_t (*state_number)(const Stack *stack, uint32_t state);
} StackMethod;

struct Stack {
    Run *run;
    uint32_t position;
    VEC(StackNode) nodes;
    VEC(StackEdge) edges;
    Slots layer;          /* the nodes that may still gain edges, by state, and those edges */
    Slots symbols, packs; /* of the forest, that end at this position */
    VEC(Reducing) reductions;
    PairVec shifts;          /* a node, and the state that it shifts to */
    uint32_t *path, *labels; /* of the reduction in hand */
    const StackMethod *method;
    void *table;
};

Stack stack_new(Run *run, const StackMethod *method, void *table);
/* Goes on from the first node to the end of the input. */
bool stack_parse(Stack *stack);

/* The layer's node for a state. */
uint32_t stack_node(Stack *stack, uint32_t state, bool *is_new);
/* False if the edge was there. */
bool stack_link(Stack *stack, uint32_t top, uint32_t below, uint32_t label);
/* Takes the waiting reductions, and those that they wake. */
void stack_reduce(Stack *stack);

/* A row of the steps, with one of the stacks that end in `top`, and on it the body of `rule`
 * unless that is NONE. */
void stack_show(Stack *stack, uint32_t top, uint32_t rule, const char *verb, const char *object);
