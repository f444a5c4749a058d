/* Starts, feeds and ends the threads. */
#include "gss/reach/crew.h"

#include "core/base/cpu.h"
#include "gss/reach/system.h"

/* Starting a thread takes about as long as a tenth of this much sweeping. */
#define WORK_BEFORE_THREADS 50000
#define WORK_PER_PROGRESS 200000

static void reset_worker(Worker *worker, Crew *crew, bool vector) {
    *worker = (Worker){.crew = crew, .pool.kind = POOL_FLAT, .sweep.vector = vector};
    worker->sweep.pool = worker->sweep.scratch.pool = worker->builder.pool = &worker->pool;
    worker->sweep.scratch.table.fixed = crew->fixed_sets;
}

static void add_worker(Crew *crew) {
    /* The padding keeps two workers' counters out of one cache line. */
    Worker *worker = pool_alloc(crew->pool, 1, sizeof(Worker) + 128);
    reset_worker(worker, crew, cpu_use_avx2(crew->pool->call->options));
    VEC_PUSH(crew->pool, crew->workers, worker);
}

void crew_init(Crew *crew, Pool *pool) {
    uint64_t threads = pool->call->options->threads;
    crew->pool = pool;
    crew->fixed_sets = sets_new_fixed(pool);
    crew->limit = threads ? (uint32_t)MIN(threads, UINT32_MAX) : system_processors();
    add_worker(crew);
}

void crew_rest(Crew *crew, Call *call) {
    for (uint32_t i = 0; i < crew->workers.count; i++) {
        Worker *worker = crew->workers.items[i];
        worker->pool.call = call;
        pool_clear(&worker->pool);
        reset_worker(worker, crew, worker->sweep.vector);
    }
    crew->next_progress = 0;
}

static void give_up_tasks(Crew *crew) {
    atomic_store(&crew->next_task, crew->job.count);
}

static void *work(void *context) {
    Worker *worker = context;
    Crew *crew = worker->crew;
    Call call;
    call_begin(&call, crew->options, &worker->error);
    if (setjmp(call.escape)) {
        give_up_tasks(crew);
        return NULL;
    }
    call.bytes = worker->bytes;
    worker->pool.call = &call;
    for (uint64_t task; (task = atomic_fetch_add(&crew->next_task, 1)) < crew->job.count;) {
        crew->job.run(crew->job.context, worker, (uint32_t)task);
    }
    call_end(&call);
    worker->pool.call = NULL;
    worker->bytes = call.bytes - worker->bytes;
    return NULL;
}

/* Where a thread cannot start, the others do its share. */
static void start_threads(Crew *crew, uint32_t wanted) {
    while (crew->workers.count <= wanted) {
        add_worker(crew);
    }
    for (; crew->running < wanted; crew->running++) {
        Worker *worker = crew->workers.items[crew->running + 1];
        worker->bytes = crew->pool->call->bytes;
        if (!system_start_thread(&worker->thread, work, worker)) {
            break;
        }
    }
}

/* Gives the first error among the threads. */
static thicket_error *join_threads(Crew *crew) {
    thicket_error *error = NULL;
    for (; crew->running; crew->running--) {
        Worker *worker = crew->workers.items[crew->running];
        pthread_join(worker->thread, NULL);
        if (worker->error) {
            thicket_error_free(error);
            error = worker->error;
        } else {
            crew->pool->call->bytes += worker->bytes;
        }
    }
    return error;
}

static void abandon(void *context) {
    give_up_tasks(context);
    thicket_error_free(join_threads(context));
}

static uint64_t total_work(const Crew *crew) {
    uint64_t work = 0;
    for (uint32_t i = 0; i < crew->workers.count; i++) {
        work += crew->workers.items[i]->sweep.work;
    }
    return work;
}

static void run_own_task(Crew *crew, uint32_t task) {
    Worker *worker = crew->workers.items[0];
    if (crew->job.phase && worker->sweep.work >= crew->next_progress) {
        crew->next_progress = worker->sweep.work + WORK_PER_PROGRESS;
        call_progress(crew->pool->call, crew->job.phase, task, crew->job.count);
    }
    crew->job.run(crew->job.context, worker, task);
}

static void run_together(Crew *crew, uint32_t first_task) {
    Call *call = crew->pool->call;
    Cleanup cleanup;
    crew->options = call->options;
    atomic_store(&crew->next_task, first_task);
    call_defer(call, &cleanup, abandon, crew);
    start_threads(crew, MIN(crew->limit, crew->job.count - first_task) - 1);
    for (uint64_t task; (task = atomic_fetch_add(&crew->next_task, 1)) < crew->job.count;) {
        run_own_task(crew, (uint32_t)task);
    }
    call_undefer(call);
    thicket_error *error = join_threads(crew);
    if (error) {
        call_raise(call, error);
    }
}

uint64_t crew_run(Crew *crew, CrewJob job) {
    Worker *first = crew->workers.items[0];
    uint64_t work_before = total_work(crew);
    uint64_t alone_until = first->sweep.work + (job.heavy ? 0 : WORK_BEFORE_THREADS);
    first->pool.call = crew->pool->call;
    crew->job = job;
    for (uint32_t task = 0; task < job.count; task++) {
        if (first->sweep.work >= alone_until && crew->limit > 1 && task + 1 < job.count) {
            run_together(crew, task);
            break;
        }
        run_own_task(crew, task);
    }
    return total_work(crew) - work_before;
}
