/* The table and the JSON of thicket-bench. */
#include "benchmarks/command/report.h"

#include <inttypes.h>

const char *const task_names[] = {"recognize", "forest", "count", NULL};

static const char *const ending_names[] = {"done", "refused", "unfinished", "failed"};

static bool is_acceptance(const char *answer) {
    return strcmp(answer, "rejected") != 0 && strcmp(answer, "0") != 0;
}

/* Declared precedence removes readings, but only from the forests of those who know of it. */
static bool heeds_precedence(const Report *report, const Measurement *row) {
    return report->trial->grammar->grammar->has_precedence && row->algorithm == &engine_algorithm;
}

static bool answers_differ(const Measurement *a, const Measurement *b, uint32_t text) {
    return a->task == b->task ? strcmp(a->answers[text], b->answers[text]) != 0
                              : is_acceptance(a->answers[text]) != is_acceptance(b->answers[text]);
}

const char *report_disagreement(Pool *pool, const Report *report) {
    const Measurement *rows = report->rows.items, *end = rows + report->rows.count;
    for (const Measurement *a = rows; a < end; a++) {
        for (const Measurement *b = a + 1; a->answers && b < end; b++) {
            bool comparable =
                b->answers && heeds_precedence(report, a) == heeds_precedence(report, b);
            for (uint32_t i = 0; comparable && i < report->trial->text_count; i++) {
                if (answers_differ(a, b, i)) {
                    return pool_format(pool, "on input %u, %s answers %s and %s answers %s", i + 1,
                                       a->algorithm->name, a->answers[i], b->algorithm->name,
                                       b->answers[i]);
                }
            }
        }
    }
    return NULL;
}

static uint32_t accepted_count(const Report *report, const Measurement *row) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < report->trial->text_count; i++) {
        count += is_acceptance(row->answers[i]);
    }
    return count;
}

bool report_has_rejection(const Report *report) {
    for (uint32_t i = 0; i < report->rows.count; i++) {
        if (report->rows.items[i].answers) {
            return accepted_count(report, &report->rows.items[i]) < report->trial->text_count;
        }
    }
    return false;
}

/* The first row of the same task that ended well. */
static const Measurement *baseline_of(const Report *report, const Measurement *row) {
    const Measurement *first = report->rows.items;
    while (first->task != row->task || !first->answers) {
        first++;
    }
    return first;
}

static const char *result_text(Pool *pool, const Report *report, const Measurement *row) {
    if (report->trial->text_count != 1) {
        return pool_format(pool, "%u of %u accepted", accepted_count(report, row),
                           report->trial->text_count);
    }
    const char *answer = row->answers[0];
    size_t length = strlen(answer);
    if (length > 15) {
        return pool_format(pool, "%c.%.4se%zu", answer[0], answer + 1, length - 1);
    }
    return answer;
}

static void write_row(Writer *out, const Report *report, const Measurement *row, int width) {
    write_format(out, "%-9s  %-*s  ", task_names[row->task], width, row->algorithm->name);
    if (!row->answers) {
        write_format(out, "%s: %s\n", ending_names[row->ending], row->reason);
        return;
    }
    double ratio = measured_seconds(row) / MAX(measured_seconds(baseline_of(report, row)), 1e-9);
    write_format(out, "%-18s %9.2f %10.2f %8.2f %8.1f %12" PRIu64 " %s\n",
                 result_text(out->pool, report, row), row->tally.table_seconds * 1e3,
                 row->tally.parse_seconds * 1e3, ratio, (double)row->peak_bytes / (1 << 20),
                 row->tally.work, row->algorithm->work_unit);
}

void report_write_table(Writer *out, const Report *report) {
    int width = (int)strlen("algorithm");
    uint32_t finished = 0;
    for (uint32_t i = 0; i < report->rows.count; i++) {
        width = MAX(width, (int)strlen(report->rows.items[i].algorithm->name));
        finished += report->rows.items[i].answers != NULL;
    }
    write_format(out, "%-9s  %-*s  %-18s %9s %10s %8s %8s %12s\n", "task", width, "algorithm",
                 "result", "tables ms", "parse ms", "ratio", "peak MiB", "work");
    for (uint32_t i = 0; i < report->rows.count; i++) {
        write_row(out, report, &report->rows.items[i], width);
    }
    write_format(out, "\nReading the grammar took %.2f ms, which no row includes.\n",
                 report->grammar_seconds * 1e3);
    if (report->trial->engine_tokens) {
        write_text(out,
                   "The tokens depend on their context, so the rivals were given the engine's.\n");
    }
    if (report->trial->grammar->grammar->has_precedence) {
        write_text(out, "The rivals ignore declared precedence, so they are compared only with one "
                        "another.\n");
    }
    if (finished > 1 && !report_disagreement(out->pool, report)) {
        write_text(out, report->trial->grammar->grammar->has_precedence ? "The rivals agree.\n"
                                                                        : "All answers agree.\n");
    }
}

static void write_json_row(Writer *out, const Report *report, const Measurement *row) {
    write_format(out, "  {\"algorithm\": \"%s\", \"task\": \"%s\", \"status\": \"%s\", ",
                 row->algorithm->name, task_names[row->task], ending_names[row->ending]);
    if (!row->answers) {
        write_text(out, "\"reason\": ");
        write_json(out, row->reason, strlen(row->reason));
        write_char(out, '}');
        return;
    }
    write_format(out,
                 "\"table_seconds\": %.6f, \"parse_seconds\": %.6f, \"peak_bytes\": %" PRIu64
                 ", \"work\": %" PRIu64 ", \"work_unit\": \"%s\", \"answers\": [",
                 row->tally.table_seconds, row->tally.parse_seconds, row->peak_bytes,
                 row->tally.work, row->algorithm->work_unit);
    for (uint32_t i = 0; i < report->trial->text_count; i++) {
        write_format(out, "%s\"%s\"", i ? ", " : "", row->answers[i]);
    }
    write_text(out, "]}");
}

void report_write_json(Writer *out, const Report *report) {
    write_format(out,
                 "{\"agree\": %s, \"engine_tokens\": %s, \"grammar_seconds\": %.6f, \"results\": [",
                 report_disagreement(out->pool, report) ? "false" : "true",
                 report->trial->engine_tokens ? "true" : "false", report->grammar_seconds);
    for (uint32_t i = 0; i < report->rows.count; i++) {
        write_text(out, i ? ",\n" : "\n");
        write_json_row(out, report, &report->rows.items[i]);
    }
    write_text(out, "\n]}\n");
}
