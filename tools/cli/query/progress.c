/* One line on standard error, redrawn a few times a second once the work has taken a while. */
#include "query/progress.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY 0.5
#define REDRAW_DELAY 0.1

static volatile sig_atomic_t interrupted; /* when, in tenths of a second */
static bool on_terminal, drawn;
static double started, next_drawing;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_clear(void) {
    if (drawn) {
        fputs("\r\033[K", stderr);
        drawn = false;
        next_drawing = seconds_now() + FIRST_DELAY;
    }
}

bool progress_was_interrupted(void) {
    return interrupted;
}

bool progress_show(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    double now = on_terminal ? seconds_now() : 0;
    if (interrupted) {
        progress_clear();
    } else if (on_terminal && now >= next_drawing) {
        next_drawing = now + REDRAW_DELAY;
        drawn = true;
        if (total && done <= total) {
            fprintf(stderr, "\r%s: %.0f%% (%.0f s)\033[K", phase,
                    100.0 * (double)done / (double)total, now - started);
        } else {
            fprintf(stderr, "\r%s: %" PRIu64 " (%.0f s)\033[K", phase, done, now - started);
        }
    }
    return !interrupted;
}

static void print_warning(void *context, const thicket_error *warning) {
    (void)context;
    progress_clear();
    fputs(thicket_error_report(warning), stderr);
}

/* A second Ctrl-C ends the program at once. Wrappers may pass the first on twice, though. */
static void note_interrupt(int number) {
    sig_atomic_t tenths = (sig_atomic_t)((seconds_now() - started) * 10) + 1;
    if (!interrupted) {
        interrupted = tenths;
    } else if (tenths - interrupted >= 2) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

/* A read that waits is cut short, not restarted. */
void progress_watch(thicket_options *options) {
    const char *terminal = getenv("TERM");
    on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    started = seconds_now();
    next_drawing = started + FIRST_DELAY;
    thicket_options_on_progress(options, progress_show, NULL);
    thicket_options_on_warning(options, print_warning, NULL);
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
        action.sa_handler = note_interrupt;
        action.sa_flags = 0;
        sigaction(SIGINT, &action, NULL);
    }
}
