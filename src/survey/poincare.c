/* hg_poincare: the returns of each run to a section. */
#include "numerics/polynomial.h"
#include "survey/recurrence.h"
#include "survey/returns.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_SKIP = 200, DEFAULT_POINTS = 100 };

typedef struct {
    const hg_model *model;
    const hg_runs *runs;
    const hg_section *section;
    hg_poincare_result *result;
} poincare;

typedef struct {
    hg_returns returns;
    size_t kept;
    bool carries; /* state is where the last run ended, at this share of its forcing period */
    double phase;
    double state[];
} record;

hg_section hg_default_section(void) {
    return (hg_section){.skip = DEFAULT_SKIP, .points = DEFAULT_POINTS};
}

static double *points_of(const poincare *job, const hg_member *member) {
    return &job->result->points[member->run * job->section->points * job->result->width];
}

static int period_of(const poincare *job, const hg_member *member, size_t count) {
    const int size = job->model->state_count;
    const hg_mark mark = hg_scratch_mark(member->context);
    const hg_scales own = hg_model_scales(member->context, job->model, member->parameters);
    double scales[HG_MAX_STATES];
    memcpy(scales, member->flow->peaks, (size_t)size * sizeof *scales);
    hg_remove_offsets(&own, scales, size);
    hg_complete_scales(scales, size);
    hg_release(member->context, mark);
    return hg_repeats_after(&(hg_metric){size, scales, job->result->angles},
                            points_of(job, member) + 1, count, job->result->width);
}

static void finish(const poincare *job, hg_member *member) {
    record *const run = member->memory;
    const hg_poincare_result *const result = job->result;
    const int size = job->model->state_count;
    result->period[member->run] = run->kept > 1 ? period_of(job, member, run->kept) : 0;
    member->done = true;
    run->carries = job->section->carry;
    if (job->section->kind != HG_SECTION_PERIOD) {
        const double period = run->returns.period;
        memcpy(run->state, member->flow->state, (size_t)size * sizeof(double));
        run->phase = period > 0.0 ? fmod(member->flow->t, period) / period : 0.0;
    }
}

static void write_rates(const hg_flow *flow, int size, double t, double *rates) {
    const double s = fmin((t - flow->step_start) / flow->step_length, 1.0);
    for (int i = 0; i < size; i++) {
        rates[i] = hg_polynomial_slope(&flow->series[i * flow->stride], flow->degree, s) /
                   flow->step_length;
    }
}

static hg_status visit(void *user, hg_member *member) {
    const poincare *const job = user;
    record *const run = member->memory;
    const int size = job->model->state_count;
    while (hg_next_return(&run->returns, member, run->state)) {
        double *const row = points_of(job, member) + run->kept++ * job->result->width;
        row[0] = run->returns.last_time;
        memcpy(row + 1, run->state, (size_t)size * sizeof *row);
        if (job->model->coordinates == 0) {
            write_rates(member->flow, size, row[0], row + 1 + size);
        }
        if (run->kept == job->section->points) {
            finish(job, member);
            return HG_OK;
        }
    }
    return hg_check_returning(&run->returns, member);
}

/* A state that is carried past a barrier which has moved gives way to the run's own start. */
static hg_status begin(void *user, hg_member *member) {
    const poincare *const job = user;
    record *const run = member->memory;
    double period = 0.0;
    if (!job->model->autonomous) {
        HG_TRY(hg_model_bind(member->context, job->model, member->parameters, NULL));
        const hg_status status =
            hg_forcing_period(member->context, job->model, member->parameters, &period);
        HG_TRY(job->section->kind == HG_SECTION_PERIOD ? status : HG_OK);
    }
    if (!run->carries || hg_flow_start(member->flow, run->phase * period, run->state) != HG_OK) {
        HG_TRY(hg_flow_start(member->flow, 0.0, hg_start_of(job->model, job->runs, member->run)));
    }
    run->kept = 0;
    hg_returns_begin(&run->returns, member, job->model, job->section, period);
    return HG_OK;
}

static void fail(void *user, const hg_member *member) {
    const poincare *const job = user;
    ((record *)member->memory)->carries = false;
    job->result->failed[member->run] = true;
    job->result->period[member->run] = NAN;
    hg_fill_with_nan(points_of(job, member), job->section->points * job->result->width);
}

static hg_status run_all(hg_context *context, void *arguments) {
    poincare *const job = arguments;
    hg_poincare_result *const result = job->result;
    const size_t size = (size_t)job->model->state_count;
    HG_TRY(hg_check_section(context, job->model, job->section));
    HG_TRY(hg_run_count(context, job->runs, &result->count));
    if (job->section->points == 0) {
        return hg_fail(context, HG_OPTION, "Points must be at least 1.");
    }
    result->width = 1 + size * (job->model->coordinates == 0 ? 2 : 1);
    result->points = hg_keep_for_runs(context, result->count,
                                      (double)job->section->points * (double)result->width);
    result->period = hg_keep_for_runs(context, result->count, 1.0);
    result->failed = HG_KEEP(context, bool, result->count);
    result->angles = hg_find_angles(context, job->model, &job->runs->grid);
    const hg_run_hooks hooks = {begin,
                                visit,
                                fail,
                                job,
                                .memory = sizeof(record) + size * sizeof(double),
                                .turnings = job->section->kind == HG_SECTION_TURN,
                                .in_order = job->section->carry};
    return hg_do_runs(context, job->model, job->runs, &hooks, result->count);
}

hg_status hg_poincare(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const hg_section *section, hg_poincare_result *result) {
    *result = (hg_poincare_result){0};
    return hg_protect(context, run_all, &(poincare){model, runs, section, result});
}
