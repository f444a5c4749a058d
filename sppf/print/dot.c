/* The format "dot". Node N of the JSON is nN, and reading R of an ambiguous one is nNrR. */
#include "sppf/print/print.h"

static const char *style_of(const Outline *outline, uint32_t node) {
    static const char *const styles[] = {
        [THICKET_NODE_RULE] = "",
        [THICKET_NODE_PART] = ", style=\"rounded,filled,dashed\"",
        [THICKET_NODE_TOKEN] = ", style=filled, fillcolor=\"#e4f1e1\"",
        [THICKET_NODE_INSERTED] = ", style=\"filled,dashed\", fillcolor=\"#fde0dd\"",
        [THICKET_NODE_DELETED] = ", style=filled, fillcolor=\"#fde0dd\"",
        [THICKET_NODE_SKIPPED] = ", style=dotted"};
    return styles[outline_kind(outline, node)];
}

/* Moves the text in `label` into the output. */
static void flush_label(Writer *writer, Writer *label) {
    write_dot(writer, label->buffer, writer_length(label));
    writer_clear(label);
}

static void print_box(Writer *writer, Writer *label, const Outline *outline, uint32_t node) {
    write_text(writer, "  n");
    write_number(writer, node);
    write_text(writer, " [label=\"");
    (outline_is_leaf(outline, node) ? print_leaf : print_name)(label, outline, node);
    flush_label(writer, label);
    if (!outline_is_leaf(outline, node) || outline->shape.handle->vertex_name) {
        write_text(writer, "\\n");
        print_span(label, outline, node);
        flush_label(writer, label);
    }
    write_char(writer, '"');
    write_text(writer, style_of(outline, node));
    if (outline_reading_count(outline, node) > 1) {
        write_text(writer, ", fillcolor=\"#ffe3a3\", penwidth=2");
    }
    write_text(writer, "];\n");
}

static void print_label(Writer *writer, const char *text) {
    if (text) {
        write_text(writer, " [label=\"");
        write_dot(writer, text, strlen(text));
        write_text(writer, "\"]");
    }
    write_text(writer, ";\n");
}

static void print_edges(Writer *writer, const Outline *outline, uint32_t node, uint32_t index) {
    uint32_t reading = outline_first_reading(outline, node) + index;
    bool ambiguous = outline_reading_count(outline, node) > 1;
    if (ambiguous) {
        write_format(writer,
                     "  n%ur%u [label=\"%u\", shape=circle, fixedsize=true, width=0.26, "
                     "height=0.26, fontsize=9, fillcolor=\"#ffe3a3\"];\n",
                     node, index, index + 1);
        write_format(writer, "  n%u -> n%ur%u [style=dashed, arrowhead=none]", node, node, index);
        print_label(writer, outline->shape.ast ? outline_reading_name(outline, reading) : NULL);
    }
    for (uint32_t i = 0; i < outline_child_count(outline, reading); i++) {
        uint32_t slot = outline_first_slot(outline, reading) + i;
        write_text(writer, "  n");
        write_number(writer, node);
        if (ambiguous) {
            write_char(writer, 'r');
            write_number(writer, index);
        }
        write_text(writer, " -> n");
        write_number(writer, outline->children.items[slot]);
        print_label(writer, outline_field(outline, slot));
    }
}

void print_dot(Pool *pool, Writer *writer, const Outline *outline, const char *caption) {
    write_text(writer, "digraph forest {\n"
                       "  graph [ordering=out, nodesep=0.2, ranksep=0.3, fontname=Helvetica];\n"
                       "  node [shape=box, style=\"rounded,filled\", fillcolor=white, height=0.3, "
                       "width=0.3, fontname=Helvetica, fontsize=11];\n"
                       "  edge [arrowsize=0.6, fontname=Helvetica, fontsize=9];\n");
    if (caption) {
        write_text(writer, "  graph");
        print_label(writer, caption);
    }
    Writer label = writer_to_memory(pool);
    for (uint32_t node = 0; node < outline->node_count; node++) {
        print_box(writer, &label, outline, node);
        for (uint32_t i = 0; i < outline_reading_count(outline, node); i++) {
            print_edges(writer, outline, node, i);
        }
    }
    write_text(writer, "}\n");
    pool_release(pool, label.buffer);
}
