/* How nodes are named in the formats that people read. */
#include "sppf/print/print.h"

const char *node_kind_name(thicket_node_type kind) {
    static const char *const names[] = {"rule", "part", "token", "inserted", "deleted", "skipped"};
    return names[kind];
}

void print_name(Writer *writer, const Outline *outline, uint32_t node) {
    const char *name = NULL;
    if (outline->shape.ast && outline_reading_count(outline, node) == 1) {
        name = outline_reading_name(outline, outline_first_reading(outline, node));
    }
    const SymbolInfo *symbol = outline_symbol(outline, node);
    if (!name && !symbol) {
        name = outline_joins_pairs(outline, node) ? "(pairs)" : "(part)";
    }
    write_text(writer, name ? name : symbol->display);
}

static void print_vertex(Writer *writer, const thicket_forest *handle, uint32_t vertex) {
    size_t length;
    const char *name = handle->vertex_name(handle->graph_context, vertex, &length);
    write_quoted(writer, name, length);
}

void print_span(Writer *writer, const Outline *outline, uint32_t node) {
    const thicket_forest *handle = outline->shape.handle;
    Span span = outline_span(outline, node);
    if (outline_joins_pairs(outline, node)) {
        write_text(writer, "* -> *");
    } else if (handle->vertex_name) {
        print_vertex(writer, handle, span.start);
        write_text(writer, " -> ");
        print_vertex(writer, handle, span.end);
    } else {
        write_number(writer, span.start);
        write_text(writer, "..");
        write_number(writer, span.end);
    }
}

/* What stands for a leaf: its text, or the token that a repair supplied. */
static void print_content(Writer *writer, const Outline *outline, uint32_t node) {
    const SymbolInfo *symbol = outline_symbol(outline, node);
    if (outline_kind(outline, node) == THICKET_NODE_INSERTED) {
        write_text(writer, symbol->display);
        return;
    }
    if (symbol && symbol->inverse) {
        write_char(writer, '^');
    }
    size_t length;
    const char *text = outline_text(outline, node, &length);
    write_quoted(writer, text, length);
}

void print_leaf(Writer *writer, const Outline *outline, uint32_t node) {
    thicket_node_type kind = outline_kind(outline, node);
    const SymbolInfo *symbol = outline_symbol(outline, node);
    if (kind != THICKET_NODE_TOKEN || symbol->kind != SYMBOL_KIND_LITERAL) {
        write_text(writer, kind == THICKET_NODE_TOKEN ? symbol->display : node_kind_name(kind));
        write_char(writer, ' ');
    }
    print_content(writer, outline, node);
}

void print_atom(Writer *writer, const Outline *outline, uint32_t node) {
    const Grammar *grammar = outline->forest->grammar;
    thicket_node_type kind = outline_kind(outline, node);
    if (kind != THICKET_NODE_TOKEN) {
        write_format(writer, "(%%%s ", node_kind_name(kind));
    } else if (outline_symbol(outline, node) - grammar->symbols == (ptrdiff_t)grammar->error) {
        write_text(writer, "(%error ");
    } else {
        print_content(writer, outline, node);
        return;
    }
    print_content(writer, outline, node);
    write_char(writer, ')');
}

void print_field(Writer *writer, const Outline *outline, uint32_t slot) {
    const char *field = outline_field(outline, slot);
    if (field) {
        write_text(writer, field);
        write_text(writer, ": ");
    }
}

void print_reading(Writer *writer, const Outline *outline, uint32_t node, uint32_t index) {
    write_text(writer, "reading ");
    write_number(writer, (uint64_t)index + 1);
    const char *name = outline_reading_name(outline, outline_first_reading(outline, node) + index);
    if (name && outline->shape.ast) {
        write_text(writer, ": ");
        write_text(writer, name);
    }
}
