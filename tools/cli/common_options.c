/* The options of every command. */
#include "arguments.h"

const CliOption cli_common_options[] = {
    {"start", "SYMBOL", CLI_LIBRARY, 0, "the start symbol, in place of the grammar's"},
    {"tables", "KIND", CLI_LIBRARY, 0, "the kind of table: lr0, slr, lalr, lr1 or on-demand"},
    {"resolve", "yacc", CLI_LIBRARY, 0, "settle the table's conflicts as yacc does, for one tree"},
    {"encoding", "NAME", CLI_LIBRARY, 0, "the encoding of files that are not UTF-8 or UTF-16"},
#include "grammar_options.def"
    {"max-memory", "SIZE", CLI_LIBRARY, 0, "stop at this much memory, such as 500M or 4G"},
    {"max-states", "N", CLI_LIBRARY, 0, "stop at this many states of the automaton"},
    {"no-vector", NULL, CLI_LIBRARY, 0, "use the portable code in place of the vector code"},
    {"stats", NULL, CLI_OWN, 0, "print times and sizes to standard error"},
    {"version", NULL, CLI_OWN, 0, "print the version"},
    {"help", NULL, CLI_OWN, 'h', "print this help"},
    {0}};
