/* thicket transform: a grammar in Thicket's notation, as it is or in another form. */
#include "cli.h"

static const CliOption options[] = {
    {"to", "FORM", CLI_OWN, 0, "the form to bring it into; if repeated, each in turn"},
    {"max-rounds", "N", CLI_LIBRARY, 0, "right-context gives up after this many rounds"},
    {"max-lr1-states", "N", CLI_LIBRARY, 0, "right-context gives up at this many states"},
    {0}};

static int run(Cli *cli) {
    thicket_grammar *grammar = cli_load_grammar(cli, cli->operands[0]);
    if (!grammar) {
        return cli->status;
    }
    thicket_error *error = NULL;
    int cursor = 0;
    for (const char *form; grammar && (form = cli_next_value(cli, "to", &cursor));) {
        thicket_grammar *result = thicket_grammar_transform(grammar, form, cli->options, &error);
        thicket_grammar_free(grammar);
        grammar = result;
    }
    if (grammar) {
        thicket_grammar_write(grammar, stdout, &error);
    }
    thicket_grammar_free(grammar);
    return cli_report(cli, error);
}

extern const CliCommand transform_command;
const CliCommand transform_command = {
    .name = "transform",
    .operands = "GRAMMAR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Print a grammar of the same language, in Thicket's notation.",
    .details = "FORM is reduced, no-empty, no-unit, cnf, gnf, no-left-recursion, left-factored or\n"
               "right-context. Without --to, the rules stay as they are.",
    .options = {options},
    .run = run};
