/* The public accessors of a node. */
#include "sppf/outline/outline.h"

thicket_node_type thicket_node_kind(thicket_node node) {
    return outline_kind(node.outline, node.index);
}

size_t thicket_node_id(thicket_node node) {
    return node.index;
}

const char *thicket_node_symbol(thicket_node node) {
    const SymbolInfo *symbol = outline_symbol(node.outline, node.index);
    return symbol ? symbol->name : "";
}

uint64_t thicket_node_start(thicket_node node) {
    return outline_span(node.outline, node.index).start;
}

uint64_t thicket_node_end(thicket_node node) {
    return outline_span(node.outline, node.index).end;
}

const char *thicket_node_text(thicket_node node, size_t *length) {
    size_t unwanted;
    return outline_text(node.outline, node.index, length ? length : &unwanted);
}

size_t thicket_node_reading_count(thicket_node node) {
    const Outline *outline = node.outline;
    return outline->kept ? outline->kept_counts[node.index]
                         : outline_reading_count(outline, node.index);
}

/* The outline's number for a reading of the node, or NONE. */
static uint32_t find_reading(thicket_node node, size_t reading) {
    if (reading >= thicket_node_reading_count(node)) {
        return NONE;
    }
    const Outline *outline = node.outline;
    uint32_t index = outline_first_reading(outline, node.index) + (uint32_t)reading;
    return outline->kept ? outline->kept[index] : index;
}

size_t thicket_node_alternative(thicket_node node, size_t reading) {
    const Outline *outline = node.outline;
    uint32_t found = find_reading(node, reading);
    uint32_t alternative = found == NONE ? NONE : outline->readings.items[found].alternative;
    return alternative == NONE ? 0 : (size_t)alternative + 1;
}

const char *thicket_node_name(thicket_node node, size_t reading) {
    uint32_t found = find_reading(node, reading);
    const char *name = found == NONE ? NULL : outline_reading_name(node.outline, found);
    return name ? name : thicket_node_symbol(node);
}

size_t thicket_node_child_count(thicket_node node, size_t reading) {
    uint32_t found = find_reading(node, reading);
    return found == NONE ? 0 : outline_child_count(node.outline, found);
}

static uint32_t slot_of(thicket_node node, size_t reading, size_t index) {
    return outline_first_slot(node.outline, find_reading(node, reading)) + (uint32_t)index;
}

thicket_node thicket_node_child(thicket_node node, size_t reading, size_t index) {
    const Outline *outline = node.outline;
    return (thicket_node){outline, outline->children.items[slot_of(node, reading, index)]};
}

const char *thicket_node_field(thicket_node node, size_t reading, size_t index) {
    if (index >= thicket_node_child_count(node, reading)) {
        return NULL;
    }
    return outline_field(node.outline, slot_of(node, reading, index));
}
