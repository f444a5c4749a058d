/* thicket compile: a grammar with its finished tables, as a file or as C source. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

enum { EMIT_FILE, EMIT_C, EMIT_HEADER };
enum { BYTES_A_LINE = 24, LONGEST_NAME = 255 };

static const CliOption options[] = {
    {"output", "FILE", CLI_OWN, 'o', "where to write; it appears whole or not at all"},
    {"emit", "FORM", CLI_OWN, 0, "file (default), c for C source, or h for that source's header"},
    {"name", "NAME", CLI_OWN, 0,
     "the C function that gives the grammar; json_grammar for json.cfg"},
    {0}};

static const char name_characters[] =
    "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static void name_after_file(const char *path, char *name, size_t size) {
    const char *slash = strrchr(path, '/');
    const char *stem = slash ? slash + 1 : path;
    snprintf(name, size, "%s%.*s_grammar", isalpha((unsigned char)*stem) ? "" : "the_",
             (int)strcspn(stem, "."), stem);
    for (char *at = name; *(at += strspn(at, name_characters));) {
        *at = '_';
    }
}

/* Those of C23 and of GNU C too, as the source may be built under either. */
static bool is_keyword(const char *name) {
    static const char keywords[] =
        " alignas alignof asm auto bool break case char const constexpr continue default do double"
        " else enum extern false float for goto if inline int long nullptr register restrict"
        " return short signed sizeof static static_assert struct switch thread_local true typedef"
        " typeof typeof_unqual union unsigned void volatile while _Alignas _Alignof _Atomic"
        " _BitInt _Bool _Complex _Decimal128 _Decimal32 _Decimal64 _Generic _Imaginary _Noreturn"
        " _Static_assert _Thread_local ";
    char word[sizeof " _Static_assert " + 1];
    return snprintf(word, sizeof word, " %s ", name) < (int)sizeof word && strstr(keywords, word);
}

static bool is_c_name(const char *name) {
    return *name && !is_keyword(name) && !isdigit((unsigned char)*name) &&
           !name[strspn(name, name_characters)];
}

static void print_declaration(FILE *out, const char *name) {
    fprintf(out,
            "/* Made by `thicket compile`. Each call gives a grammar for thicket_grammar_free. */\n"
            "#include <thicket.h>\n\n"
            "#ifdef __cplusplus\nextern \"C\"\n#endif\n"
            "thicket_grammar *%s(const thicket_options *options, thicket_error **error);\n",
            name);
}

static void print_definition(FILE *out, const char *name, const char *bytes, size_t length) {
    fprintf(out, "\nstatic const unsigned char %s_bytes[] = {", name);
    for (size_t i = 0; i < length; i++) {
        fprintf(out, "%s%u,", i % BYTES_A_LINE ? "" : "\n", (unsigned char)bytes[i]);
    }
    fprintf(out,
            "};\n\n"
            "thicket_grammar *%s(const thicket_options *options, thicket_error **error) {\n"
            "    thicket_source *source = thicket_source_from_memory(\n"
            "        %s_bytes, sizeof %s_bytes, \"%s\", NULL, error);\n"
            "    thicket_grammar *grammar =\n"
            "        source ? thicket_grammar_read(source, options, error) : NULL;\n"
            "    thicket_source_free(source);\n"
            "    return grammar;\n"
            "}\n",
            name, name, name, name);
}

static bool compile(Cli *cli, const thicket_grammar *grammar, FILE *out) {
    thicket_error *error;
    thicket_grammar_compile(grammar, out, cli->options, &error);
    return cli_report(cli, error) == CLI_SUCCESS;
}

static bool emit_source(Cli *cli, const thicket_grammar *grammar, const char *name, FILE *out) {
    char *bytes = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&bytes, &length);
    bool done = !memory || compile(cli, grammar, memory);
    if (!memory || fclose(memory) != 0) {
        cli_fail(cli, "out of memory");
        cli->status = CLI_LIMIT;
        done = false;
    }
    if (done) {
        print_declaration(out, name);
        print_definition(out, name, bytes, length);
    }
    free(bytes);
    return done;
}

static bool emit(Cli *cli, const thicket_grammar *grammar, int form, const char *name, FILE *out) {
    if (form == EMIT_HEADER) {
        print_declaration(out, name);
        return true;
    }
    return form == EMIT_C ? emit_source(cli, grammar, name, out) : compile(cli, grammar, out);
}

static int run(Cli *cli) {
    static const char *const forms[] = {"file", "c", "h", NULL};
    int form = EMIT_FILE;
    if (!cli_choice(cli, "emit", forms, &form)) {
        return cli->status;
    }
    const char *path = cli_value(cli, "output");
    char default_name[LONGEST_NAME + sizeof "the__grammar"];
    name_after_file(cli->operands[0], default_name, sizeof default_name);
    const char *name = cli_has(cli, "name") ? cli_value(cli, "name") : default_name;
    if (!is_c_name(name)) {
        return cli_misuse(cli, "--name takes the name of a C function, not \"%s\"", name);
    }
    if (form == EMIT_FILE && !path) {
        return cli_misuse(cli, "name the file to write with -o; -o - is standard output");
    }

    thicket_grammar *grammar = cli_load_grammar(cli, cli->operands[0]);
    CliOutput output;
    if (grammar && cli_output_open(cli, &output, path)) {
        cli_output_close(cli, &output, emit(cli, grammar, form, name, output.stream));
    }
    thicket_grammar_free(grammar);
    return cli->status;
}

extern const CliCommand compile_command;
const CliCommand compile_command = {
    .name = "compile",
    .operands = "GRAMMAR -o FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Save a grammar with its finished tables, for use wherever GRAMMAR is.",
    .details = "The tables are LALR(1), unless --tables names another kind.",
    .options = {options},
    .run = run};
