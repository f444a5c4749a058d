/* The readers of each notation. They fill a draft from the text of its grammar. */
#pragma once

#include "core/grammar/draft/draft.h"

/* Thicket's own notation, from an offset on. */
void read_notation(Draft *draft, uint32_t offset);

/* The pattern between slashes, with its flags, that starts at `*offset`; which it moves past. */
Pattern *read_pattern(Draft *draft, uint32_t *offset);
/* Reads {N}, {N,}, {,M} or {N,M} and moves past it. False if there is none. */
bool read_counts(Draft *draft, const char **cursor, uint32_t *min, uint32_t *max);
