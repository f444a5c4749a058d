/* An odometer over the choices that a walk meets, where each may decide which come after it. */
#pragma once

#include "core/base/vec.h"

typedef struct {
    uint32_t taken, count;
} Choice;

/* A zeroed one takes the first way at every choice. */
typedef struct {
    VEC(Choice) made;
    uint32_t next;
} Choices;

/* Which of `count` ways the walk is to take now. */
static inline uint32_t choices_take(Pool *pool, Choices *choices, uint32_t count) {
    if (count == 1) {
        return 0;
    }
    if (choices->next == choices->made.count) {
        VEC_PUSH(pool, choices->made, (Choice){0});
    }
    choices->made.items[choices->next].count = count;
    return choices->made.items[choices->next++].taken;
}

/* Prepares the next walk. After the last it gives false, and starts over. */
static inline bool choices_advance(Choices *choices) {
    choices->next = 0;
    for (; choices->made.count > 0; choices->made.count--) {
        Choice *last = &VEC_LAST(choices->made);
        if (++last->taken < last->count) {
            return true;
        }
    }
    return false;
}
