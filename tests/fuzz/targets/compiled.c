/* Fuzzes the loader of compiled files. Length and checksum are put right, as a forger would. */
#include <string.h>

#include "core/base/hash.h"
#include "tables/compiled/file.h"
#include "tests/fuzz/targets/generate.h"

static void put_word(uint8_t *at, uint64_t word) {
    for (size_t i = 0; i < sizeof word; i++) {
        at[i] = (uint8_t)(word >> (8 * i));
    }
}

static thicket_grammar *load_sealed(Bytes file, const thicket_options *options) {
    uint8_t *copy = memcpy(malloc(file.size + 1), file.data, file.size);
    if (file.size >= COMPILED_BODY_AT) {
        size_t length = file.size - COMPILED_BODY_AT;
        put_word(copy + COMPILED_LENGTH_AT, length);
        put_word(copy + COMPILED_CHECKSUM_AT, hash_bytes(copy + COMPILED_BODY_AT, length));
    }
    thicket_source *source = source_of((Bytes){copy, file.size}, NULL);
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_read(source, options, &error);
    PROMISE(!grammar != !error);
    settle(error);
    thicket_source_free(source);
    free(copy);
    return grammar;
}

static void use_file(Bytes file, Bytes text, const thicket_options *options) {
    thicket_grammar *grammar = load_sealed(file, options);
    if (grammar) {
        Page page;
        page_open(&page);
        print_parse(grammar, options, text, false, page.stream);
        page_close(&page);
    }
    thicket_grammar_free(grammar);
}

/* Changes count from the end, where the look-aheads are: the one part that a loader must trust. */
static void forge_generated(Bytes input, thicket_options *options) {
    static const char *const kinds[] = {"lalr", "lr0", "slr", "lr1"};
    thicket_grammar *grammar = generate_grammar(&input, FOR_TEXTS, options);
    set_option(options, "tables", PICK(&input, kinds));
    Page file;
    page_open(&file);
    if (grammar && thicket_grammar_compile(grammar, file.stream, options, NULL)) {
        unsigned mode = take(&input, 4);
        set_option(options, "tables", "auto");
        set_option(options, "resolve", mode == 1 ? "yacc" : "none");
        set_switch(options, "recover", mode > 1);
        thicket_grammar *unchanged = load_sealed(page_bytes(&file), options);
        PROMISE(unchanged);
        thicket_grammar_free(unchanged);
        for (unsigned changes = take(&input, 6); changes > 0; changes--) {
            size_t at = file.length - 1 - take(&input, 256) % file.length;
            file.text[at] = (char)(file.text[at] ^ (1 << take(&input, 8)));
        }
        Page text;
        page_open(&text);
        generate_text(&input, &text);
        use_file(page_bytes(&file), page_bytes(&text), options);
        page_close(&text);
    }
    page_close(&file);
    thicket_grammar_free(grammar);
}

/* The input is a compiled file, or else it says which grammar to compile and what to change. */
void fuzz_compiled(Bytes input) {
    static const char text[] = "(1 + 2) * -3 + x";
    thicket_options *options = small_options();
    if (input.size && input.data[0] == (uint8_t)COMPILED_MARK[0]) {
        set_switch(options, "recover", true);
        use_file(input, (Bytes){(const uint8_t *)text, sizeof text - 1}, options);
    } else {
        forge_generated(input, options);
    }
    thicket_options_free(options);
}
