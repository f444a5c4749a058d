/* Writes and reads the numbers and texts of a compiled file. */
#include "tables/compiled/bytes.h"

#include "core/base/collector.h"

static const char cut_short[] = "it is cut short";

void bytes_refuse(const ByteReader *reader, const char *why) {
    call_fail_at(reader->call, THICKET_INVALID, &(Place){.file = reader->file},
                 "this compiled grammar is damaged: %s; make it again with `thicket compile`", why);
}

void bytes_write_fixed(Writer *out, uint64_t number, size_t width) {
    for (size_t i = 0; i < width; i++) {
        write_char(out, (char)(number >> (8 * i)));
    }
}

uint64_t bytes_read_fixed(ByteReader *reader, size_t width) {
    bytes_require(reader, bytes_left(reader) >= width, cut_short);
    uint64_t number = 0;
    for (size_t i = 0; i < width; i++) {
        number |= (uint64_t)reader->at[i] << (8 * i);
    }
    reader->at += width;
    return number;
}

void bytes_write_number(Writer *out, uint32_t number) {
    for (; number >= 0x80; number >>= 7) {
        write_char(out, (char)(number | 0x80));
    }
    write_char(out, (char)number);
}

uint32_t bytes_read_long_number(ByteReader *reader) {
    uint32_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        bytes_require(reader, reader->at < reader->end, cut_short);
        uint32_t byte = *reader->at++;
        bytes_require(reader, shift < 28 || byte < 16, "a number is too large");
        number |= (byte & 0x7F) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
}

uint32_t bytes_read_count(ByteReader *reader, size_t size) {
    uint32_t count = bytes_read_number(reader);
    bytes_require(reader, count < NONE && count <= bytes_left(reader) / size,
                  "a count exceeds what the file holds");
    return count;
}

void bytes_write_text(Writer *out, const char *text, size_t length) {
    bytes_write_number(out, (uint32_t)length);
    write_bytes(out, text, length);
}

const char *bytes_read_text(ByteReader *reader, size_t *length) {
    *length = bytes_read_count(reader, 1);
    reader->at += *length;
    return pool_text(atomic_pool(reader->call), (const char *)reader->at - *length, *length);
}
