/* The forest nodes of one level. A node's first alternative goes straight onto the tape. Later ones
 * wait until the level ends, and are then sorted by node, rid of repeats, and written side by side,
 * so that a packed node costs three words and no hashing. */
#pragma once

#include "core/base/map.h"
#include "sppf/tape.h"

typedef struct {
    uint32_t word;
    uint32_t extra_count;
} Made;

/* A record but for its left child. Within one node, that is enough to tell alternatives apart. */
typedef struct {
    uint32_t header, right;
    uint32_t written_for; /* the last node that got it */
} Ending;

typedef struct {
    uint32_t made, ending, left;
} Extra;

typedef struct {
    uint32_t ending, left;
} SortedExtra;

typedef struct {
    Pool *pool;
    VEC(Made) made;
    VEC(Ending) endings;
    Map ending_index;
    VEC(Extra) extras;
    VEC(SortedExtra) sorted;
    uint64_t count;
} Packs;

static inline void packs_begin(Packs *packs) {
    packs->made.count = 0;
    if (packs->endings.count) {
        packs->endings.count = packs->extras.count = 0;
        map_clear(&packs->ending_index);
    }
}

/* Writes a record, whose left child is ignored under RECORD_LAST, and gives its length. */
static inline uint32_t record_write(uint32_t *at, uint32_t header, uint32_t left, uint32_t right) {
    bool alone = record_kind(header) == RECORD_LAST;
    at[0] = header;
    at[1] = alone ? right : left;
    at[2] = right;
    return alone ? 2 : 3;
}

/* A new node, as an index of `made`. */
static inline uint32_t packs_add_node(Packs *packs, Tape *tape, uint32_t header, uint32_t left,
                                      uint32_t right) {
    VEC_RESERVE(tape->pool, tape->words, 3);
    VEC_PUSH(packs->pool, packs->made, (Made){tape->words.count, 0});
    tape->words.count += record_write(tape->words.items + tape->words.count, header, left, right);
    return packs->made.count - 1;
}

uint32_t packs_find_ending(Packs *packs, uint32_t header, uint32_t right);
/* Writes the alternatives that have waited. */
void packs_finish(Packs *packs, Tape *tape);
