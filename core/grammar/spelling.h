/* How the notation writes names and literals. */
#pragma once

#include "core/base/pool.h"

/* The length of the word that starts at `text` and can be a name: 0 if there is none. The text
 * ends in a NUL at `end`. */
size_t name_length_at(const char *text, const char *end);
/* The same for <any text>, which stays on one line and has no space at either end. */
size_t bracketed_length_at(const char *text);
/* The same for the arrow of a rule. */
size_t arrow_length_at(const char *text);
/* Whether the word is ε, or another that means the same. */
bool name_means_empty(const char *text, size_t length);

/* In double quotes, with escapes. */
char *spell_literal(Pool *pool, const char *text, size_t length, bool ignore_case);
/* The name itself, or in angle brackets if it needs them. What those cannot hold becomes %HH. */
const char *spell_name(Pool *pool, const char *name);
