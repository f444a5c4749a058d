/* Settles a table's columns from --columns, a header or the grammar's labels. */
#include "core/graph/table.h"

#include "core/graph/binding.h"
#include "core/graph/iri.h"
#include "core/graph/twins.h"

#define SAMPLE_ROWS 256
#define TITLE_ROWS 8 /* how far down a header may stand */

static void note_labels(Table *table, const Grammar *grammar) {
    Pool *pool = table->builder->pool;
    const bool *indexed = indexed_terminals(&pool->call->scratch, grammar);
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        Text name = {info->name, info->name_length};
        names_add(pool, &table->labels, name);
        if (info->iri) {
            names_add(pool, &table->labels, iri_local_name(text_of(info->iri)));
            names_add(pool, &table->labels, text_of(info->iri));
        }
        names_add(pool, &table->labels,
                  text_of(pool_format(&pool->call->scratch, "%s_i", info->name)));
        if (indexed[terminal]) {
            names_add(pool, &table->stems, name);
        }
    }
}

Table *table_of(thicket_builder *builder) {
    if (!builder->table) {
        builder->table = POOL_NEW(builder->pool, Table);
        builder->table->builder = builder;
        if (builder->grammar) {
            note_labels(builder->table, builder->grammar);
        }
    }
    return builder->table;
}

bool table_is_label(const Table *table, Text field) {
    const char *bar = memrchr(field.text, '_', field.length);
    Text local = iri_local_name(field);
    return field.length &&
           (names_find(&table->labels, field) != NONE ||
            (local.length && names_find(&table->labels, local) != NONE) ||
            (bar &&
             names_find(&table->stems, (Text){field.text, (size_t)(bar - field.text)}) != NONE));
}

/* The fields last until the next call. */
static TableRow recall(Table *table, uint32_t number) {
    WaitingRow row = table->waiting.items[number];
    table->recalled.count = 0;
    for (uint32_t i = 0; i < row.count; i++) {
        VEC_PUSH(table->builder->pool, table->recalled,
                 names_text(&table->values, table->cells.items[row.first + i]));
    }
    return (TableRow){table->recalled.items, row.count, row.line};
}

static Text in_id_space(Table *table, int end, Text name) {
    Text space = table->columns.spaces[end];
    if (!space.length) {
        return name;
    }
    CharVec *joined = &table->spaced[end];
    joined->count = 0;
    VEC_APPEND(table->builder->pool, *joined, space.text, space.length);
    VEC_PUSH(table->builder->pool, *joined, ':');
    VEC_APPEND(table->builder->pool, *joined, name.text, name.length);
    return (Text){joined->items, joined->count};
}

static void add_edge(Table *table, TableRow row) {
    Text source = table_part(table, row, EDGE_FROM);
    Text target = table_part(table, row, EDGE_TO);
    Text label = table_part(table, row, EDGE_LABEL);
    if (table->columns.has_node_rows && !source.length && !target.length && !label.length) {
        thicket_graph *graph = table->builder->graph;
        if (row.fields[0].length) {
            names_add(graph->pool, &graph->vertices, row.fields[0]);
        }
        return;
    }
    table_check_row(table, row);
    if (!text_equals(source, table->header[EDGE_FROM]) ||
        !text_equals(target, table->header[EDGE_TO]) ||
        !text_equals(label, table->header[EDGE_LABEL])) {
        uint32_t edge = table->builder->edges.count;
        builder_add_texts(table->builder, in_id_space(table, EDGE_FROM, source),
                          in_id_space(table, EDGE_TO, target), label,
                          table_part(table, row, EDGE_INDEX));
        doubts_note_edges(table, edge, row.line);
        /* The header's word for the label may be a label too, and then is no news. */
        if (text_equals(source, table->header[EDGE_TO]) &&
            text_equals(target, table->header[EDGE_FROM]) &&
            text_equals(label, table->header[EDGE_LABEL])) {
            doubts_warn_of_late_header(table, row.line);
        }
    }
}

static bool bears_label(const Table *table, TableRow row) {
    return row.count >= 3 &&
           (table_is_label(table, row.fields[1]) || table_is_label(table, row.fields[2]));
}

/* The number of the header among the waiting rows, or NONE. Only titles stand above it. */
static uint32_t find_header(Table *table, const ColumnRequest *request, Columns *columns) {
    for (uint32_t number = 0; number < MIN(table->waiting.count, TITLE_ROWS); number++) {
        TableRow row = recall(table, number);
        if (header_read(request, row, columns)) {
            return number;
        }
        if (bears_label(table, row)) {
            break;
        }
    }
    return NONE;
}

/* What the waiting rows hold in one of the two columns where the label may stand. */
typedef struct {
    uint32_t labels;
    uint32_t sources; /* other values that are also in the first column */
} Evidence;

static uint32_t weigh_columns(Table *table, Evidence evidence[3]) {
    uint64_t *sources = bitset_new(&table_call(table)->scratch, table->values.count);
    for (uint32_t i = 0; i < table->waiting.count; i++) {
        bitset_add(sources, table->cells.items[table->waiting.items[i].first]);
    }
    uint32_t rows = 0;
    for (uint32_t i = 0; i < table->waiting.count; i++) {
        WaitingRow row = table->waiting.items[i];
        rows += row.count >= 3;
        for (uint32_t column = 1; column < 3 && row.count >= 3; column++) {
            uint32_t value = table->cells.items[row.first + column];
            bool label = table_is_label(table, names_text(&table->values, value));
            evidence[column].labels += label;
            evidence[column].sources += !label && bitset_has(sources, value);
        }
    }
    return rows;
}

static uint32_t guess_label_column(Table *table) {
    Evidence evidence[3] = {{0}};
    uint32_t rows = weigh_columns(table, evidence);
    Evidence second = evidence[1];
    Evidence third = evidence[2];
    if (!second.labels && !third.labels) {
        return table->builder->grammar && third.sources && !second.sources ? 1 : 2;
    }
    /* A vertex may be called like a label, so a column that is mostly vertices does not count. */
    bool may_be_second = second.labels && (second.sources <= third.sources || !third.labels);
    bool may_be_third = third.labels && (third.sources <= second.sources || !second.labels);
    if (may_be_second != may_be_third && !(may_be_second && second.sources > third.sources)) {
        return may_be_second ? 1 : 2;
    }
    if ((second.labels == rows) != (third.labels == rows)) {
        return second.labels == rows ? 1 : 2;
    }
    call_fail_at(table_call(table), THICKET_INVALID, &(Place){.file = table->builder->graph->file},
                 "it is unclear whether the second or the third column holds the label; say "
                 "--columns source,target,label or --columns source,label,target");
}

static bool is_number(Text text) {
    return text.length && !text.text[strspn(text.text, "0123456789")];
}

/* A header in unknown words shows by a label that no other row has, which is either a word for
 * "label", or stands beside words where all other rows have numbers. */
static bool first_row_is_header(Table *table) {
    uint32_t count = table->waiting.count;
    TableRow first = recall(table, 0);
    Text label = table_part(table, first, EDGE_LABEL);
    bool worded = !is_number(table_part(table, first, EDGE_FROM)) &&
                  !is_number(table_part(table, first, EDGE_TO));
    if (count < 2 || !worded || !label.length || !table->builder->grammar ||
        table_is_label(table, label)) {
        return false;
    }
    bool numbers = true;
    for (uint32_t number = 1; number < count; number++) {
        TableRow row = recall(table, number);
        numbers &= is_number(table_part(table, row, EDGE_FROM)) &&
                   is_number(table_part(table, row, EDGE_TO));
        if (text_equals(table_part(table, row, EDGE_LABEL), label)) {
            return false;
        }
    }
    return numbers || header_word_part(label) == EDGE_LABEL;
}

static uint32_t settle_without_header(Table *table, const ColumnRequest *request) {
    Call *call = table_call(table);
    if (request->by_position) {
        table->columns = request->columns;
    } else if (request->by_name) {
        Place place = table_place(table, recall(table, 0));
        call_fail_at(call, THICKET_INVALID, &place,
                     "no header has the columns that --columns '%s' names", call->options->columns);
    } else {
        uint32_t label = guess_label_column(table);
        table->columns = (Columns){.column = {0, 3 - label, 3, label}, .width = 4};
    }
    if (!first_row_is_header(table)) {
        return NONE;
    }
    if (!request->by_position) {
        Place place = table_place(table, recall(table, 0));
        call_warn(call, &place, "this line is taken for a header; --columns can name its columns");
    }
    return 0;
}

static void settle(Table *table) {
    Call *call = table_call(table);
    ColumnRequest request = column_request(call, call->options->columns);
    uint32_t header = find_header(table, &request, &table->columns);
    if (header == NONE) {
        header = settle_without_header(table, &request);
    } else if (request.by_position && !request.by_name) {
        table->columns = request.columns;
    }
    for (int part = 0; part < EDGE_PARTS; part++) {
        table->header[part] =
            header == NONE ? text_of("") : table_part(table, recall(table, header), part);
    }
    table->doubts.header_line = header == NONE ? 0 : table->waiting.items[header].line;
    table->settled = true;
    for (uint32_t number = header + 1; number < table->waiting.count; number++) {
        add_edge(table, recall(table, number));
    }
}

/* Without a header, rows wait until one of the grammar's labels has been seen. */
static bool has_seen_enough(Table *table) {
    if (table->waiting.count != SAMPLE_ROWS) {
        return table->waiting.count > SAMPLE_ROWS && table->label_seen;
    }
    Columns columns;
    return table->label_seen || !table->builder->grammar || table_call(table)->options->columns ||
           find_header(table, &(ColumnRequest){0}, &columns) != NONE;
}

void table_add(Table *table, TableRow row) {
    while (row.count && !row.fields[row.count - 1].length) {
        row.count--;
    }
    if (!row.count) {
        return;
    }
    if (table->settled) {
        add_edge(table, row);
        return;
    }
    Pool *pool = table->builder->pool;
    VEC_PUSH(pool, table->waiting, (WaitingRow){table->cells.count, row.count, row.line});
    for (uint32_t i = 0; i < row.count; i++) {
        VEC_PUSH(pool, table->cells, names_add(pool, &table->values, row.fields[i]));
    }
    table->label_seen = table->label_seen || bears_label(table, row);
    if (has_seen_enough(table)) {
        settle(table);
    }
}

void table_finish(Table *table) {
    if (!table->settled && table->waiting.count) {
        settle(table);
    }
    if (table->settled && table_call(table)->options->on_warning) {
        doubts_finish(table);
        warn_of_twins(table);
    }
}
