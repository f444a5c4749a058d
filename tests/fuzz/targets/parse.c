/* Fuzzes parsing, and the analyses, on a generated grammar. */
#include "tests/fuzz/targets/generate.h"

static const char *const table_kinds[] = {"auto", "lr0", "slr", "lalr", "lr1", "on-demand"};

static void choose_switches(Bytes *input, thicket_options *options) {
    static const char *const names[] = {"ast",       "skipped",     "best",
                                        "rightmost", "ambiguities", "words"};
    set_option(options, "trees", "3");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (take(input, 4) == 3) {
            show("switch", names[i]);
            set_switch(options, names[i], true);
        }
    }
}

/* Parses, changes one option, and parses again. */
static void compare(const thicket_grammar *grammar, thicket_options *options, Bytes text,
                    const char *name, const char *value, bool brief) {
    Page before;
    Page after;
    page_open(&before);
    page_open(&after);
    bool whole = print_parse(grammar, options, text, brief, before.stream);
    show(name, value);
    set_option(options, name, value);
    if (print_parse(grammar, options, text, brief, after.stream) && whole) {
        pages_must_agree("the option changes no result", &before, &after);
    }
    page_close(&before);
    page_close(&after);
}

static void recognize_and_trace(const thicket_grammar *grammar, const thicket_options *options,
                                Bytes text, thicket_trace_format format) {
    thicket_parser *parser = thicket_parser_new(grammar, options, NULL);
    if (!parser) {
        return;
    }
    thicket_source *sources[] = {source_of(text, NULL), source_of(text, NULL),
                                 source_of(text, NULL)};
    thicket_error *error;
    thicket_forest_free(thicket_parse(parser, sources[0], &error));
    thicket_status parsed = settle(error);
    thicket_recognize(parser, sources[1], &error);
    thicket_status recognized = settle(error);
    PROMISE(parsed == recognized || parsed == THICKET_LIMIT || recognized == THICKET_LIMIT);
    Page page;
    page_open(&page);
    thicket_trace_write(parser, sources[2], format, page.stream, &error);
    settle(error);
    page_close(&page);
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        thicket_source_free(sources[i]);
    }
    thicket_parser_free(parser);
}

void fuzz_parse(Bytes input) {
    thicket_options *options = small_options();
    thicket_grammar *grammar = generate_grammar(&input, FOR_TEXTS, options);
    choose_switches(&input, options);
    const char *kind = PICK(&input, table_kinds);
    unsigned mode = take(&input, 6);
    Page text;
    page_open(&text);
    generate_text(&input, &text);
    if (grammar && mode == 0) {
        compare(grammar, options, page_bytes(&text), "tables", kind, true);
        recognize_and_trace(grammar, options, page_bytes(&text), text.length % 3);
    } else if (grammar) {
        show("tables", kind);
        show("mode", mode == 1 ? "--resolve yacc" : mode > 3 ? "--recover" : "plain");
        set_option(options, "tables", kind);
        set_option(options, "resolve", mode == 1 ? "yacc" : "none");
        set_switch(options, "recover", mode > 3);
        compare(grammar, options, page_bytes(&text), "fast-path", "off", false);
    }
    page_close(&text);
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}

static void analyse(Bytes *input, const thicket_grammar *grammar, thicket_options *options,
                    FILE *stream) {
    static const char *const forms[] = {"reduced",       "no-empty",     "no-unit",
                                        "cnf",           "gnf",          "no-left-recursion",
                                        "left-factored", "right-context"};
    thicket_report_format format = take(input, 3);
    thicket_error *error;
    set_option(options, "tables", PICK(input, table_kinds));
    unsigned command = take(input, 3);
    if (command == 0) {
        thicket_grammar_check(grammar, format, stream, options, &error);
    } else if (command == 1) {
        thicket_grammar_tables(grammar, take(input, 64), format, stream, options, &error);
    } else {
        const char *form = PICK(input, forms);
        show("form", form);
        thicket_grammar *result = thicket_grammar_transform(grammar, form, options, &error);
        if (result) {
            thicket_grammar_write(result, stream, &error);
        }
        thicket_grammar_free(result);
    }
    settle(error);
}

void fuzz_analysis(Bytes input) {
    thicket_options *options = small_options();
    thicket_grammar *grammar = generate_grammar(&input, input.size % 4 == 0, options);
    if (grammar) {
        Page page;
        page_open(&page);
        analyse(&input, grammar, options, page.stream);
        page_close(&page);
    }
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}
