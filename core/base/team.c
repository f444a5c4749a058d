/* Starts, feeds and ends the threads of a job. */
#include "core/base/team.h"

#include <stdatomic.h>

#include "core/base/system.h"

/* glibc reserves up to 136 MiB of addresses for a thread's stack and heap. Under `ulimit -v`, the
 * threads together may take an eighth. */
#define ADDRESSES_PER_THREAD ((uint64_t)1 << 30)

typedef struct {
    Team *team;
    pthread_t thread;
    thicket_error *error;
    int64_t bytes; /* what its call starts with, and then what it gained */
} Member;

struct Team {
    Call *call;
    TeamJob job;
    Member *members;
    uint32_t running; /* threads beside the caller's */
    atomic_uint_fast64_t next_task;
    atomic_bool *done; /* by task */
    uint32_t collected;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint32_t released;
    bool abandoned;
};

uint32_t team_limit(const thicket_options *options) {
    uint64_t wanted = options->threads ? options->threads : system_processors();
    uint64_t affordable = 1 + system_address_limit() / ADDRESSES_PER_THREAD;
    return (uint32_t)MIN(MIN(wanted, affordable), UINT32_MAX);
}

void team_release(Team *team, uint32_t count) {
    pthread_mutex_lock(&team->lock);
    team->released = count;
    pthread_cond_broadcast(&team->changed);
    pthread_mutex_unlock(&team->lock);
}

static void give_up_tasks(Team *team) {
    pthread_mutex_lock(&team->lock);
    team->abandoned = true;
    pthread_cond_broadcast(&team->changed);
    pthread_mutex_unlock(&team->lock);
}

/* False if no task is left for the member. */
static bool run_next_task(Team *team, Call *call, uint32_t member) {
    uint64_t task = atomic_fetch_add(&team->next_task, 1);
    if (task >= team->job.count) {
        return false;
    }
    pthread_mutex_lock(&team->lock);
    while (task >= team->released && !team->abandoned) {
        pthread_cond_wait(&team->changed, &team->lock);
    }
    bool abandoned = team->abandoned;
    pthread_mutex_unlock(&team->lock);
    if (!abandoned) {
        team->job.run(team->job.context, call, member, (uint32_t)task);
        atomic_store(&team->done[task], true);
    }
    return !abandoned;
}

static void *work(void *context) {
    Member *member = context;
    Team *team = member->team;
    Call call;
    call_begin(&call, team->call->options, &member->error);
    if (setjmp(call.escape)) {
        give_up_tasks(team);
        return NULL;
    }
    call.bytes = member->bytes;
    while (run_next_task(team, &call, (uint32_t)(member - team->members))) {
    }
    call_end(&call);
    member->bytes = call.bytes - member->bytes;
    return NULL;
}

/* Where a thread cannot start, the others do its share. */
static void start_threads(Team *team, uint32_t members) {
    for (; team->running + 1 < members; team->running++) {
        Member *member = &team->members[team->running + 1];
        *member = (Member){.team = team, .bytes = team->call->bytes};
        if (!system_start_thread(&member->thread, work, member)) {
            break;
        }
    }
}

/* Gives the first error among the threads. */
static thicket_error *join_threads(Team *team) {
    thicket_error *error = NULL;
    for (; team->running; team->running--) {
        Member *member = &team->members[team->running];
        pthread_join(member->thread, NULL);
        if (member->error) {
            thicket_error_free(error);
            error = member->error;
        } else {
            team->call->bytes += member->bytes;
        }
    }
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->lock);
    return error;
}

static void abandon(void *team) {
    give_up_tasks(team);
    thicket_error_free(join_threads(team));
}

static void collect_finished(Team *team) {
    while (team->job.collect && team->collected < team->job.count &&
           atomic_load(&team->done[team->collected])) {
        team->job.collect(team->job.context, team->collected++);
    }
}

void team_run(Call *call, uint32_t members, TeamJob job) {
    Team team = {.call = call,
                 .job = job,
                 .members = POOL_ARRAY(&call->scratch, Member, members),
                 .done = POOL_ARRAY(&call->scratch, atomic_bool, job.count),
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .released = job.prepare ? 0 : job.count};
    Cleanup cleanup;
    call_defer(call, &cleanup, abandon, &team);
    start_threads(&team, members);
    if (job.prepare) {
        job.prepare(job.context, &team);
        team_release(&team, job.count);
    }
    do {
        collect_finished(&team);
    } while (run_next_task(&team, call, 0));
    call_undefer(call);
    thicket_error *error = join_threads(&team);
    if (error) {
        call_raise(call, error);
    }
    collect_finished(&team);
    pool_release(&call->scratch, team.members);
    pool_release(&call->scratch, (void *)team.done);
}
