/* Binary relations over 0..size-1 as adjacency lists, their strong components and closures. */
#pragma once

#include "core/base/bitset.h"
#include "core/base/vec.h"

typedef struct {
    uint32_t from, to;
} Pair;
typedef VEC(Pair) PairVec;

/* x is related to targets[first[x]] up to targets[first[x + 1]], exclusive. */
typedef struct {
    uint32_t size;
    uint32_t *first;
    uint32_t *targets;
} Relation;

/* Keeps the order of the pairs, and repeats. Only `from` need be below `size`. */
Relation relation_from_pairs(Pool *pool, uint32_t size, const Pair *pairs, uint32_t count);

// NOLINTBEGIN(bugprone-macro-parentheses): `target` is declared here
#define RELATION_EACH(target, relation, x)                                                         \
    for (const uint32_t *target = (relation).targets + (relation).first[x];                        \
         (target) != (relation).targets + (relation).first[(x) + 1]; (target)++)
// NOLINTEND(bugprone-macro-parentheses)

/* Gives each element its strong component, numbered so that no pair leads to a higher one, and
 * returns their count. */
uint32_t relation_components(Call *call, Relation relation, uint32_t *component);
/* Adds to each row of `sets` the rows of all that it reaches: DeRemer and Pennello's Digraph. */
void relation_close(Call *call, Relation relation, BitMatrix sets);
