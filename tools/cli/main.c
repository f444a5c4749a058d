/* The thicket program: finds the command that its first argument names, and runs it. */
#include <string.h>

#include "arguments.h"

#define COMMAND(name) extern const CliCommand name##_command;
#include "commands.def"
#undef COMMAND

static const CliCommand *const commands[] = {
#define COMMAND(name) &name##_command,
#include "commands.def"
    NULL};

static const char program[] = "thicket";

static void print_overview(FILE *stream) {
    fputs("usage: thicket COMMAND GRAMMAR [ARGUMENT...]\n\n"
          "Parses texts and queries graphs with any context-free grammar.\n\nCommands:\n",
          stream);
    for (const CliCommand *const *command = commands; *command; command++) {
        fprintf(stream, "  %-11s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\n'thicket COMMAND --help' lists a command's options.\n", stream);
}

/* NULL after a message. */
static const CliCommand *find_command(Cli *cli, const char *name) {
    for (const CliCommand *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
    }
    Suggestion suggestion = {.word = name, .length = strlen(name)};
    for (const CliCommand *const *command = commands; *command; command++) {
        suggestion_consider(&suggestion, (*command)->name);
    }
    if (suggestion.best) {
        cli_misuse(cli, "unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    } else if (name[0] == '-') {
        cli_misuse(cli, "a command must come before the option %s", name);
    } else {
        cli_misuse(cli, "unknown command '%s'", name);
    }
    return NULL;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

int main(int argc, char **argv) {
    Cli cli = {.program = program};
    if (argc < 2) {
        print_overview(stderr);
        return CLI_INVALID;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("%s %s\n", program, thicket_version());
        return cli_finish(&cli, CLI_SUCCESS);
    }
    bool help = asks_for_help(argv[1]);
    if (help && argc == 2) {
        print_overview(stdout);
        return cli_finish(&cli, CLI_SUCCESS);
    }
    cli.command = find_command(&cli, argv[help ? 2 : 1]);
    if (!cli.command) {
        return CLI_INVALID;
    }
    if (help) {
        cli_print_help(&cli);
        return cli_finish(&cli, CLI_SUCCESS);
    }
    return cli_run(program, cli.command, argc - 1, argv + 1);
}
