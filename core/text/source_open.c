/* Opens and closes sources, and cuts them into lines. */
#include "core/text/source.h"

#include <errno.h>
#include <string.h>

static thicket_source blank_source(Pool *pool, const char *name, uint64_t line) {
    return (thicket_source){.pool = pool,
                            .name = name,
                            .window = "",
                            .first_line = line,
                            .input = {.pool = pool, .name = name, .memory = ""},
                            .at_base = cursor_at_line(line),
                            .recent = cursor_at_line(line)};
}

static void close_input(void *input) {
    input_close(input);
}

static void attach_file(Call *call, Input *input) {
    FILE *stream = fopen(input->name, "rbe");
    if (!stream) {
        call_fail_at(call, THICKET_INVALID, &(Place){.file = input->name}, "cannot open: %s",
                     strerror(errno));
    }
    input->owns_stream = true;
    Cleanup cleanup;
    call_defer(call, &cleanup, close_input, input);
    input_attach_stream(call, input, stream);
    call_undefer(call);
}

/* Reads the stream or the bytes, or with neither the file of that name. */
static thicket_source *open_source(const char *name, FILE *stream, const char *bytes, size_t length,
                                   const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!name) {
        call_fail(&call, THICKET_INVALID, "a source needs a path, a stream or bytes");
    }
    Pool *pool = pool_new(&call);
    thicket_source *source = POOL_NEW(pool, thicket_source);
    *source = blank_source(pool, pool_text(pool, name, strlen(name)), 1);
    source->max_input = call.options->max_input;
    source->max_memory = call.options->max_memory;
    input_set_encoding(&call, &source->input, call.options->encoding);
    if (bytes) {
        source->input.memory = bytes;
        source->input.memory_length = length;
        source->input.size = length;
    } else if (stream) {
        input_attach_stream(&call, &source->input, stream);
    } else {
        attach_file(&call, &source->input);
    }
    call_keep(&call, pool);
    call_end(&call);
    return source;
}

static const char *name_or_default(const char *name) {
    return name ? name : "<input>";
}

thicket_source *thicket_source_open(const char *path, const thicket_options *options,
                                    thicket_error **error) {
    return open_source(path, NULL, NULL, 0, options, error);
}

thicket_source *thicket_source_from_stream(FILE *stream, const char *name,
                                           const thicket_options *options, thicket_error **error) {
    return open_source(stream ? name_or_default(name) : NULL, stream, NULL, 0, options, error);
}

thicket_source *thicket_source_from_memory(const void *bytes, size_t length, const char *name,
                                           const thicket_options *options, thicket_error **error) {
    return open_source(bytes || !length ? name_or_default(name) : NULL, NULL, length ? bytes : "",
                       length, options, error);
}

/* The length of the first line, once it is all there. One past a limit is not kept. */
static size_t read_line(Call *call, thicket_source *source, bool *too_long) {
    size_t length = 0;
    source_skip_feed(source);
    do {
        while (length < source->filled && !is_line_end(source->window[length])) {
            length++;
        }
        *too_long |= length > MIN(source->max_input, source->max_memory);
        if (*too_long) {
            source->window += length;
            source->filled -= length;
            length = 0;
        }
    } while (length == source->filled && source_fill(call, source));
    return length;
}

/* What follows the line becomes the source's whole text. */
static thicket_source *cut_line(thicket_source *source, size_t length, bool too_long) {
    if (!source->line) {
        source->line = POOL_NEW(source->pool, thicket_source);
    }
    thicket_source *line = source->line;
    *line = blank_source(source->pool, source->name, source->at_base.line);
    line->window = source->window;
    line->is_line = true;
    line->is_too_long = too_long;
    line->max_input = source->max_input;
    line->max_memory = source->max_memory;
    line->filled = length;
    line->input.started = line->input.ended = true;
    line->input.encoding = source->input.encoding;

    bool ended = length < source->filled;
    source->skip_feed = ended && source->window[length] == '\r';
    source->window += length + ended;
    source->filled -= length + ended;
    source->base = source->length = 0;
    source->state = SOURCE_OPEN;
    source->first_line = line->first_line + 1;
    source->at_base = source->recent = cursor_at_line(source->first_line);
    return line;
}

thicket_source *thicket_source_next_line(thicket_source *source, thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    source->pool->call = &call;
    source->input.by_line = true;
    bool too_long = false;
    size_t length = read_line(&call, source, &too_long);
    thicket_source *line = source->filled || too_long ? cut_line(source, length, too_long) : NULL;
    call_end(&call);
    return line;
}

const char *thicket_source_read(thicket_source *source, size_t *length, thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    *length = 0;
    if (setjmp(call.escape)) {
        return NULL;
    }
    uint64_t start = source->base + source->length;
    if (!source_read_more(&call, source, start) && source->state == SOURCE_BAD_BYTES) {
        Place place = source_place(&call, source, start);
        call_fail_at(&call, THICKET_INVALID, &place, "%s", source_bad_bytes_message(&call, source));
    }
    *length = source->base + source->length - start;
    call_end(&call);
    return source->window + (start - source->base);
}

void thicket_source_free(thicket_source *source) {
    if (source && !source->is_line) {
        input_close(&source->input);
        pool_free(source->pool);
    }
}
