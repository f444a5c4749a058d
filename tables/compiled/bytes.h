/* The numbers and texts that a compiled file is made of. Reading never passes the end. */
#pragma once

#include <endian.h>
#include <string.h>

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
uint32_t bytes_read_long_number(ByteReader *reader);

static inline uint32_t bytes_read_number(ByteReader *reader) {
    return LIKELY(reader->at < reader->end && *reader->at < 0x80) ? *reader->at++
                                                                  : bytes_read_long_number(reader);
}

enum { MAX_REPEATS = 7 };

typedef struct {
    uint32_t number, repeats;
    const uint8_t *end;
} NumberRun;

/* The number at `at`, and some of the bytes `repeated`, not 0, that follow it: no more than
 * `most` or MAX_REPEATS. One load serves both, and the caller's place can stay in a register. */
static inline NumberRun bytes_run_at(ByteReader *reader, const uint8_t *at, uint8_t repeated,
                                     uint32_t most) {
    uint64_t word = UINT64_MAX;
    if (LIKELY((size_t)(reader->end - at) >= sizeof word)) {
        memcpy(&word, at, sizeof word);
        word = le64toh(word);
    }
    if (UNLIKELY((word & 0x8080) == 0x8080)) {
        reader->at = at;
        uint32_t number = bytes_read_number(reader);
        return (NumberRun){number, 0, reader->at};
    }
    uint32_t is_long = (word >> 7) & 1;
    uint32_t number = (word & 0x7F) | ((word >> 1) & 0x3F80 & -is_long);
    uint64_t others = (word >> 8 >> (8 * is_long)) ^ repeated * UINT64_C(0x0101010101010101);
    uint32_t repeats = MIN((uint32_t)__builtin_ctzll(others) / 8, most);
    return (NumberRun){number, repeats, at + 1 + is_long + repeats};
}

/* The number of things to come, each of which takes at least `size` bytes. */
uint32_t bytes_read_count(ByteReader *reader, size_t size);

/* A length and that many bytes. The copy is in collected memory, with a NUL after it. */
void bytes_write_text(Writer *out, const char *text, size_t length);
const char *bytes_read_text(ByteReader *reader, size_t *length);
