/* Decides when a job is worth threads, and gives each its worker. */
#include "gss/reach/crew.h"

#include "core/base/cpu.h"

/* Starting a thread takes about as long as a tenth of this much sweeping. */
#define WORK_BEFORE_THREADS 50000
#define WORK_PER_PROGRESS 200000
/* A flow is worth overlapping from so many nodes for each origin of a slice. */
#define OVERLAPPED_NODES_PER_ORIGIN 40
/* A flow that may not move takes room for its worst case: about this many bytes for a node. */
#define OVERLAPPED_BYTES_PER_NODE 100
/* About what a worker needs, and the part of max-memory that all but the first may take. */
#define WORKER_BYTES ((uint64_t)1 << 20)
#define WORKER_BYTES_PER_NODE 16
#define WORKERS_SHARE 16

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

void crew_init(Crew *crew, Pool *pool, const Product *product) {
    crew->pool = pool;
    crew->product = product;
    crew->slice_width = slice_width(pool->call->options);
    crew->fixed_sets = sets_new_fixed(pool);
    crew->limit = team_limit(pool->call->options);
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

uint32_t crew_threads(const Crew *crew) {
    uint64_t each = WORKER_BYTES + (uint64_t)crew->product->nodes.count * WORKER_BYTES_PER_NODE;
    return (uint32_t)MIN(crew->limit,
                         1 + crew->pool->call->options->max_memory / WORKERS_SHARE / each);
}

bool crew_overlaps(const Crew *crew, uint32_t nodes) {
    const Call *call = crew->pool->call;
    uint64_t needed = (uint64_t)MAX(call->bytes, 0) + (uint64_t)nodes * OVERLAPPED_BYTES_PER_NODE;
    return crew_threads(crew) > 1 && nodes > crew->slice_width * OVERLAPPED_NODES_PER_ORIGIN &&
           needed < call->options->max_memory / 4;
}

static uint64_t total_work(const Crew *crew) {
    uint64_t work = 0;
    for (uint32_t i = 0; i < crew->workers.count; i++) {
        work += crew->workers.items[i]->sweep.work;
    }
    return work;
}

static void run_task(void *context, Call *call, uint32_t member, uint32_t task) {
    Crew *crew = context;
    Worker *worker = crew->workers.items[member];
    worker->pool.call = call;
    worker->member = member;
    task += crew->first_shared;
    if (member == 0 && crew->job.phase && worker->sweep.work >= crew->next_progress) {
        crew->next_progress = worker->sweep.work + WORK_PER_PROGRESS;
        call_progress(call, crew->job.phase, task, crew->job.count);
    }
    crew->job.run(crew->job.context, worker, task);
}

static void prepare_tasks(void *context, Team *team) {
    const Crew *crew = context;
    crew->job.prepare(crew->job.context, team);
}

static void collect_task(void *context, uint32_t task) {
    const Crew *crew = context;
    if (crew->job.collect) {
        crew->job.collect(crew->job.context, crew->first_shared + task);
    }
}

static void run_together(Crew *crew) {
    uint32_t count = crew->job.count - crew->first_shared;
    bool prepared = crew->job.prepare;
    uint32_t members = MIN(crew_threads(crew), count + prepared);
    while (crew->workers.count < members) {
        add_worker(crew);
    }
    team_run(crew->pool->call, members,
             (TeamJob){crew, count, run_task, prepared ? prepare_tasks : NULL, collect_task,
                       crew->job.homes ? crew->job.homes + crew->first_shared : NULL});
}

uint64_t crew_run(Crew *crew, CrewJob job) {
    const Sweep *own = &crew->workers.items[0]->sweep;
    uint64_t work_before = total_work(crew);
    uint64_t alone_until = own->work + (job.heavy ? 0 : WORK_BEFORE_THREADS);
    crew->job = job;
    for (crew->first_shared = 0; crew->first_shared < job.count && !job.prepare;
         crew->first_shared++) {
        if (own->work >= alone_until && crew->first_shared + 1 < job.count &&
            crew_threads(crew) > 1) {
            break;
        }
        run_task(crew, crew->pool->call, 0, 0);
        collect_task(crew, 0);
    }
    if (crew->first_shared < job.count || job.prepare) {
        run_together(crew);
    }
    return total_work(crew) - work_before;
}
