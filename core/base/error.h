/* Errors and warnings as values. */
#pragma once

#include "core/base/pool.h"
#include "thicket.h"

/* Where in a file something stands. With line 0, only the file is known. */
typedef struct {
    const char *file;
    uint64_t line, column, offset;
    const char *excerpt; /* the line, or a part of it, without its line end; may be NULL */
    size_t excerpt_length;
    size_t caret; /* the byte of the excerpt that the place names */
} Place;

/* What an error is made from. All but status and message may be left out. */
typedef struct {
    thicket_status status; /* THICKET_OK makes a warning */
    const char *message;
    const Place *place;
    const char *notes; /* lines, each reported as "note: ..." */
    const char *repair;
    const char *found;
    size_t found_length;
    const char *const *expected;
    size_t expected_count;
    bool expected_end;
} ErrorParts;

/* Copies the parts. Never fails: without memory it gives error_out_of_memory(). */
thicket_error *error_new(const ErrorParts *parts);
thicket_error *error_vformat(thicket_status status, const Place *place, const char *format,
                             va_list arguments) __attribute__((format(printf, 3, 0)));
/* A constant that is safe to free. */
thicket_error *error_out_of_memory(void);
/* Makes `next` follow `last`, the end of a list. */
void error_link(thicket_error *last, thicket_error *next);
