#include "pool/slices.h"

#ifdef _OPENMP
#include <omp.h>
#endif

static const double SLICE_SECONDS = 0.2;    /* after this no task is begun */
static const double PATIENCE_SECONDS = 0.6; /* and after this none is finished */
static const double RUN_SECONDS = 2e-4;     /* runs grow until they take about this long */

enum { LONGEST_RUN = 128 };

typedef struct {
    size_t begin;
    size_t end;
} task_range;

typedef struct {
    hg_task *task;
    void *user;
    size_t count;
    size_t next; /* the first task that no thread has taken */
    double slice_start;
    task_range *left; /* by thread */
} shared_work;

typedef struct {
    const shared_work *job;
    size_t index;
} call;

int hg_thread_count(int wanted, size_t tasks) {
#ifdef _OPENMP
    const int cores = omp_get_max_threads();
#else
    const int cores = 1;
#endif
    const int threads = wanted > 0 && wanted < cores ? wanted : cores;
    return tasks < (size_t)threads ? (int)tasks : threads;
}

/* The runtime may grant fewer threads than were asked for. Visual Studio's OpenMP wants the loop's
 * variable declared before it. */
void hg_in_parallel(int threads, void (*work)(void *user, int k), void *user) {
    int k = 0;
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads) if (threads > 1) schedule(static, 1)
#endif
    for (k = 0; k < threads; k++) {
        work(user, k);
    }
}

static hg_status call_task(hg_context *context, void *arguments) {
    const call *const asked = arguments;
    return asked->job->task(context, asked->job->user, asked->index);
}

static hg_status perform(hg_context *context, const shared_work *job, size_t index) {
    const int warnings = hg_warning_count(context);
    const hg_status status = hg_protect(context, call_task, &(call){job, index});
    hg_drop_warnings(context, warnings);
    return status;
}

/* A clock that was set back ends the slice too. */
static bool has_lasted(const shared_work *job, double now, double seconds) {
    return now - job->slice_start > seconds || now < job->slice_start;
}

static bool give_up(void *job, double progress) {
    (void)progress;
    return has_lasted(job, hg_seconds(), PATIENCE_SECONDS);
}

static task_range take_run(shared_work *job, size_t length) {
    task_range run;
#ifdef _OPENMP
#pragma omp critical(hg_take_run)
#endif
    {
        run.begin = job->next;
        run.end = job->next = job->count - run.begin > length ? run.begin + length : job->count;
    }
    return run;
}

/* One thread's share of a slice. Leaves the tasks that it took and did not finish. */
static void work(void *user, int thread) {
    shared_work *const job = user;
    const hg_host host = {NULL, NULL, give_up, job};
    hg_context *const context = hg_context_new(&host);
    size_t length = 1;
    task_range run = take_run(job, length);
    double run_start = hg_seconds();
    while (context != NULL && run.begin < run.end && perform(context, job, run.begin) == HG_OK) {
        hg_context_clear(context);
        run.begin++;
        const double now = hg_seconds();
        if (has_lasted(job, now, run.begin < run.end ? PATIENCE_SECONDS : SLICE_SECONDS)) {
            break;
        }
        if (run.begin == run.end) {
            const bool quick = now - run_start < RUN_SECONDS;
            length = quick ? (length < LONGEST_RUN ? 2 * length : length) : (length + 1) / 2;
            run = take_run(job, length);
            run_start = now;
        }
    }
    hg_context_free(context);
    job->left[thread] = run;
}

hg_status hg_share_tasks(hg_context *context, size_t count, int wanted_threads, hg_task *task,
                         void *user) {
    return hg_share_some_tasks(context, count, wanted_threads, task, user, 0, count);
}

hg_status hg_share_some_tasks(hg_context *context, size_t count, int wanted_threads, hg_task *task,
                              void *user, size_t before, size_t all) {
    const int threads = hg_thread_count(wanted_threads, count);
    shared_work job = {task, user, count, 0, 0.0, HG_SCRATCH(context, task_range, threads)};
    bool slow = count == 1; /* the next task is not worth trying in a slice */
    while (job.next < count) {
        hg_set_progress(context, (double)(before + job.next) / (double)all);
        hg_poll(context);
        job.slice_start = hg_seconds();
        if (slow) {
            job.left[0] = take_run(&job, 1);
        } else {
            hg_in_parallel(threads, work, &job);
        }
        const double start = hg_seconds();
        for (int k = 0; k < threads; k++) {
            for (task_range *left = &job.left[k]; left->begin < left->end; left->begin++) {
                hg_poll(context);
                HG_TRY(perform(context, &job, left->begin));
            }
        }
        slow = hg_seconds() - start > PATIENCE_SECONDS;
    }
    return HG_OK;
}
