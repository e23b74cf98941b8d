#include "survey/periods.h"

#include "methods/method.h"
#include "orbit/swing.h"
#include "pool/grid.h"

#include <math.h>

enum { FEWEST_POINTS = 256, MOST_STEPS = 2000 };

typedef struct {
    hg_swing_walk walk;
    bool begun;
} record;

static void fail(void *user, const hg_member *member) {
    ((const hg_periods *)user)->periods[member->run].omega = NAN;
}

static hg_status visit(void *user, hg_member *member) {
    const hg_periods *const job = user;
    record *const run = member->memory;
    hg_flow *const flow = member->flow;
    member->rider.wake_step = flow->steps + 1;
    if (!run->begun) {
        run->begun = true;
        return hg_swing_begin(member->context, job->model, flow, &run->walk);
    }
    if (job->model->odd) {
        HG_TRY(hg_swing_halve(member->context, flow, &run->walk));
    }
    if (!run->walk.done) {
        HG_TRY(hg_swing_note_step(member->context, flow, &run->walk));
    }
    member->done = run->walk.done || member->warned || flow->steps > MOST_STEPS;
    if (run->walk.done && !member->warned && !hg_flow_is_on_jump(flow)) {
        hg_period *const period = &job->periods[member->run];
        hg_period_of_swing(job->model, &run->walk.swing, period);
    }
    return HG_OK;
}

static hg_status begin(void *user, hg_member *member) {
    const hg_periods *const job = user;
    const hg_sweep *const sweep = &job->runs.grid;
    const size_t point = job->first + member->run;
    hg_period *const period = &job->periods[member->run];
    *period = (hg_period){.omega = NAN,
                          .start = {sweep->amplitude.values != NULL
                                        ? hg_grid_point(sweep, &sweep->amplitude, point)
                                        : job->amplitude}};
    if (job->first > 0) {
        hg_grid_parameters(job->model, sweep, point, member->parameters);
    }
    ((record *)member->memory)->begun = false;
    member->rider.unseen = true;
    return hg_flow_place(member->flow, 0.0, period->start);
}

hg_periods *hg_periods_new(hg_context *context, const hg_model *model, const hg_sweep *sweep,
                           const hg_options *options, size_t most) {
    if (most < FEWEST_POINTS || hg_lane_count() == 1 || !hg_is_simple(model) ||
        !model->reversible || model->barrier_count > 0 || options->guess != NULL ||
        (options->unchecked && options->method != HG_METHOD_EXACT)) {
        return NULL;
    }
    hg_periods *const job = HG_SCRATCH(context, hg_periods, 1);
    *job = (hg_periods){.model = model,
                        .runs = hg_default_runs(),
                        .amplitude = options->amplitude,
                        .periods = HG_SCRATCH(context, hg_period, most)};
    job->runs.grid = *sweep;
    const hg_run_hooks hooks = {begin,           visit, fail, job, .memory = sizeof(record),
                                .turnings = true};
    job->pool = hg_run_pool_new(context, model, &job->runs, &hooks, most);
    return hg_run_pool_has_lanes(job->pool) ? job : NULL;
}

hg_status hg_find_periods(hg_periods *job, size_t first, size_t count) {
    job->first = first;
    return hg_run_pool_run(job->pool, count, NULL, 0);
}
