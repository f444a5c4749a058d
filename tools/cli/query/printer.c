/* Each vertex is escaped once, and output leaves in whole records. */
#include "query/printer.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <search.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "query/progress.h"

#define PATIENCE_MS 500
#define FLUSH_SIZE ((size_t)64 * 1024)
/* Short texts are copied as one block of this size, so buffers have as much to spare. */
#define BLOCK 16

typedef struct {
    const char *header, *walk_header, *footer;
    struct Piece {
        char text[BLOCK];
        size_t length;
    } first, open, between, close;
} Layout;

#define PIECE(text)                                                                                \
    { text, sizeof(text) - 1 }

static const Layout layouts[] = {
    [PRINT_TSV] = {"", "", "", PIECE(""), PIECE(""), PIECE("\t"), PIECE("\n")},
    [PRINT_CSV] = {"source,target\n", "source,target,length,path\n", "", PIECE(""), PIECE(""),
                   PIECE(","), PIECE("\n")},
    [PRINT_JSON] = {"[", "[", "\n]\n", PIECE("\n{\"source\": "), PIECE(",\n{\"source\": "),
                    PIECE(", \"target\": "), PIECE("}")},
    [PRINT_DOT] = {"digraph pairs {\n", "digraph walks {\n", "}\n", PIECE("  "), PIECE("  "),
                   PIECE(" -> "), PIECE(";\n")}};

static bool grow(Printer *printer, Bytes *bytes, size_t extra) {
    size_t capacity = (bytes->length + extra + BLOCK) * 2;
    char *grown = printer->failure ? NULL : realloc(bytes->bytes, capacity);
    if (grown) {
        *bytes = (Bytes){grown, bytes->length, capacity};
    } else if (!printer->failure) {
        printer->failure = ENOMEM;
    }
    return grown != NULL;
}

static inline bool reserve(Printer *printer, Bytes *bytes, size_t extra) {
    return bytes->length + extra + BLOCK <= bytes->capacity || grow(printer, bytes, extra);
}

static void add(Printer *printer, Bytes *bytes, const char *text) {
    size_t length = strlen(text);
    if (reserve(printer, bytes, length)) {
        memcpy(bytes->bytes + bytes->length, text, length + 1);
        bytes->length += length;
    }
}

static void add_escaped(Printer *printer, Bytes *bytes, PrintFormat format, const char *text,
                        size_t length) {
    if (reserve(printer, bytes, escaped_size(length))) {
        char *end = escape(format, text, length, bytes->bytes + bytes->length);
        *end = '\0';
        bytes->length = (size_t)(end - bytes->bytes);
    }
}

static void add_number(Printer *printer, const char *before, uint64_t number, const char *after) {
    char text[64];
    snprintf(text, sizeof text, "%s%" PRIu64 "%s", before, number, after);
    add(printer, &printer->out, text);
}

static void add_vertex(Printer *printer, Bytes *bytes, PrintFormat format, uint32_t vertex) {
    size_t length;
    const char *name = thicket_graph_vertex_name(printer->graph, vertex, &length);
    add_escaped(printer, bytes, format, name, length);
}

static bool has_room(int descriptor, int patience_ms) {
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, patience_ms) != 0;
}

/* For a reader that takes nothing, such as a pager. A pipe is widened for the rest of the records,
 * since a name that was cut short would pass for another. */
static void abandon_reader(int descriptor, const char *rest, size_t length) {
#ifdef F_SETPIPE_SZ
    int size = fcntl(descriptor, F_GETPIPE_SZ);
    if (size > 0 && (size_t)size + length < INT_MAX - PIPE_BUF) {
        fcntl(descriptor, F_SETPIPE_SZ, size + (int)length + PIPE_BUF);
    }
#endif
    for (ssize_t count = 1; count > 0 && length && has_room(descriptor, 0);) {
        count = write(descriptor, rest, length < PIPE_BUF ? length : PIPE_BUF);
        rest += count > 0 ? count : 0;
        length -= count > 0 ? (size_t)count : 0;
    }
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
}

/* After Ctrl-C, no write may block for long. */
static ssize_t write_some(int descriptor, const char *bytes, size_t length) {
    if (!progress_was_interrupted()) {
        return write(descriptor, bytes, length);
    }
    if (!has_room(descriptor, PATIENCE_MS)) {
        abandon_reader(descriptor, bytes, length);
    }
    return write(descriptor, bytes, length < PIPE_BUF ? length : PIPE_BUF);
}

/* A signal cuts a write short; the rest must follow, or the last record would be torn. */
static void flush(Printer *printer) {
    if (printer->to_terminal) {
        progress_clear();
    }
    for (size_t done = 0; done < printer->out.length && !printer->failure;) {
        ssize_t count = write_some(fileno(printer->stream), printer->out.bytes + done,
                                   printer->out.length - done);
        done += count > 0 ? (size_t)count : 0;
        printer->failure = count < 0 && errno != EINTR ? errno : 0;
    }
    printer->out.length = 0;
}

void printer_open(Printer *printer, const thicket_graph *graph, PrintFormat format, bool walks,
                  FILE *stream) {
    *printer = (Printer){.graph = graph, .format = format, .walks = walks, .stream = stream};
    printer->to_terminal = isatty(fileno(stream));
    printer->printed = calloc((size_t)thicket_graph_vertex_count(graph) + 1, sizeof(PrintedName));
    printer->failure = printer->printed ? 0 : ENOMEM;
    add(printer, &printer->names, " ");
    add(printer, &printer->out, walks ? layouts[format].walk_header : layouts[format].header);
    fflush(stream);
}

static inline PrintedName printed_name(Printer *printer, uint32_t vertex) {
    PrintedName *name = &printer->printed[vertex];
    if (!name->start) {
        name->start = printer->names.length;
        add_vertex(printer, &printer->names, printer->format, vertex);
        name->length = printer->names.length - name->start;
    }
    return *name;
}

static inline char *copy(char *out, const char *text, size_t length) {
    if (length <= BLOCK) {
        memcpy(out, text, BLOCK);
    } else {
        memcpy(out, text, length);
    }
    return out + length;
}

static inline void add_pair(Printer *printer, uint32_t source, uint32_t target, bool closed) {
    const Layout *layout = &layouts[printer->format];
    if (printer->failure) {
        return;
    }
    PrintedName from = printed_name(printer, source);
    PrintedName to = printed_name(printer, target);
    if (!reserve(printer, &printer->out, from.length + to.length + (size_t)3 * BLOCK)) {
        return;
    }
    const struct Piece *open = printer->records++ ? &layout->open : &layout->first;
    char *out = copy(printer->out.bytes + printer->out.length, open->text, open->length);
    out = copy(out, printer->names.bytes + from.start, from.length);
    out = copy(out, layout->between.text, layout->between.length);
    out = copy(out, printer->names.bytes + to.start, to.length);
    out = closed ? copy(out, layout->close.text, layout->close.length) : out;
    printer->out.length = (size_t)(out - printer->out.bytes);
}

void printer_pair(Printer *printer, uint32_t source, uint32_t target) {
    add_pair(printer, source, target, true);
    if (printer->out.length >= FLUSH_SIZE) {
        flush(printer);
    }
}

/* As a grammar writes it: ^label for a step backwards, and call_17 for an index. */
static void add_label(Printer *printer, Bytes *bytes, PrintFormat format, thicket_step step) {
    Bytes *label = &printer->label;
    label->length = 0;
    add(printer, label, step.backwards ? "^" : "");
    add(printer, label, step.label);
    if (step.index && !printer->failure) {
        label->length = step.backwards + step_stem_length(step);
        add(printer, label, "_");
        add(printer, label, step.index);
    }
    if (!printer->failure) {
        add_escaped(printer, bytes, format, label->bytes, label->length);
    }
}

static void add_json_path(Printer *printer, Bytes *bytes, const thicket_step *steps,
                          size_t length) {
    add(printer, bytes, "[");
    for (size_t i = 0; i < length; i++) {
        add(printer, bytes, i ? ", {\"label\": " : "{\"label\": ");
        add_label(printer, bytes, PRINT_JSON, steps[i]);
        add(printer, bytes, ", \"vertex\": ");
        add_vertex(printer, bytes, PRINT_JSON, steps[i].vertex);
        add(printer, bytes, "}");
    }
    add(printer, bytes, "]");
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(a, b);
}

/* The walks are drawn as the part of the graph that they use: each edge once, as it points. */
static void draw_step(Printer *printer, uint32_t from, thicket_step step) {
    size_t start = printer->out.length;
    add_pair(printer, step.backwards ? step.vertex : from, step.backwards ? from : step.vertex,
             false);
    step.backwards = false;
    add(printer, &printer->out, " [label=");
    add_label(printer, &printer->out, PRINT_DOT, step);
    add(printer, &printer->out, "];\n");
    char *line = printer->failure ? NULL : strdup(printer->out.bytes + start);
    char *const *kept = line ? tsearch(line, &printer->drawn_steps, compare_texts) : NULL;
    if (!kept && !printer->failure) {
        printer->failure = ENOMEM;
    }
    if (!kept || *kept != line) {
        printer->out.length = start;
        free(line);
    }
} /* NOLINT(clang-analyzer-unix.Malloc): the tree owns the line. */

static void add_path(Printer *printer, const thicket_step *steps, size_t length) {
    Bytes *out = &printer->out;
    if (printer->format == PRINT_JSON) {
        add_number(printer, ", \"length\": ", length, ", \"path\": ");
        add_json_path(printer, out, steps, length);
    } else if (printer->format == PRINT_CSV) {
        add_number(printer, ",", length, ",");
        printer->path.length = 0;
        add_json_path(printer, &printer->path, steps, length);
        add_escaped(printer, out, PRINT_CSV, printer->path.bytes, printer->path.length);
    } else {
        add_number(printer, "\t", length, "");
        for (size_t i = 0; i < length; i++) {
            add(printer, out, "\t");
            add_label(printer, out, PRINT_TSV, steps[i]);
            add(printer, out, "\t");
            add_vertex(printer, out, PRINT_TSV, steps[i].vertex);
        }
    }
    add(printer, out, layouts[printer->format].close.text);
}

void printer_walk(Printer *printer, uint32_t source, uint32_t target, const thicket_step *steps,
                  size_t length) {
    if (printer->format == PRINT_DOT) {
        for (size_t i = 0; i < length; i++) {
            draw_step(printer, i ? steps[i - 1].vertex : source, steps[i]);
        }
    } else {
        add_pair(printer, source, target, false);
        add_path(printer, steps, length);
    }
    if (printer->out.length >= FLUSH_SIZE || printer->to_terminal) {
        flush(printer);
    }
}

void printer_count(Printer *printer, uint64_t count) {
    printer->out.length = 0;
    printer->counted = true;
    add_number(printer, "", count, "\n");
}

bool query_out_of_memory(Cli *cli) {
    cli_fail(cli, "out of memory");
    cli->status = CLI_LIMIT;
    return false;
}

bool printer_close(Printer *printer, Cli *cli, bool whole) {
    if (whole && !printer->counted) {
        add(printer, &printer->out, layouts[printer->format].footer);
    }
    if (whole || printer->records) {
        flush(printer);
    }
    free(printer->out.bytes);
    free(printer->names.bytes);
    free(printer->label.bytes);
    free(printer->path.bytes);
    free(printer->printed);
    tdestroy(printer->drawn_steps, free);
    progress_clear();
    if (printer->failure == ENOMEM) {
        return query_out_of_memory(cli);
    }
    return !printer->failure ||
           !cli_fail(cli, "cannot write the output: %s", strerror(printer->failure));
}
