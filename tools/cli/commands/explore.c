/* thicket explore: one HTML page that shows a grammar at work. */
#include <string.h>

#include "explorer/page.h"
#include "query/query.h"

static const CliOption options[] = {
    {"output", "PAGE.html", CLI_OWN, 'o', "where to write the page; standard output by default"},
    {"words", NULL, CLI_LIBRARY, 0, "the input is terminals, separated by white space"},
    {"ast", NULL, CLI_LIBRARY, 0, "show the syntax tree that the grammar's marks describe"},
    {"recover", NULL, CLI_LIBRARY, 0, "repair syntax errors, and show the repaired forest"},
    {"states", "N", CLI_OWN, 0,
     "list at most N states; by default 500, or fewer of a very wide table"},
    {"steps", "N", CLI_OWN, 0, "show at most N steps; 300 by default"},
    {"nodes", "N", CLI_OWN, 0, "draw at most N nodes of the forest; 400 by default"},
    {"graph", "GRAPH", CLI_OWN, 0, "show a query on this graph, in place of an input"},
    {"pairs", "N", CLI_OWN, 0, "list at most N pairs; 200 by default"},
    {"drawn-edges", "N", CLI_OWN, 0, "draw at most N edges of the graph; 150 by default"},
    {0}};

static bool read_cut(Cli *cli, const char *name, uint64_t *cut) {
    enum { LARGEST_CUT = 1000000 };
    if (cli_number(cli, name, cut) && (*cut == 0 || *cut > LARGEST_CUT)) {
        cli_misuse(cli, "--%s takes a number from 1 to %d", name, LARGEST_CUT);
    }
    return cli->status == CLI_SUCCESS;
}

/* The steps must number their states as the table does, so it is built whole. */
static void choose_whole_table(Cli *cli) {
    const char *kind = cli_value(cli, "tables");
    if (kind && strcmp(kind, "on-demand") == 0) {
        cli_misuse(cli, "the page shows a whole table; give --tables lr0, slr, lalr or lr1");
    } else if (!kind || strcmp(kind, "auto") == 0) {
        thicket_error *error;
        thicket_options_set(cli->options, "tables", "lalr", &error);
        cli_report(cli, error);
    }
}

static bool check_call(Cli *cli, Cuts *cuts) {
    if (cli_has(cli, "graph") && cli->operand_count > 1) {
        cli_misuse(cli, "give either an INPUT or --graph, not both");
    }
    for (const CliOption *option = query_graph_options; option->name; option++) {
        if (cli_has(cli, option->name) && !cli_has(cli, "graph")) {
            cli_misuse(cli, "--%s goes with --graph", option->name);
            break;
        }
    }
    choose_whole_table(cli);
    *cuts = (Cuts){.states = 500, .steps = 300, .nodes = 400, .pairs = 200, .edges = 150};
    return read_cut(cli, "states", &cuts->states) && read_cut(cli, "steps", &cuts->steps) &&
           read_cut(cli, "nodes", &cuts->nodes) && read_cut(cli, "pairs", &cuts->pairs) &&
           read_cut(cli, "drawn-edges", &cuts->edges);
}

static bool fill(Page *page) {
    const Cli *cli = page->cli;
    return page_open(page) && page_add_tables(page) &&
           (cli->operand_count == 1 || page_add_parse(page, cli->operands[1])) &&
           (!cli_has(cli, "graph") || page_add_query(page, cli_value(cli, "graph")));
}

static int run(Cli *cli) {
    Page page = {.cli = cli};
    thicket_grammar *grammar =
        check_call(cli, &page.cuts) ? cli_load_grammar(cli, cli->operands[0]) : NULL;
    page.grammar = grammar;
    CliOutput output;
    if (grammar && cli_output_open(cli, &output, cli_value(cli, "output"))) {
        cli_output_close(cli, &output, fill(&page) && page_write(&page, output.stream));
    }
    page_close(&page);
    thicket_grammar_free(grammar);
    return cli->status;
}

const CliCommand explore_command = {
    .name = "explore",
    .operands = "GRAMMAR [INPUT]",
    .min_operands = 1,
    .max_operands = 2,
    .summary = "Write a page that shows a grammar's tables, a parse's steps and its forest.",
    .details = "The page needs no network. Graphviz's dot must be installed to make it.",
    .options = {options, query_graph_options},
    .run = run};
