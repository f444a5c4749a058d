/* Error recovery: repairs each syntax error, and parses on. */
#pragma once

#include "gss/text/reader.h"
#include "sppf/handle.h"

typedef struct {
    uint64_t repairs; /* by the search, or by an `error` rule */
    uint64_t panics;
    bool finished; /* the text was parsed to its end, and the forest's tape is whole */
} RecoveryTotals;

/* Goes on from a reader that has stopped at an error, and lists that one and all after it. */
RecoveryTotals recover(Reader *reader, thicket_forest *forest, ErrorList *errors);
