/* Prints a trace: its steps, its tokens, or its stack. */
#include "core/base/writer.h"
#include "core/text/utf8.h"
#include "gss/text/trace/trace.h"

enum { INPUT_WIDTH = 22, ACTION_WIDTH = 40, MAX_ACTION_WIDTH = 120, ROWS_MEASURED = 1000 };

typedef struct {
    Writer out;
    Writer cell;
    Writer held; /* the cells of the first rows, each with a NUL, until the widths are known */
    size_t action_width, input_width;
    uint64_t steps;
} Printer;

static void write_padded(Writer *out, const char *text, size_t width) {
    size_t used = utf8_count(text, strlen(text));
    write_text(out, text);
    write_repeat(out, ' ', 2 + (used < width ? width - used : 0));
}

static const char *describe_input(Printer *printer, const thicket_event *step) {
    size_t from = 0;
    while (step->kind == THICKET_EVENT_SHIFT && from < step->input_length &&
           step->input[from] == ' ') {
        from++;
    }
    size_t to = from;
    for (int shown = 0; to < step->input_length && shown < INPUT_WIDTH - 5; shown++) {
        to += utf8_width(step->input[to]);
    }
    writer_clear(&printer->cell);
    write_quoted(&printer->cell, step->input + from, to - from);
    write_text(&printer->cell, to < step->input_length ? "..." : "");
    return writer_text(&printer->cell);
}

static void write_row(Printer *printer, uint64_t number, const char *action, const char *input,
                      const char *stack) {
    write_format(&printer->out, "%4llu  ", (unsigned long long)number);
    write_padded(&printer->out, action, printer->action_width);
    write_padded(&printer->out, input, printer->input_width);
    write_format(&printer->out, "%s\n", stack);
}

static void write_held_rows(Printer *printer) {
    write_text(&printer->out, "step  ");
    write_padded(&printer->out, "action", printer->action_width);
    write_padded(&printer->out, "input left", printer->input_width);
    write_text(&printer->out, "stack\n");
    const char *action = writer_text(&printer->held);
    for (uint64_t number = 0; number < printer->steps; number++) {
        const char *input = strchr(action, '\0') + 1;
        const char *stack = strchr(input, '\0') + 1;
        write_row(printer, number, action, input, stack);
        action = strchr(stack, '\0') + 1;
    }
}

/* Gives the cell's width. */
static size_t hold(Printer *printer, const char *cell) {
    write_bytes(&printer->held, cell, strlen(cell) + 1);
    return utf8_count(cell, strlen(cell));
}

static bool write_step(void *context, const thicket_event *step) {
    Printer *printer = context;
    if (step->kind == THICKET_EVENT_TOKEN) {
        return true;
    }
    const char *input = describe_input(printer, step);
    if (printer->steps >= ROWS_MEASURED) {
        write_row(printer, printer->steps++, step->action, input, step->stack);
        return true;
    }
    size_t action_width = hold(printer, step->action);
    size_t input_width = hold(printer, input);
    hold(printer, step->stack);
    printer->action_width = MAX(printer->action_width, MIN(action_width, MAX_ACTION_WIDTH));
    printer->input_width = MAX(printer->input_width, input_width);
    if (++printer->steps == ROWS_MEASURED || step->kind == THICKET_EVENT_ACCEPT ||
        step->kind == THICKET_EVENT_ERROR) {
        write_held_rows(printer);
    }
    return true;
}

static bool write_token(void *context, const thicket_event *step) {
    Writer *out = &((Printer *)context)->out;
    if (step->kind == THICKET_EVENT_TOKEN) {
        write_format(out, "%llu:%llu\t%s\t", (unsigned long long)step->line,
                     (unsigned long long)step->column, step->symbol);
        write_quoted(out, step->input, step->end - step->start);
        write_char(out, '\n');
    }
    return true;
}

static bool write_stack_part(void *context, const thicket_event *step) {
    Writer *out = &((Printer *)context)->out;
    bool has_edge = step->kind == THICKET_EVENT_SHIFT || step->kind == THICKET_EVENT_REDUCE;
    if (step->kind == THICKET_EVENT_START) {
        write_text(out, "digraph stack {\n  rankdir=RL;\n  node [shape=circle];\n");
    }
    if (step->kind == THICKET_EVENT_START || (has_edge && !step->merges)) {
        write_format(
            out, "  subgraph cluster_%zu { label=\"%zu\"; color=gray; n%zu [label=\"%zu\"]; }\n",
            step->level, step->level, step->node, step->state);
    }
    if (has_edge) {
        write_format(out, "  n%zu -> n%zu [label=\"", step->node, step->below);
        write_dot(out, step->symbol, strlen(step->symbol));
        write_text(out, "\"];\n");
    }
    if (step->kind == THICKET_EVENT_ACCEPT) {
        write_format(out, "  n%zu [shape=doublecircle];\n", step->node);
    }
    if (step->kind == THICKET_EVENT_ACCEPT || step->kind == THICKET_EVENT_ERROR) {
        write_text(out, "}\n");
    }
    return true;
}

static void drop_error(void *error) {
    thicket_error_free(error);
}

bool thicket_trace_write(thicket_parser *parser, thicket_source *source,
                         thicket_trace_format format, FILE *stream, thicket_error **error) {
    static thicket_tracer *const writers[] = {[THICKET_TRACE_STEPS] = write_step,
                                              [THICKET_TRACE_TOKENS] = write_token,
                                              [THICKET_TRACE_STACK] = write_stack_part};
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (!stream || (size_t)format >= COUNT_OF(writers)) {
        call_fail(&call, THICKET_INVALID, "thicket_trace_write needs a stream and a known format");
    }
    Printer printer = {.out = writer_to_stream(&call, stream),
                       .cell = writer_to_memory(&call.scratch),
                       .held = writer_to_memory(&call.scratch),
                       .action_width = ACTION_WIDTH,
                       .input_width = INPUT_WIDTH};
    thicket_error *rejection = trace_run(&call, parser, source, writers[format], &printer);
    Cleanup cleanup;
    call_defer(&call, &cleanup, drop_error, rejection);
    writer_flush(&printer.out);
    call_undefer(&call);
    if (rejection) {
        call_raise(&call, rejection);
    }
    call_end(&call);
    return true;
}
