/* A tuple is kept without the unbound values at its end. */
#include "gss/paths/tuples.h"

void tuples_begin(Tuples *tuples, Tuple from) {
    tuples->work.count = 0;
    if (from != TUPLE_UNBOUND) {
        size_t count = interner_length(&tuples->known, from - 1) / sizeof(uint32_t);
        VEC_APPEND(tuples->pool, tuples->work, interner_key(&tuples->known, from - 1), count);
    }
}

bool tuples_bind(Tuples *tuples, uint32_t position, uint32_t value) {
    if (value == NONE) {
        return true;
    }
    while (tuples->work.count <= position) {
        VEC_PUSH(tuples->pool, tuples->work, NONE);
    }
    uint32_t *held = &tuples->work.items[position];
    *held = *held == NONE ? value : *held;
    return *held == value;
}

Tuple tuples_end(Tuples *tuples) {
    IndexVec *work = &tuples->work;
    while (work->count && VEC_LAST(*work) == NONE) {
        work->count--;
    }
    if (!work->count) {
        return TUPLE_UNBOUND;
    }
    return 1 +
           interner_add(tuples->pool, &tuples->known, work->items, work->count * sizeof(uint32_t));
}

Tuple tuples_select(Tuples *tuples, Tuple from, const uint32_t *positions, uint32_t count) {
    tuples_begin(tuples, TUPLE_UNBOUND);
    for (uint32_t i = 0; i < count; i++) {
        tuples_bind(tuples, i, tuple_value(tuples, from, positions[i]));
    }
    return tuples_end(tuples);
}
