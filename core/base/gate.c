/* Waits by polling at first, and then by sleeping. */
#include "core/base/gate.h"

#include <sched.h>

#include "core/base/statistic.h"

/* Waking a core that has gone idle can take a fifth of this, most of all in a virtual machine. */
#define POLLING_SECONDS 0.002

void gate_raise(Gate *gate, uint64_t level) {
    pthread_mutex_lock(&gate->lock);
    if (level > atomic_load(&gate->level)) {
        atomic_store(&gate->level, level);
        pthread_cond_broadcast(&gate->raised);
    }
    pthread_mutex_unlock(&gate->lock);
}

static void sleep_until(Gate *gate, uint64_t level) {
    pthread_mutex_lock(&gate->lock);
    while (atomic_load(&gate->level) < level) {
        pthread_cond_wait(&gate->raised, &gate->lock);
    }
    pthread_mutex_unlock(&gate->lock);
}

uint64_t gate_await(Gate *gate, uint64_t level) {
    double start = atomic_load(&gate->level) < level ? statistic_clock() : 0;
    while (atomic_load(&gate->level) < level) {
        if (statistic_clock() - start < POLLING_SECONDS) {
            sched_yield(); /* the thread that it waits for may need this core */
        } else {
            sleep_until(gate, level);
        }
    }
    return atomic_load(&gate->level);
}

void gate_destroy(Gate *gate) {
    pthread_cond_destroy(&gate->raised);
    pthread_mutex_destroy(&gate->lock);
}
