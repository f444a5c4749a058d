/* The input, and what its parse gives. */
#include <stdlib.h>

#include "escape.h"
#include "page.h"

enum { MOST_TEXT = 100000, MOST_ERRORS = 20 };

static bool add_errors(Page *page, const thicket_error *errors) {
    Buffer reports;
    if (!buffer_open(page->cli, &reports)) {
        return false;
    }
    size_t count = 0;
    for (const thicket_error *error = errors; error; error = thicket_error_next(error)) {
        fputs(++count <= MOST_ERRORS ? thicket_error_report(error) : "", reports.stream);
    }
    if (count > MOST_ERRORS) {
        fprintf(reports.stream, "Cut: %zu more errors.\n", count - MOST_ERRORS);
    }
    bool done = buffer_finish(page->cli, &reports);
    if (done) {
        put_json(page_member(page, "errors"), reports.text, reports.length);
    }
    buffer_free(&reports);
    return done;
}

static bool add_outcome(Page *page, thicket_parser *parser, thicket_source *source) {
    thicket_error *errors;
    thicket_forest *forest = thicket_parse(parser, source, &errors);
    bool done = !errors || add_errors(page, errors);
    done = cli_report(page->cli, errors) <= CLI_REJECTED && done &&
           (!forest || page_add_forest(page, forest));
    thicket_forest_free(forest);
    return done;
}

/* A source is read only once, so the steps and the outcome each get their own. */
static bool add_both(Page *page, const char *name, const char *text, size_t length) {
    thicket_error *error;
    thicket_parser *parser = thicket_parser_new(page->grammar, page->cli->options, &error);
    bool done = parser != NULL;
    for (int pass = 0; done && pass < 2; pass++) {
        thicket_source *source = thicket_source_from_memory(text, length, name, NULL, &error);
        done = source && (pass == 0 ? page_add_steps : add_outcome)(page, parser, source);
        thicket_source_free(source);
    }
    thicket_parser_free(parser);
    return page_check(page, error) && done;
}

bool page_add_parse(Page *page, const char *path) {
    thicket_source *source = cli_open_source(page->cli, path);
    size_t length;
    char *text = source ? cli_read_text(page->cli, source, &length) : NULL;
    thicket_source_free(source);
    if (!text) {
        return false;
    }
    put_json_text(page_member(page, "input"), cli_source_name(path));
    put_json(page_member(page, "text"), text, whole_characters(text, length, MOST_TEXT));
    fprintf(page_member(page, "textLength"), "%zu", length);
    bool done = add_both(page, cli_source_name(path), text, length);
    free(text);
    return done;
}
