/* Errors and warnings at a place in the grammar being read. */
#include <stdarg.h>
#include <string.h>

#include "core/grammar/draft/draft.h"

enum { MESSAGE_SIZE = 1024 };

/* A message that quotes a very long name is cut, at a whole character. */
static void format_message(char *message, const char *format, va_list arguments) {
    if (vsnprintf(message, MESSAGE_SIZE, format, arguments) >= MESSAGE_SIZE) {
        size_t end = MESSAGE_SIZE - sizeof "...";
        while ((message[end] & 0xC0) == 0x80) {
            end--;
        }
        memcpy(message + end, "...", sizeof "...");
    }
}

void draft_fail_with_notes(Draft *draft, uint32_t offset, const char *message, const char *notes) {
    Place place = grammar_place(draft->grammar, offset);
    ErrorParts parts = {
        .status = THICKET_INVALID, .message = message, .place = &place, .notes = notes};
    call_raise(draft->call, error_new(&parts));
}

void draft_fail(Draft *draft, uint32_t offset, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);
    draft_fail_with_notes(draft, offset, message, NULL);
}

void draft_fail_encoding(Draft *draft, uint32_t offset) {
    draft_fail(draft, offset,
               "the byte 0x%02X is not UTF-8; name the file's encoding, as in --encoding latin1",
               (unsigned char)draft->grammar->text[offset]);
}

void draft_warn(Draft *draft, uint32_t offset, const char *format, ...) {
    if (!draft->call->options->on_warning) {
        return;
    }
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);
    Place place = grammar_place(draft->grammar, offset);
    call_warn(draft->call, &place, "%s", message);
}

void draft_check_nesting(Draft *draft, uint32_t depth, uint32_t offset) {
    uint64_t limit = draft->call->options->max_nesting;
    if (depth <= MIN(limit, NESTING_CEILING)) {
        return;
    }
    Place place = grammar_place(draft->grammar, offset);
    if (limit < NESTING_CEILING) {
        call_fail_limit(draft->call, &place, "the nesting of groups", limit, "max-nesting");
    }
    call_fail_at(draft->call, THICKET_LIMIT, &place,
                 "groups nest deeper than %d, the most that --max-nesting can allow",
                 NESTING_CEILING);
}
