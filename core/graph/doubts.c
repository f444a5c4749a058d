/* Finds headers that were taken for something else, and rows whose label is in another column. */
#include "core/graph/doubts.h"

#include <strings.h>

#include "core/base/bitset.h"
#include "core/graph/label_pattern.h"
#include "core/graph/table.h"

#define COMMENT_FIELDS 16

static Place line_place(const Table *table, uint64_t line) {
    return (Place){.file = table->builder->graph->file, .line = line, .column = 1};
}

Place doubts_place(const Table *table, uint32_t edge) {
    uint64_t line = 0;
    for (uint32_t i = 0; i < table->doubts.runs.count; i++) {
        LineRun run = table->doubts.runs.items[i];
        line = run.edge <= edge && run.line ? run.line + (edge - run.edge) : line;
    }
    return line_place(table, line);
}

static Text edge_part(const Table *table, uint32_t edge, int part) {
    const thicket_graph *graph = table->builder->graph;
    uint32_t id = table->builder->edges.items[edge].part[part];
    const Names *names = part == EDGE_LABEL   ? &graph->label_names
                         : part == EDGE_INDEX ? &graph->indices
                                              : &graph->vertices;
    return id == NONE ? text_of("") : names_text(names, id);
}

static Text trimmed(Text text, const char *padding) {
    while (text.length && strchr(padding, text.text[0])) {
        text = (Text){text.text + 1, text.length - 1};
    }
    while (text.length && strchr(padding, text.text[text.length - 1])) {
        text.length--;
    }
    return text;
}

/* In a wide table, one of the header's words may fall in a column that is not read. */
static bool looks_like_header(const Table *table, uint32_t edge) {
    uint32_t named = 0;
    for (int part = EDGE_LABEL; part >= 0; part--) {
        uint32_t meant = header_word_part(trimmed(edge_part(table, edge, part), "# "));
        if (meant == NONE && part == EDGE_LABEL) {
            return false;
        }
        named |= meant == NONE ? 0 : 1U << meant;
    }
    return __builtin_popcount(named) >= (table->columns.width > EDGE_PARTS ? 2 : 3);
}

void doubts_warn_of_late_header(Table *table, uint64_t line) {
    if (!table->doubts.warned_of_header) {
        table->doubts.warned_of_header = true;
        Place place = line_place(table, line);
        call_warn(table_call(table), &place,
                  "this line looks like a header, but is read as an edge, and the lines below keep "
                  "the column order of those above; give joined files one order and one header");
    }
}

static void review_edge(Table *table, uint32_t edge, uint64_t line) {
    if (table_is_label(table, edge_part(table, edge, EDGE_LABEL))) {
        return;
    }
    if (looks_like_header(table, edge)) {
        doubts_warn_of_late_header(table, line);
        return;
    }
    for (int part = 0; part < EDGE_LABEL; part++) {
        if (table_is_label(table, edge_part(table, edge, part))) {
            VEC_PUSH(table->builder->pool, table->doubts.strays, edge);
            return;
        }
    }
}

void doubts_note_edges(Table *table, uint32_t first, uint64_t line) {
    Doubts *doubts = &table->doubts;
    const thicket_builder *builder = table->builder;
    if (first == builder->edges.count || !table_call(table)->options->on_warning) {
        return;
    }
    if (!doubts->runs.count ||
        VEC_LAST(doubts->runs).line + (first - VEC_LAST(doubts->runs).edge) != line) {
        VEC_PUSH(builder->pool, doubts->runs, (LineRun){first, line});
    }
    uint32_t labels = builder->graph->label_names.count;
    for (uint32_t edge = first; edge < builder->edges.count && doubts->labels_seen < labels;
         edge++) {
        uint32_t label = builder->edges.items[edge].part[EDGE_LABEL];
        if (label >= doubts->labels_seen) {
            doubts->labels_seen = label + 1;
            review_edge(table, edge, line + (edge - first));
        }
    }
}

/* Gives no fields for prose, in which "from", "to" and "label" may well stand. */
static uint32_t split_comment(Text rest, Text fields[COMMENT_FIELDS]) {
    const char *separator = "\t,;| ";
    while (separator[1] && !memchr(rest.text, *separator, rest.length)) {
        separator++;
    }
    uint32_t count = 0;
    while (rest.length && count < COMMENT_FIELDS) {
        const char *end = memchr(rest.text, *separator, rest.length);
        size_t length = end ? (size_t)(end - rest.text) : rest.length;
        fields[count] = trimmed((Text){rest.text, length}, " \"");
        if (*separator == ' ' && header_word_part(fields[count]) == NONE) {
            return 0;
        }
        count++;
        length += end != NULL;
        rest = trimmed((Text){rest.text + length, rest.length - length}, " ");
    }
    return count;
}

static bool same_order(const Columns *a, const Columns *b) {
    return a->column[EDGE_FROM] == b->column[EDGE_FROM] &&
           a->column[EDGE_TO] == b->column[EDGE_TO] &&
           a->column[EDGE_LABEL] == b->column[EDGE_LABEL];
}

void doubts_note_comment(Table *table, Text comment, uint64_t line) {
    const thicket_options *options = table_call(table)->options;
    if (!options->on_warning || options->columns) {
        return;
    }
    const char *colon = memmem(comment.text, comment.length, ": ", 2); /* "# Columns: ..." */
    if (colon) {
        comment = (Text){colon + 2, (size_t)(comment.text + comment.length - colon) - 2};
    }
    Text fields[COMMENT_FIELDS];
    TableRow row = {fields, split_comment(trimmed(comment, "#% \t\r\n"), fields), line};
    CommentedHeader header = {.line = line};
    if (row.count >= 3 && header_read(&(ColumnRequest){0}, row, &header.columns)) {
        VEC_PUSH(table->builder->pool, table->doubts.comments, header);
    }
}

static void warn_of_commented_header(const Table *table) {
    for (uint32_t i = 0; i < table->doubts.comments.count; i++) {
        const CommentedHeader *header = &table->doubts.comments.items[i];
        if (header->line > table->doubts.header_line &&
            !same_order(&header->columns, &table->columns)) {
            Place place = line_place(table, header->line);
            call_warn(table_call(table), &place,
                      "this comment looks like a header, but the columns are read in another "
                      "order; make it the file's one header, without its mark, or say --columns");
            return;
        }
    }
}

/* Many true headers end in "type" or "label", which grammars use too, so more must speak for it. */
static void warn_of_edge_as_header(const Table *table) {
    const Names *vertices = &table->builder->graph->vertices;
    const Text *words = table->header;
    if (table->doubts.header_line && table_is_label(table, words[EDGE_LABEL]) &&
        (!vertices->count || names_find(vertices, words[EDGE_FROM]) != NONE ||
         names_find(vertices, words[EDGE_TO]) != NONE ||
         strcasecmp(words[EDGE_FROM].text, "start") == 0)) {
        Place place = line_place(table, table->doubts.header_line);
        call_warn(table_call(table), &place,
                  "this line is taken for a header, though '%.*s' is a label of the grammar; if it "
                  "is an edge, put a header such as source, target, label above it",
                  SHOWN(words[EDGE_LABEL]));
    }
}

static bool grammar_uses(const Table *table, Text label) {
    const Grammar *grammar = table->builder->grammar;
    bool used = table_is_label(table, label);
    for (Symbol terminal = 1; !used && terminal < grammar->terminal_count; terminal++) {
        const Pattern *pattern = grammar->symbols[terminal].pattern;
        used = pattern && pattern_matches_label(table_call(table), pattern, label);
    }
    return used;
}

/* A vertex or an index may be called like a label. It then shows on edges that the grammar uses. */
static void warn_of_strays(const Table *table) {
    Pool *scratch = &table_call(table)->scratch;
    const thicket_graph *graph = table->builder->graph;
    EdgeVec edges = table->builder->edges;
    bool *used = POOL_ARRAY(scratch, bool, graph->label_names.count);
    for (uint32_t id = 0; id < graph->label_names.count; id++) {
        used[id] = grammar_uses(table, names_text(&graph->label_names, id));
    }
    uint64_t *vertices = bitset_new(scratch, graph->vertices.count);
    uint64_t *real[] = {vertices, vertices, bitset_new(scratch, graph->indices.count)};
    for (uint32_t edge = 0; edge < edges.count; edge++) {
        const uint32_t *ids = edges.items[edge].part;
        for (int part = 0; used[ids[EDGE_LABEL]] && part < EDGE_LABEL && ids[part] != NONE;
             part++) {
            bitset_add(real[part], ids[part]);
        }
    }
    for (uint32_t i = 0; i < table->doubts.strays.count; i++) {
        uint32_t edge = table->doubts.strays.items[i];
        for (int part = 0; part < EDGE_LABEL; part++) {
            Text name = edge_part(table, edge, part);
            if (table_is_label(table, name) &&
                !bitset_has(real[part], edges.items[edge].part[part])) {
                Place place = doubts_place(table, edge);
                call_warn(table_call(table), &place,
                          "this line's label is read as '%.*s', and the grammar's '%.*s' as %s",
                          SHOWN(edge_part(table, edge, EDGE_LABEL)), SHOWN(name),
                          part == EDGE_INDEX ? "its index; quote a name that holds the separator"
                                             : "a vertex; give all lines one order of columns");
                return;
            }
        }
    }
}

void doubts_finish(Table *table) {
    warn_of_commented_header(table);
    if (!table->doubts.warned_of_header) { /* a later header has made vertices of its words */
        warn_of_edge_as_header(table);
    }
    if (table->doubts.strays.count) {
        warn_of_strays(table);
    }
}
