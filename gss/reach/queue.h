/* The places that wait for a sweep, as a bitmap with two levels of summary above it. A summary's
 * bit may outlast what it stood for, until a search comes by. */
#pragma once

#include "core/base/bitset.h"

enum { QUEUE_LEVELS = 3 };

typedef struct {
    uint64_t *levels[QUEUE_LEVELS];
    uint32_t top_words;
} Queue;

/* The queue must be empty. */
static inline void queue_reserve(Pool *pool, Queue *queue, uint32_t places) {
    uint32_t top_words = (places >> (6 * QUEUE_LEVELS)) + 1;
    if (top_words > queue->top_words) {
        for (int level = 0; level < QUEUE_LEVELS; level++) {
            size_t words = (size_t)top_words << (6 * (QUEUE_LEVELS - 1 - level));
            uint64_t *bits = POOL_ARRAY(pool, uint64_t, words);
            pool_release(pool, queue->levels[level]);
            queue->levels[level] = bits;
        }
        queue->top_words = top_words;
    }
}

static inline void queue_add(Queue queue, uint32_t place) {
    bitset_add(queue.levels[0], place);
    bitset_add(queue.levels[1], place >> 6);
    bitset_add(queue.levels[2], place >> 12);
}

static inline uint32_t highest_bit(uint64_t word) {
    return 63 - (uint32_t)__builtin_clzll(word);
}

static inline uint64_t bits_below(uint64_t word, uint32_t bit) {
    return word & (((uint64_t)1 << (bit % 64)) - 1);
}

/* The highest word of places that may not be empty, among the groups of 64 words below `group`. */
static inline uint32_t queue_word_below_group(Queue queue, uint32_t group) {
    for (uint32_t top = group / 64 + 1; top--;) {
        uint64_t groups = top == queue.top_words ? 0 : queue.levels[2][top];
        groups = top == group / 64 ? bits_below(groups, group) : groups;
        while (groups) {
            uint32_t found = top * 64 + highest_bit(groups);
            if (queue.levels[1][found]) {
                return found * 64 + highest_bit(queue.levels[1][found]);
            }
            bitset_remove(queue.levels[2], found);
            groups = bits_below(groups, found);
        }
    }
    return NONE;
}

/* The highest word of places that may not be empty, or NONE. */
static inline uint32_t queue_first_word(Queue queue) {
    return queue_word_below_group(queue, queue.top_words * 64);
}

/* Leaves an empty word for the next below it, or else starts again from the top. */
static inline uint32_t queue_next_word(Queue queue, uint32_t word) {
    bitset_remove(queue.levels[1], word);
    uint64_t lower = bits_below(queue.levels[1][word / 64], word);
    if (lower) {
        return word / 64 * 64 + highest_bit(lower);
    }
    uint32_t next = queue_word_below_group(queue, word / 64);
    return next != NONE ? next : queue_first_word(queue);
}

/* Empties the queue, and tells whether any place was waiting. */
static inline bool queue_drain(Queue queue) {
    bool any = false;
    for (uint32_t word = queue_first_word(queue); word != NONE;
         word = queue_next_word(queue, word)) {
        any |= queue.levels[0][word] != 0;
        queue.levels[0][word] = 0;
    }
    return any;
}
