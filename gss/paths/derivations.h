/* The forest while a graph is parsed. Work on a graph has no order, so any node may gain a pack
 * until the end; only then is the part that the roots reach written to a tape. */
#pragma once

#include "core/grammar/items.h"
#include "core/graph/graph.h"
#include "gss/paths/tuples.h"
#include "sppf/tape.h"

typedef uint32_t Derivation;
#define DERIVATION_EMPTY 0

/* A token, a nonterminal, or the rest of a rule from some item on. */
typedef struct {
    Symbol symbol;  /* NONE for a rest */
    uint32_t where; /* a token's position in its EdgeSet; for a rest, from its item */
    Vertex start, end;
    /* A token's index; a tuple of a nonterminal's indices, or of a rest's variables. */
    uint32_t indices;
    uint32_t last_pack; /* NONE if there is none */
} DerivationNode;

typedef struct {
    Item item;
    Derivation first; /* for the symbol after the item */
    Derivation rest;  /* NONE where all that follows is empty */
    uint32_t previous;
} DerivationPack;

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    Items items;
    bool keeps_packs;
    VEC(DerivationNode) nodes;
    VEC(DerivationPack) packs;
    Interner keys; /* of the nodes from 1 on */
    Tuples tuples;
} Derivations;

Derivations *derivations_new(Pool *pool, const Grammar *grammar, Items items, bool keeps_packs);
Derivation derivations_token(Derivations *forest, Symbol terminal, const EdgeSet *edges,
                             uint32_t position);
/* Puts `first`, which begins at `start`, before `rest`, which may be NONE, in the rule of `item`.
 * Gives the rest from that item, or at a rule's first item its head; NONE if indices disagree. */
Derivation derivations_join(Derivations *forest, Item item, Vertex start, Derivation first,
                            Derivation rest);

/* Gives a token its payload. */
typedef uint32_t PayloadOf(void *context, Symbol terminal, uint32_t position);

/* Replaces each root by its child word. */
Tape derivations_write(Derivations *forest, Pool *pool, Derivation *roots, uint32_t root_count,
                       PayloadOf *payload_of, void *context);
