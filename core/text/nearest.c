/* Edit distance, as optimal string alignment. */
#include "core/text/nearest.h"

#include <string.h>

#include "core/text/utf8.h"

#define COMPARED 64

typedef struct {
    uint32_t letters[COMPARED];
    uint32_t count;
    const char *tail;
    size_t tail_length;
} Spelling;

static Spelling spell(const char *name, size_t length) {
    Spelling spelling = {.count = 0};
    size_t at = 0;
    while (at < length && spelling.count < COMPARED) {
        uint32_t letter;
        uint32_t width = utf8_decode(name + at, length - at, &letter);
        at += MAX(width, 1);
        spelling.letters[spelling.count++] = letter >= 'A' && letter <= 'Z' ? letter + 32 : letter;
    }
    spelling.tail = name + at;
    spelling.tail_length = length - at;
    return spelling;
}

static uint32_t tail_distance(const Spelling *a, const Spelling *b) {
    size_t shorter = MIN(a->tail_length, b->tail_length);
    size_t gap = MAX(a->tail_length, b->tail_length) - shorter;
    return (uint32_t)MIN(gap, UINT16_MAX) + (memcmp(a->tail, b->tail, shorter) != 0);
}

uint32_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    Spelling x = spell(a, a_length);
    Spelling y = spell(b, b_length);
    uint32_t rows[3][COMPARED + 1] = {{0}};
    for (uint32_t j = 0; j <= y.count; j++) {
        rows[0][j] = j;
    }
    for (uint32_t i = 1; i <= x.count; i++) {
        uint32_t *row = rows[i % 3];
        const uint32_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (uint32_t j = 1; j <= y.count; j++) {
            uint32_t best = above[j - 1] + (x.letters[i - 1] != y.letters[j - 1]);
            best = MIN(best, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && x.letters[i - 1] == y.letters[j - 2] &&
                x.letters[i - 2] == y.letters[j - 1]) {
                best = MIN(best, rows[(i - 2) % 3][j - 2] + 1);
            }
            row[j] = best;
        }
    }
    return rows[x.count % 3][y.count] + tail_distance(&x, &y);
}

void nearest_offer(Nearest *nearest, const char *candidate, size_t length, uint32_t id) {
    uint32_t distance = edit_distance(nearest->name, nearest->length, candidate, length);
    if (distance < nearest->distance) {
        nearest->distance = distance;
        nearest->id = id;
    }
}
