/* Reads the options of thicket-bench. */
#include "benchmarks/command/plan.h"

enum { DEFAULT_ALGORITHMS = 4 };

const CliOption plan_options[] = {
    {"algorithm", "NAMES", CLI_OWN, 'a', "which to run, with commas between, or all; repeatable"},
    {"task", "NAMES", CLI_OWN, 0, "recognize, forest or count; recognize,count by default"},
    {"format", "FORMAT", CLI_OWN, 'f', "table (the default) or json"},
    {"lines", NULL, CLI_OWN, 0, "each line is an input of its own"},
    {"words", NULL, CLI_LIBRARY, 0, "the input is terminals, separated by white space"},
    {"repeat", "N", CLI_OWN, 0, "keep the fastest of N runs"},
    {"steps", NULL, CLI_OWN, 0, "show each rival's steps and parse, in place of times"},
    {"parse", NULL, CLI_OWN, 0, "show each rival's parse as rule numbers, in place of times"},
    {"max-seconds", "N", CLI_OWN, 0, "processor time for each run; 30 by default, 0 for no limit"},
    {"max-work", "N", CLI_OWN, 0,
     "steps of a backtracking rival for each input; 10000000 by default"},
    {0}};

static bool is_word(const char *word, size_t length, const char *name) {
    return strlen(name) == length && memcmp(word, name, length) == 0;
}

static void add_algorithm(Plan *plan, const Rival *algorithm) {
    for (uint32_t i = 0; i < plan->algorithm_count; i++) {
        if (plan->algorithms[i] == algorithm) {
            return;
        }
    }
    if (algorithm != &engine_algorithm || !plan_shows(plan)) {
        plan->algorithms[plan->algorithm_count++] = algorithm;
    }
}

static bool pick_algorithm(Plan *plan, const char *word, size_t length) {
    bool all = is_word(word, length, "all"), found = all;
    plan->named &= !all;
    for (const Rival *const *algorithm = algorithms; *algorithm; algorithm++) {
        if (all || is_word(word, length, (*algorithm)->name)) {
            add_algorithm(plan, *algorithm);
            found = true;
        }
    }
    return found;
}

static bool pick_task(Plan *plan, const char *word, size_t length) {
    for (Task task = 0; task < TASK_TOTAL; task++) {
        if (is_word(word, length, task_names[task])) {
            return plan->tasks[task] = true;
        }
    }
    return false;
}

static bool read_list(Cli *cli, Plan *plan, const char *option,
                      bool (*pick)(Plan *, const char *, size_t)) {
    int cursor = 0;
    for (const char *word; (word = cli_next_value(cli, option, &cursor));) {
        for (bool more = true; more;) {
            size_t length = strcspn(word, ",");
            if (!pick(plan, word, length)) {
                cli_misuse(cli, "unknown %s '%.*s'", option, (int)length, word);
                return false;
            }
            more = word[length] == ',';
            word += length + more;
        }
    }
    return true;
}

static bool check_plan(Cli *cli, const Plan *plan) {
    if (plan_shows(plan) && (plan->json || plan->tasks_named)) {
        cli_misuse(cli, "--steps and --parse go with neither --task nor --format json");
    } else if (plan->algorithm_count == 0) {
        cli_misuse(cli, "--steps and --parse show the rivals; the engine's steps are shown by "
                        "'thicket parse --trace'");
    } else if (plan->repeat == 0) {
        cli_misuse(cli, "--repeat needs a number above 0");
    }
    return cli->status == CLI_SUCCESS;
}

bool plan_read(Cli *cli, Plan *plan) {
    static const char *const formats[] = {"table", "json", NULL};
    *plan = (Plan){.trial = {.options = cli->options,
                             .max_work = 10000000,
                             .show_steps = cli_has(cli, "steps"),
                             .show_parse = cli_has(cli, "steps") || cli_has(cli, "parse")},
                   .named = cli_has(cli, "algorithm"),
                   .tasks_named = cli_has(cli, "task"),
                   .max_seconds = 30,
                   .repeat = 1};
    for (uint32_t i = 0; !plan->named && i < DEFAULT_ALGORITHMS; i++) {
        add_algorithm(plan, algorithms[i]);
    }
    plan->tasks[TASK_RECOGNIZE] = plan->tasks[TASK_COUNT] = !plan->tasks_named;
    if (!cli_has(cli, "max-memory")) { /* CYK would take all there is */
        thicket_options_set(cli->options, "max-memory", "4G", NULL);
    }
    int format = 0;
    bool read = read_list(cli, plan, "algorithm", pick_algorithm) &&
                read_list(cli, plan, "task", pick_task) &&
                cli_choice(cli, "format", formats, &format) &&
                cli_number(cli, "repeat", &plan->repeat) &&
                cli_number(cli, "max-seconds", &plan->max_seconds) &&
                cli_number(cli, "max-work", &plan->trial.max_work);
    plan->json = format == 1;
    return read && check_plan(cli, plan);
}
