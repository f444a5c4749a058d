/* Threads that take numbered tasks in turn. The calling thread is the first worker, and the others
 * last only for one run. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "gss/reach/blocks.h"

typedef struct Crew Crew;

typedef struct {
    Crew *crew;
    Pool pool; /* its call is that of the thread that works */
    Sweep sweep;
    BlockBuilder builder;
    pthread_t thread;
    thicket_error *error;
    int64_t bytes; /* what its call starts with, and then what it gained */
} Worker;

typedef void CrewTask(void *context, Worker *worker, uint32_t task);

typedef struct {
    CrewTask *run;
    void *context;
    uint32_t count;
    const char *phase; /* for progress; NULL reports none */
    bool heavy;        /* if not, threads start only once the first tasks have proved long */
} CrewJob;

struct Crew {
    Pool *pool;
    const Bitmap *fixed_sets;
    uint32_t limit; /* of threads */
    VEC(Worker *) workers;
    const thicket_options *options;
    CrewJob job;
    atomic_uint_fast64_t next_task;
    uint32_t running;       /* threads beside the caller's */
    uint64_t next_progress; /* in the first worker's work */
};

void crew_init(Crew *crew, Pool *pool);
/* Returns when all tasks are done, and gives the work that their sweeps did. A failure in any of
 * them fails the call, after the threads have ended. */
uint64_t crew_run(Crew *crew, CrewJob job);
/* Frees the workers' memory. They can still be used. */
void crew_rest(Crew *crew, Call *call);
