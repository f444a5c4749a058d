/* thicket-bench: times the engine beside its rivals, or shows how a rival parses. */
#include "benchmarks/command/plan.h"
#include "core/base/statistic.h"
#include "core/text/source.h"

enum { STATUS_DISAGREED = 4 };

typedef struct {
    Cli *cli;
    Plan plan;
    Call call;
    thicket_source *input;
    double grammar_seconds;
} Bench;

static Text read_whole(Call *call, thicket_source *source) {
    while (source_read_more(call, source, source->base)) {
    }
    if (source->state == SOURCE_BAD_BYTES) {
        Place place = source_place(call, source, source->base + source->length);
        call_fail_at(call, THICKET_REJECTED, &place, "%s", source_bad_bytes_message(call, source));
    }
    return (Text){source->window, source->length};
}

static void read_texts(Bench *bench) {
    Call *call = &bench->call;
    VEC(Text) texts = {0};
    if (cli_has(bench->cli, "lines")) {
        thicket_error *error;
        for (thicket_source *line; (line = thicket_source_next_line(bench->input, &error));) {
            Text text = read_whole(call, line);
            text.bytes = pool_text(&call->scratch, text.bytes, text.length);
            VEC_PUSH(&call->scratch, texts, text);
        }
        if (error) {
            call_raise(call, error);
        }
    } else {
        VEC_PUSH(&call->scratch, texts, read_whole(call, bench->input));
    }
    bench->plan.trial.texts = texts.items;
    bench->plan.trial.text_count = texts.count;
}

/* A rival that could not answer is an error only if the user asked for it by name. */
static int complain(Bench *bench, const Rival *algorithm, Ending ending, const char *reason) {
    if (ending == ENDED_WELL || (ending != ENDED_BADLY && !bench->plan.named)) {
        return CLI_SUCCESS;
    }
    fflush(stdout);
    fprintf(stderr, "%s: error: %s %s: %s\n", bench->cli->program, algorithm->name,
            ending == ENDED_REFUSED ? "does not apply" : "did not finish", reason);
    return ending == ENDED_AT_LIMIT ? CLI_LIMIT : CLI_INVALID;
}

static int show(Bench *bench, const Rival *rival) {
    if (bench->plan.algorithm_count > 1) {
        printf("%s== %s ==\n", rival == bench->plan.algorithms[0] ? "" : "\n", rival->name);
    }
    Tally tally;
    thicket_error *error;
    if (trial_run(&bench->plan.trial, rival, stdout, &tally, &error)) {
        return tally.rejected ? CLI_REJECTED : CLI_SUCCESS;
    }
    if (ferror(stdout)) {
        call_raise(&bench->call, error);
    }
    Ending ending = thicket_error_status(error) == THICKET_LIMIT ? ENDED_AT_LIMIT : ENDED_REFUSED;
    if (!bench->plan.named) {
        printf("%s: %s\n", ending == ENDED_REFUSED ? "refused" : "unfinished",
               thicket_error_message(error));
    }
    int status = complain(bench, rival, ending, thicket_error_message(error));
    thicket_error_free(error);
    return status;
}

static Measurement fastest(Bench *bench, const Rival *algorithm) {
    const Plan *plan = &bench->plan;
    Measurement best = measure(&bench->call, &plan->trial, algorithm, plan->max_seconds);
    for (uint64_t i = 1; i < plan->repeat && best.answers; i++) {
        Measurement next = measure(&bench->call, &plan->trial, algorithm, plan->max_seconds);
        if (next.answers && measured_seconds(&next) < measured_seconds(&best)) {
            best = next;
        }
    }
    return best;
}

/* A rival that could not recognise is not asked for more. */
static bool has_given_up(const Report *report, const Rival *algorithm) {
    for (uint32_t i = 0; i < report->rows.count; i++) {
        if (report->rows.items[i].algorithm == algorithm && !report->rows.items[i].answers) {
            return true;
        }
    }
    return false;
}

static Report measure_all(Bench *bench) {
    Plan *plan = &bench->plan;
    Report report = {&plan->trial, bench->grammar_seconds, {0}};
    for (Task task = 0; task < TASK_TOTAL; task++) {
        plan->trial.task = task;
        for (uint32_t i = 0; plan->tasks[task] && i < plan->algorithm_count; i++) {
            const Rival *algorithm = plan->algorithms[i];
            bool fits = task == TASK_RECOGNIZE || algorithm->has_forest || plan->tasks_named;
            if (fits && !has_given_up(&report, algorithm)) {
                VEC_PUSH(&bench->call.scratch, report.rows, fastest(bench, algorithm));
            }
        }
    }
    return report;
}

static int compare(Bench *bench) {
    Report report = measure_all(bench);
    Writer out = writer_to_stream(&bench->call, stdout);
    (bench->plan.json ? report_write_json : report_write_table)(&out, &report);
    writer_flush(&out);
    int status = report_has_rejection(&report) ? CLI_REJECTED : CLI_SUCCESS;
    for (uint32_t i = 0; i < report.rows.count; i++) {
        const Measurement *row = &report.rows.items[i];
        int row_status = complain(bench, row->algorithm, row->ending, row->reason);
        status = MAX(status, row_status);
    }
    const char *disagreement = report_disagreement(&bench->call.scratch, &report);
    if (disagreement) {
        fflush(stdout);
        cli_fail(bench->cli, "%s", disagreement);
    }
    return disagreement ? STATUS_DISAGREED : status;
}

static int carry_out(Bench *bench, thicket_error **error) {
    Plan *plan = &bench->plan;
    call_begin(&bench->call, bench->cli->options, error);
    if (setjmp(bench->call.escape)) {
        return CLI_INVALID;
    }
    read_texts(bench);
    if (plan->algorithm_count > 1 || plan->algorithms[0] != &engine_algorithm) {
        plan->trial.engine_tokens =
            measure_needs_engine_tokens(&bench->call, &plan->trial, plan->max_seconds);
    }
    int status = plan_shows(plan) ? CLI_SUCCESS : compare(bench);
    for (uint32_t i = 0; plan_shows(plan) && i < plan->algorithm_count; i++) {
        int shown = show(bench, plan->algorithms[i]);
        status = MAX(status, shown);
    }
    call_end(&bench->call);
    return status;
}

static int run(Cli *cli) {
    Bench bench = {.cli = cli};
    if (!plan_read(cli, &bench.plan)) {
        return cli->status;
    }
    double start = statistic_clock();
    thicket_grammar *grammar = cli_load_grammar(cli, cli->operands[0]);
    bench.grammar_seconds = statistic_clock() - start;
    bench.plan.trial.grammar = grammar;
    bench.input =
        grammar ? cli_open_source(cli, cli->operand_count > 1 ? cli->operands[1] : "-") : NULL;
    thicket_error *error = NULL;
    int status = bench.input ? carry_out(&bench, &error) : cli->status;
    thicket_source_free(bench.input);
    thicket_grammar_free(grammar);
    return error ? cli_report(cli, error) : status;
}

int main(int argc, char **argv) {
    static const CliCommand command = {
        .operands = "GRAMMAR [INPUT]",
        .min_operands = 1,
        .max_operands = 2,
        .summary = "Times the engine beside rival algorithms, and checks that all agree.",
        .details =
            "By default it runs thicket, cyk, earley and rnglr. The other algorithms are tomita,\n"
            "top-down, shift-reduce, recursive-descent, ll1, lr and operator-precedence.",
        .options = {plan_options},
        .run = run};
    return cli_run("thicket-bench", &command, argc, argv);
}
