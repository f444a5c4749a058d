/* Formats statistics for the caller's callback. */
#include "core/base/statistic.h"

#include <inttypes.h>
#include <time.h>

double statistic_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void statistic_text(const thicket_options *options, const char *name, const char *value) {
    if (options->on_statistic) {
        options->on_statistic(options->statistic_context, name, value);
    }
}

void statistic_count(const thicket_options *options, const char *name, uint64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    statistic_text(options, name, text);
}

/* From whole numbers, so that the host's locale cannot change the decimal point. */
void statistic_seconds(const thicket_options *options, const char *name, double seconds) {
    uint64_t microseconds = (uint64_t)(seconds * 1e6);
    char text[48];
    snprintf(text, sizeof text, "%" PRIu64 ".%06" PRIu64 " s", microseconds / 1000000,
             microseconds % 1000000);
    statistic_text(options, name, text);
}
