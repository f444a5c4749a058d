/* thicket tables: the sets, item sets and tables of a course in parsing. */
#include <string.h>

#include "cli.h"

static const CliOption options[] = {
    {"show", "PARTS", CLI_OWN, 0, "some of rules, sets, items, table, ll1, precedence; or all"},
    {"format", "FORMAT", CLI_OWN, 0, "text (the default), json or dot"},
    {"resolve", "yacc", CLI_LIBRARY, 0, "settle the conflicts as yacc does"},
    {"states", "N", CLI_LIBRARY, 0, "show only the first N states"},
    {"compact", NULL, CLI_LIBRARY, 0, "show only kernel items; in DOT, only state numbers"},
    {0}};

static unsigned part_named(const char *name, size_t length) {
    static const struct {
        const char *name;
        unsigned parts;
    } known[] = {{"rules", THICKET_SHOW_RULES},
                 {"sets", THICKET_SHOW_SETS},
                 {"first", THICKET_SHOW_SETS},
                 {"follow", THICKET_SHOW_SETS},
                 {"items", THICKET_SHOW_ITEMS},
                 {"table", THICKET_SHOW_TABLE},
                 {"ll1", THICKET_SHOW_LL1},
                 {"precedence", THICKET_SHOW_PRECEDENCE},
                 {"all", 2 * THICKET_SHOW_PRECEDENCE - 1}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (strlen(known[i].name) == length && memcmp(known[i].name, name, length) == 0) {
            return known[i].parts;
        }
    }
    return 0;
}

static bool choose_parts(Cli *cli, unsigned *parts) {
    int cursor = 0;
    for (const char *list; (list = cli_next_value(cli, "show", &cursor));) {
        do {
            size_t length = strcspn(list, ",");
            unsigned part = part_named(list, length);
            if (part == 0) {
                cli_misuse(
                    cli,
                    "--show takes rules, sets, items, table, ll1, precedence or all, not '%.*s'",
                    (int)length, list);
                return false;
            }
            *parts |= part;
            list += length;
        } while (*list++ == ',');
    }
    return true;
}

static int run(Cli *cli) {
    static const char *const formats[] = {"text", "json", "dot", NULL};
    int format = THICKET_REPORT_TEXT;
    unsigned parts = 0;
    bool understood = cli_choice(cli, "format", formats, &format) && choose_parts(cli, &parts);
    thicket_grammar *grammar = understood ? cli_load_grammar(cli, cli->operands[0]) : NULL;
    if (!grammar) {
        return cli->status;
    }
    thicket_error *error;
    thicket_grammar_tables(grammar, parts, (thicket_report_format)format, stdout, cli->options,
                           &error);
    thicket_grammar_free(grammar);
    return cli_report(cli, error);
}

extern const CliCommand tables_command;
const CliCommand tables_command = {
    .name = "tables",
    .operands = "GRAMMAR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Print FIRST and FOLLOW, the item sets and the parsing tables.",
    .details = "Without --show: rules, sets, items and table; in DOT, the automaton of the items.",
    .options = {options},
    .run = run};
