/* The start and end of a call, and the ways it can fail. */
#include "core/base/call.h"

#include <inttypes.h>

#include "core/base/collector.h"

void call_begin(Call *call, const thicket_options *options, thicket_error **error) {
    call->options = options ? options : &default_options;
    call->error = error;
    call->scratch = (Pool){.call = call, .kind = POOL_FLAT};
    call->collected = (Pool){.call = call, .kind = POOL_COLLECTED};
    call->atomic = (Pool){.call = call, .kind = POOL_ATOMIC};
    call->pending = NULL;
    call->cleanups = NULL;
    call->idle_helpers = NULL;
    call->bytes = 0;
    call->collector = (struct CollectorVisit){0};
    if (error) {
        *error = NULL;
    }
}

void call_end(Call *call) {
    if (call->idle_helpers) {
        helpers_dismiss(&call->idle_helpers);
    }
    while (call->pending) {
        Pool *pool = call->pending;
        call->pending = pool->next_pending;
        pool_free(pool);
    }
    pool_clear(&call->scratch);
    collector_leave(call);
}

void call_keep(Call *call, Pool *pool) {
    for (Pool **link = &call->pending; *link; link = &(*link)->next_pending) {
        if (*link == pool) {
            *link = pool->next_pending;
            return;
        }
    }
}

static bool exceeds_budget(const Call *call, int64_t gain) {
    return call->bytes + gain > 0 && (uint64_t)(call->bytes + gain) > call->options->max_memory;
}

void call_check_budget(Call *call, int64_t gain) {
    if (gain <= 0 || !exceeds_budget(call, gain)) {
        return;
    }
    /* A collection that frees little would soon be followed by the next. */
    uint64_t freed = (uint64_t)collector_discount_garbage(call);
    if (freed < call->options->max_memory / 16 || exceeds_budget(call, gain)) {
        call_fail_limit(call, NULL, "the memory needed, in bytes,", call->options->max_memory,
                        "max-memory");
    }
}

void call_defer(Call *call, Cleanup *cleanup, void (*run)(void *), void *context) {
    *cleanup = (Cleanup){run, context, call->cleanups};
    call->cleanups = cleanup;
}

void call_undefer(Call *call) {
    call->cleanups = call->cleanups->next;
}

void call_raise(Call *call, thicket_error *error) {
    while (call->cleanups) {
        Cleanup cleanup = *call->cleanups;
        call->cleanups = cleanup.next;
        cleanup.run(cleanup.context);
    }
    call_end(call);
    if (call->error) {
        *call->error = error;
    } else {
        thicket_error_free(error);
    }
    longjmp(call->escape, 1);
}

void call_fail(Call *call, thicket_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    thicket_error *error = error_vformat(status, NULL, format, arguments);
    va_end(arguments);
    call_raise(call, error);
}

void call_fail_at(Call *call, thicket_status status, const Place *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    thicket_error *error = error_vformat(status, place, format, arguments);
    va_end(arguments);
    call_raise(call, error);
}

void call_fail_limit(Call *call, const Place *place, const char *what, uint64_t limit,
                     const char *option) {
    call_fail_at(call, THICKET_LIMIT, place,
                 "%s exceeds the limit of %" PRIu64 "; raise it with --%s", what, limit, option);
}

void call_fail_memory(Call *call) {
    call_raise(call, error_out_of_memory());
}

void call_warn(Call *call, const Place *place, const char *format, ...) {
    if (!call->options->on_warning) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    thicket_error *warning = error_vformat(THICKET_OK, place, format, arguments);
    va_end(arguments);
    if (warning == error_out_of_memory()) {
        call_fail_memory(call);
    }
    call->options->on_warning(call->options->warning_context, warning);
    thicket_error_free(warning);
}

void call_progress(Call *call, const char *phase, uint64_t done, uint64_t total) {
    const thicket_options *options = call->options;
    if (options->on_progress &&
        !options->on_progress(options->progress_context, phase, done, total)) {
        call_fail(call, THICKET_STOPPED, "stopped during %s", phase);
    }
}

void error_list_add(Call *call, ErrorList *list, thicket_error *error) {
    if (error == error_out_of_memory()) {
        call_fail_memory(call);
    }
    if (list->last) {
        error_link(list->last, error);
    } else {
        list->first = error;
    }
    list->last = error;
}
