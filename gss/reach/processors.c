/* The part of threading that depends on the system. */
#include "gss/reach/processors.h"

#include <sched.h>
#include <signal.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(CPU_COUNT)
#define HAVE_AFFINITY 1
#else
#define HAVE_AFFINITY 0
#endif

uint32_t processors_available(void) {
#if HAVE_AFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (uint32_t)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

/* A scheduler may put a new thread beside its parent, and move it only after a round is over. */
static void avoid_this_processor(pthread_attr_t *attributes) {
#if HAVE_AFFINITY
    cpu_set_t allowed;
    int here = sched_getcpu();
    if (here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0 &&
        CPU_COUNT(&allowed) > 1) {
        CPU_CLR(here, &allowed);
        pthread_attr_setaffinity_np(attributes, sizeof allowed, &allowed);
    }
#else
    (void)attributes;
#endif
}

bool processors_start_thread(pthread_t *thread, void *(*run)(void *), void *context) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    avoid_this_processor(&attributes);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(thread, &attributes, run, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}
