/* Prints a command's help from its tables. */
#include <string.h>

#include "arguments.h"

enum { HELP_COLUMN = 26, HELP_WIDTH = 100 };

/* Prints from HELP_COLUMN on, breaking lines between words. */
static void print_wrapped(const char *text) {
    size_t column = HELP_COLUMN;
    while (*text) {
        size_t length = 1 + strcspn(text + 1, " ");
        if (*text == ' ' && column + length > HELP_WIDTH) {
            printf("\n%*s", HELP_COLUMN - 1, "");
            column = HELP_COLUMN - 1;
        }
        printf("%.*s", (int)length, text);
        column += length;
        text += length;
    }
    putchar('\n');
}

static void print_options(const CliOption *option) {
    for (; option && option->name; option++) {
        int width = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
        width += printf("--%s %s", option->name, option->value ? option->value : "");
        if (width >= HELP_COLUMN) {
            putchar('\n');
            width = 0;
        }
        printf("%*s", HELP_COLUMN - width, "");
        print_wrapped(option->help);
    }
}

void cli_print_help(const Cli *cli) {
    const CliCommand *command = cli->command;
    printf("usage: %s%s%s %s [OPTION...]\n\n%s\n", cli->program, command->name ? " " : "",
           command->name ? command->name : "", command->operands, command->summary);
    if (command->details) {
        printf("%s\n", command->details);
    }
    if (command->options[0]) {
        puts("\nOptions:");
    }
    for (int table = 0; table < CLI_MAX_TABLES; table++) {
        print_options(command->options[table]);
    }
    puts("\nOptions of every command:");
    print_options(cli_common_options);
    puts("\nExit status: 0 accepted or answered, 1 not in the language, 2 wrong call or faulty "
         "file,\n3 limit reached.");
}
