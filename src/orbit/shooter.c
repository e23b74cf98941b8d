/* For shooting as the equations of a continuation, see Peeters and others (2009). */
#include "orbit/shooter.h"
#include "numerics/chebyshev.h"
#include "numerics/motion.h"
#include "orbit/drift.h"
#include "structure/origin.h"

#include <math.h>
#include <string.h>

enum { FORCE_SAMPLES = 7 };

enum { UPPER_LIMIT = 2, BOTH_LIMITS = 3 }; /* of a slider */

static const double TOUCH = 1e-12; /* of a slider's force: the least slip that is surely seen */

static const double SMALL_MISS = 1e-7; /* of the swing: what Newton's method may leave */
static const double ESCAPE = 1e6;
static const double LEAST_COSINE = 0.8;    /* between the motion and the normal of its plane */
static const double LARGEST_LAMBDA = 1e-8; /* of a true orbit, as the corrector leaves it */
/* Floors of the scales: over the largest oscillation so far, the present one, and the offset. */
static const double LEAST_SIZE = 1e-6;
static const double LEAST_PASSING_SIZE = 1e-3; /* where the parameter may lead through rest */
static const double LEAST_SHARE = 1e-9;
static const double LEAST_MODE_SHARE = 3e-2; /* the modes of a structure all have one unit */
static const double LEAST_SWING = 1e-5;

const hg_scales *hg_shooter_scales(hg_shooter *shooter) {
    const int parameter = shooter->axis.parameter;
    const double value = parameter >= 0 ? shooter->parameters[parameter] : 0.0;
    if (value != shooter->scaled_value) {
        hg_find_scales(shooter->curve.context, shooter->model, shooter->parameters,
                       &shooter->scales);
        shooter->scaled_value = value;
    }
    return &shooter->scales;
}

void hg_shooter_lend_scales(hg_shooter *shooter, const hg_scales *scales) {
    if (scales != NULL && shooter->axis.parameter < 0) {
        shooter->scales = *scales;
        shooter->scaled_value = 0.0;
    }
}

bool hg_has_escaped(hg_shooter *shooter, const double *state) {
    const hg_scales *const scales = hg_shooter_scales(shooter);
    double start = 1.0;
    double now = 0.0;
    for (int i = 0; i < shooter->curve.states; i++) {
        start = fmax(start, fabs(shooter->home[i] - scales->centre[i]) / scales->lengths[i]);
        now = fmax(now, fabs(state[i] - scales->centre[i]) / scales->lengths[i]);
    }
    return now > ESCAPE * start;
}

void hg_shooter_place(hg_shooter *shooter, const double *state, double value, double omega,
                      double *z) {
    memmove(z, state, (size_t)shooter->curve.states * sizeof *z);
    z[shooter->curve.size - 1] = omega;
    z[hg_shooter_slot(shooter)] = value;
    if (shooter->axis.parameter >= 0) {
        shooter->parameters[shooter->axis.parameter] = value;
    }
    shooter->section = shooter->most_size = 0.0;
    hg_forget_drift(shooter, z);
}

void hg_shooter_outwards(const hg_shooter *shooter, const double *z, double *direction) {
    const int n = shooter->model->coordinates;
    const double omega = z[shooter->curve.size - 1];
    for (int i = 0; i < n; i++) {
        direction[i] = -shooter->rates[n + i] / (omega * omega);
        direction[n + i] = z[n + i];
    }
    for (int i = 2 * n; i < shooter->model->state_count; i++) {
        direction[i] =
            n > 0 ? 0.0 : z[i] - 0.5 * (shooter->shot.highest[i] + shooter->shot.lowest[i]);
    }
}

/* Both ends of the run are at fixed phases, so they move as dt / d omega = -t / omega. */
static void fill_map_rows(hg_shooter *shooter, const double *z) {
    hg_curve *const curve = &shooter->curve;
    const hg_flow *const flow = shooter->linearised;
    const int m = curve->states;
    const double sign = shooter->centre != NULL ? -1.0 : 1.0;
    const double span = hg_shooter_span(shooter, z);
    const double start = shooter->type == HG_FORCED ? shooter->section * span : 0.0;
    const hg_axis *const axis = &shooter->axis;
    const double last = z[curve->size - 1];
    const double omega = shooter->type == HG_FORCED ? hg_axis_frequency(axis, last) : last;
    const double rate = shooter->type == HG_FORCED ? hg_axis_rate(axis, last) : 1.0;
    memcpy(curve->residual, flow->state, (size_t)m * sizeof *z);
    hg_shooter_mirror(shooter, curve->residual);
    for (int i = 0; i < m; i++) {
        const double *const tangent = &flow->tangent[i * (m + 1)];
        double *const row = &curve->jacobian[i * curve->size];
        double drift = -shooter->rates[m + i] * (start + span);
        for (int j = 0; j < m; j++) {
            row[j] = shooter->monodromy[i * m + j] = sign * tangent[j];
            drift += tangent[j] * shooter->rates[j] * start;
        }
        row[i] -=
            1.0 +
            (shooter->type == HG_FORCED || i >= 2 * shooter->model->coordinates ? HG_ANCHOR : 0.0);
        row[curve->size - 1] = 0.0;
        row[hg_shooter_slot(shooter)] = axis->parameter >= 0 ? sign * tangent[m] : 0.0;
        row[curve->size - 1] += sign * drift * rate / omega;
        curve->residual[i] -= z[i];
    }
}

/* A slider that never slips keeps f - k u, so its row says nothing and any offset is periodic. It
 * keeps the one that it had, as in a slow sweep. The gradient is read from f' - k u' = 0.
 * One that reaches a single limit does so too, unless that pushes it further. Newton's method then
 * aims just short of no slip, so that the limit stays in sight. */
static void hold_offsets(hg_shooter *shooter, const double *z, const double *scales) {
    const hg_model *const model = shooter->model;
    const hg_equations *const equations = &shooter->equations;
    hg_curve *const curve = &shooter->curve;
    const int count = model->equation_count;
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const by_v = HG_SCRATCH(curve->context, double, 2 * count * count);
    double *const by_a = by_v + count * count;
    hg_program_compile(equations->program, NULL);
    memcpy(equations->x, z, (size_t)curve->states * sizeof *z);
    hg_equations_at(equations, shooter->section * hg_shooter_span(shooter, z));
    hg_equations_matrix(equations, HG_OP_VELOCITY, by_v);
    hg_equations_matrix(equations, HG_OP_ACCELERATION, by_a);
    for (int j = 0; j < model->slider_count; j++) {
        const int equation = count - model->slider_count + j;
        const int entry = model->coordinates + equation;
        double *const row = &curve->jacobian[entry * curve->size];
        const int limits = shooter->shot.slips[j];
        const int n = model->coordinates;
        double *const gradient = HG_SCRATCH(curve->context, double, curve->size);
        double moved = 0.0;
        for (int i = 0; i < curve->states; i++) {
            gradient[i] = -(i < n ? by_v[equation * count + i] : by_a[equation * count + i - n]);
            moved += gradient[i] * (z[i] - shooter->last_state[i]);
        }
        const double push = limits == UPPER_LIMIT ? -1.0 : 1.0;
        const double slip = push * curve->residual[entry] / scales[entry];
        if (limits == 0 ||
            (limits != BOTH_LIMITS && -push * moved / gradient[entry] > slip * scales[entry])) {
            memcpy(row, gradient, (size_t)curve->size * sizeof *row);
            curve->residual[entry] = moved;
        } else if (limits != BOTH_LIMITS) {
            curve->residual[entry] -=
                push * scales[entry] * (TOUCH + slip * fmin(0.1, sqrt(fabs(slip))));
        }
    }
    hg_release(curve->context, mark);
}

static void fill_free_parts(hg_shooter *shooter, const double *z) {
    hg_curve *const curve = &shooter->curve;
    const int m = curve->states;
    double *const last_row = &curve->jacobian[m * curve->size];
    hg_shooter_outwards(shooter, z, last_row);
    curve->residual[m] = 0.0;
    for (int i = 0; i < m; i++) {
        if (shooter->axis.parameter < 0) {
            curve->jacobian[i * curve->size + m] = last_row[i];
            curve->residual[i] += z[m] * last_row[i];
        }
        last_row[i] = shooter->plane[i];
        curve->residual[m] += shooter->plane[i] * (z[i] - shooter->plane[m + i]);
    }
}

static hg_status evaluate(hg_curve *curve, double *z, const double *scales) {
    hg_shooter *const shooter = (hg_shooter *)curve;
    if (!(hg_shooter_omega(shooter, z) > 0.0)) {
        return HG_DOMAIN;
    }
    HG_TRY(hg_shooter_run(shooter, shooter->linearised, z));
    fill_map_rows(shooter, z);
    bool sticks = false;
    for (int j = 0; j < shooter->model->slider_count; j++) {
        sticks = sticks || shooter->shot.slips[j] != BOTH_LIMITS;
    }
    if (shooter->centre == NULL && sticks) {
        hold_offsets(shooter, z, scales);
    }
    if (shooter->type != HG_FORCED) {
        fill_free_parts(shooter, z);
    }
    hg_take_drift_from_rows(shooter, z);
    curve->mismatch =
        sqrt(hg_scaled_dot(curve->size - 1, curve->residual, curve->residual, scales));
    curve->pattern = shooter->shot.pattern;
    return HG_OK;
}

/* A length for an orbit that does not move: how far the forces on it would shake a free mass, or
 * the model's own if they cancel. */
static double size_at_rest(hg_shooter *shooter, const double *z, double offset) {
    const hg_equations *const equations = &shooter->equations;
    const int n = shooter->model->equation_count;
    const double omega = hg_shooter_omega(shooter, z);
    const hg_mark mark = hg_scratch_mark(shooter->curve.context);
    double *const masses = HG_SCRATCH(shooter->curve.context, double, n *n);
    double size = 0.0;
    hg_program_compile(equations->program, NULL);
    memcpy(equations->x, z, (size_t)shooter->model->state_count * sizeof *z);
    memset(equations->v, 0, (size_t)shooter->model->coordinates * sizeof *z);
    for (int sample = 0; sample < FORCE_SAMPLES; sample++) {
        hg_equations_at(equations, sample / omega);
        hg_equations_matrix(equations, HG_OP_ACCELERATION, masses);
        for (int i = 0; i < n; i++) {
            const double shaken = hg_equations_residual(equations, i) / masses[i * n + i];
            size = isfinite(shaken) ? fmax(size, fabs(shaken) / (omega * omega)) : size;
        }
    }
    hg_release(shooter->curve.context, mark);
    return size > HG_LEAST_SWING * offset ? size : hg_shooter_scales(shooter)->lengths[0];
}

/* Each coordinate is scaled by its own swing. Floors keep that above rounding, and keep the steps
 * from shrinking with a coordinate that passes through rest. */
static void set_scales(hg_shooter *shooter, hg_point *point) {
    const hg_shot *const shot = &shooter->shot;
    const int n = shooter->model->coordinates;
    const int shown = shooter->curve.coordinates;
    const int m = shooter->curve.states;
    const double omega = hg_shooter_omega(shooter, point->z);
    double size = 0.0;
    for (int i = 0; i < m; i++) {
        point->scales[i] = 0.5 * (shot->highest[i] - shot->lowest[i]);
        size = i < shown ? fmax(size, point->scales[i]) : size;
    }
    hg_widen_turning_scales(shooter, point->scales, &size);
    const double offset =
        hg_chebyshev_bound(shot->highest, shown) + hg_chebyshev_bound(shot->drift, shown);
    shooter->shot.at_rest = size <= HG_LEAST_SWING * offset;
    if (shot->at_rest) {
        size = 0.0;
        memset(point->scales, 0, (size_t)shown * sizeof size);
        if (shooter->most_size == 0.0) {
            shooter->most_size = size_at_rest(shooter, point->z, offset);
        }
    }
    shooter->most_size = fmax(shooter->most_size, size);
    point->size = fmax(size, shooter->least_size * shooter->most_size);
    for (int i = 0; i < m; i++) {
        if (i >= n && i < 2 * n) {
            const double mean = shot->drift[i - n] * omega / (2.0 * HG_PI);
            point->scales[i] = fmax(omega * point->scales[i - n],
                                    fmax(shot->highest[i] - mean, mean - shot->lowest[i]));
            continue;
        }
        const double own = point->scales[i];
        shooter->shares[i] = own > 0.0 && size > 0.0 ? fmax(shooter->shares[i], own / size) : 1.0;
        const double least_share =
            i < n && shooter->curve.wholes > 0 ? LEAST_MODE_SHARE : LEAST_SHARE;
        const double part =
            (size < point->size ? 1.0 : fmax(0.3 * shooter->shares[i], least_share));
        point->scales[i] = fmax(fmax(own, part * point->size),
                                LEAST_SWING * (fabs(shot->highest[i]) + fabs(shot->drift[i])));
    }
    point->scales[shooter->curve.size - 1] = omega;
    if (shooter->type == HG_FORCED) {
        point->scales[m] = hg_axis_scale(&shooter->axis, point->z[m]);
    } else if (shooter->curve.artificial) { /* 2 zeta omega */
        point->scales[m] = omega;
    } else {
        point->scales[m] = shooter->axis.parameter >= 0 ? shooter->axis.reach : 1.0;
    }
}

hg_status hg_shooter_measure(hg_shooter *shooter, hg_point *point) {
    const hg_shot *const shot = &shooter->shot;
    HG_TRY(hg_survey_with_drift(shooter, point->z));
    set_scales(shooter, point);
    memcpy(shooter->last_state, point->z, (size_t)shooter->curve.states * sizeof(double));
    memcpy(point->amplitude, shot->highest, (size_t)shooter->curve.coordinates * sizeof(double));
    memcpy(point->start, shot->origin, (size_t)shooter->curve.states * sizeof(double));
    point->advice = shot->advice;
    const hg_curve *const curve = &shooter->curve;
    const double value = point->z[hg_shooter_slot(shooter)];
    point->parameter = curve->varied == hg_shooter_slot(shooter) ? value : shot->origin[0];
    point->omega = shooter->type == HG_FORCED ? hg_axis_frequency(&shooter->axis, value)
                                              : point->z[curve->size - 1];
    point->damping = curve->artificial ? 0.5 * value / point->omega : 0.0;
    return HG_OK;
}

static double miss_from_section(hg_shooter *shooter, hg_point *point) {
    return hg_shooter_measure(shooter, point) == HG_OK
               ? hg_shifted_distance(&shooter->shifts, shooter->plain->state, point->z,
                                     point->scales)
               : INFINITY;
}

/* An impact on the section may come just before the start and just after the end, so a miss is
 * measured again at a phase that is clear of events. */
double hg_shooter_miss(hg_shooter *shooter, hg_point *point) {
    const double miss = miss_from_section(shooter, point);
    return miss < SMALL_MISS || !isfinite(miss) || point->advice == 0.0 ||
                   hg_shooter_move(shooter, point->advice, point->z) != HG_OK
               ? miss
               : fmin(miss, miss_from_section(shooter, point));
}

/* The peaks of a structure are no function of those of its modes, so they take a run of their own.
 */
static hg_status measure_whole(hg_shooter *shooter, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    const hg_origin *const origin = shooter->model->origin;
    const double period =
        hg_shooter_span(shooter, point->z) * (shooter->centre != NULL ? 2.0 : 1.0);
    hg_flow *const flow = shooter->plain;
    hg_solution orbit = {0};
    HG_TRY(hg_shooter_launch(shooter, flow, point->z));
    hg_begin_motions(context, shooter->model, flow->t, 0.0, &orbit.motion, &orbit.first_order);
    const hg_status status = hg_run_until(context, flow, flow->t + period, &orbit);
    hg_find_peaks(context, origin, &orbit.motion, origin->whole.size, point->whole);
    hg_expand_state(shooter->model, point->start, &point->whole[origin->whole.size]);
    hg_motion_discard(context, &orbit.motion);
    hg_motion_discard(context, &orbit.first_order);
    return status;
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    hg_shooter *const shooter = (hg_shooter *)curve;
    const int m = curve->states;
    if (shooter->type != HG_FORCED && shooter->axis.parameter < 0 &&
        !(fabs(point->z[m]) <= LARGEST_LAMBDA)) {
        curve->refusal = "the motion begins to lose or gain energy";
        return HG_NO_OSCILLATION;
    }
    HG_TRY(hg_shooter_measure(shooter, point));
    HG_TRY(curve->wholes > 0 ? measure_whole(shooter, point) : HG_OK);
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const matrix = HG_SCRATCH(curve->context, double, m *m);
    if (shooter->centre != NULL) {
        hg_matrix_product(m, shooter->monodromy, shooter->monodromy, matrix);
    } else {
        memcpy(matrix, shooter->monodromy, (size_t)(m * m) * sizeof *matrix);
    }
    const bool found = hg_multipliers_with_drift(shooter, matrix, &point->floquet);
    memcpy(shooter->home, point->start, (size_t)m * sizeof *matrix);
    hg_release(curve->context, mark);
    return found ? HG_OK : HG_NOT_CONVERGED;
}

/* Leaves in the rates what the motion at z does other than slide. */
static hg_status find_heading(hg_shooter *shooter, double *z) {
    HG_TRY(hg_shooter_launch(shooter, shooter->plain, z));
    const hg_shifts slides = hg_shooter_slides(shooter);
    hg_reduce_by_shifts(&slides, shooter->rates, NULL);
    return HG_OK;
}

hg_status hg_shooter_lay_plane(hg_shooter *shooter, hg_point *point) {
    const int m = shooter->model->state_count;
    HG_TRY(find_heading(shooter, point->z));
    const double speed = sqrt(hg_scaled_dot(m, shooter->rates, shooter->rates, point->scales));
    for (int i = 0; i < m; i++) {
        shooter->plane[i] = shooter->rates[i] / point->scales[i] / speed / point->scales[i];
        shooter->plane[m + i] = point->z[i];
    }
    return speed > 0.0 ? HG_OK : HG_NO_OSCILLATION;
}

static bool crosses_plane_squarely(hg_shooter *shooter, hg_point *point) {
    const int m = shooter->model->state_count;
    if (find_heading(shooter, point->z) != HG_OK) {
        return true;
    }
    double across = 0.0;
    double square = 0.0;
    for (int i = 0; i < m; i++) {
        across += shooter->plane[i] * shooter->rates[i];
        square += pow(shooter->plane[i] * point->scales[i], 2.0);
    }
    return across >= LEAST_COSINE * sqrt(square * hg_scaled_dot(m, shooter->rates, shooter->rates,
                                                                point->scales));
}

static bool recast(hg_curve *curve, hg_point *point) {
    hg_shooter *const shooter = (hg_shooter *)curve;
    shooter->last_section = shooter->section;
    const bool moved =
        point->advice > 0.0 && hg_shooter_move(shooter, point->advice, point->z) == HG_OK;
    if (moved && hg_shot_drifts(shooter)) {
        hg_shift_home(&shooter->shifts, shooter->home, point->z);
    }
    if (shooter->type == HG_FORCED || (!moved && crosses_plane_squarely(shooter, point))) {
        return moved;
    }
    (void)hg_shooter_lay_plane(shooter, point); /* the corrector meets any failure again */
    return true;
}

static bool undo_recast(hg_curve *curve) {
    hg_shooter *const shooter = (hg_shooter *)curve;
    shooter->section = shooter->last_section;
    return shooter->type == HG_FORCED;
}

hg_shooter *hg_shooter_new(hg_context *context, const hg_model *model, const double *parameters,
                           hg_orbit_type type) {
    static const hg_curve_kind kind = {evaluate, describe, recast, undo_recast, true};
    const int m = model->state_count;
    double *const own = HG_SCRATCH(context, double, model->parameter_count);
    for (int p = 0; p < model->parameter_count; p++) {
        own[p] = parameters[p];
    }
    hg_shooter *const shooter = HG_SCRATCH(context, hg_shooter, 1);
    *shooter = (hg_shooter){
        .curve = hg_curve_new(context, &kind, model, type == HG_FORCED ? m + 1 : m + 2),
        .model = model,
        .parameters = own,
        .type = type,
        .axis = hg_fixed_axis(model, 1),
        .least_size = LEAST_SIZE,
        .peak_sign = 1.0,
        .most_steps = HG_MAX_ORBIT_STEPS,
        .plane = HG_SCRATCH(context, double, 2 * m),
        .shares = HG_SCRATCH(context, double, m),
        .last_state = HG_SCRATCH(context, double, m),
        .monodromy = HG_SCRATCH(context, double, m *m),
        .rates = HG_SCRATCH(context, double, 2 * m),
        .shifts = hg_shifts_for_orbits(context, model, own),
        .turn_miss = HG_NEAR_TURN,
        .home = HG_SCRATCH(context, double, m),
        .shot = {.highest = HG_SCRATCH(context, double, m),
                 .lowest = HG_SCRATCH(context, double, m),
                 .mean = HG_SCRATCH(context, double, m),
                 .origin = HG_SCRATCH(context, double, m),
                 .drift = HG_SCRATCH(context, double, m),
                 .amounts = HG_SCRATCH(context, double, m),
                 .offset = HG_SCRATCH(context, double, m)},
        .plain = hg_flow_new(context, model, own, &(hg_flow_options){.periods = true}),
        .linearised =
            hg_flow_new(context, model, own, &(hg_flow_options){.periods = true, .tangent = true}),
        .equations = hg_equations_new(context, model, own),
        .scales = hg_scales_new(context, model),
        .scaled_value = NAN};
    return shooter;
}

hg_shooter *hg_shooter_along(hg_context *context, const hg_axis *axis, const double *parameters) {
    const bool forced = !axis->model->autonomous;
    hg_shooter *const shooter =
        hg_shooter_new(context, axis->model, parameters, forced ? HG_FORCED : HG_LIMIT_CYCLE);
    shooter->axis = *axis;
    if (axis->parameter >= 0) {
        shooter->shifts = hg_shifts_along(shooter);
    }
    shooter->curve.cycles = axis->cycles;
    shooter->curve.varied = hg_shooter_slot(shooter);
    shooter->least_size = forced && !hg_axis_is_frequency(axis) ? LEAST_PASSING_SIZE : LEAST_SIZE;
    return shooter;
}
