/* Sends sizes and times to the caller's statistic callback, if there is one. */
#pragma once

#include "core/base/options.h"

/* Seconds on a monotonic clock. For reports only: no result may depend on it. */
double statistic_clock(void);

void statistic_text(const thicket_options *options, const char *name, const char *value);
void statistic_count(const thicket_options *options, const char *name, uint64_t value);
void statistic_seconds(const thicket_options *options, const char *name, double seconds);
