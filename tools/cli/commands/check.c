/* thicket check: what kind of grammar this is, and what may be wrong with it. */
#include "cli.h"

static const CliOption options[] = {
    {"format", "FORMAT", CLI_OWN, 0, "text (the default) or json"},
    {"all", NULL, CLI_LIBRARY, 0, "list every conflict and symbol, however many there are"},
    {"max-search", "N", CLI_LIBRARY, 0, "look this many steps for a sentence with two trees"},
    {"max-lr1-states", "N", CLI_LIBRARY, 0, "build this many states to tell if it is LR(1)"},
    {0}};

static int run(Cli *cli) {
    static const char *const formats[] = {"text", "json", NULL};
    int format = THICKET_REPORT_TEXT;
    thicket_grammar *grammar = cli_choice(cli, "format", formats, &format)
                                   ? cli_load_grammar(cli, cli->operands[0])
                                   : NULL;
    if (!grammar) {
        return cli->status;
    }
    thicket_error *error;
    thicket_grammar_check(grammar, (thicket_report_format)format, stdout, cli->options, &error);
    thicket_grammar_free(grammar);
    return cli_report(cli, error);
}

extern const CliCommand check_command;
const CliCommand check_command = {
    .name = "check",
    .operands = "GRAMMAR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Report a grammar's class, conflicts, useless symbols and ambiguity.",
    .details = "Conflicts are no fault: the status is 0.",
    .options = {options},
    .run = run};
