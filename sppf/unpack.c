/* From tape to forest. This walk follows first records only, which never lead in a circle, so it
 * knows each node's span from its children's. */
#include <string.h>

#include "sppf/unpacker.h"

static void add_references(Unpacker *unpacker, const uint32_t *words, Item item, uint32_t count) {
    VEC_RESERVE(unpacker->scratch, unpacker->references, count);
    for (uint32_t i = 0; i < count; i++) {
        unpacker->references.items[unpacker->references.count++] =
            (Reference){words[i], unpacker->items.info[item + i].next};
    }
}

Item unpack_record(Unpacker *unpacker, uint32_t *record) {
    const uint32_t *at = unpacker->tape->words.items + *record;
    RecordKind kind = record_kind(*at);
    Item item = record_item(*at);
    uint32_t count = record_child_count(*at, unpacker->items);
    *record = *at & RECORD_MORE ? *record + 1 + count : NONE;
    if (kind == RECORD_FLAT) {
        add_references(unpacker, at + 1, item - count, count);
        return item - count;
    }
    while (record_kind(*at) == RECORD_REST) {
        add_references(unpacker, at + 1, record_item(*at), 1);
        const uint32_t *rest =
            unpacker->tape->words.items + tape_first_record(unpacker->tape, at[2]);
        if (*rest & RECORD_MORE) {
            VEC_PUSH(unpacker->scratch, unpacker->references, (Reference){at[2], SYMBOL_REST});
            return item;
        }
        at = rest;
    }
    add_references(unpacker, at + 1, record_item(*at), record_child_count(*at, unpacker->items));
    return item;
}

void unpack_row(Unpacker *unpacker, Item item, uint32_t first, uint32_t start) {
    const ItemInfo *info = unpacker->items.info + item;
    uint32_t count = unpacker->references.count - first;
    uint32_t length = VEC_LAST(unpacker->references).symbol == SYMBOL_REST
                          ? count
                          : unpacker->grammar->rules[info->rule].length - info->dot;
    unpacker->row.count = 0;
    VEC_RESERVE(unpacker->scratch, unpacker->row, length);
    uint32_t *row = unpacker->row.items;
    for (uint32_t i = 0; i < length; i++) {
        row[i] = i < count ? unpacker->references.items[first + i].word : NONE;
        if (row[i] == NONE) {
            uint32_t position = i ? unpacker->forest.nodes.items[row[i - 1]].end : start;
            row[i] = unpack_empty(unpacker, info[i].next, position);
        }
    }
    unpacker->row.count = length;
    unpacker->references.count = first;
}

static uint32_t add_inner_node(Unpacker *unpacker, Symbol symbol, Item item, uint32_t first) {
    ForestBuilder *forest = &unpacker->forest;
    const Reference *child = unpacker->references.items + first;
    while (child->word == NONE) {
        child++;
    }
    uint32_t start = forest->nodes.items[child->word].start;
    unpack_row(unpacker, item, first, start);
    uint32_t node =
        builder_add_node(forest, symbol, start, forest->nodes.items[VEC_LAST(unpacker->row)].end);
    ItemInfo info = unpacker->items.info[item];
    builder_add_pack(forest, info.rule, info.dot, unpacker->row.items, unpacker->row.count);
    return node;
}

static uint32_t *known_literal(Unpacker *unpacker, uint32_t start) {
    if (start >= unpacker->literal_limit) {
        uint32_t old = unpacker->literal_limit;
        unpacker->literal_limit = (uint32_t)MIN((uint64_t)start * 2 + 256, NONE);
        unpacker->literal_at_offset = pool_resize(unpacker->scratch, unpacker->literal_at_offset,
                                                  unpacker->literal_limit, sizeof(uint32_t));
        memset(unpacker->literal_at_offset + old, 0,
               (unpacker->literal_limit - old) * sizeof(uint32_t));
    }
    return &unpacker->literal_at_offset[start];
}

/* Where a shared node's number, plus one, is kept. */
static uint32_t *known_node(Unpacker *unpacker, Reference reference) {
    if (grammar_is_terminal(unpacker->grammar, reference.symbol) &&
        tape_inline_length(unpacker->tape, &unpacker->grammar->symbols[reference.symbol])) {
        uint32_t insertion = tape_insertion(unpacker->tape, reference.word);
        return insertion == NONE ? known_literal(unpacker, reference.word - 1)
                                 : &unpacker->node_at_word[unpacker->tape->words.count + insertion];
    }
    return &unpacker->node_at_word[reference.word];
}

static uint32_t add_token(Unpacker *unpacker, Reference token) {
    ForestBuilder *forest = &unpacker->forest;
    const Tape *tape = unpacker->tape;
    Pair span = tape_token_span(tape, &unpacker->grammar->symbols[token.symbol], token.word);
    uint32_t node = builder_add_node(forest, token.symbol, span.from, span.to);
    while (tape->payloads && forest->payloads.count <= node) {
        VEC_PUSH(forest->pool, forest->payloads,
                 forest->payloads.count == node ? tape->words.items[token.word + 2] : NONE);
    }
    return node;
}

static void remember(Unpacker *unpacker, Reference reference, uint32_t node) {
    if (unpacker->node_at_word) {
        *known_node(unpacker, reference) = node + 1;
    }
}

/* The node of a reference that needs no frame, or NONE. */
static uint32_t ready_node(Unpacker *unpacker, Reference reference) {
    uint32_t node = unpacker->node_at_word ? *known_node(unpacker, reference) - 1 : NONE;
    if (node != NONE) {
        unpacker->shares = true;
    } else if (grammar_is_terminal(unpacker->grammar, reference.symbol)) {
        node = add_token(unpacker, reference);
        remember(unpacker, reference, node);
    }
    return node;
}

static void open_frame(Unpacker *unpacker, Reference self) {
    uint32_t record = tape_first_record(unpacker->tape, self.word);
    const uint32_t *words = unpacker->tape->words.items + record;
    uint32_t first = unpacker->references.count;
    Frame frame = {.self = self, .first_child = first, .next_child = first, .chain = NONE};
    if (record_kind(*words) == RECORD_CHAIN) {
        frame.chain = record_item(*words);
        frame.item = unpacker->items.first[unpacker->tape->chains.items[frame.chain + 1]];
        add_references(unpacker, words + 1, frame.item, 1);
        record = NONE;
    } else {
        frame.item = unpack_record(unpacker, &record);
    }
    frame.next_record = record;
    VEC_PUSH(unpacker->scratch, unpacker->frames, frame);
}

static uint32_t close_chain(Unpacker *unpacker, Frame frame) {
    const uint32_t *chain = unpacker->tape->chains.items + frame.chain;
    uint32_t node = NONE;
    for (uint32_t i = 1; i <= chain[0]; i++) {
        Symbol head = unpacker->grammar->rules[chain[i]].head;
        node = add_inner_node(unpacker, head, unpacker->items.first[chain[i]], frame.first_child);
        VEC_PUSH(unpacker->scratch, unpacker->references, (Reference){node, head});
    }
    unpacker->references.count = frame.first_child;
    return node;
}

static uint32_t close_frame(Unpacker *unpacker) {
    Frame frame = VEC_POP(unpacker->frames);
    uint32_t node = frame.chain == NONE
                        ? add_inner_node(unpacker, frame.self.symbol, frame.item, frame.first_child)
                        : close_chain(unpacker, frame);
    remember(unpacker, frame.self, node);
    if (frame.next_record != NONE) {
        VEC_PUSH(unpacker->scratch, unpacker->unfinished, (Pair){node, frame.next_record});
    }
    return node;
}

uint32_t unpack_reference(Unpacker *unpacker, Reference reference) {
    uint32_t node = ready_node(unpacker, reference);
    if (node != NONE) {
        return node;
    }
    open_frame(unpacker, reference);
    while (true) {
        Frame *frame = &VEC_LAST(unpacker->frames);
        if (frame->next_child < unpacker->references.count) {
            Reference child = unpacker->references.items[frame->next_child];
            node = reference_is_empty(child) ? NONE : ready_node(unpacker, child);
            if (node == NONE && !reference_is_empty(child)) {
                open_frame(unpacker, child);
                continue;
            }
        } else {
            node = close_frame(unpacker);
            if (unpacker->frames.count == 0) {
                return node;
            }
        }
        unpacker->references.items[VEC_LAST(unpacker->frames).next_child++].word = node;
    }
}

static uint32_t unpack_root(Unpacker *unpacker, TapeRoot root) {
    Reference start = {root.word, unpacker->grammar->start};
    return reference_is_empty(start) ? unpack_empty(unpacker, start.symbol, root.origin)
                                     : unpack_reference(unpacker, start);
}

static uint32_t join_roots(Unpacker *unpacker, const uint32_t *roots, uint32_t count) {
    ForestNode first = unpacker->forest.nodes.items[roots[0]];
    uint32_t node = builder_add_node(&unpacker->forest, unpacker->grammar->rules[0].head,
                                     first.start, first.end);
    for (uint32_t i = 0; i < count; i++) {
        builder_add_pack(&unpacker->forest, 0, 0, &roots[i], 1);
    }
    return node;
}

const Forest *forest_unpack(Pool *pool, const Grammar *grammar, const Tape *tape) {
    Pool *scratch = pool_new(pool->call);
    Unpacker unpacker = {.forest = {.pool = pool},
                         .scratch = scratch,
                         .grammar = grammar,
                         .items = tape->items.info ? tape->items : items_build(scratch, grammar),
                         .tape = tape};
    if (tape->ambiguous || tape->payloads) {
        unpacker.node_at_word =
            POOL_ARRAY(scratch, uint32_t, (size_t)tape->words.count + tape->insertions.count);
    }
    uint32_t root_count = MAX(tape->root_count, 1);
    uint32_t *roots = POOL_ARRAY(scratch, uint32_t, root_count);
    for (uint32_t i = 0; i < root_count; i++) {
        roots[i] = unpack_root(&unpacker, tape->root_count ? tape->roots[i]
                                                           : (TapeRoot){tape->root, tape->origin});
    }
    bool ambiguous = unpacker.unfinished.count > 0 || root_count > 1;
    if (unpacker.unfinished.count) {
        unpack_alternatives(&unpacker);
    }
    uint32_t root = root_count > 1 ? join_roots(&unpacker, roots, root_count) : roots[0];
    while (tape->payloads && unpacker.forest.payloads.count < unpacker.forest.nodes.count) {
        VEC_PUSH(pool, unpacker.forest.payloads, NONE);
    }
    pool_clear(scratch);
    return builder_finish(&unpacker.forest, grammar, root, ambiguous || unpacker.shares);
}
