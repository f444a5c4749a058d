/* One name for an RDF term, by whatever route it comes: an IRI as it is, and a blank node or a
 * literal as N-Triples writes it. A name lives in the buffer; after a failure it is NULL. */
#pragma once

#include "connectors/connection.h"

const char *rdf_blank(Connection *connection, Buffer *buffer, const char *label);
/* The language and the datatype may be NULL. */
const char *rdf_literal(Connection *connection, Buffer *buffer, const char *text, size_t length,
                        const char *language, const char *datatype);
/* rdf, rdfs, owl and skos, for the names of vertices. Call it last: the file's own come first. */
void rdf_add_known_prefixes(Connection *connection);
/* The IRI against which a file's relative IRIs are resolved. */
const char *rdf_base(Connection *connection, Buffer *buffer);
