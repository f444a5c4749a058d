/* A compiled file: a header, the grammar's origin, and its automaton. */
#pragma once

#include "core/grammar/read/origin.h"
#include "tables/automaton.h"
#include "tables/compiled/bytes.h"

/* A file opens with UTF-8's byte-order mark, so that a source hands on the rest as it is, whatever
 * encoding it was told. */
#define COMPILED_MARK "\xEF\xBB\xBF"
enum { COMPILED_LENGTH_AT = 20, COMPILED_CHECKSUM_AT = 28, COMPILED_BODY_AT = 36 };

/* Of the bytes after the mark. A damaged file counts, so that it is refused as one. */
bool compiled_is_file(const char *bytes, size_t length);
/* `automaton` may be NULL. */
void compiled_write(Call *call, FILE *stream, const Origin *origin, const Automaton *automaton);

/* Checks the header and the checksum, and reads up to the automaton. */
Origin compiled_read_origin(ByteReader *reader);
/* Whether an automaton follows that this release can use for the grammar. If not, it is skipped. */
bool compiled_automaton_fits(ByteReader *reader, const Grammar *grammar);
