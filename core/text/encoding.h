/* Tells a text's encoding from its first bytes. */
#pragma once

#include <stddef.h>

/* `encoding` holds what the user named, and receives what to use; NULL means UTF-8. A byte-order
 * mark overrides the user, who names one encoding for several files. Returns the mark's length. */
size_t encoding_detect(const char *head, size_t length, const char **encoding);
/* The bytes in a code unit. */
size_t encoding_unit(const char *encoding);
/* For bytes that are no UTF-8: the message if UTF-16 begins there, or else NULL. */
const char *encoding_late_mark_message(const char *bytes, size_t length);
