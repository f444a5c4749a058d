/* Notes on a syntax error whose cause is likely in how text is cut into tokens. */
#pragma once

#include "gss/text/reader.h"

/* `found` is the text that the error quotes. NULL if there is nothing to say. */
const char *hint_for_error(Reader *reader, IndexVec expected, const char *found, size_t length);
