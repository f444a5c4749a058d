/* The bytes under a source: read from a stream or from memory, inflated, and recoded to UTF-8.
 * What cannot be recoded comes out as the byte 0xFF, which is no UTF-8. */
#pragma once

#include "core/base/call.h"

#define INPUT_PIECE ((size_t)128 * 1024)

typedef struct {
    Pool *pool;
    const char *name;
    FILE *stream; /* NULL for memory */
    bool owns_stream;
    bool may_wait; /* a pipe or a terminal */
    bool by_line;  /* read no further than a line's end, where more would mean waiting */
    bool started, drained, ended;
    const char *memory; /* what is left of the caller's bytes, or was read ahead */
    size_t memory_length;
    uint64_t size;        /* of the plain text, or 0 if it is unknown */
    const char *encoding; /* NULL for UTF-8 */
    struct Inflater *inflater;
    struct Recoder *recoder;
} Input;

void input_attach_stream(Call *call, Input *input, FILE *stream);
/* Fails if the encoding is unknown. */
void input_set_encoding(Call *call, Input *input, const char *encoding);
/* Looks at the first bytes, and drops a byte-order mark. */
void input_start(Call *call, Input *input);
/* Whether `memory` is the whole text, as it stands. */
bool input_is_in_place(const Input *input);
/* Returns 0 only at the end. There must be room for 16 bytes. */
size_t input_read(Call *call, Input *input, char *out, size_t room);
void input_close(Input *input);
