/* Errors, each in one block of memory, and the reports that they print as. */
#include "core/base/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

struct thicket_error {
    thicket_status status;
    const char *message;
    const char *report;
    uint64_t line, column, offset;
    const char *repair;
    const char *found;
    size_t found_length;
    size_t expected_count;
    bool expected_end;
    thicket_error *next;
    const char **expected;
};

static const thicket_error out_of_memory = {
    .status = THICKET_LIMIT,
    .message = "out of memory: the system's limit was reached (see ulimit -v and --max-memory)",
    .report = "error: out of memory: the system's limit was reached "
              "(see ulimit -v and --max-memory)\n"};

/* Everything is laid out twice: first with no memory, to learn its size. */
typedef struct {
    char *bytes;
    size_t length;
} Layout;

static void put(Layout *layout, const char *text, size_t length) {
    if (layout->bytes && length) {
        memcpy(layout->bytes + layout->length, text, length);
    }
    layout->length += length;
}

static void put_text(Layout *layout, const char *text) {
    put(layout, text, strlen(text));
}

static const char *here(const Layout *layout) {
    return layout->bytes ? layout->bytes + layout->length : NULL;
}

static const char *put_string(Layout *layout, const char *text, size_t length) {
    const char *start = here(layout);
    put(layout, text, length);
    put(layout, "", 1);
    return start;
}

/* The bytes of the next character. Its width is -1 if a terminal would obey it or choke on it. */
static size_t measure_character(const char *text, size_t length, int *width) {
    utf8proc_int32_t code_point;
    utf8proc_ssize_t size =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)length, &code_point);
    if (size <= 0) {
        *width = -1;
        return 1;
    }
    bool control = utf8proc_category(code_point) == UTF8PROC_CATEGORY_CC && code_point != '\t';
    *width = control ? -1 : utf8proc_charwidth(code_point);
    return (size_t)size;
}

static void put_harmless(Layout *layout, const char *text, size_t length) {
    for (size_t at = 0, size; at < length; at += size) {
        int width;
        size = measure_character(text + at, length - at, &width);
        if (width < 0) {
            put_text(layout, "\xEF\xBF\xBD");
        } else {
            put(layout, text + at, size);
        }
    }
}

/* The window of a long line that is shown. */
enum { SHOWN_BEFORE = 100, SHOWN_AFTER = 60 };

static size_t character_start(const Place *place, size_t at) {
    while (at > 0 && at < place->excerpt_length && (place->excerpt[at] & 0xC0) == 0x80) {
        at--;
    }
    return at;
}

static void put_excerpt(Layout *layout, const Place *place) {
    size_t caret = MIN(place->caret, place->excerpt_length);
    size_t from = character_start(place, caret > SHOWN_BEFORE ? caret - SHOWN_BEFORE : 0);
    size_t to = MAX(caret, character_start(place, MIN(caret + SHOWN_AFTER, place->excerpt_length)));
    put_text(layout, from ? "  ..." : "  ");
    put_harmless(layout, place->excerpt + from, to - from);
    put_text(layout, to < place->excerpt_length ? "...\n" : "\n");
    put_text(layout, from ? "     " : "  ");
    for (size_t at = from, size; at < caret; at += size) {
        int width;
        size = measure_character(place->excerpt + at, caret - at, &width);
        if (place->excerpt[at] == '\t') {
            put_text(layout, "\t");
        } else {
            put(layout, "  ", width < 0 ? 1 : (size_t)MIN(width, 2));
        }
    }
    put_text(layout, "^\n");
}

static void put_position(Layout *layout, const Place *place) {
    if (place->file) {
        put_harmless(layout, place->file, strlen(place->file));
        put_text(layout, ":");
    }
    if (place->line) {
        char numbers[48];
        snprintf(numbers, sizeof numbers, "%" PRIu64 ":%" PRIu64 ":", place->line, place->column);
        put_text(layout, numbers);
    }
    put_text(layout, place->file || place->line ? " " : "");
}

static void put_report(Layout *layout, const ErrorParts *parts) {
    if (parts->place) {
        put_position(layout, parts->place);
    }
    put_text(layout, parts->status == THICKET_OK ? "warning: " : "error: ");
    put_harmless(layout, parts->message, strlen(parts->message));
    put_text(layout, "\n");
    if (parts->place && parts->place->excerpt) {
        put_excerpt(layout, parts->place);
    }
    if (parts->repair) {
        put_text(layout, "note: repaired: ");
        put_harmless(layout, parts->repair, strlen(parts->repair));
        put_text(layout, "\n");
    }
    for (const char *note = parts->notes; note && *note;) {
        size_t length = strcspn(note, "\n");
        put_text(layout, "note: ");
        put_harmless(layout, note, length);
        put_text(layout, "\n");
        note += length + (note[length] == '\n');
    }
    put(layout, "", 1);
}

static void lay_out(Layout *layout, thicket_error *error, const ErrorParts *parts) {
    error->message = put_string(layout, parts->message, strlen(parts->message));
    if (parts->repair) {
        error->repair = put_string(layout, parts->repair, strlen(parts->repair));
    }
    if (parts->found) {
        error->found = put_string(layout, parts->found, parts->found_length);
    }
    for (size_t i = 0; i < parts->expected_count; i++) {
        const char *copy = put_string(layout, parts->expected[i], strlen(parts->expected[i]));
        if (error->expected) {
            error->expected[i] = copy;
        }
    }
    error->report = here(layout);
    put_report(layout, parts);
}

thicket_error *error_new(const ErrorParts *parts) {
    thicket_error head = {.status = parts->status,
                          .found_length = parts->found_length,
                          .expected_count = parts->expected_count,
                          .expected_end = parts->expected_end};
    if (parts->place) {
        head.line = parts->place->line;
        head.column = parts->place->column;
        head.offset = parts->place->offset;
    }
    Layout layout = {0};
    lay_out(&layout, &head, parts);
    thicket_error *error =
        malloc(sizeof head + parts->expected_count * sizeof(const char *) + layout.length);
    if (!error) {
        return error_out_of_memory();
    }
    *error = head;
    error->expected = (const char **)(error + 1);
    layout = (Layout){(char *)(error->expected + parts->expected_count), 0};
    lay_out(&layout, error, parts);
    return error;
}

thicket_error *error_vformat(thicket_status status, const Place *place, const char *format,
                             va_list arguments) {
    char *message;
    if (vasprintf(&message, format, arguments) < 0) {
        return error_out_of_memory();
    }
    thicket_error *error =
        error_new(&(ErrorParts){.status = status, .message = message, .place = place});
    free(message);
    return error;
}

thicket_error *error_out_of_memory(void) {
    return (thicket_error *)&out_of_memory;
}

void error_link(thicket_error *last, thicket_error *next) {
    last->next = next;
}

thicket_status thicket_error_status(const thicket_error *error) {
    return error ? error->status : THICKET_OK;
}

const char *thicket_error_message(const thicket_error *error) {
    return error->message;
}

const char *thicket_error_report(const thicket_error *error) {
    return error->report;
}

uint64_t thicket_error_line(const thicket_error *error) {
    return error->line;
}

uint64_t thicket_error_column(const thicket_error *error) {
    return error->column;
}

uint64_t thicket_error_offset(const thicket_error *error) {
    return error->offset;
}

const char *thicket_error_found(const thicket_error *error, size_t *length) {
    if (length) {
        *length = error->found_length;
    }
    return error->found;
}

const char *thicket_error_expected(const thicket_error *error, size_t index) {
    return index < error->expected_count ? error->expected[index] : NULL;
}

bool thicket_error_expected_end(const thicket_error *error) {
    return error->expected_end;
}

const char *thicket_error_repair(const thicket_error *error) {
    return error->repair;
}

const thicket_error *thicket_error_next(const thicket_error *error) {
    return error->next;
}

void thicket_error_free(thicket_error *error) {
    while (error && error != &out_of_memory) {
        thicket_error *next = error->next;
        free(error);
        error = next;
    }
}
