/* thicket parse: texts to forests. */
#include <stdlib.h>
#include <string.h>

#include "cli.h"

static const CliOption options[] = {
    {"format", "FORMAT", CLI_OWN, 0,
     "tree (the default), sexp, count, json, dot, derivation, tokens, stack or none"},
    {"trees", "N", CLI_OWN, 0, "print the first N trees, or all, in place of the forest"},
    {"best", NULL, CLI_LIBRARY, 0, "print the best tree, or with --trees the N best, with weights"},
    {"ast", NULL, CLI_LIBRARY, 0, "print the syntax tree that the grammar's marks describe"},
    {"skipped", NULL, CLI_LIBRARY, 0, "keep white space and comments as nodes"},
    {"rightmost", NULL, CLI_LIBRARY, 0, "print the rightmost derivation, not the leftmost"},
    {"ambiguities", NULL, CLI_LIBRARY, 0, "show each place where readings differ"},
    {"recover", NULL, CLI_LIBRARY, 0, "repair syntax errors and go on; the status stays 1"},
    {"trace", NULL, CLI_OWN, 0, "print each step of the parse"},
    {"recognize", NULL, CLI_OWN, 0, "only accept or reject; build no forest"},
    {"lines", NULL, CLI_OWN, 0, "take each line as an input of its own"},
    {"words", NULL, CLI_LIBRARY, 0, "the input is terminals, separated by white space"},
    {"no-expected", NULL, CLI_LIBRARY, 0,
     "at an error, spare the search for the tokens that could have come"},
    {"no-fast-path", NULL, CLI_LIBRARY, 0, "use the general driver throughout"},
    {"max-repair-work", "N", CLI_LIBRARY, 0,
     "give up the search for a repair at this much work, and skip input"},
    {"max-input", "SIZE", CLI_LIBRARY, 0, "stop at an input of this size"},
    {"max-forest", "SIZE", CLI_LIBRARY, 0, "stop at a forest of this size; 8G by default"},
    {"max-lexer-states", "N", CLI_LIBRARY, 0, "stop at this many states of the lexer"},
    {0}};

/* In the order of thicket_format, and then those that come from a trace. */
static const char *const formats[] = {"tree",       "sexp", "count",  "json",  "dot",
                                      "derivation", "none", "tokens", "stack", NULL};
enum { FORMAT_TOKENS = THICKET_FORMAT_NONE + 1, FORMAT_STACK };

typedef struct {
    Cli *cli;
    thicket_parser *parser;
    thicket_format format;
    bool recognize;
    bool traces, only_traces;
    thicket_trace_format trace_format;
    bool verdicts; /* an input with no other result gets a word, so that results stay in step */
    bool output_failed;
} Job;

static bool choose_tree_count(Cli *cli) {
    const char *value = cli_value(cli, "trees");
    uint64_t count = UINT64_MAX;
    if (!value) {
        return true;
    }
    if (strcmp(value, "all") != 0 && !cli_number(cli, "trees", &count)) {
        return false;
    }
    if (count == 0) {
        cli_misuse(cli, "--trees takes a number from 1, or all");
        return false;
    }
    char number[24];
    snprintf(number, sizeof number, "%llu", (unsigned long long)count);
    thicket_error *error;
    thicket_options_set(cli->options, "trees", number, &error);
    return cli_report(cli, error) == CLI_SUCCESS;
}

static const char *const forest_options[] = {"trees",     "best",        "ast",     "skipped",
                                             "rightmost", "ambiguities", "recover", NULL};

/* The first option given that needs a forest, or NULL. */
static const char *forest_option(const Cli *cli) {
    const char *const *name = forest_options;
    while (*name && !cli_has(cli, *name)) {
        name++;
    }
    return *name;
}

static int default_format(const Cli *cli) {
    if (cli_has(cli, "rightmost")) {
        return THICKET_FORMAT_DERIVATION;
    }
    bool wants_trees = cli_has(cli, "best") || cli_has(cli, "trees");
    bool silent = cli_has(cli, "recognize") || (cli_has(cli, "ambiguities") && !wants_trees) ||
                  (cli_has(cli, "trace") && !forest_option(cli));
    return silent ? THICKET_FORMAT_NONE : THICKET_FORMAT_TREE;
}

static bool check_combination(const Job *job, int format) {
    Cli *cli = job->cli;
    const char *option = forest_option(cli);
    if (job->recognize && option) {
        cli_misuse(cli, "--%s needs a forest, and --recognize builds none", option);
    } else if (job->recognize && format != THICKET_FORMAT_JSON && format < THICKET_FORMAT_NONE) {
        cli_misuse(cli, "--format %s needs a forest, and --recognize builds none", formats[format]);
    } else if (format >= FORMAT_TOKENS && (option || cli_has(cli, "trace"))) {
        cli_misuse(cli, "--%s does not go with --format %s", option ? option : "trace",
                   formats[format]);
    } else if (cli_has(cli, "rightmost") && format != THICKET_FORMAT_DERIVATION) {
        cli_misuse(cli, "--rightmost goes with --format derivation");
    } else if (job->traces && !job->only_traces && cli_has(cli, "lines")) {
        cli_misuse(cli, "with --lines, --trace goes with no other output");
    }
    return cli->status == CLI_SUCCESS;
}

static bool choose_output(Job *job) {
    Cli *cli = job->cli;
    int format = default_format(cli);
    if (!cli_choice(cli, "format", formats, &format) || !choose_tree_count(cli)) {
        return false;
    }
    job->recognize = cli_has(cli, "recognize");
    job->traces = format >= FORMAT_TOKENS || cli_has(cli, "trace");
    job->only_traces = job->traces && format >= THICKET_FORMAT_NONE && !forest_option(cli);
    job->trace_format = format == FORMAT_TOKENS  ? THICKET_TRACE_TOKENS
                        : format == FORMAT_STACK ? THICKET_TRACE_STACK
                                                 : THICKET_TRACE_STEPS;
    job->format = format >= FORMAT_TOKENS ? THICKET_FORMAT_NONE : (thicket_format)format;
    bool many = cli_has(cli, "lines") || cli->operand_count > 2;
    bool wordless = format == THICKET_FORMAT_JSON || format == THICKET_FORMAT_DOT ||
                    format == FORMAT_STACK ||
                    (format == THICKET_FORMAT_NONE && cli_has(cli, "format"));
    job->verdicts = many && !wordless;
    return check_combination(job, format);
}

/* Prints the result of one input, and frees its errors. */
static void conclude(Job *job, thicket_forest *forest, thicket_error *errors) {
    bool decided = forest || thicket_error_status(errors) <= THICKET_REJECTED;
    bool has_result = forest || job->format == THICKET_FORMAT_JSON ||
                      (decided && job->format == THICKET_FORMAT_COUNT);
    thicket_error *failure = NULL;
    if (has_result) {
        thicket_forest_write(forest, errors, job->format, stdout, job->cli->options, &failure);
    } else if (job->verdicts) {
        puts(!decided ? "failed" : errors ? "rejected" : "accepted");
    }
    job->output_failed = ferror(stdout);
    cli_report(job->cli, errors);
    cli_report(job->cli, failure);
}

static void parse_source(Job *job, thicket_source *source) {
    thicket_error *errors;
    thicket_forest *forest = NULL;
    if (job->only_traces) {
        thicket_trace_write(job->parser, source, job->trace_format, stdout, &errors);
    } else if (job->recognize) {
        thicket_recognize(job->parser, source, &errors);
    } else {
        forest = thicket_parse(job->parser, source, &errors);
    }
    conclude(job, forest, errors);
    thicket_forest_free(forest);
}

/* A source is read only once, so both get a copy. The parse reports what the trace meets. */
static void trace_and_parse(Job *job, thicket_source *source, const char *name,
                            thicket_error **error) {
    size_t length;
    char *text = cli_read_text(job->cli, source, &length);
    for (int pass = 0; text && pass < 2; pass++) {
        thicket_source *copy = thicket_source_from_memory(text, length, name, NULL, error);
        if (!copy) {
            break;
        }
        if (pass == 0) {
            thicket_trace_write(job->parser, copy, job->trace_format, stdout, NULL);
        } else {
            parse_source(job, copy);
        }
        thicket_source_free(copy);
    }
    free(text);
}

static void parse_file(Job *job, const char *path) {
    thicket_error *error;
    thicket_source *source = cli_try_source(job->cli, path, &error);
    if (source && cli_has(job->cli, "lines")) {
        thicket_source *line;
        while (!job->output_failed && (line = thicket_source_next_line(source, &error))) {
            parse_source(job, line);
        }
    } else if (source && job->traces && !job->only_traces) {
        trace_and_parse(job, source, cli_source_name(path), &error);
    } else if (source) {
        parse_source(job, source);
    }
    if (error) {
        conclude(job, NULL, error);
    }
    thicket_source_free(source);
}

static bool reads_standard_input_once(Cli *cli) {
    int readers = cli->operand_count == 1;
    for (int i = 0; i < cli->operand_count; i++) {
        readers += strcmp(cli->operands[i], "-") == 0;
    }
    if (readers > 1) {
        cli_misuse(cli, "standard input can be read only once");
    }
    return readers <= 1;
}

static int run(Cli *cli) {
    Job job = {.cli = cli};
    if (!choose_output(&job) || !reads_standard_input_once(cli)) {
        return cli->status;
    }
    thicket_grammar *grammar = cli_load_grammar(cli, cli->operands[0]);
    thicket_error *error = NULL;
    job.parser = grammar ? thicket_parser_new(grammar, cli->options, &error) : NULL;
    cli_report(cli, error);
    if (job.parser) {
        if (cli->operand_count == 1) {
            parse_file(&job, "-");
        }
        for (int i = 1; i < cli->operand_count && !job.output_failed; i++) {
            parse_file(&job, cli->operands[i]);
        }
        thicket_parser_report(job.parser);
    }
    thicket_parser_free(job.parser);
    thicket_grammar_free(grammar);
    return cli->status;
}

const CliCommand parse_command = {.name = "parse",
                                  .operands = "GRAMMAR [INPUT...]",
                                  .min_operands = 1,
                                  .max_operands = CLI_ANY_NUMBER,
                                  .summary = "Parse texts, and print their forests or trees.",
                                  .details = "With no INPUT, or with -, it reads standard input.",
                                  .options = {options},
                                  .run = run};
