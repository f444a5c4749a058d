/* The lines of most large edge lists: decimal vertices and index, and a short label that has been
 * seen before. They are scanned a word at a time. Any other line is left to the splitter. */
#pragma once

#include "core/graph/fields.h"
#include "core/graph/table.h"

#define SHORT_LABEL_BYTES 16
#define SHORT_LABEL_SLOTS 256
/* A line is scanned only if so many bytes can be read from its start. */
#define NUMBER_LINE_REACH (PLAIN_FIELDS * (SHORT_LABEL_BYTES + 1) + 1)

typedef struct {
    uint64_t words[SHORT_LABEL_BYTES / 8]; /* padded with zeros */
    uint32_t id;
} ShortLabel;

/* A zeroed one takes no line. */
typedef struct {
    const Splitter *splitter;
    uint8_t parts[PLAIN_FIELDS]; /* by column */
    uint32_t least_fields, most_fields;
    uint64_t separators; /* the separator in each byte */
    ShortLabel labels[SHORT_LABEL_SLOTS];
} NumberScanner;

/* Learns from a plain line that was added to the table as an edge with this label. */
void number_lines_learn(NumberScanner *scanner, const Splitter *splitter, const Table *table,
                        uint32_t label);

/* Scans at most `room` lines before `end`, moves `line` past them, and gives their number. The
 * edges hold the values of their names. It changes nothing else, so any thread may call it. */
uint32_t number_lines_scan(const NumberScanner *scanner, const char **line, const char *end,
                           const char *readable_end, Edge *edges, uint32_t room);

/* Adds scanned edges to the builder. */
void number_lines_add(thicket_builder *builder, const Edge *edges, uint32_t count);
