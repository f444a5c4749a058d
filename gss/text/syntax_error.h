/* Says what was found where no stack could go on, and exactly what could have come. */
#pragma once

#include "gss/text/reader.h"

/* `parts` gives the place, and what was found: NULL at the end of the input. */
thicket_error *syntax_error_new(Call *call, const Grammar *grammar, IndexVec expected,
                                ErrorParts parts);
/* The error at the reader's place. `repair` may be NULL. */
thicket_error *syntax_error_here(Reader *reader, IndexVec expected, const char *repair);
/* Whether the cause there is bytes that cannot be decoded. */
bool syntax_error_is_bad_bytes(Reader *reader);

/* A piece of text in quotes, cut short if it is long. */
const char *quote_text(Pool *pool, const char *text, size_t length);
