/* Reads an edge list: chooses its separator, and feeds its lines to a table. */
#include "core/graph/lookalikes.h"
#include "core/graph/number_runs.h"
#include "core/text/source.h"

#define SAMPLE_LINES 100
/* Edges whose names are looked up together, so that their cache misses overlap. */
#define BATCH 32

typedef struct {
    NameKey fields[PLAIN_FIELDS];
    uint32_t count;
} PlainLine;

typedef struct {
    Call *call;
    thicket_source *source;
    Table *table;
    Splitter splitter, fallback;
    NumberRun run;
    bool has_separator, has_rows, warned_of_comment;
    uint64_t line;
} Reader;

/* Whole lines, and where they stand in the source. */
typedef struct {
    const char *start, *end;
    uint64_t offset;
} Lines;

static const char *next_line(const char *line_end, const char *end) {
    return line_end + 1 + (line_end[0] == '\r' && line_end + 1 < end && line_end[1] == '\n');
}

static TableRow last_row(const Splitter *splitter, uint64_t line) {
    return (TableRow){splitter->fields.items, splitter->fields.count, line};
}

static bool is_rule(Text field) {
    return field.length >= 2 && memcmp(field.text, "--", 2) == 0;
}

/* A line counts if it can be an edge, and more if one of the grammar's labels is a field of it. */
static uint32_t score_separator(Reader *reader, Lines lines, uint32_t *sampled) {
    Splitter *splitter = &reader->splitter;
    uint32_t score = 0;
    bool confirmed = false;
    bool drawn = false;
    *sampled = 0;
    for (const char *at = lines.start; at < lines.end && *sampled < SAMPLE_LINES;) {
        at = next_line(splitter_split(splitter, at), lines.end);
        TableRow row = last_row(splitter, 0);
        uint32_t filled = 0;
        bool labelled = false;
        for (uint32_t i = 0; i < row.count; i++) {
            filled += row.fields[i].length != 0;
            labelled |= table_is_label(reader->table, row.fields[i]);
        }
        Columns columns;
        bool header = *sampled < 8 && !labelled && header_read(&(ColumnRequest){0}, row, &columns);
        /* Names may hold the other separators, so splitting at all of them is a last resort. */
        bool fits = filled >= 3 && (filled <= 4 || !blanks_separate(splitter->separator));
        score += (filled >= 3) + fits * (2 + (labelled || header));
        *sampled += row.count != 0;
        confirmed |= filled >= 3 && (labelled || header);
        drawn |= filled && (!row.fields[0].length || is_rule(row.fields[0]));
    }
    /* Bars are common in names, and in tables that are drawn for the eye. */
    return splitter->separator != BY_BAR || (confirmed && !drawn) ? score : 0;
}

static void choose_separator(Reader *reader, Lines lines) {
    Separator best = BY_BLANKS;
    uint32_t best_score = 0;
    uint32_t sampled = 0;
    for (Separator each = BY_TAB; each < SEPARATOR_COUNT; each++) {
        splitter_use(&reader->splitter, each);
        uint32_t score = score_separator(reader, lines, &sampled);
        if (score > best_score) {
            best = each;
            best_score = score;
        }
    }
    splitter_use(&reader->splitter, best);
    reader->has_separator = sampled != 0;
}

/* So many lines have each been added as an edge. */
static void note_lines(Reader *reader, uint32_t count) {
    doubts_note_edges(reader->table, reader->table->builder->edges.count - count, reader->line);
    reader->line += count;
}

/* Adds as many as a batch of the plain lines at `at`, and gives the line after them. */
static const char *add_plain_lines(Reader *reader, const char *at, const char *end) {
    Table *table = reader->table;
    const uint32_t *column = table->columns.column;
    thicket_builder *builder = table->builder;
    thicket_graph *graph = builder->graph;
    PlainLine batch[BATCH];
    PlainLine *line = batch;
    for (; line < batch + BATCH && at < end; line++) {
        const char *line_end = at;
        line->count = splitter_split_plain(&reader->splitter, &line_end, line->fields);
        if (!table_takes_plain_rows(table, line->count) ||
            text_equals(line->fields[column[EDGE_LABEL]].name, table->header[EDGE_LABEL])) {
            break;
        }
        names_prepare(&graph->vertices, &line->fields[column[EDGE_FROM]]);
        names_prepare(&graph->vertices, &line->fields[column[EDGE_TO]]);
        at = next_line(line_end, end);
    }
    uint32_t first = builder->edges.count;
    for (PlainLine *each = batch; each < line; each++) {
        uint32_t index = NONE;
        if (column[EDGE_INDEX] < each->count) {
            NameKey *key = &each->fields[column[EDGE_INDEX]];
            names_prepare(&graph->indices, key);
            index = LIKELY(key->value != NONE) ? names_add_key(graph->pool, &graph->indices, key)
                                               : builder_index(builder, key->name);
        }
        builder_add(builder, &each->fields[column[EDGE_FROM]], &each->fields[column[EDGE_TO]],
                    builder_label(builder, each->fields[column[EDGE_LABEL]].name), index);
    }
    if (line > batch) {
        number_lines_learn(&reader->run.scanner, &reader->splitter, table,
                           builder->edges.items[first].part[EDGE_LABEL]);
    }
    note_lines(reader, (uint32_t)(line - batch));
    return at;
}

static const char *add_number_lines(Reader *reader, const char *at, const char *end) {
    thicket_builder *builder = reader->table->builder;
    uint32_t before = builder->edges.count;
    at = number_run_add(&reader->run, builder, at, end);
    note_lines(reader, builder->edges.count - before);
    return at;
}

_Noreturn static void fail_at(const Reader *reader, uint64_t offset, const char *message) {
    Place place = source_place(reader->call, reader->source, offset);
    call_fail_at(reader->call, THICKET_INVALID, &place, "%s", message);
}

/* A line that the file's separator does not split may come from a file that was joined to it. */
static void add_any_line(Reader *reader, Lines lines, const char *line) {
    const Splitter *splitter = &reader->splitter;
    if (splitter->fault != LINE_FINE) {
        fail_at(reader, lines.offset + (uint64_t)(splitter->fault_at - lines.start),
                splitter->fault == LINE_NUL
                    ? "an edge list cannot hold a NUL; if this is text, name its --encoding"
                    : "this quote is not closed on its line; names with line breaks need "
                      "--graph-format csv");
    }
    TableRow row = last_row(splitter, reader->line);
    if (row.count == 1 || row.count == 2) {
        splitter_split(&reader->fallback, line);
        TableRow other = last_row(&reader->fallback, reader->line);
        if (other.count >= 3 && (table_is_label(reader->table, other.fields[1]) ||
                                 table_is_label(reader->table, other.fields[2]))) {
            row = other;
        }
    }
    bool excel_hint = reader->line == 1 && strncmp(line, "sep=", 4) == 0;
    if (!excel_hint) {
        table_add(reader->table, row);
    }
}

/* Where blanks do not separate, "label # comment" has come as one field. */
static void drop_comment(const Reader *reader, Text *last) {
    const char *mark = memchr(last->text, '#', last->length);
    Text before = {last->text, mark ? (size_t)(mark - last->text) : 0};
    while (before.length && before.text[before.length - 1] == ' ') {
        before.length--;
    }
    if (mark && before.text + before.length < mark && table_is_label(reader->table, before) &&
        !table_is_label(reader->table, *last)) {
        *last = before;
    }
}

/* The line has just been split, and ends at `end`. */
static void look_twice(Reader *reader, const char *line, const char *end) {
    Splitter *splitter = &reader->splitter;
    line = splitter_line_start(splitter, line);
    if (!splitter->fields.count && line < end) {
        doubts_note_comment(reader->table, (Text){line, (size_t)(end - line)}, reader->line);
    }
    if (splitter->fields.count && !reader->has_rows) {
        reader->has_rows = true;
        warn_of_other_format(reader->table, (Text){line, (size_t)(end - line)}, reader->line);
    } else if (line[0] == '#' && line[1] != ' ' && !reader->warned_of_comment) {
        splitter->reads_comments = true;
        splitter_split(splitter, line);
        reader->warned_of_comment =
            warn_of_hidden_edge(reader->table, last_row(splitter, reader->line));
        splitter->reads_comments = false;
        splitter_split(splitter, line);
    }
}

static void read_lines(Reader *reader, Lines lines) {
    if (!reader->has_separator) {
        choose_separator(reader, lines);
    }
    Splitter *splitter = &reader->splitter;
    for (const char *at = lines.start; at < lines.end;) {
        const char *line = at;
        if (reader->call->options->fast_path) {
            at = add_plain_lines(reader, add_number_lines(reader, at, lines.end), lines.end);
        }
        if (at != line) {
            continue;
        }
        const char *end = splitter_split(splitter, line);
        at = next_line(end, lines.end);
        look_twice(reader, line, end);
        if (splitter->fields.count == 3 && !blanks_separate(splitter->separator)) {
            drop_comment(reader, &splitter->fields.items[2]);
        }
        add_any_line(reader, lines, line);
        reader->line++;
    }
}

/* Where the window's last whole line ends, if past `floor`. A final CR may be half of a CRLF. */
static size_t whole_lines_end(const thicket_source *source, size_t floor) {
    size_t end = source->length - (source->length && source->window[source->length - 1] == '\r');
    while (end > floor && !is_line_end(source->window[end - 1])) {
        end--;
    }
    return end > floor ? end : 0;
}

static void read_all(Reader *reader) {
    Call *call = reader->call;
    thicket_source *source = reader->source;
    uint64_t done = source->base;
    for (uint64_t searched = done;; searched = source->base + source->length - !!source->length) {
        source_read_more(call, source, done);
        if (source->state != SOURCE_OPEN && !reader->has_separator) {
            break;
        }
        size_t end = whole_lines_end(source, MAX(searched, done) - source->base);
        bool enough = reader->has_separator
                          ? source->base + end >= done + number_run_appetite(&reader->run)
                          : source->length >= INPUT_PIECE;
        if (end && (enough || source->state != SOURCE_OPEN)) {
            read_lines(reader,
                       (Lines){source->window + (done - source->base), source->window + end, done});
            done = source->base + end;
        }
        call_progress(call, "reading", done, source->input.size);
        if (source->state != SOURCE_OPEN) {
            break;
        }
    }
    if (source->state == SOURCE_BAD_BYTES) {
        fail_at(reader, source->base + source->length, source_bad_bytes_message(call, source));
    }
    size_t length = source->length - (done - source->base);
    char *rest = pool_text(&call->scratch, source->window + (done - source->base), length);
    rest[length] = '\n';
    read_lines(reader, (Lines){rest, rest + length + 1, done});
}

thicket_graph *thicket_graph_read(thicket_source *source, const thicket_grammar *grammar,
                                  const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!source) {
        call_fail(&call, THICKET_INVALID, "there is no source to read a graph from");
    }
    thicket_builder *builder = builder_new(&call, source->name, grammar ? grammar->grammar : NULL);
    Reader reader = {.call = &call,
                     .source = source,
                     .table = table_of(builder),
                     .splitter.pool = &call.scratch,
                     .fallback.pool = &call.scratch,
                     .line = source->first_line};
    splitter_use(&reader.fallback, BY_ANY);
    read_all(&reader);
    table_finish(reader.table);
    thicket_graph *graph = builder_finish(&call, builder);
    call_keep(&call, graph->pool);
    call_end(&call);
    return graph;
}
