/* A window of valid UTF-8 over a file, a stream or memory: the one place that reads and decodes. */
#pragma once

#include "core/text/input.h"
#include "core/text/place.h"

typedef enum {
    SOURCE_OPEN,     /* more may follow the window */
    SOURCE_ENDED,    /* the window ends where the text does */
    SOURCE_BAD_BYTES /* what follows the window cannot be decoded */
} SourceState;

struct thicket_source {
    Pool *pool;
    const char *name;
    const char *window; /* whole code points; never NULL; moves when the source is read */
    size_t length;
    uint64_t base; /* the offset of window[0] in the decoded text */
    SourceState state;
    uint64_t first_line; /* the number of the line at offset 0 */

    /* Private. */
    Input input;
    char *buffer; /* NULL while the window lies in memory that is not the source's to change */
    size_t capacity;
    size_t filled; /* the bytes from window[0] on, valid or not */
    Cursor at_base, recent;
    bool skip_feed; /* the last line ended in CR, and an LF may follow */
    bool is_line;
    uint64_t max_input, max_memory; /* as it was opened with; they bound a line */
    bool is_too_long;               /* a line that was passed over; reading it fails */
    thicket_source *line;           /* what thicket_source_next_line hands out */
};

/* Drops the text before offset `keep`, but for enough of its line to show in a message, and adds
 * the next piece, of a size that stays in cache. False if nothing could be added. A window that
 * is kept whole grows in amortised constant time. */
bool source_read_more(Call *call, thicket_source *source, uint64_t keep);

/* Line, column and excerpt of an offset within the window or at its end. May read on to finish
 * the excerpt, which points into the window. Rising offsets cost only their distance. */
Place source_place(Call *call, thicket_source *source, uint64_t offset);

/* What is wrong at the end of the window under SOURCE_BAD_BYTES. It names --encoding. */
const char *source_bad_bytes_message(Call *call, const thicket_source *source);

/* The window as a block of `pool` with a NUL after it, for a source that has ended with base 0. A
 * large window is handed over, not copied, and the source is then empty. */
char *source_take_text(Call *call, thicket_source *source, Pool *pool);

/* All of a source that nothing has read yet, as a block of `pool` with a NUL after it. Bytes that
 * are no UTF-8 are left in. */
char *source_take_all(Call *call, thicket_source *source, Pool *pool, size_t *length);

/* For source_open.c: adds bytes to `filled` without validating them. */
bool source_fill(Call *call, thicket_source *source);
/* Drops the LF of a CRLF whose CR ended the last line. */
void source_skip_feed(thicket_source *source);
