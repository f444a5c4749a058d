/* Threads that take numbered tasks in turn. The calling thread is member 0, and the others are
 * its call's helpers. Work that cannot be divided may run beside the tasks, before or after them.
 */
#pragma once

#include "core/base/call.h"

typedef struct Team Team;

/* `call` is that of the member's own thread. */
typedef void TeamTask(void *context, Call *call, uint32_t member, uint32_t task);
/* Makes what the tasks need, and lets them start bit by bit with team_release. */
typedef void TeamPrepare(void *context, Team *team);
/* Takes a finished task's result, in the order of the tasks. */
typedef void TeamCollect(void *context, uint32_t task);

/* `prepare` and `collect` may be NULL. They run on the calling thread, while tasks run too. */
typedef struct {
    void *context;
    uint32_t count;
    TeamTask *run;
    TeamPrepare *prepare;
    TeamCollect *collect;
    /* By task, or NULL: the member whose cache may still hold its data. Each member takes its own
     * tasks first, and then any that are left. */
    const uint32_t *homes;
} TeamJob;

/* The most members that the options and the address space allow. */
uint32_t team_limit(const thicket_options *options);

/* Returns when all is done. A failure in any part fails the call, after all tasks have stopped. */
void team_run(Call *call, uint32_t members, TeamJob job);

/* Lets the first `count` tasks start. All may, once the preparation has returned. */
void team_release(Team *team, uint32_t count);

/* A pool for each member, for tasks whose results outlast the job. */
Pool **team_new_pools(Call *call, uint32_t members);
void team_merge_pools(Pool **pools, uint32_t members, Pool *into);
