/* Compares the algorithms' answers, and prints their measurements. */
#pragma once

#include "benchmarks/command/measure.h"

extern const char *const task_names[TASK_TOTAL + 1];

typedef struct {
    const Trial *trial;
    double grammar_seconds; /* reading it, which no row includes */
    VEC(Measurement) rows;
} Report;

/* NULL if all that ended well agree, and else where two differ. */
const char *report_disagreement(Pool *pool, const Report *report);
/* Whether the first that ended well rejected some text. */
bool report_has_rejection(const Report *report);

void report_write_table(Writer *out, const Report *report);
void report_write_json(Writer *out, const Report *report);
