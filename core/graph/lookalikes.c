/* A pipe has no extension and cannot be read twice, so any format may arrive as an edge list. */
#include "core/graph/lookalikes.h"

#include <strings.h>

static bool opens_with(Text line, const char *start) {
    return line.length >= strlen(start) && strncasecmp(line.text, start, strlen(start)) == 0;
}

static bool holds(Text line, char byte) {
    return memchr(line.text, byte, line.length) != NULL;
}

static const char *other_format(Text line) {
    static const struct {
        const char *start;
        char later;
        const char *advice;
    } signs[] = {{"@prefix ", '<', "Turtle; say --graph-format turtle"},
                 {"@base ", '<', "Turtle; say --graph-format turtle"},
                 {"prefix ", '<', "Turtle; say --graph-format turtle"},
                 {"base <", '>', "Turtle; say --graph-format turtle"},
                 {"<?xml", ' ', "XML; for RDF/XML, say --graph-format rdfxml"},
                 {"<rdf:RDF", ':', "RDF/XML; say --graph-format rdfxml"},
                 {"digraph", '{', "DOT; say --graph-format dot"},
                 {"graph ", '{', "DOT; say --graph-format dot"},
                 {"strict ", '{', "DOT; say --graph-format dot"},
                 {"// ", ' ', "a comment of DOT; say --graph-format dot, or begin it with #"},
                 {"/*", '*', "a comment of DOT; say --graph-format dot"}};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (opens_with(line, signs[i].start) && holds(line, signs[i].later)) {
            return signs[i].advice;
        }
    }
    bool statement = (opens_with(line, "<") || opens_with(line, "_:")) && holds(line, '>') &&
                     holds(line, ' ') && line.text[line.length - 1] == '.';
    return statement ? "RDF; say --graph-format turtle or nquads" : NULL;
}

void warn_of_other_format(const Table *table, Text line, uint64_t number) {
    const char *advice = other_format(line);
    if (advice) {
        Place place = table_place(table, (TableRow){&line, 1, number});
        call_warn(table_call(table), &place, "this is read as an edge list, but looks like %s",
                  advice);
    }
}

/* An edge that is commented out on purpose mostly has a space after its #. */
bool warn_of_hidden_edge(const Table *table, TableRow row) {
    bool labelled = false;
    for (uint32_t i = 1; i < row.count; i++) {
        bool may_be_label =
            table->settled ? i == table->columns.column[EDGE_LABEL] : row.count >= 3;
        labelled |= may_be_label && table_is_label(table, row.fields[i]);
    }
    if (labelled) {
        Place place = table_place(table, row);
        call_warn(table_call(table), &place,
                  "this line and any like it are comments, though it looks like an edge; quote a "
                  "name that begins with #, or put a space after the # of a comment");
    }
    return labelled;
}
