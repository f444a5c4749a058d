/* The state that the parts of forest_unpack share. */
#pragma once

#include "core/base/map.h"
#include "sppf/builder.h"

/* A child word, and what it stands for. */
typedef struct {
    uint32_t word;
    Symbol symbol;
} Reference;

/* A node whose first record is being read. */
typedef struct {
    Reference self;
    Item item;            /* where its children begin */
    uint32_t first_child; /* in `references` */
    uint32_t next_child;
    uint32_t chain;       /* or NONE */
    uint32_t next_record; /* or NONE */
} Frame;

typedef struct {
    ForestBuilder forest;
    Pool *scratch;
    const Grammar *grammar;
    Items items;
    const Tape *tape;

    VEC(Frame) frames;
    VEC(Reference) references; /* of the open frames; a finished one's word is its node */
    IndexVec row;

    /* Kept only where nodes may be shared. */
    uint32_t *node_at_word;
    uint32_t *literal_at_offset;
    uint32_t literal_limit;
    bool shares;
    /* The nodes that have more alternatives: where the second record stands, or NONE for an empty
     * node. In order of node. */
    PairVec unfinished;

    Map empty_nodes;
    uint32_t *first_empty_rule; /* for each nullable symbol, a rule that is not circular */
    IndexVec empty_waiting, empty_row;
} Unpacker;

/* The node of a nullable symbol's empty derivations at a position, with its first pack. */
uint32_t unpack_empty(Unpacker *unpacker, Symbol symbol, uint32_t position);
/* The node of a reference that is not empty, with its first pack. */
uint32_t unpack_reference(Unpacker *unpacker, Reference reference);
/* Appends a record's children to `references`, through all rest nodes with one alternative. Gives
 * the item before them, and moves `record` to the next alternative, or to NONE. */
Item unpack_record(Unpacker *unpacker, uint32_t *record);
/* Turns `references` from `first` on, whose words are nodes or NONE for empty, into `row`, with
 * empty nodes in their places and up to the end of the rule. `start` is that of the parent. */
void unpack_row(Unpacker *unpacker, Item item, uint32_t first, uint32_t start);

/* Adds the packs after each node's first, and sorts them. */
void unpack_alternatives(Unpacker *unpacker);

static inline bool reference_is_empty(Reference reference) {
    return reference.word == TAPE_EMPTY;
}
