/* The graph-structured stack of a text parse.
 *
 * While there is one stack it is a plain array, the trunk. Where it splits, nodes grow on top of
 * the trunk, whose entries turn into nodes only as reductions reach them. When one top is left,
 * the straight run of nodes under it goes back into the array. If that run ends at a node with
 * several edges, the node becomes the floor of a new segment of the trunk. */
#pragma once

#include "sppf/tape.h"
#include "tables/rows.h"

/* What the reductions of one level have already made over a node; see reductions.c. */
#define NODE_MEMO_SIZE 2

typedef struct {
    uint32_t stamp;
    uint32_t keys[NODE_MEMO_SIZE];
    uint32_t made[NODE_MEMO_SIZE];
    Row row;
    uint32_t position; /* the first node that was made at its place in the text */
    uint32_t first_edge, edge_count;
} StackNode;

/* The edge count of the trunk's top entry, whose one edge is still in the array. */
#define EDGES_IN_TRUNK NONE

/* Where there is no tape, the word of an edge is TAPE_EMPTY or this. */
#define SOME_WORD 1

typedef struct {
    uint32_t to;
    uint32_t word; /* on the tape */
} StackEdge;

/* A token just shifted. It becomes a node only when the next token shows that it needs one. */
typedef struct {
    Row row;
    StackEdge edge;
} Top;

typedef VEC(Top) TopVec;

typedef struct {
    uint32_t entry; /* the trunk's entry that stands for the node */
    uint32_t node;
    uint32_t trunk_node;             /* of the segment below */
    uint32_t node_count, edge_count; /* all after these are above the floor */
} Floor;

typedef struct {
    Pool *pool;
    VEC(StackNode) nodes;
    VEC(StackEdge) edges;
    TopVec tops; /* none while the trunk is the whole stack */

    /* The trunk: for each entry, its row and the word of the edge under it. */
    Row *rows;
    uint32_t *words;
    uint32_t depth, capacity;
    VEC(Floor) floors;
    uint32_t trunk_node; /* the node of the trunk's top entry, while there are tops */

    uint64_t nodes_made, edges_made;
} Stack;

/* The deterministic loop copies words in blocks, and may read this far past the depth. */
#define TRUNK_SLACK 8

/* Leaves the trunk with the start row on a floor without edges. */
void stack_reset(Stack *stack, Row start);
/* Makes room for `extra` more entries. */
void stack_reserve(Stack *stack, uint32_t extra);

/* Turns the trunk's top entry into the one top. */
void stack_split(Stack *stack);
/* Turns the one top, and the straight run under it, into entries of the trunk. */
void stack_merge(Stack *stack);
/* Gives the trunk's node its edge. */
void stack_lower_trunk(Stack *stack);
/* A node with its first edge, which leads to an older node. The start's leads to node 0. */
Top stack_top_at(Stack *stack, uint32_t node);
