/* Reports each place where readings differ, smallest first, with the readings side by side. */
#include <inttypes.h>
#include <stdlib.h>

#include "sppf/outline/lines.h"
#include "sppf/print/excerpt.h"
#include "sppf/print/print.h"

enum {
    CONTEXT = 4,     /* children in common that are shown on either side of a difference */
    MOST_LEVELS = 3, /* of only children, which say little by themselves */
    MOST_CHILDREN = 12,
    MOST_READINGS = 6,
    MOST_ROWS = MOST_LEVELS + MOST_CHILDREN + 5,
    PAGE_WIDTH = 100
};

typedef struct {
    uint32_t node;
    uint32_t before, after; /* children that all readings share, and that are not shown */
    Span span;
} Ambiguity;

typedef VEC(Ambiguity) AmbiguityVec;

/* One reading, as rows in a buffer. */
typedef struct {
    size_t row_starts[MOST_ROWS + 1];
    uint32_t row_count;
    size_t width;
} Column;

static uint32_t child_at(const Outline *outline, uint32_t reading, uint32_t index, bool from_end) {
    uint32_t slot = from_end ? outline_first_slot(outline, reading + 1) - 1 - index
                             : outline_first_slot(outline, reading) + index;
    return outline->children.items[slot];
}

/* How many children all readings share at one end, beyond `taken` that are spoken for. */
static uint32_t count_common(const Outline *outline, uint32_t node, bool from_end, uint32_t taken) {
    uint32_t first = outline_first_reading(outline, node);
    for (uint32_t common = 0;; common++) {
        for (uint32_t reading = first; reading < outline_first_reading(outline, node + 1);
             reading++) {
            if (common + taken >= outline_child_count(outline, reading) ||
                child_at(outline, reading, common, from_end) !=
                    child_at(outline, first, common, from_end)) {
                return common;
            }
        }
    }
}

static Ambiguity narrow(const Outline *outline, uint32_t node) {
    uint32_t first = outline_first_reading(outline, node);
    uint32_t before = count_common(outline, node, false, 0);
    uint32_t after = count_common(outline, node, true, before);
    Ambiguity found = {node, 0, 0, outline_span(outline, node)};
    if (before > CONTEXT + 1 && before < outline_child_count(outline, first)) {
        found.before = before - CONTEXT;
        found.span.start =
            outline_span(outline, child_at(outline, first, found.before, false)).start;
    }
    if (after > CONTEXT + 1) {
        found.after = after - CONTEXT;
        found.span.end = outline_span(outline, child_at(outline, first, found.after, true)).end;
    }
    return found;
}

static int compare_numbers(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

/* Of two with one span, the later node is the deeper. */
static int compare_ambiguities(const void *left, const void *right) {
    const Ambiguity *a = left;
    const Ambiguity *b = right;
    int order = compare_numbers(a->span.end - a->span.start, b->span.end - b->span.start);
    order = order ? order : compare_numbers(a->span.start, b->span.start);
    return order ? order : compare_numbers(b->node, a->node);
}

static AmbiguityVec find_ambiguities(Pool *pool, const Outline *outline) {
    AmbiguityVec found = {0};
    for (uint32_t node = outline->node_count; node-- > 0;) {
        if (outline_reading_count(outline, node) > 1) {
            VEC_PUSH(pool, found, narrow(outline, node));
        }
    }
    if (found.count > 1 && !outline->shape.handle->vertex_name) {
        qsort(found.items, found.count, sizeof *found.items, compare_ambiguities);
    }
    return found;
}

static void end_row(Column *column, const Writer *rows) {
    size_t start = column->row_starts[column->row_count];
    size_t width = display_width(rows->buffer + start, writer_length(rows) - start);
    column->width = MAX(column->width, width);
    column->row_starts[++column->row_count] = writer_length(rows);
}

static void add_child_row(Column *column, Writer *rows, const Outline *outline, uint32_t slot,
                          uint32_t level) {
    uint32_t node = outline->children.items[slot];
    write_repeat(rows, ' ', 2 * level);
    print_field(rows, outline, slot);
    size_t length;
    const char *text = outline_text(outline, node, &length);
    if (outline_is_leaf(outline, node) && length < PAGE_WIDTH / 2) {
        print_leaf(rows, outline, node);
    } else {
        if (outline_is_aside(outline, node)) {
            write_text(rows, node_kind_name(outline_kind(outline, node)));
        } else {
            print_name(rows, outline, node);
        }
        write_char(rows, ' ');
        if (outline->shape.handle->text) {
            print_abridged(rows, text, length);
        } else {
            print_span(rows, outline, node);
        }
    }
    end_row(column, rows);
}

static void add_gap_row(Column *column, Writer *rows, uint32_t count, uint32_t level) {
    if (count > 0) {
        write_repeat(rows, ' ', 2 * level);
        write_format(rows, "(%u more)", count);
        end_row(column, rows);
    }
}

static Column lay_out(Writer *rows, const Outline *outline, Ambiguity place, uint32_t index) {
    Column column = {.row_starts = {writer_length(rows)}};
    uint32_t reading = outline_first_reading(outline, place.node) + index;
    uint32_t alternative = outline->readings.items[reading].alternative;
    print_reading(rows, outline, place.node, index);
    if (alternative != NONE) {
        write_format(rows, " (alternative %u)", alternative + 1);
    }
    end_row(&column, rows);
    uint32_t level = 1;
    for (; level < MOST_LEVELS && outline_child_count(outline, reading) == 1; level++) {
        uint32_t child = child_at(outline, reading, 0, false);
        if (outline_reading_count(outline, child) != 1) {
            break;
        }
        add_child_row(&column, rows, outline, outline_first_slot(outline, reading), level);
        reading = outline_first_reading(outline, child);
    }
    uint32_t count = outline_child_count(outline, reading) - place.before;
    uint32_t shown = MIN(count - place.after, MOST_CHILDREN);
    add_gap_row(&column, rows, place.before, level);
    for (uint32_t i = 0; i < shown; i++) {
        add_child_row(&column, rows, outline,
                      outline_first_slot(outline, reading) + place.before + i, level);
    }
    add_gap_row(&column, rows, count - shown, level);
    return column;
}

static void print_columns(Writer *writer, const char *rows, const Column *columns, uint32_t count) {
    uint32_t height = 0;
    for (uint32_t i = 0; i < count; i++) {
        height = MAX(height, columns[i].row_count);
    }
    for (uint32_t row = 0; row < height; row++) {
        for (uint32_t i = 0; i < count; i++) {
            bool filled = row < columns[i].row_count;
            const char *text = rows + (filled ? columns[i].row_starts[row] : 0);
            size_t length =
                filled ? columns[i].row_starts[row + 1] - columns[i].row_starts[row] : 0;
            write_text(writer, i == 0 ? "  " : " |");
            write_repeat(writer, ' ', i > 0 && (filled || i + 1 < count));
            write_bytes(writer, text, length);
            if (i + 1 < count) {
                write_repeat(writer, ' ', columns[i].width - display_width(text, length));
            }
        }
        write_char(writer, '\n');
    }
}

static void print_rivals(Writer *writer, Writer *rows, const Outline *outline, Ambiguity place) {
    Column columns[MOST_READINGS];
    uint32_t total = outline_reading_count(outline, place.node);
    uint32_t count = MIN(total, MOST_READINGS);
    writer_clear(rows);
    for (uint32_t i = 0; i < count; i++) {
        columns[i] = lay_out(rows, outline, place, i);
    }
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        for (size_t width = 0; end < count; end++) {
            width += columns[end].width + 3;
            if (width > PAGE_WIDTH && end >= first + 2) {
                break;
            }
        }
        print_columns(writer, rows->buffer, columns + first, end - first);
    }
    if (total > count) {
        write_format(writer, "  (%u more; the format tree shows all)\n", total - count);
    }
}

static void print_heading(Writer *writer, const Outline *outline, const Lines *lines,
                          Ambiguity ambiguity) {
    if (lines->marks) {
        Place place = lines_place(lines, ambiguity.span.start);
        write_format(writer, "%s:%" PRIu64 ":%" PRIu64 ": ", place.file ? place.file : "<text>",
                     place.line, place.column);
    }
    print_name(writer, outline, ambiguity.node);
    if (!lines->marks) {
        write_char(writer, ' ');
        print_span(writer, outline, ambiguity.node);
    }
    write_format(writer, " has %u readings\n", outline_reading_count(outline, ambiguity.node));
    if (lines->marks) {
        print_underlined(writer, lines->handle, ambiguity.span);
    }
}

static Lines lines_if_needed(Pool *pool, const Outline *outline) {
    const thicket_forest *handle = outline->shape.handle;
    return handle->text && outline->ambiguous ? lines_new(pool, handle) : (Lines){0};
}

void print_ambiguities(Pool *pool, Writer *writer, const Outline *outline) {
    AmbiguityVec found = find_ambiguities(pool, outline);
    Lines lines = lines_if_needed(pool, outline);
    Writer rows = writer_to_memory(pool);
    for (uint32_t i = 0; i < found.count; i++) {
        print_heading(writer, outline, &lines, found.items[i]);
        print_rivals(writer, &rows, outline, found.items[i]);
        write_char(writer, '\n');
    }
    write_format(writer, "%u ambiguous %s\n", found.count, found.count == 1 ? "place" : "places");
}

void print_json_ambiguities(Pool *pool, Writer *writer, const Outline *outline) {
    AmbiguityVec found = find_ambiguities(pool, outline);
    Lines lines = lines_if_needed(pool, outline);
    write_text(writer, "\"ambiguities\": [");
    for (uint32_t i = 0; i < found.count; i++) {
        write_format(writer, "%s{\"node\": %u", i ? ", " : "", found.items[i].node);
        if (lines.marks) {
            Place place = lines_place(&lines, found.items[i].span.start);
            write_format(writer, ", \"line\": %" PRIu64 ", \"column\": %" PRIu64, place.line,
                         place.column);
        }
        write_char(writer, '}');
    }
    write_char(writer, ']');
}
