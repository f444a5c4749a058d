/* Opens inputs and grammars. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli.h"

const char *cli_source_name(const char *path) {
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static thicket_source *open_source(const char *path, const thicket_options *options,
                                   thicket_error **error) {
    return strcmp(path, "-") == 0
               ? thicket_source_from_stream(stdin, cli_source_name(path), options, error)
               : thicket_source_open(path, options, error);
}

thicket_source *cli_try_source(const Cli *cli, const char *path, thicket_error **error) {
    return open_source(path, cli->options, error);
}

thicket_source *cli_open_source(Cli *cli, const char *path) {
    thicket_error *error;
    thicket_source *source = cli_try_source(cli, path, &error);
    cli_report(cli, error);
    return source;
}

char *cli_read_text(Cli *cli, thicket_source *source, size_t *length) {
    char *text = NULL;
    FILE *stream = open_memstream(&text, length);
    thicket_error *error = NULL;
    bool stored = stream != NULL;
    const char *piece;
    size_t size;
    while (stored && (piece = thicket_source_read(source, &size, &error)) && size > 0) {
        stored = fwrite(piece, 1, size, stream) == size;
    }
    stored = stream && fclose(stream) == 0 && stored && text;
    if (cli_report(cli, error) == CLI_SUCCESS && (stored || cli_out_of_memory(cli))) {
        return text;
    }
    free(text);
    return NULL;
}

static thicket_grammar *read_grammar(const Cli *cli, const char *path,
                                     const thicket_options *decoding, thicket_error **error) {
    thicket_source *source = open_source(path, decoding, error);
    thicket_grammar *grammar = source ? thicket_grammar_read(source, cli->options, error) : NULL;
    thicket_source_free(source);
    return grammar;
}

/* --encoding is mostly meant for the input, so a grammar that reads as UTF-8 is taken as that. */
static thicket_grammar *read_in_either_encoding(const Cli *cli, const char *path,
                                                thicket_error **error) {
    thicket_error *as_unicode;
    thicket_grammar *grammar = read_grammar(cli, path, NULL, &as_unicode);
    *error = NULL;
    if (!grammar) {
        grammar = read_grammar(cli, path, cli->options, error);
    }
    if (!grammar && !strstr(thicket_error_message(as_unicode), "--encoding")) {
        thicket_error_free(*error);
        *error = as_unicode;
    } else {
        thicket_error_free(as_unicode);
    }
    return grammar;
}

thicket_grammar *cli_load_grammar(Cli *cli, const char *path) {
    struct stat file;
    thicket_error *error;
    bool twice = cli_has(cli, "encoding") && stat(path, &file) == 0 && S_ISREG(file.st_mode);
    thicket_grammar *grammar = twice ? read_in_either_encoding(cli, path, &error)
                                     : read_grammar(cli, path, cli->options, &error);
    cli_report(cli, error);
    return grammar;
}
