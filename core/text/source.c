/* Moves, grows and validates a source's window. */
#include "core/text/source.h"

#include <string.h>

#include "core/text/encoding.h"
#include "core/text/utf8.h"

#define LEAST_ROOM ((size_t)4096)

static void enter(Call *call, thicket_source *source) {
    source->pool->call = call;
    if (source->is_too_long) {
        call_fail_limit(call,
                        &(Place){.file = source->name, .line = source->first_line, .column = 1},
                        "the line's size in bytes", MIN(source->max_input, source->max_memory),
                        source->max_input <= source->max_memory ? "max-input" : "max-memory");
    }
    Input *input = &source->input;
    if (input->started) {
        return;
    }
    input_start(call, input);
    if (input_is_in_place(input)) {
        source->window = input->memory;
        source->filled = input->memory_length;
        input->ended = true;
    }
}

/* A text that is kept whole gets all its room at once, where its size is known. */
static size_t next_capacity(const Call *call, const thicket_source *source) {
    uint64_t whole = source->input.size + LEAST_ROOM + 1;
    bool fits = whole < MIN(UINT32_MAX, call->options->max_memory / 2);
    bool kept = source->filled >= INPUT_PIECE && !source->base && !source->input.by_line;
    if (source->input.size && source->input.size >= source->filled && fits &&
        (kept || whole <= 2 * INPUT_PIECE)) {
        return whole;
    }
    return MAX(source->capacity, INPUT_PIECE) * 2;
}

/* The window goes back to the buffer's start only when that frees as much as it moves. */
static size_t make_room(Call *call, thicket_source *source) {
    size_t start = source->buffer ? (size_t)(source->window - source->buffer) : 0;
    if (start && start >= source->filled) {
        source->window = memmove(source->buffer, source->window, source->filled);
        start = 0;
    }
    if (source->capacity - start - source->filled <= LEAST_ROOM) {
        size_t capacity = MAX(next_capacity(call, source), start + source->filled + LEAST_ROOM + 1);
        source->buffer = pool_resize(source->pool, source->buffer, capacity, 1);
        source->capacity = capacity;
        source->window = source->buffer + start;
    }
    return start + source->filled;
}

void source_skip_feed(thicket_source *source) {
    if (source->skip_feed && source->filled) {
        source->skip_feed = false;
        source->filled -= source->window[0] == '\n';
        source->window += source->window[0] == '\n';
    }
}

bool source_fill(Call *call, thicket_source *source) {
    size_t before = source->filled;
    enter(call, source);
    if (!source->input.ended) {
        size_t used = make_room(call, source);
        size_t room = MIN(source->capacity - used - 1, INPUT_PIECE);
        source->filled += input_read(call, &source->input, source->buffer + used, room);
    }
    bool added = source->filled > before;
    source_skip_feed(source);
    return added;
}

static void move_recent(thicket_source *source, uint64_t offset) {
    if (offset < source->recent.offset) {
        source->recent = source->at_base;
    }
    cursor_advance(&source->recent, source->window + (source->recent.offset - source->base),
                   offset - source->recent.offset);
}

static void drop_before(thicket_source *source, uint64_t keep) {
    keep = MIN(keep, source->base + source->length);
    if (keep <= source->base + EXCERPT_REACH) {
        return;
    }
    size_t count = keep - source->base - EXCERPT_REACH;
    while (utf8_is_continuation(source->window[count])) {
        count--;
    }
    move_recent(source, source->base + count);
    source->at_base = source->recent;
    source->base += count;
    source->window += count;
    source->length -= count;
    source->filled -= count;
}

/* Whether the bytes could still become a code point. */
static bool is_cut_short(const char *bytes, size_t length) {
    return length < utf8_width(bytes[0]);
}

static void validate(const Call *call, thicket_source *source) {
    size_t piece = MIN(source->filled - source->length, 2 * INPUT_PIECE);
    size_t valid = utf8_valid_prefix(call->options, source->window + source->length, piece);
    bool last = source->input.ended && source->length + piece == source->filled;
    source->length += valid;
    if (valid < piece && (last || !is_cut_short(source->window + source->length, piece - valid))) {
        source->state = SOURCE_BAD_BYTES;
    } else if (last) {
        source->state = SOURCE_ENDED;
    }
}

bool source_read_more(Call *call, thicket_source *source, uint64_t keep) {
    if (source->state != SOURCE_OPEN) {
        return false;
    }
    drop_before(source, keep);
    size_t before = source->length;
    while (source->state == SOURCE_OPEN && source->length == before) {
        source_fill(call, source);
        validate(call, source);
    }
    return source->length > before;
}

static bool excerpt_is_whole(const thicket_source *source, size_t at) {
    for (size_t i = at; i < source->length; i++) {
        if (i - at >= EXCERPT_REACH || is_line_end(source->window[i])) {
            return true;
        }
    }
    return source->state != SOURCE_OPEN;
}

Place source_place(Call *call, thicket_source *source, uint64_t offset) {
    offset = MIN(MAX(offset, source->base), source->base + source->length);
    size_t at = offset - source->base;
    while (!excerpt_is_whole(source, at)) {
        source_read_more(call, source, source->base);
    }
    move_recent(source, offset);
    return cursor_place(&source->recent, source->name, source->window, source->length, at);
}

/* The message for such a byte. */
static const char *source_bad_byte_message(Call *call, const thicket_source *source, char byte) {
    if (source->input.encoding) {
        return pool_format(&call->scratch,
                           "these bytes are not %s; name the file's encoding with --encoding",
                           source->input.encoding);
    }
    return pool_format(&call->scratch,
                       "byte 0x%02X is not UTF-8; name the file's encoding with --encoding, "
                       "such as --encoding windows-1252",
                       (uint8_t)byte);
}

const char *source_bad_bytes_message(Call *call, const thicket_source *source) {
    const char *bad = source->window + source->length;
    const char *joined = encoding_late_mark_message(bad, source->filled - source->length);
    return joined ? joined : source_bad_byte_message(call, source, *bad);
}

char *source_take_text(Call *call, thicket_source *source, Pool *pool) {
    source->pool->call = call;
    if (source->window != source->buffer || source->length < INPUT_PIECE ||
        pool->kind != POOL_FLAT) {
        return pool_text(pool, source->window, source->length);
    }
    char *text = source->buffer;
    text[source->length] = '\0';
    pool_move(source->pool, pool, text);
    source->window = "";
    source->buffer = NULL;
    source->length = source->filled = source->capacity = 0;
    source->recent = source->at_base;
    return text;
}

char *source_take_all(Call *call, thicket_source *source, Pool *pool, size_t *length) {
    while (source_fill(call, source)) {
        call_progress(call, "reading", source->filled, source->input.size);
    }
    *length = source->length = source->filled;
    char *text = source_take_text(call, source, pool);
    source->length = source->filled = 0;
    source->state = SOURCE_ENDED;
    return text;
}
