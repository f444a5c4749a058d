/* Refuses a row that is no edge, and says why. */
#include <inttypes.h>

#include "core/graph/table.h"

Place table_place(const Table *table, TableRow row) {
    Pool *scratch = &table_call(table)->scratch;
    const char *excerpt = "";
    for (uint32_t i = 0; i < MIN(row.count, 8); i++) {
        excerpt = pool_format(scratch, "%s%s%.*s", excerpt, i ? " | " : "", SHOWN(row.fields[i]));
    }
    return (Place){table->builder->graph->file, row.line, 1, 0, excerpt,
                   strcspn(excerpt, "\r\n"),    0};
}

static bool row_holds(TableRow row, const char *text) {
    bool found = false;
    for (uint32_t i = 0; i < row.count; i++) {
        found = found || memmem(row.fields[i].text, row.fields[i].length, text, strlen(text));
    }
    return found;
}

static bool has_bar_field(TableRow row) {
    return text_equals(row.fields[0], text_of("|")) || text_equals(row.fields[1], text_of("|"));
}

/* Why a row may have too many fields, or too few. */
static const char *advice_for(TableRow row, bool too_many) {
    if (row_holds(row, BYTE_ORDER_MARK)) {
        return "a byte-order mark stands in it, as when a file without a last line end is joined "
               "to another";
    }
    if (row_holds(row, "|") && (!too_many || has_bar_field(row))) {
        return "| separates only in an edge list with a header or the grammar's labels, and with "
               "no lines drawn around it";
    }
    if (too_many) {
        return "quote a name that holds the separator, or choose the columns with --columns";
    }
    return row_holds(row, "\xC2\xA0") ? "its no-break spaces (U+00A0) separate nothing"
                                      : "an edge is a source, a target and a label";
}

/* Whether the separator would cut the field into an edge of the grammar, or into a header. */
static bool would_split(const Table *table, Text field, char separator) {
    uint32_t count = 0;
    bool labelled = false;
    for (size_t start = 0, at = 0; at <= field.length; at++) {
        if (at == field.length || field.text[at] == separator) {
            Text piece = {field.text + start, at - start};
            count += piece.length != 0;
            labelled |= table_is_label(table, piece) ||
                        (separator != ' ' && header_word_part(piece) == EDGE_LABEL);
            start = at + 1;
        }
    }
    return count >= 3 && labelled;
}

/* For a row of one field. The fault is shown at the later of two lines that disagree. */
static void check_separator(const Table *table, TableRow row) {
    static const char separators[] = "\t,; ";
    static const char *const names[] = {"tabs", "commas", "semicolons", "spaces"};
    uint64_t split = 0;
    for (uint32_t i = 0; !split && i < table->waiting.count; i++) {
        split = table->waiting.items[i].count >= 3 ? table->waiting.items[i].line : 0;
    }
    for (size_t i = 0; split && i < COUNT_OF(names); i++) {
        if (would_split(table, row.fields[0], separators[i])) {
            Place place = {
                .file = table->builder->graph->file, .line = MAX(split, row.line), .column = 1};
            call_fail_at(table_call(table), THICKET_INVALID, &place,
                         "the separator changes: line %" PRIu64 " has %s, and line %" PRIu64
                         " has another; give all lines the same one",
                         row.line, names[i], split);
        }
    }
}

void table_check_row(const Table *table, TableRow row) {
    static const char *const names[EDGE_PARTS] = {"source", "target", NULL, "label"};
    if (row.count == 1) {
        check_separator(table, row);
    }
    if (row.count > table->columns.width) {
        Place place = table_place(table, row);
        call_fail_at(table_call(table), THICKET_INVALID, &place,
                     "this line has %" PRIu32 " fields, not %" PRIu32 " at most; %s", row.count,
                     table->columns.width, advice_for(row, true));
    }
    for (int part = 0; part < EDGE_PARTS; part++) {
        if (names[part] && !table_part(table, row, part).length) {
            Place place = table_place(table, row);
            call_fail_at(table_call(table), THICKET_INVALID, &place, "this line has no %s; %s",
                         names[part], advice_for(row, false));
        }
    }
}
