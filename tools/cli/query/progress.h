/* Shows long work on a terminal, and turns Ctrl-C into a clean stop. */
#pragma once

#include "thicket.h"

/* Sets the options' progress and warning callbacks, and catches the first SIGINT. */
void progress_watch(thicket_options *options);
/* Whether to go on. */
bool progress_show(void *context, const char *phase, uint64_t done, uint64_t total);
/* Removes the progress line, before anything else is printed. */
void progress_clear(void);
bool progress_was_interrupted(void);
