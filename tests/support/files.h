/* Finds and reads the files that tests use. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

/* printf into memory that lasts until the test ends. */
char *test_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *test_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
/* Frees a block from malloc when the test ends, and returns it. */
void *test_own(void *block);

/* A path under the public reference data: $THICKET_DATA, or shared/data beside the checkout.
 * Skips the test where there is none. */
char *test_data_path(const char *relative);
/* The whole file with a NUL after it. `length` may be NULL. */
char *test_read_file(const char *path, size_t *length);
/* A path in a folder that is removed when the test ends. */
char *test_scratch_path(const char *name);
/* Writes a file there, and gives its path. */
char *test_write_file(const char *name, const void *bytes, size_t length);
char *test_write_text(const char *name, const char *text);
