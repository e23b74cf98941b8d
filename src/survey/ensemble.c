/* hg_ensemble: the end of each run, its extremes, and its state at given times. */
#include "motion/rules.h"
#include "numerics/polynomial.h"
#include "pool/run_pool.h"
#include "structure/origin.h"

#include <math.h>
#include <string.h>

typedef struct {
    const hg_model *model;
    const hg_runs *runs;
    const double *times;
    size_t time_count;
    hg_ensemble_result *result;
    size_t size; /* of a state */
} ensemble;

/* Kept by the member until the end, since neighbours in the result belong to other threads. */
typedef struct {
    size_t samples;
    double peak[];
} record;

static void raise_peak(const double *c, double last, double *peak) {
    if (hg_size_bound(c, last) > *peak) {
        *peak = hg_polynomial_extreme(c, HG_DEGREE, *peak);
    }
}

static void note_peaks(const ensemble *job, const hg_flow *flow, double *peak) {
    for (int i = 0; i < job->result->peak_count; i++) {
        if (flow->step_length > 0.0) {
            raise_peak(&flow->series[i * flow->stride], flow->arrival[i], &peak[i]);
        }
        peak[i] = hg_larger(fabs(flow->state[i]), peak[i]);
    }
}

/* The same for the coordinates q of a structure, which are sums of the model's. */
static void note_whole_peaks(const hg_origin *origin, hg_member *member, double *peak) {
    const hg_flow *const flow = member->flow;
    const size_t n = (size_t)origin->whole.size;
    for (size_t i = 0; i < n; i++) {
        double c[HG_DEGREE + 1] = {0.0};
        double last = 0.0;
        for (int j = 0; j < origin->kept.size; j++) {
            const double shape = origin->shapes[(size_t)j * n + i];
            last += shape * flow->arrival[j];
            for (int k = 0; k <= HG_DEGREE && flow->step_length > 0.0; k++) {
                c[k] += shape * flow->series[j * flow->stride + k];
            }
        }
        peak[i] = hg_larger(fabs(last), peak[i]);
        raise_peak(c, last, &peak[i]);
    }
    member->rider.wake_step = flow->steps + 1;
}

static hg_status visit(void *user, hg_member *member) {
    const ensemble *const job = user;
    const hg_ensemble_result *const result = job->result;
    const hg_flow *const flow = member->flow;
    record *const kept = member->memory;
    if (hg_reduced(job->model) != NULL) {
        note_whole_peaks(job->model->origin, member, kept->peak);
    } else {
        note_peaks(job, flow, kept->peak);
    }
    for (; result->samples != NULL && kept->samples < job->time_count; kept->samples++) {
        member->rider.wake = job->times[kept->samples];
        if (member->rider.wake > flow->t) {
            break;
        }
        hg_flow_state_at(
            flow, member->rider.wake,
            &result->samples[(member->run * job->time_count + kept->samples) * job->size]);
    }
    member->done = flow->t >= member->rider.end;
    if (member->done) {
        const size_t peaks = (size_t)result->peak_count;
        memcpy(&result->final[member->run * job->size], flow->state, job->size * sizeof(double));
        memcpy(&result->peak[member->run * peaks], kept->peak, peaks * sizeof(double));
    }
    return HG_OK;
}

static hg_status begin(void *user, hg_member *member) {
    const ensemble *const job = user;
    const double *const start = hg_start_of(job->model, job->runs, member->run);
    record *const kept = memset(member->memory, 0,
                                sizeof(record) + (size_t)job->result->peak_count * sizeof(double));
    HG_TRY(hg_flow_start(member->flow, job->times[0], start));
    member->rider.end = job->times[job->time_count - 1];
    member->rider.ceilings = hg_reduced(job->model) != NULL ? NULL : kept->peak;
    HG_TRY(visit(user, member));
    if (job->result->samples != NULL) { /* as it was given, before any impact */
        memcpy(&job->result->samples[member->run * job->time_count * job->size], start,
               job->size * sizeof *start);
    }
    return HG_OK;
}

static void fail(void *user, const hg_member *member) {
    const ensemble *const job = user;
    const hg_ensemble_result *const result = job->result;
    const size_t peaks = (size_t)result->peak_count;
    const size_t samples = job->time_count * job->size;
    result->failed[member->run] = true;
    hg_fill_with_nan(&result->final[member->run * job->size], job->size);
    hg_fill_with_nan(&result->peak[member->run * peaks], peaks);
    if (result->samples != NULL) {
        hg_fill_with_nan(&result->samples[member->run * samples], samples);
    }
}

static hg_status run_all(hg_context *context, void *arguments) {
    ensemble *const job = arguments;
    hg_ensemble_result *const result = job->result;
    HG_TRY(hg_check_times(context, job->times, job->time_count));
    HG_TRY(hg_run_count(context, job->runs, &result->count));
    const hg_origin *const origin = hg_reduced(job->model);
    result->peak_count = origin != NULL ? origin->whole.size : hg_x_count(job->model);
    if (job->time_count > 2) {
        result->samples =
            hg_keep_for_runs(context, result->count, (double)job->time_count * (double)job->size);
    }
    result->final = hg_keep_for_runs(context, result->count, (double)job->size);
    result->peak = hg_keep_for_runs(context, result->count, result->peak_count);
    result->failed = HG_KEEP(context, bool, result->count);
    const hg_run_hooks hooks = {begin, visit, fail, job,
                                .memory =
                                    sizeof(record) + (size_t)result->peak_count * sizeof(double)};
    return hg_do_runs(context, job->model, job->runs, &hooks, result->count);
}

hg_status hg_ensemble(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const double *times, size_t time_count, hg_ensemble_result *result) {
    *result = (hg_ensemble_result){0};
    ensemble job = {model, runs, times, time_count, result, (size_t)model->state_count};
    return hg_protect(context, run_all, &job);
}
