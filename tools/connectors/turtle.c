/* Turtle, TriG, N-Triples and N-Quads, through serd. */
#include <serd/serd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "connectors/rdf_terms.h"

typedef struct {
    Connection *connection;
    SerdEnv *environment;
    const char *piece;
    size_t piece_length;
    uint64_t line;
    char last;
    const char *seam; /* words to add to a fault on this line */
    bool ended;
    uint32_t recent;   /* the last four bytes */
    bool has_blank[2]; /* of the forms _:b1 and _:B1 */
    uintptr_t stack_start, stack_room;
    Buffer names[4];
    Buffer other_graph; /* the first that --named-graph passed over */
    bool found_graph;
} Reading;

static const char *chars(const SerdNode *node) {
    return node ? (const char *)node->buf : NULL;
}

static SerdStatus outcome(const Reading *reading) {
    return connection_ok(reading->connection) ? SERD_SUCCESS : SERD_ERR_UNKNOWN;
}

/* serd recurses into brackets. */
static void check_depth(Reading *reading) {
    uintptr_t used = reading->stack_start - (uintptr_t)__builtin_frame_address(0);
    if (used > reading->stack_room && connection_ok(reading->connection)) {
        connection_fail(reading->connection, reading->line,
                        "brackets nest too deep for the stack; raise its limit with ulimit -s");
        reading->connection->status = THICKET_LIMIT;
    }
}

/* In Turtle, serd renames _:b1 to _:B1 to keep clear of its own, and so could join two nodes. */
static void check_blank_names(Reading *reading, char next) {
    uint32_t before = reading->recent & 0xFFFFFF;
    reading->recent = before << 8 | (uint8_t)next;
    if (next < '0' || next > '9' || (before | 0x20) != ('_' << 16 | ':' << 8 | 'b') ||
        strcmp(reading->connection->format, "nquads") == 0) {
        return;
    }
    reading->has_blank[!(before & 0x20)] = true;
    if (reading->has_blank[0] && reading->has_blank[1]) {
        connection_fail(
            reading->connection, reading->line,
            "blank nodes named both like _:b1 and like _:B1 cannot be kept apart in Turtle; "
            "rename one kind, or use N-Triples with --graph-format nquads");
    }
}

/* Inside a literal these are text, so they are only blamed for a fault on their line. */
static void note_seam(Reading *reading) {
    if (*reading->piece == CONTROL_Z) {
        reading->seam = "; the line holds a Ctrl-Z, which DOS tools put at the end of a file";
    } else if (*reading->piece == BYTE_ORDER_MARK[0] && reading->piece_length >= 3 &&
               memcmp(reading->piece, BYTE_ORDER_MARK, 3) == 0) {
        reading->seam = "; the line holds a byte-order mark, as where files were joined";
    } else if (reading->last == '\n' || reading->last == '\r') {
        reading->seam = "";
    }
}

/* serd is fed a byte at a time, as only then is it known where it stands. It ends N-Quads without
 * a word at a line that it cannot read, and leaves undeclared prefixes to its caller. */
static size_t read_byte(void *byte, size_t size, size_t count, void *context) {
    (void)size, (void)count;
    Reading *reading = context;
    if (reading->last == '[' || reading->last == '(') {
        check_depth(reading);
    }
    if (!connection_ok(reading->connection)) {
        return 0;
    }
    if (!reading->piece_length &&
        !(reading->piece = connection_read(reading->connection, &reading->piece_length))) {
        reading->ended = true;
        return 0;
    }
    note_seam(reading);
    char next = *reading->piece++;
    reading->piece_length--;
    reading->line += reading->last == '\n' || (reading->last == '\r' && next != '\n');
    reading->last = *(char *)byte = next;
    check_blank_names(reading, next);
    return 1;
}

static int has_failed(void *context) {
    return outcome(context) != SERD_SUCCESS;
}

static SerdStatus on_error(void *context, const SerdError *error) {
    char message[512];
    va_list arguments;
    va_copy(arguments, *error->args);
    vsnprintf(message, sizeof message, error->fmt, arguments);
    va_end(arguments);
    Reading *reading = context;
    connection_fail(reading->connection, reading->line, "%.*s%s", (int)strcspn(message, "\r\n"),
                    message, reading->seam);
    return SERD_SUCCESS;
}

static const char *name_iri(Reading *reading, Buffer *buffer, const SerdNode *node) {
    if (node->type == SERD_URI && serd_uri_string_has_scheme(node->buf)) {
        return chars(node);
    }
    SerdNode expanded = serd_env_expand_node(reading->environment, node);
    if (!expanded.buf) {
        connection_fail(reading->connection, reading->line, "the prefix of %s is not declared%s",
                        chars(node), reading->seam);
        return NULL;
    }
    buffer->length = 0;
    buffer_add(reading->connection, buffer, expanded.buf, expanded.n_bytes);
    serd_node_free(&expanded);
    return buffer->text;
}

static const char *name_node(Reading *reading, Buffer *buffer, const SerdNode *node) {
    return node->type == SERD_BLANK ? rdf_blank(reading->connection, buffer, chars(node))
                                    : name_iri(reading, buffer, node);
}

static SerdStatus on_base(void *context, const SerdNode *iri) {
    return serd_env_set_base_uri(((Reading *)context)->environment, iri);
}

static SerdStatus on_prefix(void *context, const SerdNode *name, const SerdNode *iri) {
    Reading *reading = context;
    connection_add_prefix(reading->connection, chars(name), name_iri(reading, reading->names, iri));
    return has_failed(reading) ? outcome(reading)
                               : serd_env_set_prefix(reading->environment, name, iri);
}

/* --named-graph is an IRI, bare or in <>, or a name with one of the file's prefixes. */
static bool is_wanted_graph(Reading *reading, const SerdNode *graph) {
    const char *name = chars(graph) ? name_node(reading, reading->names, graph) : NULL;
    if (!name) {
        return false;
    }
    const char *wanted = reading->connection->named_graph;
    size_t length = strlen(name);
    SerdNode prefixed = serd_node_from_string(SERD_CURIE, (const uint8_t *)wanted);
    SerdChunk prefix;
    SerdChunk suffix;
    bool same =
        strcmp(name, wanted) == 0 ||
        (wanted[0] == '<' && strncmp(wanted + 1, name, length) == 0 &&
         strcmp(wanted + 1 + length, ">") == 0) ||
        (serd_env_expand(reading->environment, &prefixed, &prefix, &suffix) == SERD_SUCCESS &&
         prefix.len + suffix.len == length && memcmp(name, prefix.buf, prefix.len) == 0 &&
         memcmp(name + prefix.len, suffix.buf, suffix.len) == 0);
    if (!same && !reading->other_graph.text) {
        buffer_add_text(reading->connection, &reading->other_graph, name);
    }
    reading->found_graph |= same;
    return same;
}

static void warn_of_absent_graph(const Reading *reading) {
    const Connection *connection = reading->connection;
    const char *other = reading->other_graph.text;
    if (connection->named_graph && !reading->found_graph && connection_ok(connection)) {
        connection_warn(connection, 0, "no statement is in --named-graph %s; %s%s",
                        connection->named_graph,
                        other ? "the file's first named graph is " : "the file has no named graphs",
                        other ? other : "");
    }
}

static SerdStatus on_statement(void *context, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language) {
    (void)flags;
    Reading *reading = context;
    Connection *connection = reading->connection;
    Buffer *names = reading->names;
    if (connection->named_graph && !is_wanted_graph(reading, graph)) {
        return outcome(reading);
    }
    const char *target =
        object->type != SERD_LITERAL
            ? name_node(reading, &names[2], object)
            : rdf_literal(connection, &names[2], chars(object), object->n_bytes, chars(language),
                          chars(datatype) ? name_iri(reading, &names[3], datatype) : NULL);
    connection_add_edge(connection, name_node(reading, &names[0], subject), target,
                        name_iri(reading, &names[1], predicate), NULL);
    return outcome(reading);
}

static uintptr_t stack_room(void) {
    struct rlimit limit;
    bool known = getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return known ? limit.rlim_cur / 2 : (uintptr_t)1 << 30;
}

/* N-Quads includes N-Triples, and TriG includes Turtle. */
void thicket_connect(Connection *connection) {
    Reading reading = {.connection = connection,
                       .line = 1,
                       .seam = "",
                       .stack_start = (uintptr_t)__builtin_frame_address(0),
                       .stack_room = stack_room()};
    SerdNode base =
        serd_node_from_string(SERD_URI, (const uint8_t *)rdf_base(connection, reading.names));
    reading.environment = serd_env_new(&base);
    SerdReader *reader =
        serd_reader_new(strcmp(connection->format, "nquads") == 0 ? SERD_NQUADS : SERD_TRIG,
                        &reading, NULL, on_base, on_prefix, on_statement, NULL);
    if (reader && reading.environment) {
        serd_reader_set_strict(reader, true);
        serd_reader_set_error_sink(reader, on_error, &reading);
        SerdStatus status = serd_reader_read_source(reader, read_byte, has_failed, &reading,
                                                    (const uint8_t *)connection->name, 1);
        if (status > SERD_FAILURE || !reading.ended) {
            connection_fail(connection, reading.line, "this is no statement of %s%s",
                            connection->format, reading.seam);
        }
        serd_reader_free(reader);
    } else {
        connection_out_of_memory(connection);
    }
    warn_of_absent_graph(&reading);
    free(reading.other_graph.text);
    serd_env_free(reading.environment);
    rdf_add_known_prefixes(connection);
    for (size_t i = 0; i < sizeof reading.names / sizeof *reading.names; i++) {
        free(reading.names[i].text);
    }
}
