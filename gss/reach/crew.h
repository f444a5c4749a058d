/* A team whose members each keep the memory for sweeping. */
#pragma once

#include "core/base/team.h"
#include "gss/reach/blocks.h"

typedef struct Crew Crew;

typedef struct {
    Crew *crew;
    uint32_t member;
    Pool pool; /* its call is that of the thread that works */
    Sweep sweep;
    BlockBuilder builder;
} Worker;

typedef void CrewTask(void *context, Worker *worker, uint32_t task);

/* As a TeamJob. */
typedef struct {
    void *context;
    uint32_t count;
    CrewTask *run;
    TeamPrepare *prepare;
    TeamCollect *collect;
    const char *phase; /* for progress; NULL reports none */
    /* Unless it is heavy or prepared, threads start only once the first tasks have proved long. */
    bool heavy;
    const uint32_t *homes;
} CrewJob;

struct Crew {
    Pool *pool;
    const Bitmap *fixed_sets;
    const Product *product;
    uint32_t limit; /* of threads */
    uint32_t slice_width;
    VEC(Worker *) workers;
    CrewJob job;
    uint32_t first_shared;  /* the tasks before it ran without a team */
    uint64_t next_progress; /* in the first worker's work */
};

void crew_init(Crew *crew, Pool *pool, const Product *product);
/* How many threads may work now. Under max-memory, they take only a small part of it. */
uint32_t crew_threads(const Crew *crew);
/* Gives the work that the tasks' sweeps did. */
uint64_t crew_run(Crew *crew, CrewJob job);
/* Whether to sweep a flow for so many search nodes while it is still being built. */
bool crew_overlaps(const Crew *crew, uint32_t nodes);
/* Frees the workers' memory. They can still be used. */
void crew_rest(Crew *crew, Call *call);
