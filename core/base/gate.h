/* A number that only rises, and that threads can wait for. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

typedef struct {
    atomic_uint_fast64_t level;
    pthread_mutex_t lock;
    pthread_cond_t raised;
} Gate;

#define GATE_AT(start)                                                                             \
    { .level = (start), .lock = PTHREAD_MUTEX_INITIALIZER, .raised = PTHREAD_COND_INITIALIZER }

/* A lower level than the gate's changes nothing. */
void gate_raise(Gate *gate, uint64_t level);
/* Gives the gate's level, once it is at least this high. */
uint64_t gate_await(Gate *gate, uint64_t level);
/* No other thread may be within a function of the gate. */
void gate_destroy(Gate *gate);
