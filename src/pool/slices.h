/* Independent tasks on all cores, with Ctrl-C.
 *
 * They run in slices of a fraction of a second. Within a slice the threads take runs of tasks and
 * own their memory; between slices they own nothing, so the host may be polled and need not return.
 * A task that would hold up a slice is given up, and done again by the calling thread, which can
 * poll inside it. */
#ifndef HG_POOL_SLICES_H
#define HG_POOL_SLICES_H

#include "base/context.h"

/* Runs under hg_protect, in a context that may be cleared afterwards, so it writes its result to
 * memory of the caller's. It fails only if it must be tried again, or if all the work must end. */
typedef hg_status hg_task(hg_context *context, void *user, size_t index);

/* How many threads that many tasks get, if at most wanted (0 for all cores) may be used. */
int hg_thread_count(int wanted, size_t tasks);

/* Calls work(user, k) for each k below threads, on a thread each where there are any. */
void hg_in_parallel(int threads, void (*work)(void *user, int k), void *user);

hg_status hg_share_tasks(hg_context *context, size_t count, int wanted_threads, hg_task *task,
                         void *user);

/* The same for a part of all the work, after so many tasks; that is the measure of progress. */
hg_status hg_share_some_tasks(hg_context *context, size_t count, int wanted_threads, hg_task *task,
                              void *user, size_t before, size_t all);

#endif
