/* What a connector is given, and how it reports. A connector is a module with one function, which
 * pours a graph into a builder; the program that loads it supplies the functions of thicket.h. */
#pragma once

#include "thicket.h"

#define UNCOUNTED UINT64_MAX

/* Files joined by cat have marks in their middle, and DOS tools end a file with Ctrl-Z. */
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define CONTROL_Z '\x1A'

typedef struct {
    const char *location; /* a path or a URL, which may hold a password */
    const char *name;     /* the same, fit for messages */
    const char *format;
    const char *edges;       /* --edges */
    const char *named_graph; /* --named-graph */
    bool stable_blank_nodes;
    uint64_t timeout, page_size;
    const thicket_grammar *grammar;
    thicket_source *source; /* for a format that is text */
    thicket_builder *builder;
    thicket_progress *progress;
    void (*clear_progress)(void);

    /* What the store says that it holds, for the caller to check the finished graph against. */
    uint64_t edge_count, vertex_count;

    /* The first failure: the library's error, or the connector's own message. */
    thicket_status status;
    thicket_error *error;
    char message[1024];
    uint64_t line; /* 0 if unknown */
} Connection;

typedef void Connector(Connection *connection);
__attribute__((visibility("default"))) Connector thicket_connect;

/* Those that give a bool give whether all is still well. */
static inline bool connection_ok(const Connection *connection) {
    return connection->status == THICKET_OK;
}

bool connection_fail(Connection *connection, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Prints at once. `line` is 0 if unknown. */
void connection_warn(const Connection *connection, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool connection_out_of_memory(Connection *connection);
/* Takes over an error of the library, which may be NULL. */
bool connection_check(Connection *connection, thicket_error *error);
/* Shows progress, and notices Ctrl-C. */
bool connection_tick(Connection *connection, const char *phase, uint64_t done, uint64_t total);
bool connection_add_edge(Connection *connection, const char *source, const char *target,
                         const char *label, const char *index);
bool connection_add_vertex(Connection *connection, const char *name);
bool connection_add_prefix(Connection *connection, const char *prefix, const char *iri);
/* The next piece of `source`; NULL at its end, or after a failure. */
const char *connection_read(Connection *connection, size_t *length);

/* For the rows of --edges: source, target, label and maybe an index, of which only that is NULL. */
bool connection_check_columns(Connection *connection, int count);
bool connection_check_column_name(Connection *connection, int position, const char *name);
bool connection_add_sql_row(Connection *connection, uint64_t row, const char *const values[4]);

/* A growing text with a NUL after it. A zeroed one is empty; free `text`. */
typedef struct {
    char *text;
    size_t length, capacity;
} Buffer;

bool buffer_add(Connection *connection, Buffer *buffer, const void *bytes, size_t length);
bool buffer_add_text(Connection *connection, Buffer *buffer, const char *text);
