/* The format "tree": a node a line, indented by depth. A shared node is spelled out once. */
#include "sppf/print/print.h"

/* Indentation starts over at multiples of this depth, or a long list would print in square space.
 */
enum { DEPTH_BAND = 40 };

typedef struct {
    uint32_t node;
    uint32_t next_reading; /* counted within the node */
    uint32_t next_slot;
    uint32_t depth; /* of its children */
} Frame;

typedef struct {
    Pool *pool;
    Writer *writer;
    const Outline *outline;
    VEC(Frame) stack;
    uint32_t *labels; /* of the shared nodes printed so far, from 1 */
    uint32_t label_count;
} Printer;

static void indent(Writer *writer, uint32_t depth) {
    if (depth >= DEPTH_BAND) {
        write_text(writer, "[+");
        write_number(writer, depth - depth % DEPTH_BAND);
        write_text(writer, "] ");
    }
    write_repeat(writer, ' ', 2 * (depth % DEPTH_BAND));
}

/* Prints what follows the name of a node that is no leaf, and tells whether it is new. */
static bool print_details(Printer *printer, uint32_t node) {
    Writer *writer = printer->writer;
    write_char(writer, ' ');
    print_span(writer, printer->outline, node);
    if (printer->outline->nodes.items[node].shared) {
        bool seen = printer->labels[node] != 0;
        if (!seen) {
            printer->labels[node] = ++printer->label_count;
        }
        write_text(writer, seen ? " see #" : " #");
        write_number(writer, printer->labels[node]);
        if (seen) {
            return false;
        }
    }
    uint32_t readings = outline_reading_count(printer->outline, node);
    if (readings > 1) {
        write_format(writer, " ambiguous: %u readings", readings);
    }
    return true;
}

static void print_node(Printer *printer, uint32_t node, uint32_t depth) {
    const Outline *outline = printer->outline;
    if (outline_is_leaf(outline, node)) {
        print_leaf(printer->writer, outline, node);
        if (outline->shape.handle->vertex_name) {
            write_char(printer->writer, ' ');
            print_span(printer->writer, outline, node);
        }
    } else {
        print_name(printer->writer, outline, node);
        if (print_details(printer, node)) {
            uint32_t slot = outline_first_slot(outline, outline_first_reading(outline, node));
            uint32_t below = depth + 1 + (outline_reading_count(outline, node) > 1);
            VEC_PUSH(printer->pool, printer->stack, (Frame){node, 0, slot, below});
        }
    }
    write_char(printer->writer, '\n');
}

static void step(Printer *printer) {
    const Outline *outline = printer->outline;
    Frame *frame = &VEC_LAST(printer->stack);
    uint32_t readings = outline_reading_count(outline, frame->node);
    uint32_t upcoming = outline_first_reading(outline, frame->node) + frame->next_reading;
    if (frame->next_slot < outline_first_slot(outline, upcoming)) {
        uint32_t slot = frame->next_slot++;
        indent(printer->writer, frame->depth);
        print_field(printer->writer, outline, slot);
        print_node(printer, outline->children.items[slot], frame->depth);
    } else if (frame->next_reading == readings) {
        printer->stack.count--;
    } else {
        if (readings > 1) {
            indent(printer->writer, frame->depth - 1);
            print_reading(printer->writer, outline, frame->node, frame->next_reading);
            write_char(printer->writer, '\n');
        }
        frame->next_reading++;
    }
}

void print_indented(Pool *pool, Writer *writer, const Outline *outline) {
    Printer printer = {.pool = pool,
                       .writer = writer,
                       .outline = outline,
                       .labels = POOL_ARRAY(pool, uint32_t, outline->node_count)};
    print_node(&printer, 0, 0);
    while (printer.stack.count > 0) {
        step(&printer);
    }
    pool_release(pool, printer.stack.items);
    pool_release(pool, printer.labels);
}
