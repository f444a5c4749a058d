/* Reads a tape in place. */
#include "sppf/tape.h"

/* A driver's record always ends in a child that holds a token. */
uint32_t tape_end_of(const Tape *tape, const Grammar *grammar, Symbol symbol, uint32_t word) {
    while (!grammar_is_terminal(grammar, symbol)) {
        const uint32_t *record = tape->words.items + tape_first_record(tape, word);
        RecordKind kind = record_kind(*record);
        uint32_t count = record_child_count(*record, tape->items);
        Item item = record_item(*record);
        Item last = kind == RECORD_FLAT    ? item - 1
                    : kind == RECORD_CHAIN ? tape->items.first[tape->chains.items[item + 1]]
                                           : item + count - 1;
        symbol = kind == RECORD_REST ? NONE : tape->items.info[last].next;
        word = record[count];
    }
    return tape_token_span(tape, &grammar->symbols[symbol], word).to;
}
