/* Names for RDF terms. */
#include "connectors/rdf_terms.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *result(const Connection *connection, const Buffer *buffer) {
    return connection_ok(connection) ? buffer->text : NULL;
}

const char *rdf_blank(Connection *connection, Buffer *buffer, const char *label) {
    buffer->length = 0;
    buffer_add_text(connection, buffer, "_:");
    buffer_add_text(connection, buffer, label);
    return result(connection, buffer);
}

static const char *escape_of(char byte) {
    switch (byte) {
    case '"':
        return "\\\"";
    case '\\':
        return "\\\\";
    case '\n':
        return "\\n";
    case '\r':
        return "\\r";
    case '\t':
        return "\\t";
    default:
        return byte ? NULL : "\\u0000";
    }
}

const char *rdf_literal(Connection *connection, Buffer *buffer, const char *text, size_t length,
                        const char *language, const char *datatype) {
    buffer->length = 0;
    buffer_add_text(connection, buffer, "\"");
    size_t done = 0;
    for (size_t at = 0; at < length; at++) {
        if (escape_of(text[at])) {
            buffer_add(connection, buffer, text + done, at - done);
            buffer_add_text(connection, buffer, escape_of(text[at]));
            done = at + 1;
        }
    }
    buffer_add(connection, buffer, text + done, length - done);
    buffer_add_text(connection, buffer, "\"");
    if (language && *language) {
        buffer_add_text(connection, buffer, "@");
        for (; *language; language++) {
            buffer_add(connection, buffer, &(char){(char)tolower((unsigned char)*language)}, 1);
        }
    } else if (datatype && strcmp(datatype, "http://www.w3.org/2001/XMLSchema#string") != 0) {
        buffer_add_text(connection, buffer, "^^<");
        buffer_add_text(connection, buffer, datatype);
        buffer_add_text(connection, buffer, ">");
    }
    return result(connection, buffer);
}

void rdf_add_known_prefixes(Connection *connection) {
    connection_add_prefix(connection, "rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
    connection_add_prefix(connection, "rdfs", "http://www.w3.org/2000/01/rdf-schema#");
    connection_add_prefix(connection, "owl", "http://www.w3.org/2002/07/owl#");
    connection_add_prefix(connection, "skos", "http://www.w3.org/2004/02/skos/core#");
}

const char *rdf_base(Connection *connection, Buffer *buffer) {
    char *path = realpath(connection->location, NULL);
    buffer_add_text(connection, buffer, "file://");
    for (const char *at = path ? path : "/dev/stdin"; *at; at++) {
        char piece[4] = {*at};
        if (!isalnum((unsigned char)*at) && !strchr("/-._~", *at)) {
            snprintf(piece, sizeof piece, "%%%02X", (unsigned char)*at);
        }
        buffer_add_text(connection, buffer, piece);
    }
    free(path);
    return result(connection, buffer);
}
