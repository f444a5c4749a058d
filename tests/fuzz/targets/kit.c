/* What the fuzz targets share. */
#include "tests/fuzz/targets/kit.h"

#include <string.h>

unsigned take(Bytes *input, unsigned bound) {
    if (!input->size) {
        return 0;
    }
    input->size--;
    return *input->data++ % bound;
}

Bytes take_until(Bytes *input, uint8_t mark) {
    const uint8_t *end = memchr(input->data, mark, input->size);
    Bytes part = {input->data, end ? (size_t)(end - input->data) : input->size};
    input->data += part.size + (end != NULL);
    input->size -= part.size + (end != NULL);
    return part;
}

void broken(const char *promise, const char *one, const char *other) {
    fprintf(stderr, "broken promise: %s\n%s\n----\n%s\n", promise, one, other);
    abort();
}

thicket_status settle(thicket_error *error) {
    thicket_status status = THICKET_OK;
    for (const thicket_error *each = error; each; each = thicket_error_next(each)) {
        const char *report = thicket_error_report(each);
        PROMISE(*thicket_error_message(each) && report[strlen(report) - 1] == '\n');
        for (size_t i = 0; thicket_error_expected(each, i); i++) {
            PROMISE(strlen(thicket_error_expected(each, i)) < SIZE_MAX);
        }
        status = thicket_error_status(each);
    }
    thicket_error_free(error);
    return status;
}

void set_option(thicket_options *options, const char *name, const char *value) {
    PROMISE(thicket_options_set(options, name, value, NULL));
}

void set_switch(thicket_options *options, const char *name, bool on) {
    set_option(options, name, on ? "on" : "off");
}

static void read_warning(void *context, const thicket_error *warning) {
    (void)context;
    PROMISE(*thicket_error_report(warning));
}

thicket_options *small_options(void) {
    static const char *const limits[][2] = {
        {"max-memory", "16M"},      {"max-states", "400"},     {"max-lexer-states", "2000"},
        {"max-expansion", "20000"}, {"max-nesting", "20"},     {"max-repair-work", "2000"},
        {"max-search", "2000"},     {"max-lr1-states", "200"}, {"max-rounds", "2"},
        {"max-steps", "10000"},     {"max-input", "64K"},      {"threads", "1"}};
    thicket_options *options = thicket_options_new();
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        set_option(options, limits[i][0], limits[i][1]);
    }
    thicket_options_on_warning(options, read_warning, NULL);
    return options;
}

thicket_source *source_of(Bytes bytes, const thicket_options *options) {
    thicket_source *source =
        thicket_source_from_memory(bytes.data, bytes.size, "input", options, NULL);
    PROMISE(source);
    return source;
}

void page_open(Page *page) {
    page->stream = open_memstream(&page->text, &page->length);
    PROMISE(page->stream);
}

Bytes page_bytes(Page *page) {
    PROMISE(fflush(page->stream) == 0);
    return (Bytes){(const uint8_t *)page->text, page->length};
}

void page_close(Page *page) {
    PROMISE(fclose(page->stream) == 0);
    free(page->text);
}

void pages_must_agree(const char *promise, Page *one, Page *other) {
    Bytes first = page_bytes(one);
    Bytes second = page_bytes(other);
    if (first.size != second.size || memcmp(first.data, second.data, first.size) != 0) {
        broken(promise, one->text, other->text);
    }
}

void show(const char *title, const char *text) {
    if (getenv("THICKET_FUZZ_SHOW")) {
        fprintf(stderr, "%s: %s\n", title, text);
    }
}

bool print_parse(const thicket_grammar *grammar, const thicket_options *options, Bytes text,
                 bool brief, FILE *stream) {
    thicket_error *errors = NULL;
    thicket_parser *parser = thicket_parser_new(grammar, options, &errors);
    thicket_source *source = source_of(text, NULL);
    thicket_forest *forest = parser ? thicket_parse(parser, source, &errors) : NULL;
    PROMISE(forest || errors);
    bool whole = true;
    for (int format = THICKET_FORMAT_TREE; format <= THICKET_FORMAT_NONE; format++) {
        thicket_error *error = NULL;
        if (!brief || format == THICKET_FORMAT_COUNT) {
            thicket_forest_write(forest, errors, (thicket_format)format, stream, NULL, &error);
        }
        whole &= settle(error) != THICKET_LIMIT;
    }
    thicket_forest_free(forest);
    thicket_source_free(source);
    thicket_parser_free(parser);
    return settle(errors) != THICKET_LIMIT && whole;
}
