/* The rows of a SELECT on an SQLite file, which is opened read-only. */
#include <inttypes.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

#include "connectors/connection.h"

typedef struct {
    Connection *connection;
    sqlite3 *database;
    uint64_t rows;
    Buffer blobs[4];
} Reading;

static bool fail(const Reading *reading) {
    return connection_fail(reading->connection, 0, "%s", sqlite3_errmsg(reading->database));
}

static int on_progress(void *context) {
    Reading *reading = context;
    return !connection_tick(reading->connection, "reading", reading->rows, 0);
}

static int on_busy(void *context, int tries) {
    Reading *reading = context;
    bool waits = (uint64_t)tries / 20 < reading->connection->timeout && !on_progress(context);
    return waits && sqlite3_sleep(50);
}

/* A blob is named as SQL writes it. */
static const char *name_blob(Reading *reading, sqlite3_stmt *statement, int column) {
    Buffer *name = &reading->blobs[column];
    const unsigned char *bytes = sqlite3_column_blob(statement, column);
    name->length = 0;
    buffer_add_text(reading->connection, name, "X'");
    for (int i = 0; i < sqlite3_column_bytes(statement, column); i++) {
        char digits[3];
        snprintf(digits, sizeof digits, "%02X", bytes[i]);
        buffer_add_text(reading->connection, name, digits);
    }
    buffer_add_text(reading->connection, name, "'");
    return name->text;
}

static const char *name_value(Reading *reading, sqlite3_stmt *statement, int column) {
    if (sqlite3_column_type(statement, column) == SQLITE_BLOB) {
        return name_blob(reading, statement, column);
    }
    const char *text = (const char *)sqlite3_column_text(statement, column);
    if (text && strlen(text) != (size_t)sqlite3_column_bytes(statement, column)) {
        connection_fail(reading->connection, 0, "row %" PRIu64 " of --edges holds a NUL",
                        reading->rows);
    }
    return text;
}

static void read_rows(Reading *reading, sqlite3_stmt *statement) {
    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        connection_check_column_name(reading->connection, column,
                                     sqlite3_column_name(statement, column));
    }
    int status = SQLITE_DONE;
    while (connection_ok(reading->connection) && (status = sqlite3_step(statement)) == SQLITE_ROW) {
        const char *values[4] = {NULL};
        reading->rows++;
        for (int column = 0; column < sqlite3_column_count(statement) && column < 4; column++) {
            values[column] = name_value(reading, statement, column);
        }
        connection_add_sql_row(reading->connection, reading->rows, values);
    }
    if (status != SQLITE_DONE) {
        fail(reading);
    }
}

static void run(Reading *reading) {
    Connection *connection = reading->connection;
    sqlite3_stmt *statement = NULL;
    sqlite3_stmt *second = NULL;
    const char *rest;
    sqlite3_busy_handler(reading->database, on_busy, reading);
    sqlite3_progress_handler(reading->database, 100000, on_progress, reading);
    if (sqlite3_prepare_v2(reading->database, connection->edges, -1, &statement, &rest) ||
        sqlite3_prepare_v2(reading->database, rest, -1, &second, NULL)) {
        fail(reading);
    } else if (second || !sqlite3_stmt_readonly(statement)) {
        connection_fail(connection, 0, "--edges must be one statement that only reads");
    } else if (connection_check_columns(connection, sqlite3_column_count(statement))) {
        read_rows(reading, statement);
    }
    sqlite3_finalize(second);
    sqlite3_finalize(statement);
}

void thicket_connect(Connection *connection) {
    Reading reading = {.connection = connection};
    if (!*connection->location) {
        connection_fail(connection, 0, "name the database, as in sqlite:FILE");
    } else if (sqlite3_open_v2(connection->location, &reading.database,
                               SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, NULL) == SQLITE_OK) {
        run(&reading);
    } else {
        fail(&reading);
    }
    sqlite3_close(reading.database);
    for (size_t i = 0; i < sizeof reading.blobs / sizeof *reading.blobs; i++) {
        free(reading.blobs[i].text);
    }
}
