/* What all connectors share. */
#include "connectors/connection.h"
#include "connectors/sql_columns.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

bool connection_fail(Connection *connection, uint64_t line, const char *format, ...) {
    if (!connection_ok(connection)) {
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(connection->message, sizeof connection->message, format, arguments);
    va_end(arguments);
    connection->message[strcspn(connection->message, "\r\n")] = '\0';
    for (char *at = connection->message; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    connection->status = THICKET_INVALID;
    connection->line = line;
    return false;
}

void connection_warn(const Connection *connection, uint64_t line, const char *format, ...) {
    connection->clear_progress();
    fputs(connection->name, stderr);
    if (line) {
        fprintf(stderr, ":%" PRIu64 ":1", line);
    }
    fputs(": warning: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}

bool connection_out_of_memory(Connection *connection) {
    if (connection_ok(connection)) {
        connection_fail(connection, 0, "out of memory");
        connection->status = THICKET_LIMIT;
    }
    return false;
}

bool connection_check(Connection *connection, thicket_error *error) {
    if (error && connection_ok(connection)) {
        connection->status = thicket_error_status(error);
        connection->error = error;
    } else {
        thicket_error_free(error);
    }
    return connection_ok(connection);
}

bool connection_tick(Connection *connection, const char *phase, uint64_t done, uint64_t total) {
    if (connection_ok(connection) && !connection->progress(NULL, phase, done, total)) {
        connection_fail(connection, 0, "stopped during %s", phase);
        connection->status = THICKET_STOPPED;
    }
    return connection_ok(connection);
}

bool connection_add_edge(Connection *connection, const char *source, const char *target,
                         const char *label, const char *index) {
    thicket_error *error = NULL;
    if (connection_ok(connection)) {
        thicket_builder_add_edge(connection->builder, source, target, label, index, &error);
    }
    return connection_check(connection, error);
}

bool connection_add_vertex(Connection *connection, const char *name) {
    thicket_error *error = NULL;
    if (connection_ok(connection)) {
        thicket_builder_add_vertex(connection->builder, name, &error);
    }
    return connection_check(connection, error);
}

bool connection_add_prefix(Connection *connection, const char *prefix, const char *iri) {
    thicket_error *error = NULL;
    if (connection_ok(connection)) {
        thicket_builder_add_prefix(connection->builder, prefix, iri, &error);
    }
    return connection_check(connection, error);
}

const char *connection_read(Connection *connection, size_t *length) {
    thicket_error *error = NULL;
    const char *piece = NULL;
    *length = 0;
    if (connection_ok(connection)) {
        piece = thicket_source_read(connection->source, length, &error);
    }
    if (piece && memchr(piece, '\0', *length)) {
        connection_fail(connection, 0, "the file holds a NUL; if it is text, name its --encoding");
    }
    return connection_check(connection, error) && *length ? piece : NULL;
}

bool connection_check_columns(Connection *connection, int count) {
    return count == 3 || count == 4 ||
           connection_fail(connection, 0,
                           "--edges must select source, target, label and maybe an index, but it "
                           "gives %d column%s",
                           count, count == 1 ? "" : "s");
}

bool connection_check_column_name(Connection *connection, int position, const char *name) {
    return !sql_column_is_misplaced(position, name) ||
           connection_fail(connection, 0, "--edges: " SQL_ORDER_MESSAGE, position + 1, name);
}

bool connection_add_sql_row(Connection *connection, uint64_t row, const char *const values[4]) {
    static const char *const names[] = {"source", "target", "label"};
    for (int i = 0; i < 3; i++) {
        if (!values[i]) {
            return connection_fail(connection, 0,
                                   "row %" PRIu64
                                   " of --edges has NULL for its %s; leave such rows "
                                   "out with WHERE ... IS NOT NULL",
                                   row, names[i]);
        }
    }
    return connection_add_edge(connection, values[0], values[1], values[2], values[3]);
}

bool buffer_add(Connection *connection, Buffer *buffer, const void *bytes, size_t length) {
    if (buffer->length + length >= buffer->capacity) {
        size_t capacity = (buffer->length + length + 32) * 2;
        char *text = realloc(buffer->text, capacity);
        if (!text) {
            return connection_out_of_memory(connection);
        }
        *buffer = (Buffer){text, buffer->length, capacity};
    }
    if (length) {
        memcpy(buffer->text + buffer->length, bytes, length);
    }
    buffer->length += length;
    buffer->text[buffer->length] = '\0';
    return true;
}

bool buffer_add_text(Connection *connection, Buffer *buffer, const char *text) {
    return buffer_add(connection, buffer, text, strlen(text));
}
