/* A team keeps its order of events, and ends its threads whichever part fails. */
#include <criterion/criterion.h>
#include <stdatomic.h>
#include <unistd.h>

#include "core/base/team.h"

enum { TASKS = 300 };
typedef enum { IN_NOTHING, IN_PREPARE, IN_TASK, IN_COLLECT, STAGES } Stage;

typedef struct {
    Call call;
    Stage failing;
    uint32_t failing_task;
    const uint32_t *homes;
    uint32_t inputs[TASKS], outputs[TASKS];
    uint32_t collected, right;
    atomic_uint runs;
} Job;

static void pass(const Job *job, Call *call, Stage stage, uint32_t task) {
    if (job->failing == stage && job->failing_task == task) {
        call_fail(call, THICKET_LIMIT, "planned");
    }
}

static void prepare(void *context, Team *team) {
    Job *job = context;
    for (uint32_t task = 0; task < TASKS; task++) {
        pass(job, &job->call, IN_PREPARE, task);
        job->inputs[task] = task + 1;
        team_release(team, task / 7 * 7);
    }
}

static void run(void *context, Call *call, uint32_t member, uint32_t task) {
    Job *job = context;
    pass(job, call, IN_TASK, task);
    atomic_fetch_add(&job->runs, 1);
    job->outputs[task] = (member == 0) == (call == &job->call) ? 2 * job->inputs[task] : 0;
}

static void collect(void *context, uint32_t task) {
    Job *job = context;
    pass(job, &job->call, IN_COLLECT, task);
    job->right += task == job->collected++ && job->outputs[task] == 2 * (task + 1);
}

static void run_job(Job *job, uint32_t members, thicket_error **error) {
    call_begin(&job->call, NULL, error);
    if (!setjmp(job->call.escape)) {
        team_run(&job->call, members, (TeamJob){job, TASKS, run, prepare, collect, job->homes});
        call_end(&job->call);
    }
}

Test(team, collects_each_prepared_task_in_order_or_fails_the_call) {
    uint32_t homes[TASKS];
    for (uint32_t task = 0; task < TASKS; task++) {
        homes[task] = task * task % 7; /* some are of no member */
    }
    for (uint32_t i = 0; i < 200; i++) {
        Job job = {
            .failing = i % STAGES, .failing_task = i * 37 % TASKS, .homes = i % 3 ? homes : NULL};
        thicket_error *error;
        run_job(&job, 1 + i % 5, &error);
        cr_assert_eq(job.right, job.collected);
        if (job.failing == IN_NOTHING) {
            cr_assert(!error && job.collected == TASKS && job.runs == TASKS);
        } else {
            cr_assert_str_eq(thicket_error_message(error), "planned");
            cr_assert_leq(job.collected, job.failing_task);
        }
        thicket_error_free(error);
    }
}

enum { MEMBERS = 4 };

typedef struct {
    atomic_uint arrived;
    pid_t threads[MEMBERS];
    uint32_t tasks[MEMBERS];
} Meeting;

/* No member can take a second task, as none returns before all have come. */
static void meet(void *context, Call *call, uint32_t member, uint32_t task) {
    Meeting *meeting = context;
    (void)call;
    meeting->tasks[member] = task;
    meeting->threads[member] = gettid();
    for (atomic_fetch_add(&meeting->arrived, 1); atomic_load(&meeting->arrived) < MEMBERS;) {
        usleep(100);
    }
}

static bool is_among(pid_t thread, const Meeting *meeting) {
    bool found = false;
    for (uint32_t member = 0; member < MEMBERS; member++) {
        found |= meeting->threads[member] == thread;
    }
    return found;
}

Test(team, gives_later_jobs_to_the_same_threads_whether_they_poll_or_sleep) {
    Call call;
    call_begin(&call, NULL, NULL);
    Meeting meetings[6] = {0};
    for (uint32_t i = 0; i < COUNT_OF(meetings); i++) {
        team_run(&call, MEMBERS, (TeamJob){&meetings[i], MEMBERS, .run = meet});
        for (uint32_t member = 0; member < MEMBERS; member++) {
            cr_assert(is_among(meetings[0].threads[member], &meetings[i]));
        }
        usleep(i % 2 * 20000);
    }
    call_end(&call);
    cr_assert_null(call.idle_helpers);
}

Test(team, gives_each_member_the_task_that_is_at_home_with_it) {
    static const uint32_t homes[MEMBERS] = {2, 3, 1, 0};
    Call call;
    call_begin(&call, NULL, NULL);
    Meeting meeting = {0};
    team_run(&call, MEMBERS, (TeamJob){&meeting, MEMBERS, meet, .homes = homes});
    call_end(&call);
    for (uint32_t member = 0; member < MEMBERS; member++) {
        cr_assert_eq(homes[meeting.tasks[member]], member);
    }
}
