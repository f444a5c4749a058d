/* What the project's programs share: arguments, messages, exit statuses and files. */
#pragma once

#include "thicket.h"

enum { CLI_SUCCESS = 0, CLI_REJECTED = 1, CLI_INVALID = 2, CLI_LIMIT = 3, CLI_INTERRUPTED = 130 };

typedef enum {
    CLI_LIBRARY, /* passed on to thicket_options_set; the switch "no-x" sets "x" to off */
    CLI_OWN      /* only the command reads it */
} CliOwner;

/* A table of these ends with a row whose name is NULL. */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* how the help calls the value; NULL for a switch */
    CliOwner owner;
    char letter; /* a short form, or 0 */
    const char *help;
} CliOption;

typedef struct Cli Cli;

enum { CLI_ANY_NUMBER = -1, CLI_MAX_TABLES = 4 };

typedef struct {
    const char *name;     /* NULL for a program without commands */
    const char *operands; /* for the help: "GRAMMAR [INPUT...]" */
    int min_operands, max_operands;
    const char *summary;
    const char *details;                      /* more lines for the help, or NULL */
    const CliOption *options[CLI_MAX_TABLES]; /* besides those of every command */
    int (*run)(Cli *cli);                     /* gives the exit status */
} CliCommand;

typedef struct {
    const CliOption *option;
    const char *value; /* "on" for a switch */
} CliArgument;

struct Cli {
    const char *program;
    const CliCommand *command;
    thicket_options *options; /* warnings, and statistics under --stats, go to standard error */
    const char **operands;
    int operand_count;
    CliArgument *arguments; /* all options, in the order given */
    int argument_count;
    int status; /* the gravest that a helper has reported */
};

/* Reads the arguments, answers --help and --version or runs the command, and flushes standard
 * output. argv[0] is skipped. Gives the exit status. */
int cli_run(const char *program, const CliCommand *command, int argc, char **argv);

/* ---- Options that were given, the library's too ---- */

/* The last value, or NULL. */
const char *cli_value(const Cli *cli, const char *name);
bool cli_has(const Cli *cli, const char *name);
/* Each value of a repeatable option in turn, then NULL. `*cursor` starts as 0. */
const char *cli_next_value(const Cli *cli, const char *name, int *cursor);
/* These leave the result alone if the option is absent, and report a bad value and give false. */
bool cli_number(Cli *cli, const char *name, uint64_t *number);
/* `choices` ends with NULL. */
bool cli_choice(Cli *cli, const char *name, const char *const *choices, int *index);

/* ---- Messages. Each gives the exit status that it means, and notes that in `cli->status`. ---- */

/* Prints an error or a list of them, and frees it. Accepts NULL. */
int cli_report(Cli *cli, thicket_error *error);
/* "PROGRAM: error: ...", with status 2. */
int cli_fail(Cli *cli, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The same with a pointer to --help. */
int cli_misuse(Cli *cli, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Says so, sets status 3, and gives false. */
bool cli_out_of_memory(Cli *cli);

/* ---- Files. NULL or false means that the cause is reported, and `cli->status` set. ---- */

/* "-" is standard input. */
thicket_source *cli_open_source(Cli *cli, const char *path);
/* The same, but the error is the caller's to report. */
thicket_source *cli_try_source(const Cli *cli, const char *path, thicket_error **error);
/* What messages call that source. */
const char *cli_source_name(const char *path);
/* All of a source's text, decoded, for the caller to free. */
char *cli_read_text(Cli *cli, thicket_source *source, size_t *length);
thicket_grammar *cli_load_grammar(Cli *cli, const char *path);

/* A file that appears whole or not at all. Only one may be open at a time. */
typedef struct {
    FILE *stream;
    const char *path;
    char *target, *temporary;
} CliOutput;

/* NULL or "-" is standard output. */
bool cli_output_open(Cli *cli, CliOutput *output, const char *path);
/* Puts the file in place if `keep`, and else removes it. True if it was kept. */
bool cli_output_close(Cli *cli, CliOutput *output, bool keep);
