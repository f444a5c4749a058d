/* What the files of this program share. */
#pragma once

#include <stdlib.h>
#include <thicket.h>

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)

static inline void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
        _Exit(EXIT_FAILURE);
    }
}

void check_solver_threads(void);
