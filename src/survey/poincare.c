/* hg_poincare: the returns of each run to a section. */
#include "model/frame.h"
#include "numerics/polynomial.h"
#include "orbit/drift.h"
#include "pool/grid.h"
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
    hg_moving_frame frame;
    const struct setting *shared; /* by all runs, if only their starts differ */
} poincare;

/* What the points of a run are compared by. */
typedef struct setting {
    hg_scales scales;
    hg_shifts shifts;
    const double *speeds; /* of the frame */
} setting;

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

static setting setting_for(hg_context *context, const poincare *job, const double *parameters) {
    const hg_shifts shifts = hg_shifts_for_orbits(context, job->frame.model, parameters);
    return (setting){hg_model_scales(context, job->frame.model, parameters),
                     hg_whole_turns(context, &shifts),
                     hg_frame_speeds(context, &job->frame, parameters)};
}

/* In scratch memory: the rows of t and the state, with the travel of the frame taken out. */
static const double *points_in_frame(const poincare *job, const hg_member *member, size_t count,
                                     const double *speeds) {
    const size_t width = job->result->width;
    if (job->frame.speeds == NULL) {
        return points_of(job, member);
    }
    double *const rows = HG_SCRATCH(member->context, double, count *width);
    memcpy(rows, points_of(job, member), count * width * sizeof *rows);
    for (size_t k = 0; k < count; k++) {
        hg_add_scaled(&rows[k * width + 1], -rows[k * width], speeds, job->model->state_count);
    }
    return rows;
}

/* Also writes the drift. */
static int period_of(const poincare *job, const hg_member *member, size_t count) {
    const int size = job->model->state_count;
    const size_t width = job->result->width;
    const hg_mark mark = hg_scratch_mark(member->context);
    const setting own =
        job->shared != NULL ? *job->shared : setting_for(member->context, job, member->parameters);
    double scales[HG_MAX_STATES];
    memcpy(scales, member->flow->peaks, (size_t)size * sizeof *scales);
    hg_remove_offsets(&own.scales, scales, size);
    hg_remove_drifts(job->model, &own.scales, &own.shifts, own.speeds, scales);
    const hg_metric metric = hg_metric_of(&own.shifts, scales);
    const double *const rows = points_in_frame(job, member, count, own.speeds);
    const int period = hg_repeats_after(&metric, rows + 1, count, width);
    if (period > 0) {
        const double *const last = &rows[(count - 1) * width];
        const double *const before = last - (size_t)period * width;
        double *const drift = &job->result->drift[member->run * (size_t)size];
        hg_drift_between(&metric, before + 1, last + 1, drift);
        hg_add_scaled(drift, last[0] - before[0], own.speeds, size);
    }
    hg_release(member->context, mark);
    return period;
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
    if (!job->frame.model->autonomous) {
        HG_TRY(hg_model_bind(member->context, job->model, member->parameters, NULL));
        const hg_status status =
            hg_forcing_period(member->context, job->frame.model, member->parameters, &period);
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

/* A speed of zero would hide the frame, so both ends of the grid are tried. */
static void prepare(hg_context *context, poincare *job) {
    double *const parameters = HG_SCRATCH(context, double, job->model->parameter_count);
    size_t points = 0;
    (void)hg_sweep_size(context, &job->runs->grid, &points);
    job->frame = (hg_moving_frame){job->model, NULL};
    for (size_t end = 0; end < 2 && end < points && job->frame.speeds == NULL; end++) {
        hg_grid_parameters(job->model, &job->runs->grid, end == 0 ? points - 1 : 0, parameters);
        job->frame = hg_find_frame(context, job->model, parameters);
    }
    if (points == 1 && hg_model_bind(context, job->model, parameters, NULL) == HG_OK) {
        setting *const shared = HG_SCRATCH(context, setting, 1);
        *shared = setting_for(context, job, parameters);
        job->shared = shared;
    }
}

static hg_status run_all(hg_context *context, void *arguments) {
    poincare *const job = arguments;
    hg_poincare_result *const result = job->result;
    const size_t size = (size_t)job->model->state_count;
    HG_TRY(hg_run_count(context, job->runs, &result->count));
    prepare(context, job);
    HG_TRY(hg_check_section(context, job->frame.model, job->section));
    if (job->section->points == 0) {
        return hg_fail(context, HG_OPTION, "Points must be at least 1.");
    }
    result->width = 1 + size * (job->model->coordinates == 0 ? 2 : 1);
    result->points = hg_keep_for_runs(context, result->count,
                                      (double)job->section->points * (double)result->width);
    result->period = hg_keep_for_runs(context, result->count, 1.0);
    result->drift = hg_keep_for_runs(context, result->count, (double)size);
    hg_fill_with_nan(result->drift, result->count * size);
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
    return hg_protect(
        context, run_all,
        &(poincare){.model = model, .runs = runs, .section = section, .result = result});
}
