/* Runs the project's programs as a user would. */
#pragma once

#define THICKET BINARY_DIR "/thicket"

typedef struct {
    int status; /* 128 plus the signal, if one ended it */
    char *out;
    char *err;
} Outcome;

/* Runs a line of /bin/sh in the test's scratch folder, with no standard input. */
Outcome test_run(const char *format, ...) __attribute__((format(printf, 1, 2)));
