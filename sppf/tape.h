/* The shared packed forest as a driver writes it: records in one array of 32-bit words.
 *
 * A node is the index of its first record, and its other packed alternatives follow that one. A
 * record is a header and a word for each child. The rule tells each child's symbol, so no child
 * names it. A child word is
 *   - for a nonterminal: its node, or TAPE_EMPTY for all the ways it derives the empty word;
 *   - for a terminal: the index of the words (start, end), with a third, the payload, if the
 *     tape has payloads; but for a literal under `inline_literals`, its start plus one.
 *
 * An item numbers a place in a rule: Items.first[rule] + dot. Reductions go two symbols at a
 * time, from the right, so a "rest" node stands for what a rule's body derives from some item on.
 *
 * The first record of a node refers only to nodes made before it, so following first records
 * always ends. A node that is no TAPE_EMPTY holds at least one token. */
#pragma once

#include "core/base/vec.h"
#include "core/grammar/items.h"

#define TAPE_EMPTY 0 /* word 0 of a tape is unused */

/* Offsets have 32 bits, and the words above this are left for `insertions`. */
#define TAPE_MAX_TEXT (UINT32_MAX - (1U << 26))

typedef enum {
    /* The children are the whole body up to the item; what follows it is empty. */
    RECORD_FLAT,
    /* One child, for the symbol after the item; what follows that is empty. */
    RECORD_LAST,
    /* Two children: the symbol after the item, and the symbol after that; the rest is empty. */
    RECORD_PAIR,
    /* Two children: the symbol after the item, and the rest node of the next item. */
    RECORD_REST,
    /* One child under a run of rules that each have one child. In place of an item, the header
     * has an index into `chains`. */
    RECORD_CHAIN,
    /* No alternative: the node has gained more than had room here, and the next word is the index
     * of its records. */
    RECORD_MOVED
} RecordKind;

#define RECORD_MORE 1U /* another alternative of the node follows this record */

static inline uint32_t record_header(RecordKind kind, uint32_t item) {
    return item << 4 | (uint32_t)kind << 1;
}

static inline RecordKind record_kind(uint32_t header) {
    return (RecordKind)(header >> 1 & 7);
}

static inline uint32_t record_item(uint32_t header) {
    return header >> 4;
}

typedef struct {
    uint32_t word;   /* a child word for the start symbol */
    uint32_t origin; /* where it stands if it is TAPE_EMPTY */
} TapeRoot;

typedef struct {
    Pool *pool;  /* where `words` grows */
    Items items; /* the grammar's, if the driver has some that last as long as it does */
    IndexVec words;
    IndexVec chains; /* each is a length, then that many rules from the innermost out */
    /* The places of inline literals that error repair made up. Their words count down from NONE. */
    IndexVec insertions;
    uint32_t root;   /* a child word for the start symbol */
    uint32_t origin; /* where the root stands if it is TAPE_EMPTY */
    /* If any, these replace `root`. Several are each a pack of rule 0 under one extra node. */
    const TapeRoot *roots;
    uint32_t root_count;
    bool ambiguous; /* some node has more than one record */
    bool inline_literals;
    bool payloads;
    bool one_empty_tree; /* TAPE_EMPTY stands for the shallowest way alone */
} Tape;

static inline uint32_t record_child_count(uint32_t header, Items items) {
    RecordKind kind = record_kind(header);
    return kind == RECORD_FLAT                          ? items.info[record_item(header)].dot
           : kind == RECORD_PAIR || kind == RECORD_REST ? 2
                                                        : 1;
}

static inline uint32_t tape_first_record(const Tape *tape, uint32_t node) {
    const uint32_t *words = tape->words.items;
    return record_kind(words[node]) == RECORD_MOVED ? words[node + 1] : node;
}

/* The length of a literal whose child word is its place, or else 0. */
static inline uint32_t tape_inline_length(const Tape *tape, const SymbolInfo *terminal) {
    bool fixed = terminal->kind == SYMBOL_KIND_LITERAL && !terminal->pattern;
    return tape->inline_literals && fixed ? terminal->name_length : 0;
}

/* The index in `insertions` that an inline literal's word stands for, or NONE. */
static inline uint32_t tape_insertion(const Tape *tape, uint32_t word) {
    return NONE - word < tape->insertions.count ? NONE - word : NONE;
}

/* Where a token's text begins and ends. */
static inline Pair tape_token_span(const Tape *tape, const SymbolInfo *terminal, uint32_t word) {
    uint32_t length = tape_inline_length(tape, terminal);
    if (length == 0) {
        return (Pair){tape->words.items[word], tape->words.items[word + 1]};
    }
    uint32_t insertion = tape_insertion(tape, word);
    return insertion == NONE
               ? (Pair){word - 1, word - 1 + length}
               : (Pair){tape->insertions.items[insertion], tape->insertions.items[insertion]};
}

/* Where the text ends that a child word holds. The word is not TAPE_EMPTY, and `items` is set. */
uint32_t tape_end_of(const Tape *tape, const Grammar *grammar, Symbol symbol, uint32_t word);
