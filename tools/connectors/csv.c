/* CSV as RFC 4180 has it, through libcsv. The builder finds out what the columns mean. */
#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "connectors/connection.h"

#define SAMPLE_LINES 50

typedef struct {
    Connection *connection;
    struct csv_parser parser;
    Buffer row;    /* its fields, each with a NUL */
    Buffer fields; /* pointers to them */
    uint64_t line, row_line;
    bool in_row, after_return, in_comment, has_rows, warned_of_comment;
} Reading;

static void on_field(void *text, size_t length, void *context) {
    Reading *reading = context;
    buffer_add(reading->connection, &reading->row, text, length);
    buffer_add(reading->connection, &reading->row, "", 1);
}

static void on_row(int end, void *context) {
    (void)end;
    Reading *reading = context;
    Connection *connection = reading->connection;
    reading->fields.length = 0;
    for (size_t at = 0; at < reading->row.length && connection_ok(connection);) {
        const char *field = reading->row.text + at;
        buffer_add(connection, &reading->fields, &field, sizeof field);
        at += strlen(field) + 1;
    }
    size_t count = reading->fields.length / sizeof(char *);
    const char *const *fields = (const void *)reading->fields.text;
    thicket_error *error = NULL;
    if (connection_ok(connection) && count) {
        thicket_builder_add_row(connection->builder, fields, count, reading->row_line, &error);
    }
    connection_check(connection, error);
    reading->has_rows |= count >= 3;
    reading->row.length = 0;
    reading->in_row = false;
}

/* How many of the first lines the separator splits into three fields or more. */
static int count_splits(const char *text, size_t length, char separator) {
    int splits = 0;
    int found = 0;
    bool quoted = false;
    for (size_t at = 0, lines = 0; at < length && lines < SAMPLE_LINES; at++) {
        quoted ^= text[at] == '"';
        splits += !quoted && text[at] == separator && ++found == 2;
        if (!quoted && (text[at] == '\n' || text[at] == '\r')) {
            found = 0;
            lines++;
        }
    }
    return splits;
}

static int is_space(unsigned char byte) {
    return byte == ' ' || byte == CONTROL_Z;
}

/* Excel's own hint, a first line such as sep=; settles it. */
static void choose_separator(Reading *reading, const char *text, size_t length) {
    char best = '\t';
    for (const char *each = ";,"; *each; each++) {
        if (count_splits(text, length, *each) > count_splits(text, length, best)) {
            best = *each;
        }
    }
    reading->in_comment = length > 5 && memcmp(text, "sep=", 4) == 0;
    csv_set_delim(&reading->parser, (unsigned char)(reading->in_comment ? text[4] : best));
    csv_set_space_func(&reading->parser, is_space);
}

/* As it stands, or with an index after it. */
static bool is_label(const thicket_grammar *grammar, const char *field, size_t length) {
    thicket_label_kind kind;
    const char *label;
    for (size_t cursor = 0; (label = thicket_grammar_next_label(grammar, &cursor, &kind));) {
        size_t size = strlen(label);
        if (size <= length && memcmp(field, label, size) == 0 &&
            (size == length || field[size] == '_')) {
            return true;
        }
    }
    return false;
}

static void check_comment(Reading *reading, const char *text, size_t length) {
    char separator = (char)csv_get_delim(&reading->parser);
    size_t fields = 0;
    bool labelled = false;
    for (size_t at = 0; at < length; at++, fields++) {
        while (at < length && (text[at] == ' ' || text[at] == '"')) {
            at++;
        }
        size_t start = at;
        size_t end = at;
        for (; at < length && text[at] != separator; at++) {
            end = strchr(" \"\r\n", text[at]) ? end : at + 1;
        }
        labelled |= is_label(reading->connection->grammar, text + start, end - start);
    }
    if (labelled && fields >= 3 && text[1] != ' ' && !reading->warned_of_comment) {
        reading->warned_of_comment = true;
        connection_warn(reading->connection, reading->line,
                        "this line is a comment, though it looks like an edge; quote a name that "
                        "begins with #, or put a space after the # of a comment");
    }
}

/* The builder knows a header's words. The cut is made in ASCII, where no character is split. */
static void pass_comment(Reading *reading, const char *text, size_t length) {
    char comment[256] = "";
    for (size_t at = 0; at < length && at + 1 < sizeof comment && !(text[at] & 0x80); at++) {
        comment[at] = text[at];
    }
    thicket_error *error;
    thicket_builder_add_row(reading->connection->builder, (const char *[]){comment}, 1,
                            reading->line, &error);
    connection_check(reading->connection, error);
}

/* Takes a line or a part of one, so that rows and faults know their line. */
static void feed_line(Reading *reading, const char *text, size_t length) {
    while (!reading->in_row && length >= 3 && memcmp(text, BYTE_ORDER_MARK, 3) == 0) {
        text += 3;
        length -= 3;
    }
    if (!length) {
        return;
    }
    char last = text[length - 1];
    bool ends_line = last == '\n' || last == '\r';
    if (!reading->in_row && length > (size_t)ends_line) {
        if (text[0] == '#' && !reading->has_rows && !reading->in_comment) {
            reading->in_comment = true;
            check_comment(reading, text, length);
            pass_comment(reading, text, length);
        }
        reading->in_row = !reading->in_comment;
        reading->row_line = reading->line;
    }
    if (!reading->in_comment &&
        csv_parse(&reading->parser, text, length, on_field, on_row, reading) != length) {
        connection_fail(reading->connection, reading->line, "%s",
                        csv_error(&reading->parser) == CSV_EPARSE
                            ? "a quote stands inside a field; put the whole field in quotes, and "
                              "double the quotes in it"
                            : csv_strerror(csv_error(&reading->parser)));
    }
    reading->line += ends_line && !(length == 1 && last == '\n' && reading->after_return);
    reading->after_return = last == '\r';
    reading->in_comment &= !ends_line;
}

static void feed(Reading *reading, const char *text, size_t length) {
    for (size_t start = 0, at = 0; at < length && connection_ok(reading->connection); at++) {
        if (text[at] == '\n' || text[at] == '\r' || at + 1 == length) {
            feed_line(reading, text + start, at + 1 - start);
            start = at + 1;
        }
    }
}

void thicket_connect(Connection *connection) {
    Reading reading = {.connection = connection, .line = 1};
    csv_init(&reading.parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_blk_size(&reading.parser, 65536);
    Buffer sample = {0};
    size_t length;
    const char *piece;
    while (sample.length < 65536 && (piece = connection_read(connection, &length))) {
        buffer_add(connection, &sample, piece, length);
    }
    choose_separator(&reading, sample.text, sample.length);
    feed(&reading, sample.text, sample.length);
    while ((piece = connection_read(connection, &length))) {
        feed(&reading, piece, length);
    }
    if (connection_ok(connection) && csv_fini(&reading.parser, on_field, on_row, &reading) != 0) {
        connection_fail(connection, reading.row_line, "a quote in this row is never closed");
    }
    csv_free(&reading.parser);
    free(sample.text);
    free(reading.row.text);
    free(reading.fields.text);
}
