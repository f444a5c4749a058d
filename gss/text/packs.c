/* Lays out the nodes that have several alternatives. */
#include "gss/text/packs.h"

uint32_t packs_find_ending(Packs *packs, uint32_t header, uint32_t right) {
    uint32_t *index = map_at(packs->pool, &packs->ending_index, map_key(header, right));
    if (*index == NONE) {
        VEC_PUSH(packs->pool, packs->endings, (Ending){header, right, NONE});
        *index = packs->endings.count - 1;
    }
    return *index;
}

/* A counting sort, which leaves each node's count at the end of its run. */
static void sort_extras(Packs *packs) {
    Made *made = packs->made.items;
    for (uint32_t m = 0, start = 0; m < packs->made.count; m++) {
        uint32_t count = made[m].extra_count;
        made[m].extra_count = start;
        start += count;
    }
    VEC_RESERVE(packs->pool, packs->sorted, packs->extras.count);
    SortedExtra *sorted = packs->sorted.items;
    const Extra *end = packs->extras.items + packs->extras.count;
    for (const Extra *extra = packs->extras.items; extra < end; extra++) {
        sorted[made[extra->made].extra_count++] = (SortedExtra){extra->ending, extra->left};
    }
}

static void write_node(Packs *packs, Tape *tape, uint32_t node, const SortedExtra *extra,
                       uint32_t count) {
    VEC_RESERVE(tape->pool, tape->words, ((size_t)count + 2) * 3);
    uint32_t *first = tape->words.items + node;
    uint32_t header = first[0];
    uint32_t right = first[record_kind(header) == RECORD_LAST ? 1 : 2];
    uint32_t *block = tape->words.items + tape->words.count;
    uint32_t *last = block;
    uint32_t *at = block + record_write(block, header | RECORD_MORE, first[1], right);
    uint32_t repeat = map_get(&packs->ending_index, map_key(header, right));
    Ending *endings = packs->endings.items;
    if (repeat != NONE) {
        endings[repeat].written_for = node;
    }
    uint32_t written = 0;
    for (const SortedExtra *end = extra + count; extra < end; extra++) {
        Ending *ending = &endings[extra->ending];
        bool is_new = ending->written_for != node;
        ending->written_for = node;
        uint32_t length =
            record_write(at, ending->header | RECORD_MORE, extra->left, ending->right);
        last = is_new ? at : last;
        at += is_new ? length : 0;
        written += is_new;
    }
    if (written) {
        *last &= ~RECORD_MORE;
        first[0] = record_header(RECORD_MOVED, 0);
        first[1] = tape->words.count;
        tape->words.count = (uint32_t)(at - tape->words.items);
        tape->ambiguous = true;
        packs->count += written;
    }
}

void packs_finish(Packs *packs, Tape *tape) {
    packs->count += packs->made.count;
    if (packs->extras.count == 0) {
        return;
    }
    sort_extras(packs);
    for (uint32_t m = 0, start = 0; m < packs->made.count; m++) {
        Made made = packs->made.items[m];
        if (made.extra_count > start) {
            write_node(packs, tape, made.word, packs->sorted.items + start,
                       made.extra_count - start);
        }
        start = made.extra_count;
    }
}
