/* The numbers and texts that a compiled file is made of. Reading never passes the end. */
#pragma once

#include "core/base/writer.h"

typedef struct {
    Call *call;
    const char *file;
    const uint8_t *at, *end;
} ByteReader;

/* Fails the call, saying that the file is damaged and how. */
_Noreturn void bytes_refuse(const ByteReader *reader, const char *why);

static inline void bytes_require(const ByteReader *reader, bool holds, const char *why) {
    if (UNLIKELY(!holds)) {
        bytes_refuse(reader, why);
    }
}

static inline size_t bytes_left(const ByteReader *reader) {
    return (size_t)(reader->end - reader->at);
}

/* Little-endian, in `width` bytes. */
void bytes_write_fixed(Writer *out, uint64_t number, size_t width);
uint64_t bytes_read_fixed(ByteReader *reader, size_t width);

/* LEB128: seven bits a byte, the lowest first. */
void bytes_write_number(Writer *out, uint32_t number);
/* One whose first byte, if there is any, is not its last. */
uint32_t bytes_read_long_number(ByteReader *reader);

static inline uint32_t bytes_read_number(ByteReader *reader) {
    return LIKELY(reader->at < reader->end && *reader->at < 0x80) ? *reader->at++
                                                                  : bytes_read_long_number(reader);
}

/* The number of things to come, each of which takes at least `size` bytes. */
uint32_t bytes_read_count(ByteReader *reader, size_t size);

/* A length and that many bytes. The copy is in collected memory, with a NUL after it. */
void bytes_write_text(Writer *out, const char *text, size_t length);
const char *bytes_read_text(ByteReader *reader, size_t *length);
