/* Finds the ends of fields and the values of numbers by arithmetic on eight bytes at once, since a
 * loop over the bytes mispredicts a branch for each field. */
#include "core/graph/number_lines.h"

#define EACH_BYTE(byte) (UINT64_MAX / 255 * (byte))
#define PREFETCH_DISTANCE 16

/* The first byte is the lowest. */
static inline uint64_t load_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The bytes before the first whose top bit is marked. */
static inline uint32_t bytes_before(uint64_t marks) {
    return marks ? (uint32_t)__builtin_ctzll(marks) / 8 : 8;
}

/* NONE unless there are digits, as printf writes them. A ninth is left where it is. */
static inline uint32_t scan_number(const char **at) {
    uint64_t digits = load_word(*at) ^ EACH_BYTE('0');
    uint32_t length = bytes_before(((digits + EACH_BYTE(0x80 - 10)) | digits) & EACH_BYTE(0x80));
    if (UNLIKELY(length == 0 || ((uint8_t)digits == 0 && length > 1))) {
        return NONE;
    }
    *at += length;
    digits <<= 64 - 8 * length;
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
    return (uint32_t)(digits * 10000 + (digits >> 32));
}

/* Takes at most eight bytes, up to a blank, a control or the separator. */
static inline uint64_t scan_word(const NumberScanner *scanner, const char **at) {
    uint64_t word = load_word(*at);
    uint64_t other = word ^ scanner->separators;
    uint64_t stops = (((word - EACH_BYTE(' ' + 1)) & ~word) | ((other - EACH_BYTE(1)) & ~other)) &
                     EACH_BYTE(0x80);
    *at += bytes_before(stops);
    return stops ? word & (((stops & -stops) >> 7) - 1) : word;
}

static inline uint32_t label_slot(uint64_t first, uint64_t second) {
    return (uint32_t)(hash_word(first + 3 * second) % (SHORT_LABEL_SLOTS - 1));
}

/* NONE unless the label is known. It may stand in its slot or the next. */
static inline uint32_t scan_label(const NumberScanner *scanner, const char **at) {
    uint64_t first = scan_word(scanner, at);
    uint64_t second = first >> 56 ? scan_word(scanner, at) : 0;
    const ShortLabel *label = &scanner->labels[label_slot(first, second)];
    label += label->words[0] != first || label->words[1] != second;
    return first && label->words[0] == first && label->words[1] == second ? label->id : NONE;
}

/* Gives the next line, or NULL. */
static inline const char *scan_line(const NumberScanner *scanner, const char *at, Edge *edge) {
    edge->part[EDGE_INDEX] = NONE;
    for (uint32_t column = 0; column < scanner->most_fields; column++, at++) {
        uint8_t part = scanner->parts[column];
        uint32_t value = part == EDGE_LABEL ? scan_label(scanner, &at) : scan_number(&at);
        uint8_t next = scanner->splitter->plain[(uint8_t)*at];
        edge->part[part] = value;
        if (UNLIKELY(value == NONE)) {
            break;
        }
        if (next != PLAIN_SEPARATOR) {
            bool whole = next == PLAIN_END && column + 1 >= scanner->least_fields;
            return whole ? at + 1 + (at[0] == '\r' && at[1] == '\n') : NULL;
        }
    }
    return NULL;
}

uint32_t number_lines_scan(const NumberScanner *scanner, const char **line, const char *end,
                           const char *readable_end, Edge *edges, uint32_t room) {
    const char *at = *line;
    uint32_t count = 0;
    for (const char *next; count < room && at < end && readable_end - at >= NUMBER_LINE_REACH &&
                           (next = scan_line(scanner, at, &edges[count]));
         at = next) {
        count++;
    }
    *line = at;
    return count;
}

static void learn_columns(NumberScanner *scanner, const Splitter *splitter, const Table *table) {
    static const uint8_t separators[SEPARATOR_COUNT] = {
        [BY_COMMA] = ',', [BY_SEMICOLON] = ';', [BY_ANY] = ',', [BY_BAR] = '|'};
    scanner->splitter = splitter;
    scanner->separators = EACH_BYTE(separators[splitter->separator]);
    scanner->least_fields = PLAIN_FIELDS + 1;
    for (uint32_t column = 0; column < PLAIN_FIELDS; column++) {
        uint32_t uses = 0;
        for (int part = 0; part < EDGE_PARTS; part++) {
            if (table->columns.column[part] == column) {
                scanner->parts[column] = (uint8_t)part;
                uses++;
            }
        }
        if (uses != 1) {
            return;
        }
        if (table_takes_plain_rows(table, column + 1)) {
            scanner->least_fields = MIN(scanner->least_fields, column + 1);
            scanner->most_fields = column + 1;
        }
    }
}

void number_lines_learn(NumberScanner *scanner, const Splitter *splitter, const Table *table,
                        uint32_t label) {
    if (!scanner->splitter) {
        learn_columns(scanner, splitter, table);
    }
    Text name = names_text(&table->builder->graph->label_names, label);
    /* Only a line that begins with its label could begin as a comment or a mark does. */
    if (name.length <= SHORT_LABEL_BYTES && name.text[0] != '%' &&
        name.text[0] != BYTE_ORDER_MARK[0]) {
        char padded[SHORT_LABEL_BYTES] = {0};
        memcpy(padded, name.text, name.length);
        ShortLabel known = {{load_word(padded), load_word(padded + 8)}, label};
        ShortLabel *slot = &scanner->labels[label_slot(known.words[0], known.words[1])];
        slot[slot->words[0] && slot->id != label] = known;
    }
}

static inline void prefetch_number(const Names *names, uint32_t value) {
    if (value < names->value_bound) {
        prefetch(names->by_value + value);
    }
}

void number_lines_add(thicket_builder *builder, const Edge *edges, uint32_t count) {
    thicket_graph *graph = builder->graph;
    VEC_RESERVE(builder->pool, builder->edges, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *ahead = edges[MIN(i + PREFETCH_DISTANCE, count - 1)].part;
        prefetch_number(&graph->vertices, ahead[EDGE_FROM]);
        prefetch_number(&graph->vertices, ahead[EDGE_TO]);
        Edge edge = edges[i];
        if (edge.part[EDGE_INDEX] != NONE) {
            edge.part[EDGE_INDEX] =
                names_add_number(graph->pool, &graph->indices, edge.part[EDGE_INDEX]);
        }
        edge.part[EDGE_FROM] =
            names_add_number(graph->pool, &graph->vertices, edge.part[EDGE_FROM]);
        edge.part[EDGE_TO] = names_add_number(graph->pool, &graph->vertices, edge.part[EDGE_TO]);
        builder->edges.items[builder->edges.count++] = edge;
    }
}
