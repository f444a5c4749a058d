/* RDF/XML, through Raptor. XML names its own encoding, so this reads the file's bytes itself. */
#include <errno.h>
#include <raptor2.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "connectors/rdf_terms.h"

typedef struct {
    Connection *connection;
    raptor_parser *parser;
    Buffer names[3];
} Reading;

static const char *iri_text(raptor_uri *iri) {
    return iri ? (const char *)raptor_uri_as_string(iri) : NULL;
}

static const char *name_term(Connection *connection, Buffer *buffer, const raptor_term *term) {
    if (term->type == RAPTOR_TERM_TYPE_BLANK) {
        return rdf_blank(connection, buffer, (const char *)term->value.blank.string);
    }
    if (term->type != RAPTOR_TERM_TYPE_LITERAL) {
        return iri_text(term->value.uri);
    }
    const raptor_term_literal_value *literal = &term->value.literal;
    return rdf_literal(connection, buffer, (const char *)literal->string, literal->string_len,
                       (const char *)literal->language, iri_text(literal->datatype));
}

static void on_statement(void *context, raptor_statement *statement) {
    Reading *reading = context;
    Connection *connection = reading->connection;
    connection_add_edge(connection, name_term(connection, &reading->names[0], statement->subject),
                        name_term(connection, &reading->names[1], statement->object),
                        name_term(connection, &reading->names[2], statement->predicate), NULL);
}

static void on_namespace(void *context, raptor_namespace *space) {
    const char *prefix = (const char *)raptor_namespace_get_prefix(space);
    const char *iri = iri_text(raptor_namespace_get_uri(space));
    if (iri) {
        connection_add_prefix(((Reading *)context)->connection, prefix ? prefix : "", iri);
    }
}

static void on_log(void *context, raptor_log_message *message) {
    Reading *reading = context;
    const raptor_locator *place = message->locator;
    if (!place && reading->parser) {
        place = raptor_parser_get_locator(reading->parser);
    }
    if (message->level >= RAPTOR_LOG_LEVEL_ERROR) {
        connection_fail(reading->connection, place && place->line > 0 ? (uint64_t)place->line : 0,
                        "%s", message->text);
    }
}

static void feed(Reading *reading, gzFile file) {
    Connection *connection = reading->connection;
    unsigned char bytes[65536];
    for (int count = 1; count > 0 && connection_ok(connection);) {
        int status;
        count = gzread(file, bytes, sizeof bytes);
        const char *why = gzerror(file, &status);
        if (status != Z_OK) {
            connection_tick(connection, "reading", 0, 0);
            connection_fail(connection, 0, "cannot read: %s", why);
        } else if (raptor_parser_parse_chunk(reading->parser, bytes, (size_t)count, !count) != 0) {
            connection_fail(connection, 0, "this is not RDF/XML");
        }
    }
}

static void parse(Reading *reading, raptor_world *world, gzFile file) {
    raptor_parser *parser = reading->parser;
    raptor_parser_set_option(parser, RAPTOR_OPTION_NO_NET, NULL, 1);
    raptor_parser_set_option(parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
    raptor_parser_set_option(parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
    raptor_parser_set_statement_handler(parser, reading, on_statement);
    raptor_parser_set_namespace_handler(parser, reading, on_namespace);
    raptor_uri *base =
        raptor_new_uri(world, (const unsigned char *)rdf_base(reading->connection, reading->names));
    if (base && raptor_parser_parse_start(parser, base) == 0) {
        feed(reading, file);
    } else {
        connection_out_of_memory(reading->connection);
    }
    raptor_free_uri(base);
}

void thicket_connect(Connection *connection) {
    gzFile file = strcmp(connection->location, "-") == 0 ? gzdopen(dup(STDIN_FILENO), "rb")
                                                         : gzopen(connection->location, "rbe");
    if (!file) {
        connection_fail(connection, 0, "cannot open: %s", strerror(errno));
        return;
    }
    Reading reading = {.connection = connection};
    raptor_world *world = raptor_new_world();
    if (world) {
        raptor_world_set_log_handler(world, &reading, on_log);
        raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
        /* No rdf:nodeID begins with a digit, so none is mistaken for a node without a name. */
        raptor_world_set_generate_bnodeid_parameters(world, (char[]){"0n"}, 1);
        reading.parser = raptor_new_parser(world, "rdfxml");
    }
    if (reading.parser) {
        parse(&reading, world, file);
        raptor_free_parser(reading.parser);
        reading.parser = NULL;
    } else {
        connection_out_of_memory(connection);
    }
    if (world) {
        raptor_free_world(world);
    }
    gzclose(file);
    rdf_add_known_prefixes(connection);
    for (size_t i = 0; i < sizeof reading.names / sizeof *reading.names; i++) {
        free(reading.names[i].text);
    }
}
