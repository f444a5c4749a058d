/* One call into the library. A failure anywhere below it frees what the call has allocated and
 * jumps back to the entry, so inner code needs no error paths:
 *
 *     Call call;
 *     call_begin(&call, options, error);
 *     if (setjmp(call.escape)) {
 *         return NULL;
 *     }
 *     Pool *pool = pool_new(&call);
 *     ...
 *     call_keep(&call, pool);
 *     call_end(&call);
 *
 * A worker thread has a Call of its own. */
#pragma once

#include <setjmp.h>

#include "core/base/error.h"
#include "core/base/helper.h"
#include "core/base/options.h"
#include "core/base/pool.h"

/* Something other than memory that a failure must undo. It lives in its owner's stack frame. */
typedef struct Cleanup {
    void (*run)(void *context);
    void *context;
    struct Cleanup *next;
} Cleanup;

struct Call {
    jmp_buf escape;
    const thicket_options *options; /* never NULL */
    thicket_error **error;
    Pool scratch; /* flat; freed when the call ends */
    Pool collected;
    Pool atomic;
    Pool *pending;
    Cleanup *cleanups;
    Helper *idle_helpers; /* they end with the call */
    int64_t bytes;        /* memory gained during the call, held against max-memory */
    struct CollectorVisit {
        bool entered;
        bool registered;
        bool exhausted;
        unsigned blocked_signals;
        int64_t bytes; /* its part of the call's, which may include garbage */
    } collector;
};

void call_begin(Call *call, const thicket_options *options, thicket_error **error);
void call_end(Call *call);
/* Lets a pool from pool_new outlive the call. */
void call_keep(Call *call, Pool *pool);

/* Under a limit on memory, slack in arrays and pages counts against the caller. */
static inline bool call_is_frugal(const Call *call) {
    return call->options->max_memory != UINT64_MAX;
}

/* A limit that is far off is not worth the time that small steps take. */
static inline bool call_is_near_limit(const Call *call) {
    return call->options->max_memory / 32 < (uint64_t)MAX(call->bytes, 8 << 20);
}

/* The host's malloc gives huge pages, and no limit calls for returning each block at once. */
static inline bool call_has_huge_heap(const Call *call) {
    return (uint64_t)MAX(call->bytes, 0) < call->options->huge_heap && !call_is_near_limit(call);
}

/* Fails the call unless max-memory allows so many more bytes. */
void call_check_budget(Call *call, int64_t gain);

/* Cleanups nest: call_undefer removes the latest without running it. */
void call_defer(Call *call, Cleanup *cleanup, void (*run)(void *), void *context);
void call_undefer(Call *call);

/* Ends the call with an error, which it takes over. */
_Noreturn void call_raise(Call *call, thicket_error *error);
_Noreturn void call_fail(Call *call, thicket_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void call_fail_at(Call *call, thicket_status status, const Place *place,
                            const char *format, ...) __attribute__((format(printf, 4, 5)));
/* "WHAT exceeds the limit of LIMIT; raise it with --OPTION". `place` may be NULL. */
_Noreturn void call_fail_limit(Call *call, const Place *place, const char *what, uint64_t limit,
                               const char *option);
_Noreturn void call_fail_memory(Call *call);

/* `place` may be NULL. */
void call_warn(Call *call, const Place *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Fails the call with THICKET_STOPPED if the caller's callback says so. */
void call_progress(Call *call, const char *phase, uint64_t done, uint64_t total);

typedef struct {
    thicket_error *first, *last;
} ErrorList;

/* Takes over an error from error_new, and fails the call if that ran out of memory. */
void error_list_add(Call *call, ErrorList *list, thicket_error *error);
