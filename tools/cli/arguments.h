/* Reading a command line by the tables of its command, and the help that the tables give. */
#pragma once

#include "cli.h"

extern const CliOption cli_common_options[];

/* Fills the operands and arguments. False after a message. */
bool cli_read_arguments(Cli *cli, int argc, char **argv);
/* Checks the operands' number, and passes on the library's options. False after a message. */
bool cli_apply_arguments(Cli *cli);
void cli_print_help(const Cli *cli);
/* Flushes standard output, and gives the exit status in the light of that. */
int cli_finish(Cli *cli, int status);

/* Finds the name that a mistyped word was meant to be. */
typedef struct {
    const char *word;
    size_t length;
    const char *best; /* NULL while no name is near */
    size_t distance;
} Suggestion;

void suggestion_consider(Suggestion *suggestion, const char *name);
