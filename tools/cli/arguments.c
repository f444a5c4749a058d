/* Splits a command line into options and operands, and gives commands the values. */
#include "arguments.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 63 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edits that turn one word into the other, where a swap of neighbours is one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void suggestion_consider(Suggestion *suggestion, const char *name) {
    size_t length = strlen(name);
    if (length > LONGEST_NAME || suggestion->length > LONGEST_NAME) {
        return;
    }
    size_t distance = edit_distance(suggestion->word, suggestion->length, name, length);
    bool begins =
        suggestion->length >= 3 && strncmp(suggestion->word, name, suggestion->length) == 0;
    bool near = begins || distance <= (length + 1) / 3;
    if (near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

/* The option with the suggestion's word as its name, or with the letter if that is not 0. */
static const CliOption *find_option(const Cli *cli, Suggestion *name, char letter) {
    for (int table = 0; table <= CLI_MAX_TABLES; table++) {
        const CliOption *option =
            table < CLI_MAX_TABLES ? cli->command->options[table] : cli_common_options;
        for (; option && option->name; option++) {
            if (letter ? option->letter == letter
                       : strlen(option->name) == name->length &&
                             memcmp(option->name, name->word, name->length) == 0) {
                return option;
            }
        }
    }
    return NULL;
}

static void report_unknown(Cli *cli, const char *word, Suggestion *name) {
    for (int table = 0; table <= CLI_MAX_TABLES; table++) {
        const CliOption *option =
            table < CLI_MAX_TABLES ? cli->command->options[table] : cli_common_options;
        for (; option && option->name; option++) {
            suggestion_consider(name, option->name);
        }
    }
    int length = (int)strcspn(word, "=");
    if (name->best) {
        cli_misuse(cli, "unknown option %.*s; did you mean --%s?", length, word, name->best);
    } else {
        cli_misuse(cli, "unknown option %.*s", length, word);
    }
}

/* Reads the option in words[0]. Gives the number of words that it took, or 0 after a message. */
static int read_option(Cli *cli, char **words, int count) {
    const char *word = words[0];
    bool is_long = word[1] == '-';
    Suggestion name = {.word = word + (is_long ? 2 : 1)};
    name.length = strcspn(name.word, "=");
    const CliOption *option = NULL;
    if (is_long || name.length == 1) {
        option = find_option(cli, &name, (char)(is_long ? 0 : word[1]));
    }
    if (!option) {
        report_unknown(cli, word, &name);
        return 0;
    }
    const char *attached = name.word[name.length] ? name.word + name.length + 1 : NULL;
    if (!option->value && attached) {
        cli_misuse(cli, "--%s takes no value", option->name);
        return 0;
    }
    bool takes_next = option->value && !attached;
    if (takes_next && count < 2) {
        cli_misuse(cli, "--%s needs a value: %s", option->name, option->value);
        return 0;
    }
    const char *value = takes_next ? words[1] : attached;
    cli->arguments[cli->argument_count++] = (CliArgument){option, value ? value : "on"};
    return takes_next ? 2 : 1;
}

bool cli_read_arguments(Cli *cli, int argc, char **argv) {
    bool options_ended = false;
    for (int i = 1; i < argc;) {
        if (options_ended || argv[i][0] != '-' || argv[i][1] == '\0') {
            cli->operands[cli->operand_count++] = argv[i++];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
            i++;
        } else {
            int taken = read_option(cli, argv + i, argc - i);
            if (taken == 0) {
                return false;
            }
            i += taken;
        }
    }
    return true;
}

static bool pass_to_library(Cli *cli, CliArgument argument) {
    const char *name = argument.option->name;
    bool negated = !argument.option->value && strncmp(name, "no-", 3) == 0;
    thicket_error *error;
    if (thicket_options_set(cli->options, negated ? name + 3 : name,
                            negated ? "off" : argument.value, &error)) {
        return true;
    }
    cli_misuse(cli, "%s", thicket_error_message(error));
    thicket_error_free(error);
    return false;
}

bool cli_apply_arguments(Cli *cli) {
    const CliCommand *command = cli->command;
    if (cli->operand_count < command->min_operands) {
        cli_misuse(cli, "too few arguments; expected %s", command->operands);
        return false;
    }
    if (command->max_operands != CLI_ANY_NUMBER && cli->operand_count > command->max_operands) {
        cli_misuse(cli, "unexpected argument '%s'; expected %s",
                   cli->operands[command->max_operands], command->operands);
        return false;
    }
    for (int i = 0; i < cli->argument_count; i++) {
        CliArgument argument = cli->arguments[i];
        if (argument.option->owner == CLI_LIBRARY && !pass_to_library(cli, argument)) {
            return false;
        }
    }
    return true;
}

const char *cli_next_value(const Cli *cli, const char *name, int *cursor) {
    while (*cursor < cli->argument_count) {
        CliArgument argument = cli->arguments[(*cursor)++];
        if (strcmp(argument.option->name, name) == 0) {
            return argument.value;
        }
    }
    return NULL;
}

const char *cli_value(const Cli *cli, const char *name) {
    const char *last = NULL;
    int cursor = 0;
    for (const char *value; (value = cli_next_value(cli, name, &cursor));) {
        last = value;
    }
    return last;
}

bool cli_has(const Cli *cli, const char *name) {
    return cli_value(cli, name) != NULL;
}

bool cli_number(Cli *cli, const char *name, uint64_t *number) {
    const char *value = cli_value(cli, name);
    if (!value) {
        return true;
    }
    char *end;
    errno = 0;
    uint64_t result = strtoull(value, &end, 10);
    if (value[0] < '0' || value[0] > '9' || *end || errno) {
        cli_misuse(cli, "--%s takes a whole number, not '%s'", name, value);
        return false;
    }
    *number = result;
    return true;
}

bool cli_choice(Cli *cli, const char *name, const char *const *choices, int *index) {
    const char *value = cli_value(cli, name);
    if (!value) {
        return true;
    }
    char list[512] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcmp(choices[i], value) == 0) {
            *index = i;
            return true;
        }
        const char *separator = choices[i + 1] ? ", " : " or ";
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i ? separator : "", choices[i]);
    }
    cli_misuse(cli, "--%s takes %s, not '%s'", name, list, value);
    return false;
}
