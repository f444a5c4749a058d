/* The header of a compiled file, and the origin that it carries. */
#include "tables/compiled/file.h"

#include <inttypes.h>

#include "core/base/hash.h"
#include "tables/compiled/stored_automaton.h"

/* Every release must read each earlier version. */
#define FILE_VERSION 1

/* The line ends show a transfer as text. With its NUL, and the mark before it, it is 16 bytes. */
static const char magic[] = "\x89Thicket\r\n\x1A\n";
enum { MAGIC_NAME_LENGTH = 8 };

static const char *const notation_names[] = {
    [NOTATION_THICKET] = "thicket", [NOTATION_BNF] = "bnf",   [NOTATION_BISON] = "bison",
    [NOTATION_YACC] = "yacc",       [NOTATION_ABNF] = "abnf", [NOTATION_CNF] = "cnf",
    [NOTATION_POCR] = "pocr"};

/* Damage or recoding leaves a part of the magic near the start, with NULs that no grammar has. */
static bool has_remains_of_magic(const char *bytes, size_t length) {
    length = MIN(length, COMPILED_BODY_AT);
    return memmem(bytes, length, "\x1A\n", sizeof "\x1A\n") ||
           (memmem(bytes, length, "Thicket", strlen("Thicket")) && memchr(bytes, 0, length));
}

bool compiled_is_file(const char *bytes, size_t length) {
    return length &&
           (memcmp(bytes, magic, MIN(length, MAGIC_NAME_LENGTH)) == 0 ||
            (length < strlen(COMPILED_MARK) && memcmp(bytes, COMPILED_MARK, length) == 0) ||
            has_remains_of_magic(bytes, length));
}

static void write_name(Writer *out, const char *name) {
    bytes_write_text(out, name ? name : "", name ? strlen(name) : 0);
}

/* Folders are left out, so that the file is the same wherever it is made. */
static void write_named_text(Writer *out, NamedText text) {
    const char *slash = text.text ? strrchr(text.name, '/') : NULL;
    write_name(out, slash ? slash + 1 : text.name);
    bytes_write_text(out, text.text ? text.text : "", text.length);
}

void compiled_write(Call *call, FILE *stream, const Origin *origin, const Automaton *automaton) {
    Writer body = writer_to_memory(&call->scratch);
    write_name(&body, notation_names[origin->notation]);
    write_name(&body, origin->start);
    write_named_text(&body, origin->grammar);
    write_named_text(&body, origin->lexer);
    if (automaton) {
        bytes_write_number(&body, AUTOMATON_LAYOUT);
        bytes_write_fixed(&body, automaton_fingerprint(call, automaton->grammar), 8);
        automaton_store(&body, automaton);
    }
    Writer out = writer_to_stream(call, stream);
    write_text(&out, COMPILED_MARK);
    write_bytes(&out, magic, sizeof magic);
    bytes_write_fixed(&out, FILE_VERSION, 4);
    bytes_write_fixed(&out, writer_length(&body), 8);
    bytes_write_fixed(&out, hash_bytes(body.buffer, writer_length(&body)), 8);
    write_bytes(&out, body.buffer, writer_length(&body));
    writer_flush(&out);
}

static void read_header(ByteReader *reader) {
    for (size_t i = 0; i < sizeof magic; i++) {
        bytes_require(reader, bytes_read_fixed(reader, 1) == (uint8_t)magic[i],
                      "its first bytes have changed, as they do if it is copied as text");
    }
    uint64_t version = bytes_read_fixed(reader, 4);
    if (version != FILE_VERSION) {
        call_fail_at(reader->call, THICKET_INVALID, &(Place){.file = reader->file},
                     "this compiled grammar has version %" PRIu64 ", and this release reads "
                     "version %d; it is damaged, or needs a later release",
                     version, FILE_VERSION);
    }
    uint64_t length = bytes_read_fixed(reader, 8);
    uint64_t checksum = bytes_read_fixed(reader, 8);
    bytes_require(reader, length <= bytes_left(reader), "it is cut short");
    bytes_require(reader, length == bytes_left(reader), "bytes follow its end");
    bytes_require(reader, checksum == hash_bytes(reader->at, length), "its checksum is wrong");
}

static const char *read_name(ByteReader *reader) {
    size_t length;
    return bytes_read_text(reader, &length);
}

static NamedText read_named_text(ByteReader *reader) {
    NamedText text = {.name = read_name(reader)};
    text.text = bytes_read_text(reader, &text.length);
    return text;
}

static NotationKind read_notation_kind(ByteReader *reader) {
    const char *name = read_name(reader);
    for (size_t kind = NOTATION_THICKET; kind < COUNT_OF(notation_names); kind++) {
        if (strcmp(name, notation_names[kind]) == 0) {
            return (NotationKind)kind;
        }
    }
    bytes_refuse(reader, "its notation is unknown");
}

Origin compiled_read_origin(ByteReader *reader) {
    read_header(reader);
    Origin origin = {.notation = read_notation_kind(reader)};
    origin.start = read_name(reader);
    origin.grammar = read_named_text(reader);
    origin.lexer = read_named_text(reader);
    origin.start = *origin.start ? origin.start : NULL;
    origin.lexer = origin.lexer.length ? origin.lexer : (NamedText){0};
    return origin;
}

bool compiled_automaton_fits(ByteReader *reader, const Grammar *grammar) {
    if (!bytes_left(reader)) {
        return false;
    }
    Call *call = reader->call;
    if (bytes_read_number(reader) == AUTOMATON_LAYOUT &&
        bytes_read_fixed(reader, 8) == automaton_fingerprint(call, grammar)) {
        return true;
    }
    if (!call->options->start && !call->options->lexer) {
        call_warn(call, &(Place){.file = reader->file},
                  "its tables are of another release, so they are built anew; "
                  "`thicket compile` brings it up to date");
    }
    return false;
}
