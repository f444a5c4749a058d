/* SQL values as vertex names, and back. A whole number is named by its digits, and any other value
 * by a letter for its type and then its content, so that 1 and '1' are two vertices, as in SQL. */
#pragma once

#include <sqlite3ext.h>

#include "thicket.h"

SQLITE_EXTENSION_INIT3

/* The name lives in `buffer`. NULL for NULL, or when memory has run out. */
const char *value_name(sqlite3_str *buffer, sqlite3_value *value);
/* The name of the value that SQL may convert this one to when it compares: 7 for '7', and the
 * reverse. NULL if there is none. */
const char *value_twin_name(sqlite3_str *buffer, sqlite3_value *value);
/* `real` tells that a whole number came as a REAL. */
void value_result(sqlite3_context *context, const char *name, bool real);
/* False when memory has run out. */
bool value_append_json(sqlite3_str *out, const char *name, bool real);
void text_append_json(sqlite3_str *out, const char *text, size_t length);
