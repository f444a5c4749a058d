/* Forks, bounds the child's processor time, and reads back what it found. */
#include "benchmarks/command/measure.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child sends its answers or its error, and then this. */
typedef struct {
    thicket_status status;
    Tally tally;
} Trailer;

typedef struct {
    CharVec output;
    int status; /* as from wait */
    uint64_t peak_bytes;
} Child;

static void run_trial(const Trial *trial, const Rival *algorithm, FILE *out) {
    Trailer trailer;
    memset(&trailer, 0, sizeof trailer);
    thicket_error *error;
    if (!trial_run(trial, algorithm, out, &trailer.tally, &error)) {
        trailer.status = thicket_error_status(error);
        fprintf(out, "\n%s", thicket_error_message(error));
    }
    fwrite(&trailer, sizeof trailer, 1, out);
}

/* With no algorithm, it writes a byte if the trial needs the engine's tokens. */
_Noreturn static void be_child(const Trial *trial, const Rival *algorithm, uint64_t max_seconds,
                               int pipe_end) {
    struct itimerval timer = {.it_value.tv_sec = (time_t)MIN(max_seconds, INT32_MAX)};
    setitimer(ITIMER_PROF, &timer, NULL);
    FILE *out = fdopen(pipe_end, "w");
    if (out && algorithm) {
        run_trial(trial, algorithm, out);
    } else if (out && trial_needs_engine_tokens(trial)) {
        fputc('y', out);
    }
    _exit(!out || fclose(out) != 0);
}

static Child run_child(Call *call, const Trial *trial, const Rival *algorithm,
                       uint64_t max_seconds) {
    int ends[2];
    fflush(stdout);
    pid_t id = pipe(ends) == 0 ? fork() : -1;
    if (id < 0) {
        call_fail(call, THICKET_INVALID, "cannot start a process: %s", strerror(errno));
    }
    close(ends[id == 0 ? 0 : 1]);
    if (id == 0) {
        be_child(trial, algorithm, max_seconds, ends[1]);
    }
    Child child = {0};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
        VEC_RESERVE(&call->scratch, child.output, BUFSIZ);
        count = read(ends[0], child.output.items + child.output.count, BUFSIZ);
        child.output.count += (uint32_t)MAX(count, 0);
    }
    close(ends[0]);
    struct rusage usage = {0};
    wait4(id, &child.status, 0, &usage);
    child.peak_bytes = (uint64_t)usage.ru_maxrss * 1024;
    return child;
}

static const char **split_lines(Pool *pool, char *text, uint32_t count) {
    const char **lines = POOL_ARRAY(pool, const char *, count);
    for (uint32_t i = 0; i < count; i++) {
        lines[i] = strsep(&text, "\n");
    }
    return lines;
}

Measurement measure(Call *call, const Trial *trial, const Rival *algorithm, uint64_t max_seconds) {
    Pool *pool = &call->scratch;
    Child child = run_child(call, trial, algorithm, max_seconds);
    Measurement result = {algorithm, trial->task, .peak_bytes = child.peak_bytes};
    if (WIFSIGNALED(child.status) && WTERMSIG(child.status) == SIGPROF) {
        result.ending = ENDED_AT_LIMIT;
        result.reason = pool_format(
            pool, "the time exceeds the limit of %" PRIu64 " s; raise it with --max-seconds",
            max_seconds);
        return result;
    }
    if (child.status != 0 || child.output.count < sizeof(Trailer)) {
        result.ending = ENDED_BADLY;
        result.reason = WIFSIGNALED(child.status)
                            ? pool_format(pool, "%s", strsignal(WTERMSIG(child.status)))
                            : "its process gave no result";
        return result;
    }
    Trailer trailer;
    char *end = child.output.items + child.output.count - sizeof trailer;
    memcpy(&trailer, end, sizeof trailer);
    *end = '\0';
    result.tally = trailer.tally;
    if (trailer.status == THICKET_OK) {
        result.answers = split_lines(pool, child.output.items, trial->text_count);
    } else {
        result.ending = trailer.status == THICKET_LIMIT ? ENDED_AT_LIMIT : ENDED_REFUSED;
        result.reason = strrchr(child.output.items, '\n') + 1;
    }
    return result;
}

bool measure_needs_engine_tokens(Call *call, const Trial *trial, uint64_t max_seconds) {
    return run_child(call, trial, NULL, max_seconds).output.count > 0;
}
