/* Prints a trace: its steps, its tokens, or its stack. */
#include "core/base/writer.h"
#include "core/text/utf8.h"
#include "gss/text/trace/trace.h"

enum { INPUT_WIDTH = 22, ACTION_WIDTH = 40 };

typedef struct {
    Writer out;
    Writer cell;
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

static bool write_step(void *context, const thicket_event *step) {
    Printer *printer = context;
    Writer *out = &printer->out;
    if (step->kind == THICKET_EVENT_START) {
        write_text(out, "step  ");
        write_padded(out, "action", ACTION_WIDTH);
        write_padded(out, "input left", INPUT_WIDTH);
        write_text(out, "stack\n");
    }
    if (step->kind != THICKET_EVENT_TOKEN) {
        write_format(out, "%4llu  ", (unsigned long long)printer->steps++);
        write_padded(out, step->action, ACTION_WIDTH);
        write_padded(out, describe_input(printer, step), INPUT_WIDTH);
        write_format(out, "%s\n", step->stack);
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
    Printer printer = {writer_to_stream(&call, stream), writer_to_memory(&call.scratch), 0};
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
