/* The format "json". Nodes stand in one flat array, so that no reader has to nest deeply. */
#include "sppf/print/print.h"

static void print_string(Writer *writer, const char *text) {
    if (text) {
        write_json(writer, text, strlen(text));
    } else {
        write_text(writer, "null");
    }
}

static inline void print_numbered(Writer *writer, const char *before, uint64_t number) {
    write_text(writer, before);
    write_number(writer, number);
}

static void print_error(Writer *writer, const thicket_error *error) {
    print_numbered(writer, "{\"line\": ", thicket_error_line(error));
    print_numbered(writer, ", \"column\": ", thicket_error_column(error));
    print_numbered(writer, ", \"offset\": ", thicket_error_offset(error));
    write_text(writer, ", \"found\": ");
    size_t length;
    const char *found = thicket_error_found(error, &length);
    if (found) {
        write_json(writer, found, length);
    } else {
        print_string(writer, NULL);
    }
    write_text(writer, ", \"expected\": [");
    for (size_t i = 0; thicket_error_expected(error, i); i++) {
        write_text(writer, i ? ", " : "");
        print_string(writer, thicket_error_expected(error, i));
    }
    write_format(writer, "], \"expected_end\": %s, \"message\": ",
                 thicket_error_expected_end(error) ? "true" : "false");
    print_string(writer, thicket_error_message(error));
    if (thicket_error_repair(error)) {
        write_text(writer, ", \"repair\": ");
        print_string(writer, thicket_error_repair(error));
    }
    write_char(writer, '}');
}

void print_json_verdict(Writer *writer, const thicket_error *errors) {
    write_text(writer, errors ? "\"accepted\": false" : "\"accepted\": true");
    write_text(writer, ", \"errors\": [");
    for (const thicket_error *error = errors; error; error = thicket_error_next(error)) {
        write_text(writer, error == errors ? "" : ", ");
        print_error(writer, error);
    }
    write_char(writer, ']');
}

static inline void print_position(Writer *writer, const thicket_forest *handle, uint32_t position) {
    if (handle->vertex_name) {
        size_t length;
        const char *name = handle->vertex_name(handle->graph_context, position, &length);
        write_json(writer, name, length);
    } else {
        write_number(writer, position);
    }
}

static void print_json_reading(Writer *writer, const Outline *outline, const SymbolInfo *symbol,
                               uint32_t reading) {
    uint32_t alternative = outline->readings.items[reading].alternative;
    uint32_t first = outline_first_slot(outline, reading);
    uint32_t end = outline_first_slot(outline, reading + 1);
    write_char(writer, '{');
    if (alternative != NONE) {
        print_numbered(writer, "\"alternative\": ", (uint64_t)alternative + 1);
        write_text(writer, ", ");
    }
    if (outline->shape.ast) {
        write_text(writer, "\"name\": ");
        const char *name = outline_reading_name(outline, reading);
        print_string(writer, name || !symbol ? name : symbol->name);
        write_text(writer, ", \"fields\": [");
        for (uint32_t slot = first; slot < end; slot++) {
            write_text(writer, slot > first ? ", " : "");
            print_string(writer, outline_field(outline, slot));
        }
        write_text(writer, "], ");
    }
    write_text(writer, "\"children\": [");
    for (uint32_t slot = first; slot < end; slot++) {
        if (slot > first) {
            write_text(writer, ", ");
        }
        write_number(writer, outline->children.items[slot]);
    }
    write_text(writer, "]}");
}

static void print_node(Writer *writer, const Outline *outline, uint32_t node) {
    print_numbered(writer, "{\"id\": ", node);
    write_text(writer, ", \"kind\": \"");
    write_text(writer, node_kind_name(outline_kind(outline, node)));
    write_char(writer, '"');
    const SymbolInfo *symbol = outline_symbol(outline, node);
    if (symbol) {
        write_text(writer, ", \"symbol\": ");
        write_json(writer, symbol->name, symbol->name_length);
        if (symbol->inverse) {
            write_text(writer, ", \"inverse\": true");
        }
    }
    Span span = outline_span(outline, node);
    if (!outline_joins_pairs(outline, node)) {
        write_text(writer, ", \"start\": ");
        print_position(writer, outline->shape.handle, span.start);
        write_text(writer, ", \"end\": ");
        print_position(writer, outline->shape.handle, span.end);
    }
    if (outline_is_leaf(outline, node)) {
        size_t length;
        const char *text = outline_text(outline, node, &length);
        write_text(writer, ", \"text\": ");
        write_json(writer, text, length);
        write_char(writer, '}');
        return;
    }
    write_text(writer, ", \"readings\": [");
    for (uint32_t i = 0; i < outline_reading_count(outline, node); i++) {
        if (i > 0) {
            write_text(writer, ", ");
        }
        print_json_reading(writer, outline, symbol, outline_first_reading(outline, node) + i);
    }
    write_text(writer, "]}");
}

void print_json_nodes(Writer *writer, const Outline *outline) {
    write_format(writer, "\"ambiguous\": %s, \"root\": 0, \"nodes\": [",
                 outline->ambiguous ? "true" : "false");
    for (uint32_t node = 0; node < outline->node_count; node++) {
        if (node > 0) {
            write_text(writer, ", ");
        }
        print_node(writer, outline, node);
    }
    write_char(writer, ']');
}
