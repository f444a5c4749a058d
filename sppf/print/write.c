/* Prints the outcome of a parse: the whole forest or some of its trees, in one of the formats. */
#include "sppf/print/print.h"
#include "sppf/trees/count.h"
#include "sppf/trees/listing.h"

typedef struct {
    Pool *pool;
    const thicket_options *options;
    thicket_format format;
    Writer writer;
    const Forest *view;
    Outliner *outliner;
} Output;

/* With a decimal point in any locale. */
static void format_weight(char *text, size_t size, double weight) {
    snprintf(text, size, "%.15g", weight);
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
}

static void print_tree(Output *output, const Outline *tree, double weight, bool first) {
    Writer *writer = &output->writer;
    bool weighed = output->options->best;
    char caption[48] = "weight ";
    char *number = caption + strlen(caption);
    if (weighed || output->format == THICKET_FORMAT_JSON) {
        format_weight(number, sizeof caption - strlen(caption), weight);
    }
    if (output->format == THICKET_FORMAT_JSON) {
        write_format(writer, "%s{\"weight\": %s, ", first ? "" : ", ", number);
        print_json_nodes(writer, tree);
        write_char(writer, '}');
    } else if (output->format == THICKET_FORMAT_DOT) {
        print_dot(output->pool, writer, tree, weighed ? caption : NULL);
    } else if (output->format == THICKET_FORMAT_SEXP) {
        write_text(writer, number);
        write_repeat(writer, '\t', weighed);
        print_sexp(output->pool, writer, tree);
    } else {
        write_repeat(writer, '\n', !first);
        if (weighed) {
            write_format(writer, "%s\n", caption);
        }
        if (output->format == THICKET_FORMAT_TREE) {
            print_indented(output->pool, writer, tree);
        } else {
            print_derivation(output->pool, writer, tree, output->options->rightmost);
        }
    }
}

static void print_trees(Output *output) {
    Listing *listing = listing_new(output->pool, output->view, output->options->best);
    uint64_t wanted = MAX(output->options->trees, 1);
    const Forest *tree;
    for (uint64_t done = 0; done < wanted && (tree = listing_next(listing)); done++) {
        print_tree(output, outline_build(output->outliner, tree), listing_weight(listing),
                   done == 0);
        if (done % 1024 == 1023) {
            call_progress(output->pool->call, "listing trees", done + 1, 0);
        }
    }
}

static const Outline *whole_outline(Output *output) {
    return outline_build(output->outliner, output->view);
}

static bool wants_trees(const Output *output) {
    return output->options->trees > 0 || output->options->best;
}

static void print_json(Output *output, const thicket_error *errors) {
    Writer *writer = &output->writer;
    write_char(writer, '{');
    print_json_verdict(writer, errors);
    if (output->view && wants_trees(output)) {
        write_text(writer, ", \"trees\": [");
        print_trees(output);
        write_char(writer, ']');
    }
    if (output->view && (!wants_trees(output) || output->options->ambiguities)) {
        const Outline *outline = whole_outline(output);
        write_text(writer, ", ");
        print_json_nodes(writer, outline);
        if (output->options->ambiguities) {
            write_text(writer, ", ");
            print_json_ambiguities(output->pool, writer, outline);
        }
    }
    write_text(writer, "}\n");
}

static void print_forest(Output *output) {
    thicket_format format = output->format;
    if (format == THICKET_FORMAT_COUNT) {
        write_format(&output->writer, "%s\n", forest_count(output->pool, output->view));
    } else if (format == THICKET_FORMAT_TREE && !wants_trees(output)) {
        print_indented(output->pool, &output->writer, whole_outline(output));
    } else if (format == THICKET_FORMAT_DOT && !wants_trees(output)) {
        print_dot(output->pool, &output->writer, whole_outline(output), NULL);
    } else if (format != THICKET_FORMAT_NONE) {
        print_trees(output);
    }
    /* A drawing shows its ambiguous nodes anyway. */
    if (output->options->ambiguities && format != THICKET_FORMAT_DOT) {
        print_ambiguities(output->pool, &output->writer, whole_outline(output));
    }
}

bool thicket_forest_write(thicket_forest *forest, const thicket_error *errors,
                          thicket_format format, FILE *stream, const thicket_options *options,
                          thicket_error **error) {
    Call call;
    call_begin(&call, options || !forest ? options : forest->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (format > THICKET_FORMAT_NONE) {
        call_fail(&call, THICKET_INVALID, "there is no format %d", (int)format);
    }
    Output output = {.pool = &call.scratch,
                     .options = call.options,
                     .format = format,
                     .writer = writer_to_stream(&call, stream)};
    if (forest && (format != THICKET_FORMAT_NONE || call.options->ambiguities)) {
        output.view = forest_open(&call, forest);
        output.outliner = outliner_new(output.pool, shape_new(output.pool, forest, output.view));
    }
    if (format == THICKET_FORMAT_JSON) {
        print_json(&output, errors);
    } else if (output.view) {
        print_forest(&output);
    } else if (format == THICKET_FORMAT_COUNT) {
        write_text(&output.writer, "0\n");
    }
    writer_flush(&output.writer);
    call_end(&call);
    return true;
}
