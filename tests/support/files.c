/* Files and memory that last for one test. Criterion runs each test in a process of its own. */
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Owned {
    void *block;
    struct Owned *next;
} Owned;

static Owned *owned;
static char scratch_folder[4096];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void clean_up(void) {
    if (scratch_folder[0]) {
        nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
    while (owned) {
        Owned *next = owned->next;
        free(owned->block);
        free(owned);
        owned = next;
    }
}

void *test_own(void *block) {
    Owned *entry = malloc(sizeof *entry);
    if (!entry || !block) {
        abort();
    }
    if (!owned) {
        atexit(clean_up);
    }
    *entry = (Owned){block, owned};
    owned = entry;
    return block;
}

char *test_vformat(const char *format, va_list arguments) {
    char *text;
    return test_own(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *test_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = test_vformat(format, arguments);
    va_end(arguments);
    return text;
}

char *test_data_path(const char *relative) {
    const char *folder = getenv("THICKET_DATA");
    char *path = test_format("%s/%s", folder ? folder : SOURCE_DIR "/../shared/data", relative);
    if (access(path, R_OK) != 0) {
        cr_skip_test("no reference data at %s", path);
    }
    return path;
}

char *test_read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file, "cannot open %s", path);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *bytes = test_own(calloc(size + 1, 1));
    cr_assert_eq(fread(bytes, 1, size, file), size, "cannot read %s", path);
    fclose(file);
    if (length) {
        *length = size;
    }
    return bytes;
}

char *test_scratch_path(const char *name) {
    if (!scratch_folder[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(scratch_folder, sizeof scratch_folder, "%s/thicket-test-XXXXXX",
                 parent ? parent : "/tmp");
        cr_assert_not_null(mkdtemp(scratch_folder));
    }
    return test_format("%s/%s", scratch_folder, name);
}

char *test_write_file(const char *name, const void *bytes, size_t length) {
    char *path = test_scratch_path(name);
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file, "cannot create %s", path);
    cr_assert_eq(fwrite(bytes, 1, length, file), length);
    cr_assert_eq(fclose(file), 0);
    return path;
}

char *test_write_text(const char *name, const char *text) {
    return test_write_file(name, text, strlen(text));
}
