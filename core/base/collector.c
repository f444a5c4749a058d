/* Starts libgc, and registers a thread with it for the length of a call. */
#include "core/base/collector.h"

#include <stdlib.h>

/* The collector adds a byte to an object, and rounds up to this. */
#define GRANULE 16

#ifdef THICKET_PLAIN_MALLOC

/* Sanitizers cannot see inside the collector's heap, so their builds use malloc and never free. */
// NOLINTNEXTLINE(bugprone-reserved-identifier)
void __lsan_ignore_object(const void *object) __attribute__((weak));

static void enter(Call *call) {
    (void)call;
}

void collector_leave(Call *call) {
    (void)call;
}

static void *resize_object(PoolKind kind, void *block, size_t bytes) {
    (void)kind;
    void *object = block ? realloc(block, bytes) : calloc(1, bytes);
    if (object && __lsan_ignore_object) {
        __lsan_ignore_object(object);
    }
    return object;
}

static void *new_root(size_t size) {
    return calloc(1, size);
}

void collector_root_free(void *root) {
    free(root);
}

static size_t live_bytes(void) {
    return SIZE_MAX;
}

#else

#include <pthread.h>
#include <signal.h>

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>

/* Most grammars are read and compiled without one collection. */
#define BYTES_BETWEEN_COLLECTIONS ((size_t)16 << 20)

static void start_collector(void) {
    if (GC_is_init_called()) {
        GC_allow_register_threads();
        return;
    }
    GC_set_markers_count(1);
    GC_set_no_dls(1);
    GC_set_handle_fork(1);
    GC_set_all_interior_pointers(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
#ifdef SIGRTMIN
    /* The defaults, SIGPWR and SIGXCPU, mean something to hosts. */
    GC_set_suspend_signal(SIGRTMIN + 6);
    GC_set_thr_restart_signal(SIGRTMIN + 5);
#endif
    GC_set_min_bytes_allocd(BYTES_BETWEEN_COLLECTIONS);
    GC_INIT();
    GC_allow_register_threads();
    /* Or a collection would abort once this thread has ended. */
    GC_unregister_my_thread();
}

enum { SUSPEND_SIGNAL = 1, RESTART_SIGNAL = 2 };

/* Blocks or unblocks some of the collector's signals, and tells which were blocked before. */
static unsigned mask_signals(int how, unsigned which) {
    sigset_t signals;
    sigset_t before;
    sigemptyset(&signals);
    if (which & SUSPEND_SIGNAL) {
        sigaddset(&signals, GC_get_suspend_signal());
    }
    if (which & RESTART_SIGNAL) {
        sigaddset(&signals, GC_get_thr_restart_signal());
    }
    pthread_sigmask(how, &signals, &before);
    return (sigismember(&before, GC_get_suspend_signal()) == 1 ? SUSPEND_SIGNAL : 0) |
           (sigismember(&before, GC_get_thr_restart_signal()) == 1 ? RESTART_SIGNAL : 0);
}

static void enter(Call *call) {
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    static _Thread_local struct GC_stack_base stack;
    if (call->collector.entered) {
        return;
    }
    pthread_once(&started, start_collector);
    if (!stack.mem_base && GC_get_stack_base(&stack) != GC_SUCCESS) {
        call_fail_memory(call);
    }
    call->collector.entered = true;
    call->collector.blocked_signals = mask_signals(SIG_UNBLOCK, SUSPEND_SIGNAL | RESTART_SIGNAL);
    call->collector.registered = GC_register_my_thread(&stack) == GC_SUCCESS;
}

void collector_leave(Call *call) {
    if (call->collector.exhausted) {
        GC_gcollect();
    }
    if (call->collector.registered) {
        GC_unregister_my_thread();
    }
    if (call->collector.blocked_signals) {
        mask_signals(SIG_BLOCK, call->collector.blocked_signals);
    }
    call->collector = (struct CollectorVisit){0};
}

static void *resize_object(PoolKind kind, void *block, size_t bytes) {
    if (block) {
        return GC_REALLOC(block, bytes);
    }
    return kind == POOL_ATOMIC ? GC_MALLOC_ATOMIC(bytes) : GC_MALLOC(bytes);
}

static void *new_root(size_t size) {
    return GC_MALLOC_UNCOLLECTABLE(size);
}

void collector_root_free(void *root) {
    GC_FREE(root);
}

static size_t live_bytes(void) {
    GC_gcollect();
    return GC_get_memory_use();
}

#endif

static void *checked(Call *call, void *object) {
    if (!object) {
        call->collector.exhausted = true;
        call_fail_memory(call);
    }
    return object;
}

Pool *collected_pool(Call *call) {
    enter(call);
    return &call->collected;
}

Pool *atomic_pool(Call *call) {
    enter(call);
    return &call->atomic;
}

int64_t collector_discount_garbage(Call *call) {
    uint64_t counted = (uint64_t)call->collector.bytes;
    uint64_t live = counted ? live_bytes() : 0;
    int64_t garbage = (int64_t)(counted - MIN(counted, live));
    call->bytes -= garbage;
    call->collector.bytes -= garbage;
    return garbage;
}

void *collector_resize(Pool *pool, void *block, size_t bytes) {
    Call *call = pool->call;
    int64_t gain = (int64_t)((bytes + GRANULE) / GRANULE * GRANULE);
    call_check_budget(call, gain);
    call->bytes += gain;
    call->collector.bytes += gain;
    enter(call);
    return checked(call, resize_object(pool->kind, block, MAX(bytes, 1)));
}

void *collector_root_new(Call *call, size_t size) {
    enter(call);
    return checked(call, new_root(size));
}
