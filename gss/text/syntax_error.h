/* Says what was found where no stack could go on, and exactly what could have come. */
#pragma once

#include "gss/text/reader.h"

/* The terminals that some live stack can shift, SYMBOL_END among them, in order. */
IndexVec expected_terminals(Pool *pool, Engine *engine);

/* `found` is NULL at the end of the input. `notes` may be NULL. */
thicket_error *syntax_error_new(Call *call, const Grammar *grammar, IndexVec expected,
                                const Place *place, const char *found, size_t found_length,
                                const char *notes);
/* The error at the reader's place. */
thicket_error *syntax_error_here(Reader *reader, IndexVec expected, const char *notes);

/* A piece of text in quotes, cut short if it is long. */
const char *quote_text(Pool *pool, const char *text, size_t length);
