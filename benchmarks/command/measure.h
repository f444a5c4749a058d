/* Measures a trial in a process of its own, so that its time and peak memory are its alone. */
#pragma once

#include "benchmarks/trial/trial.h"

typedef enum { ENDED_WELL, ENDED_REFUSED, ENDED_AT_LIMIT, ENDED_BADLY } Ending;

typedef struct {
    const Rival *algorithm;
    Task task;
    Ending ending;
    const char *reason; /* unless it ended well */
    Tally tally;
    uint64_t peak_bytes;
    const char **answers; /* one for each text, if it ended well */
} Measurement;

Measurement measure(Call *call, const Trial *trial, const Rival *algorithm, uint64_t max_seconds);
bool measure_needs_engine_tokens(Call *call, const Trial *trial, uint64_t max_seconds);

static inline double measured_seconds(const Measurement *measurement) {
    return measurement->tally.table_seconds + measurement->tally.parse_seconds;
}
