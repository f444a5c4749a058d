/* Numbers tuples of index values. A value may be NONE: not bound yet, and so equal to any. */
#pragma once

#include "core/base/interner.h"

typedef uint32_t Tuple;
#define TUPLE_UNBOUND 0 /* of any length */

typedef struct {
    Pool *pool;
    Interner known;
    IndexVec work; /* the tuple being made */
} Tuples;

static inline uint32_t tuple_value(const Tuples *tuples, Tuple tuple, uint32_t position) {
    if (tuple == TUPLE_UNBOUND ||
        position >= interner_length(&tuples->known, tuple - 1) / sizeof(uint32_t)) {
        return NONE;
    }
    return ((const uint32_t *)interner_key(&tuples->known, tuple - 1))[position];
}

/* Starts a new tuple as a copy of one. */
void tuples_begin(Tuples *tuples, Tuple from);
/* False if the position holds another value already. */
bool tuples_bind(Tuples *tuples, uint32_t position, uint32_t value);
Tuple tuples_end(Tuples *tuples);
/* The tuple of the values at these positions. */
Tuple tuples_select(Tuples *tuples, Tuple from, const uint32_t *positions, uint32_t count);
