/* Fuzzes the readers of grammars and patterns. What follows a byte 1 is a text to parse. */
#include "tests/fuzz/targets/kit.h"

enum { TEXT_MARK = 1, LONGEST_TEXT = 24 };

static thicket_grammar *read_bytes(Bytes bytes, const thicket_options *options,
                                   thicket_error **error) {
    thicket_source *source = source_of(bytes, NULL);
    thicket_grammar *grammar = thicket_grammar_read(source, options, error);
    PROMISE(!grammar != !*error);
    thicket_source_free(source);
    return grammar;
}

static void print_and_read_again(const thicket_grammar *grammar, thicket_options *options) {
    Page page;
    page_open(&page);
    thicket_error *error;
    if (thicket_grammar_write(grammar, page.stream, &error)) {
        set_option(options, "grammar-format", "thicket");
        thicket_grammar_free(read_bytes(page_bytes(&page), options, &error));
        if (thicket_error_status(error) == THICKET_INVALID) {
            broken("a printed grammar can be read", page.text, thicket_error_report(error));
        }
    }
    settle(error);
    page_close(&page);
}

static void read_and_use(Bytes bytes, const char *format, Bytes text) {
    thicket_options *options = small_options();
    set_option(options, "grammar-format", format);
    thicket_error *error;
    thicket_grammar *grammar = read_bytes(bytes, options, &error);
    settle(error);
    if (grammar) {
        Page page;
        page_open(&page);
        text.size = text.size < LONGEST_TEXT ? text.size : LONGEST_TEXT;
        print_parse(grammar, options, text, true, page.stream);
        page_close(&page);
        print_and_read_again(grammar, options);
    }
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}

static void fuzz_format(Bytes input, const char *format) {
    Bytes grammar = take_until(&input, TEXT_MARK);
    read_and_use(grammar, format, input);
}

/* The notation is left to be detected, so that the detection is fuzzed too. */
void fuzz_notation(Bytes input) {
    fuzz_format(input, "auto");
}

void fuzz_bison(Bytes input) {
    fuzz_format(input, "bison");
}

void fuzz_abnf(Bytes input) {
    fuzz_format(input, "abnf");
}

void fuzz_cnf(Bytes input) {
    fuzz_format(input, "cnf");
}

void fuzz_pattern(Bytes input) {
    Bytes pattern = take_until(&input, TEXT_MARK);
    Page page;
    page_open(&page);
    fputs("S -> (T | \"if\")*\nT = /", page.stream);
    fwrite(pattern.data, 1, pattern.size, page.stream);
    read_and_use(page_bytes(&page), "thicket", input);
    page_close(&page);
}
