/* Deals a job's tasks to the calling thread and its helpers. */
#include "core/base/team.h"

#include <stdatomic.h>

#include "core/base/gate.h"
#include "core/base/system.h"

/* glibc reserves up to 136 MiB of addresses for a thread's stack and heap. Under `ulimit -v`, the
 * threads together may take an eighth. */
#define ADDRESSES_PER_THREAD ((uint64_t)1 << 30)
/* In place of the number of released tasks, once the job has failed. */
#define ABANDONED UINT64_MAX

typedef struct {
    Team *team;
    Helper *helper;
    thicket_error *error;
    int64_t bytes;         /* what its call starts with, and then what it gained */
    uint32_t next_at_home; /* none of its own tasks before this is left */
} Member;

typedef struct {
    atomic_bool taken, done;
} TaskState;

struct Team {
    Call *call;
    TeamJob job;
    Member *members;
    uint32_t running; /* threads beside the caller's */
    atomic_uint_fast64_t next_task;
    TaskState *tasks;
    uint32_t collected;
    Gate released;
};

uint32_t team_limit(const thicket_options *options) {
    uint64_t wanted = options->threads ? options->threads : system_processors();
    uint64_t affordable = 1 + system_address_limit() / ADDRESSES_PER_THREAD;
    return (uint32_t)MIN(MIN(wanted, affordable), UINT32_MAX);
}

void team_release(Team *team, uint32_t count) {
    gate_raise(&team->released, count);
}

static bool claim(Team *team, uint64_t task) {
    return !atomic_exchange(&team->tasks[task].taken, true);
}

/* NONE if all are taken. */
static uint32_t take_task(Team *team, uint32_t member) {
    for (uint32_t *own = &team->members[member].next_at_home;
         team->job.homes && *own < team->job.count; ++*own) {
        if (team->job.homes[*own] == member && claim(team, *own)) {
            return (*own)++;
        }
    }
    for (uint64_t task; (task = atomic_fetch_add(&team->next_task, 1)) < team->job.count;) {
        if (claim(team, task)) {
            return (uint32_t)task;
        }
    }
    return NONE;
}

/* False if no task is left for the member. */
static bool run_next_task(Team *team, Call *call, uint32_t member) {
    uint32_t task = take_task(team, member);
    if (task == NONE || gate_await(&team->released, (uint64_t)task + 1) == ABANDONED) {
        return false;
    }
    team->job.run(team->job.context, call, member, task);
    atomic_store(&team->tasks[task].done, true);
    return true;
}

static void work(void *context) {
    Member *member = context;
    Team *team = member->team;
    Call call;
    call_begin(&call, team->call->options, &member->error);
    if (setjmp(call.escape)) {
        gate_raise(&team->released, ABANDONED);
        return;
    }
    call.bytes = member->bytes;
    while (run_next_task(team, &call, (uint32_t)(member - team->members))) {
    }
    call_end(&call);
    member->bytes = call.bytes - member->bytes;
}

/* Where a thread cannot start, the others do its share. */
static void send_helpers(Team *team, uint32_t members) {
    for (; team->running + 1 < members; team->running++) {
        Member *member = &team->members[team->running + 1];
        *member = (Member){.team = team, .bytes = team->call->bytes};
        member->helper = helper_send(&team->call->idle_helpers, work, member);
        if (!member->helper) {
            break;
        }
    }
}

/* Gives the first error among the threads. */
static thicket_error *await_helpers(Team *team) {
    thicket_error *error = NULL;
    for (; team->running; team->running--) {
        Member *member = &team->members[team->running];
        helper_await(&team->call->idle_helpers, member->helper);
        if (member->error) {
            thicket_error_free(error);
            error = member->error;
        } else {
            team->call->bytes += member->bytes;
        }
    }
    gate_destroy(&team->released);
    return error;
}

static void abandon(void *context) {
    Team *team = context;
    gate_raise(&team->released, ABANDONED);
    thicket_error_free(await_helpers(team));
}

static void collect_finished(Team *team) {
    while (team->job.collect && team->collected < team->job.count &&
           atomic_load(&team->tasks[team->collected].done)) {
        team->job.collect(team->job.context, team->collected++);
    }
}

void team_run(Call *call, uint32_t members, TeamJob job) {
    Team team = {.call = call,
                 .job = job,
                 .members = POOL_ARRAY(&call->scratch, Member, members),
                 .tasks = POOL_ARRAY(&call->scratch, TaskState, job.count),
                 .released = GATE_AT(job.prepare ? 0 : job.count)};
    Cleanup cleanup;
    call_defer(call, &cleanup, abandon, &team);
    send_helpers(&team, members);
    if (job.prepare) {
        job.prepare(job.context, &team);
        team_release(&team, job.count);
    }
    do {
        collect_finished(&team);
    } while (run_next_task(&team, call, 0));
    call_undefer(call);
    thicket_error *error = await_helpers(&team);
    if (error) {
        call_raise(call, error);
    }
    collect_finished(&team);
    pool_release(&call->scratch, team.members);
    pool_release(&call->scratch, team.tasks);
}

Pool **team_new_pools(Call *call, uint32_t members) {
    Pool **pools = POOL_ARRAY(&call->scratch, Pool *, members);
    for (uint32_t i = 0; i < members; i++) {
        pools[i] = pool_new(call);
    }
    return pools;
}

void team_merge_pools(Pool **pools, uint32_t members, Pool *into) {
    for (uint32_t i = 0; i < members; i++) {
        pool_move_all(pools[i], into);
    }
}
