#include "orbit/refine.h"
#include "model/invariance.h"
#include "numerics/motion.h"
#include "orbit/drift.h"

#include <math.h>
#include <string.h>

enum { MAX_ROUNDS = 5 };

static const double SAME_ORBIT = 1e-6;    /* of the swing, for two converged orbits */
static const double CENTRE_ERROR = 1e-10; /* likewise, of the middle of its range */
static const double NOISE = 1e-11;        /* in the forces, which a saddle magnifies */

/* Sets the constraint, and with it the plane of a free orbit. */
static hg_status constrain(hg_shooter *shooter, hg_fixed hold, hg_point *point, double *normal) {
    const int size = shooter->curve.size;
    const int n = shooter->model->coordinates;
    memset(normal, 0, (size_t)size * sizeof *normal);
    if (hold == HG_FIX_PEAK) {
        memset(shooter->plane, 0, 2 * (size_t)shooter->curve.states * sizeof *normal);
        shooter->plane[n] = -shooter->peak_sign / point->scales[n];
        normal[0] = shooter->peak_sign * point->scales[0];
        return HG_OK;
    }
    if (point->advice > 0.0) {
        HG_TRY(hg_shooter_move(shooter, point->advice, point->z));
    }
    if (shooter->type != HG_FORCED) {
        HG_TRY(hg_shooter_lay_plane(shooter, point));
    }
    if (hold == HG_FIX_VALUE) {
        normal[hg_shooter_slot(shooter)] = point->scales[hg_shooter_slot(shooter)];
    } else {
        hg_shooter_outwards(shooter, point->z, normal);
    }
    return HG_OK;
}

/* Each round starts with the scales and the section that suit the outcome of the one before. The
 * second success therefore confirms the first, and its multipliers are those of the final orbit. */
static bool refine(hg_shooter *shooter, hg_fixed hold, hg_point *point, bool noisy,
                   double *normal) {
    const bool rough = shooter->tolerance > 0.0;
    const hg_effort effort = {
        .iterations = rough ? 10 : 20, .halvings = rough ? 2 : 8, .rough = rough || noisy};
    hg_curve *const curve = &shooter->curve;
    const int slot = hg_shooter_slot(shooter);
    const bool has_lambda = shooter->type != HG_FORCED && shooter->axis.parameter < 0;
    const double value = has_lambda ? 0.0 : point->z[slot];
    bool found = false;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        if (hg_shooter_measure(shooter, point) != HG_OK) {
            return false;
        }
        const bool moves = point->advice > 0.0 && hold != HG_FIX_PEAK;
        if (round > !rough && !found && !moves) {
            return false;
        }
        const bool confirms = found || rough;
        found = constrain(shooter, hold, point, normal) == HG_OK &&
                hg_curve_correct(curve, normal, point->scales, effort, point);
        if (hold == HG_FIX_VALUE) {
            point->z[slot] = value;
        }
        if (found && confirms) {
            return hg_curve_describe(curve, point);
        }
    }
    return false;
}

bool hg_shooter_is_noisy(hg_shooter *shooter) {
    return shooter->tolerance == 0.0 && shooter->model->origin == NULL &&
           hg_shooter_scales(shooter)->rounding > NOISE;
}

bool hg_shooter_refine(hg_shooter *shooter, hg_fixed hold, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    const hg_mark mark = hg_scratch_mark(context);
    shooter->most_size = 0.0;
    double *const normal = HG_SCRATCH(context, double, shooter->curve.size);
    const bool found = refine(shooter, hold, point, false, normal) ||
                       (hg_shooter_is_noisy(shooter) && refine(shooter, hold, point, true, normal));
    hg_release(context, mark);
    return found;
}

static bool is_symmetric(hg_shooter *shooter, const double *centre, const double *slack,
                         double value, const hg_point *point) {
    const hg_axis *const axis = &shooter->axis;
    if (axis->parameter >= 0) {
        shooter->parameters[axis->parameter] = value;
    }
    const double omega =
        shooter->type == HG_FORCED ? hg_axis_frequency(axis, value) / axis->cycles : point->omega;
    return hg_has_mirror(shooter->curve.context, shooter->model, shooter->parameters,
                         2.0 * HG_PI / omega, centre, slack);
}

/* The middle of the orbit comes last, since a stuck body may lie anywhere beside its centre. */
static double *find_centre(hg_shooter *shooter, double other, const hg_point *point) {
    const int m = shooter->curve.states;
    const int n = shooter->model->coordinates;
    const double own = point->z[hg_shooter_slot(shooter)];
    const hg_scales *const scales = hg_shooter_scales(shooter);
    double *const centre = HG_SCRATCH(shooter->curve.context, double, 2 * m);
    double *const slack = centre + m;
    memcpy(centre, scales->rest, (size_t)m * sizeof *centre);
    for (int trial = 0; trial < 2; trial++) {
        if (is_symmetric(shooter, centre, slack, own, point) &&
            is_symmetric(shooter, centre, slack, other, point)) {
            return centre;
        }
        for (int i = 0; i < m - shooter->model->slider_count; i++) {
            const bool speed = i >= n && i < 2 * n;
            centre[i] = speed ? 0.0 : 0.5 * (shooter->shot.highest[i] + shooter->shot.lowest[i]);
            slack[i] = speed ? 0.0 : CENTRE_ERROR * point->scales[i];
        }
    }
    return NULL;
}

/* Equal velocities and swings; a stuck body may have been put at its centre. */
static bool is_same_motion(const hg_model *model, const hg_point *first, const hg_point *second) {
    const int n = model->coordinates;
    return hg_scaled_distance(model->equation_count, first->start + n, second->start + n,
                              first->scales + n) < SAME_ORBIT &&
           fabs(first->size - second->size) < SAME_ORBIT * first->size;
}

void hg_shooter_try_mirror(hg_shooter *shooter, hg_fixed hold, double other, hg_point *point) {
    const double section = shooter->section;
    hg_point half = hg_point_new(&shooter->curve);
    hg_point_copy(&shooter->curve, point, &half);
    shooter->centre =
        shooter->axis.plain || hg_shot_drifts(shooter) ? NULL : find_centre(shooter, other, point);
    if (shooter->axis.parameter >= 0) {
        shooter->parameters[shooter->axis.parameter] = point->z[hg_shooter_slot(shooter)];
    }
    if (shooter->centre == NULL) {
        return;
    }
    shooter->section = fmod(2.0 * section, 1.0);
    if (section >= 0.5) {
        hg_shooter_mirror(shooter, half.z);
    }
    if (hg_shooter_refine(shooter, hold, &half) && is_same_motion(shooter->model, point, &half)) {
        hg_point_copy(&shooter->curve, &half, point);
        return;
    }
    shooter->centre = NULL;
    shooter->section = section;
    (void)hg_shooter_refine(shooter, hold, point); /* restores its plane */
}

static void keep_drift(const hg_shooter *shooter, double period, hg_solution *solution) {
    hg_context *const context = shooter->curve.context;
    double *const speeds = HG_SCRATCH(context, double, shooter->curve.states);
    hg_add_scaled(speeds, 1.0 / period, shooter->shot.drift, shooter->curve.states);
    hg_motion_add_trend(context, &solution->motion, speeds, true);
    hg_motion_add_trend(context, &solution->first_order, speeds + 2 * shooter->model->coordinates,
                        true);
}

/* In two runs from the section, so that an unstable orbit has no more than one period to stray.
 * A reset at t = 0 is left between the end and the start, and rem(t, T) repeats only from there on.
 */
hg_status hg_shooter_record(hg_shooter *shooter, const hg_point *point, hg_solution *solution) {
    hg_context *const context = shooter->curve.context;
    hg_flow *const flow = shooter->plain;
    const int m = shooter->curve.states;
    const double period = hg_shooter_span(shooter, point->z);
    const double restart = fmin(fmax(period - shooter->shot.lead, 0.0), period);
    const bool clocked = shooter->model->timed_resets;
    double *const state =
        memcpy(HG_SCRATCH(context, double, m), point->z, (size_t)m * sizeof period);
    hg_add_scaled(state, 1.0, shooter->shot.offset, m);
    if (restart > 0.0) {
        HG_TRY(clocked || (shooter->type == HG_FORCED && hg_has_knot_rows(shooter->model))
                   ? hg_flow_start(flow, 0.0, point->start)
                   : hg_flow_start(flow, restart - period, state));
        HG_TRY(hg_run_until(context, flow, 0.0, NULL));
        HG_TRY(hg_run_until(context, flow, restart, solution));
    }
    hg_add_scaled(state, 1.0, shooter->shot.drift, m);
    HG_TRY(hg_flow_start(flow, restart, state));
    HG_TRY(hg_run_until(context, flow, period * (clocked ? 1.0 - HG_CLOCK_ERROR : 1.0), solution));
    keep_drift(shooter, period, solution);
    return HG_OK;
}
