/* What the command line of thicket-bench asks for. */
#pragma once

#include "benchmarks/command/report.h"
#include "cli.h"

enum { MAX_ALGORITHMS = 16 };

typedef struct {
    Trial trial; /* but for its grammar, texts and task */
    const Rival *algorithms[MAX_ALGORITHMS];
    uint32_t algorithm_count;
    bool named; /* the user named each algorithm, so a refusal or a limit is an error */
    bool tasks[TASK_TOTAL];
    bool tasks_named;
    uint64_t max_seconds, repeat;
    bool json;
} Plan;

extern const CliOption plan_options[];

/* False after a message. */
bool plan_read(Cli *cli, Plan *plan);

static inline bool plan_shows(const Plan *plan) {
    return plan->trial.show_steps || plan->trial.show_parse;
}
