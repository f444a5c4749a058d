/* The rows of a SELECT on a PostgreSQL server, one at a time, in a read-only transaction. */
#include <inttypes.h>
#include <libpq-fe.h>
#include <poll.h>
#include <string.h>

#include "connectors/connection.h"

#define TICKS_PER_SECOND 10

typedef struct {
    Connection *connection;
    PGconn *server;
    uint64_t rows;
} Session;

static bool fail(const Session *session, const PGresult *result) {
    const char *why = result ? PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY) : NULL;
    return connection_fail(session->connection, 0, "%s",
                           why ? why : PQerrorMessage(session->server));
}

/* libpq's own complaints about a URL quote it, password and all. */
static bool check_url(Connection *connection) {
    PQconninfoOption *options = PQconninfoParse(connection->location, NULL);
    if (!options) {
        return connection_fail(connection, 0, "the URL is malformed, or has an unknown parameter");
    }
    bool has_host = false;
    for (const PQconninfoOption *option = options; option->keyword; option++) {
        has_host |=
            option->val && *option->val &&
            (strncmp(option->keyword, "host", 4) == 0 || strcmp(option->keyword, "service") == 0);
    }
    PQconninfoFree(options);
    return has_host || connection_fail(connection, 0,
                                       "the URL names no host; write postgresql://HOST/DATABASE, "
                                       "or ?host=FOLDER for a Unix socket");
}

static bool await(Session *session, short events) {
    Connection *connection = session->connection;
    struct pollfd socket = {PQsocket(session->server), events, 0};
    if (socket.fd < 0) {
        return fail(session, NULL);
    }
    for (uint64_t ticks = 0; connection_tick(connection, "reading", session->rows, 0); ticks++) {
        if (ticks / TICKS_PER_SECOND >= connection->timeout) {
            return connection_fail(
                connection, 0, "the server was silent for %" PRIu64 " s; allow more with --timeout",
                connection->timeout);
        }
        if (poll(&socket, 1, 1000 / TICKS_PER_SECOND) > 0) {
            return true;
        }
    }
    return false;
}

static void ignore_notice(void *context, const char *message) {
    (void)context;
    (void)message;
}

static bool open_session(Session *session) {
    const char *keys[] = {"fallback_application_name", "dbname", "client_encoding", NULL};
    const char *values[] = {"thicket", session->connection->location, "UTF8", NULL};
    session->server = PQconnectStartParams(keys, values, 1);
    if (!session->server) {
        return connection_out_of_memory(session->connection);
    }
    PQsetNoticeProcessor(session->server, ignore_notice, NULL);
    PostgresPollingStatusType state =
        PQstatus(session->server) == CONNECTION_BAD ? PGRES_POLLING_FAILED : PGRES_POLLING_WRITING;
    while (state != PGRES_POLLING_OK && state != PGRES_POLLING_FAILED &&
           await(session, state == PGRES_POLLING_READING ? POLLIN : POLLOUT)) {
        state = PQconnectPoll(session->server);
    }
    return state == PGRES_POLLING_OK || fail(session, NULL);
}

/* NULL after the last result, or after a failure. */
static PGresult *next_result(Session *session) {
    while (connection_ok(session->connection) && PQisBusy(session->server)) {
        if (await(session, POLLIN) && !PQconsumeInput(session->server)) {
            fail(session, NULL);
        }
    }
    return connection_ok(session->connection) ? PQgetResult(session->server) : NULL;
}

static void take_row(Session *session, const PGresult *result) {
    const char *values[4] = {NULL};
    for (int column = 0; column < PQnfields(result) && column < 4; column++) {
        if (session->rows == 0 &&
            !connection_check_column_name(session->connection, column, PQfname(result, column))) {
            return;
        }
        values[column] = PQgetisnull(result, 0, column) ? NULL : PQgetvalue(result, 0, column);
    }
    connection_add_sql_row(session->connection, ++session->rows, values);
}

/* The extended protocol takes only one statement, so none can end the transaction and go on. */
static bool run(Session *session, const char *statement, bool gives_edges) {
    Connection *connection = session->connection;
    if (!PQsendQueryParams(session->server, statement, 0, NULL, NULL, NULL, NULL, 0) ||
        !PQsetSingleRowMode(session->server)) {
        return fail(session, NULL);
    }
    bool finished = false;
    for (PGresult *result; (result = next_result(session)); PQclear(result)) {
        ExecStatusType status = PQresultStatus(result);
        finished = status == PGRES_TUPLES_OK || status == PGRES_COMMAND_OK;
        if (status == PGRES_FATAL_ERROR || status == PGRES_BAD_RESPONSE) {
            fail(session, result);
        } else if (gives_edges && !finished && status != PGRES_SINGLE_TUPLE) {
            connection_fail(connection, 0, "--edges must be a SELECT");
        } else if (gives_edges && connection_check_columns(connection, PQnfields(result)) &&
                   !finished) {
            take_row(session, result);
        }
    }
    return (finished && connection_ok(connection)) || fail(session, NULL);
}

void thicket_connect(Connection *connection) {
    Session session = {.connection = connection};
    if (check_url(connection) && open_session(&session) &&
        run(&session, "BEGIN READ ONLY", false)) {
        run(&session, connection->edges, true);
    }
    /* Without this, the server would work on until it next had a row to send. */
    if (connection->status == THICKET_STOPPED && PQstatus(session.server) == CONNECTION_OK) {
        char why[256];
        PGcancel *cancel = PQgetCancel(session.server);
        PQcancel(cancel, why, sizeof why);
        PQfreeCancel(cancel);
    }
    PQfinish(session.server);
}
