/* One run over the span of the map: its pattern of events, the best place for the section, and in a
 * survey the range of the motion. */
#include "orbit/shot.h"
#include "numerics/polynomial.h"
#include "orbit/diary.h"

#include <math.h>
#include <string.h>

/* Undamped orbits peak at t = 0, so that is where they graze. Any other phase would do. */
static const double ASIDE = 0.309;

void hg_shooter_set_rough(hg_shooter *shooter, bool rough) {
    shooter->tolerance = rough ? HG_ROUGH_STEP : 0.0;
    hg_flow_set_tolerance(shooter->plain, shooter->tolerance);
    hg_flow_set_tolerance(shooter->linearised, shooter->tolerance);
}

double hg_shooter_omega(const hg_shooter *shooter, const double *z) {
    const double last = z[shooter->curve.size - 1];
    return shooter->type == HG_FORCED
               ? hg_axis_frequency(&shooter->axis, last) / shooter->axis.cycles
               : last;
}

double hg_shooter_span(const hg_shooter *shooter, const double *z) {
    return (shooter->centre != NULL ? HG_PI : 2.0 * HG_PI) / hg_shooter_omega(shooter, z);
}

void hg_shooter_mirror(const hg_shooter *shooter, double *state) {
    for (int i = 0; i < shooter->model->state_count && shooter->centre != NULL; i++) {
        state[i] = 2.0 * shooter->centre[i] - state[i];
    }
}

hg_status hg_shooter_launch(hg_shooter *shooter, hg_flow *flow, double *z) {
    hg_context *const context = shooter->curve.context;
    if (shooter->axis.parameter >= 0) {
        shooter->parameters[shooter->axis.parameter] = z[hg_shooter_slot(shooter)];
    }
    const double t = shooter->section > 0.0 ? shooter->section * hg_shooter_span(shooter, z) : 0.0;
    const int warnings = hg_warning_count(context);
    hg_status status = hg_flow_start(flow, t, z);
    if (status == HG_BARRIER) {
        hg_program_compile(shooter->equations.program, NULL);
        hg_equations_admit(&shooter->equations, t, z);
        status = hg_flow_start(flow, t, z);
    }
    hg_drop_warnings(context, warnings);
    if (status == HG_OK) {
        hg_flow_rate(flow, shooter->rates);
    }
    return status;
}

static hg_status too_many_steps(hg_context *context) {
    return hg_fail(context, HG_LIMIT,
                   "One period takes more than %d steps: the model is too stiff, or the forcing "
                   "too slow. Check the units of the frequency.",
                   HG_MAX_ORBIT_STEPS);
}

hg_status hg_run_until(hg_context *context, hg_flow *flow, double end, hg_solution *solution) {
    for (int steps = 0; flow->t < end; steps++) {
        HG_TRY(steps < HG_MAX_ORBIT_STEPS ? hg_flow_step(flow, end) : too_many_steps(context));
        if (solution != NULL) {
            hg_flow_record(flow, &solution->motion, &solution->first_order);
        }
    }
    return HG_OK;
}

/* The time at which a run has come round to t = 0. A reset that a clock fires just then belongs to
 * the start if a start fires it too, and else to the end; rounding must not decide that. */
static double wrap_time(hg_shooter *shooter, const double *z) {
    const hg_model *const model = shooter->model;
    const double span = hg_shooter_span(shooter, z);
    if (!model->timed_resets || shooter->type != HG_FORCED) {
        return span;
    }
    hg_flow *const flow = shooter->plain;
    const int warnings = hg_warning_count(shooter->curve.context);
    if (shooter->axis.parameter >= 0) {
        shooter->parameters[shooter->axis.parameter] = z[hg_shooter_slot(shooter)];
    }
    const int events = hg_flow_start(flow, 0.0, z) == HG_OK ? flow->event_count : 0;
    hg_drop_warnings(shooter->curve.context, warnings);
    bool fires = false;
    for (int e = 0; e < events; e++) {
        const hg_node *const surface = &model->tape.nodes[model->surfaces[flow->events[e].surface]];
        fires = fires || (flow->events[e].kind == HG_EVENT_RESET && (surface->depends & HG_ON_T));
    }
    return span * (fires ? 1.0 - HG_CLOCK_ERROR : 1.0 + HG_CLOCK_ERROR);
}

hg_status hg_shooter_move(hg_shooter *shooter, double fraction, double *z) {
    hg_flow *const flow = shooter->plain;
    const double section = shooter->section + fraction;
    const double end =
        section == 1.0 ? wrap_time(shooter, z) : section * hg_shooter_span(shooter, z);
    HG_TRY(hg_shooter_launch(shooter, flow, z));
    HG_TRY(hg_run_until(shooter->curve.context, flow, end, NULL));
    memcpy(z, flow->state, (size_t)shooter->model->state_count * sizeof *z);
    if (section >= 1.0) {
        hg_shooter_mirror(shooter, z);
    }
    memcpy(shooter->last_state, z, (size_t)shooter->model->state_count * sizeof *z);
    shooter->section = section >= 1.0 ? section - 1.0 : section;
    return HG_OK;
}

static bool has_clock(const hg_model *model) {
    bool timed = false;
    for (int k = 0; k < model->switch_count; k++) {
        timed = timed || (model->tape.nodes[model->surfaces[k]].depends & HG_ON_T) != 0;
    }
    return timed;
}

/* A clock often switches just at t = 0. A run from there may note that at neither of its ends, or
 * at one, as rounding has it. */
static double advise(const hg_shooter *shooter, const hg_diary *log, double span) {
    const hg_model *const model = shooter->model;
    const bool smooth = model->switch_count + model->barrier_count + model->reset_count == 0;
    const double advice = hg_diary_advice(log, span);
    if (advice != 0.0 || shooter->section != 0.0 || smooth) {
        return advice;
    }
    return isnan(log->first) ? ASIDE : (has_clock(model) ? 0.5 * log->first / span : 0.0);
}

/* True, with its place, if the largest value of sign * c on the step beats sign * record. */
static bool beats(const double *c, int degree, double sign, double *record, double *at) {
    double signed_c[HG_MAX_DEGREE + 1];
    double bound = sign * c[0];
    for (int k = 0; k <= degree; k++) {
        signed_c[k] = sign * c[k];
        bound += k > 0 && signed_c[k] > 0.0 ? signed_c[k] : 0.0;
    }
    if (bound <= sign * *record) {
        return false;
    }
    const double largest = hg_polynomial_maximum(signed_c, degree, at);
    const bool better = largest > sign * *record;
    *record = better ? sign * largest : *record;
    return better;
}

/* A low point of the first coordinate is the peak of the mirrored half. */
static void note_peak(hg_shooter *shooter, double sign, double at) {
    const hg_flow *const flow = shooter->plain;
    hg_shot *const shot = &shooter->shot;
    if (shooter->centre == NULL
            ? sign != shooter->peak_sign
            : sign * (shot->highest[0] + shot->lowest[0] - 2.0 * shooter->centre[0]) < 0.0) {
        return;
    }
    for (int i = 0; i < shooter->model->state_count; i++) {
        shot->origin[i] = hg_polynomial_value(&flow->series[i * flow->stride], flow->degree, at);
    }
    if (sign != shooter->peak_sign) {
        hg_shooter_mirror(shooter, shot->origin);
    }
    shot->lead = flow->step_start + at * flow->step_length;
}

void hg_shooter_periodic_part(const hg_shooter *shooter, const double *z, int entry,
                              double *series) {
    const hg_flow *const flow = shooter->plain;
    memcpy(series, &flow->series[entry * flow->stride], (size_t)(flow->degree + 1) * sizeof *z);
    if (shooter->shot.drift[entry] != 0.0) {
        const double span = hg_shooter_span(shooter, z);
        series[0] -= shooter->shot.drift[entry] * (flow->step_start / span - shooter->section);
        series[1] -= shooter->shot.drift[entry] * flow->step_length / span;
    }
}

/* Velocities only give scales, so samples of them will do. */
static void survey_step(hg_shooter *shooter, const double *z) {
    const hg_flow *const flow = shooter->plain;
    hg_shot *const shot = &shooter->shot;
    const int n = shooter->model->coordinates;
    for (int i = 0; i < shooter->model->state_count; i++) {
        if (i >= n && i < 2 * n) {
            shot->highest[i] = fmax(shot->highest[i], flow->arrival[i]);
            shot->lowest[i] = fmin(shot->lowest[i], flow->arrival[i]);
            continue;
        }
        double series[HG_MAX_DEGREE + 1];
        hg_shooter_periodic_part(shooter, z, i, series);
        for (int k = 0; k <= flow->degree; k++) {
            shot->mean[i] += series[k] * flow->step_length / (k + 1);
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
            double at = 0.0;
            double *const record = sign > 0 ? &shot->highest[i] : &shot->lowest[i];
            if (beats(series, flow->degree, sign, record, &at) && i == 0 &&
                shooter->type != HG_FORCED) {
                note_peak(shooter, sign, at);
            }
        }
    }
}

static void begin_survey(hg_shooter *shooter) {
    for (int i = 0; i < shooter->model->state_count; i++) {
        shooter->shot.highest[i] = -INFINITY;
        shooter->shot.lowest[i] = INFINITY;
        shooter->shot.mean[i] = 0.0;
    }
}

static void finish_survey(hg_shooter *shooter, double start, double span) {
    hg_shot *const shot = &shooter->shot;
    shot->lead -= start;
    for (int i = 0; i < shooter->model->state_count; i++) {
        shot->mean[i] = shooter->centre != NULL ? shooter->centre[i] : shot->mean[i] / span;
    }
    for (int i = 0; i < shooter->model->state_count && shooter->centre != NULL; i++) {
        const double centre = shooter->centre[i];
        shot->highest[i] = fmax(shot->highest[i], 2.0 * centre - shot->lowest[i]);
        shot->lowest[i] = 2.0 * centre - shot->highest[i];
    }
}

hg_status hg_shooter_run(hg_shooter *shooter, hg_flow *flow, double *z) {
    const hg_model *const model = shooter->model;
    const bool surveys = flow == shooter->plain;
    const bool stops = surveys && shooter->type == HG_FORCED; /* where t = 0 comes round again */
    const double span = hg_shooter_span(shooter, z);
    const double wrap = stops || shooter->section == 0.0 ? wrap_time(shooter, z) : span;
    HG_TRY(hg_shooter_launch(shooter, flow, z));
    const double start = flow->t;
    const double end = start > 0.0 ? fmax(start + span, wrap) : wrap;
    hg_diary log = hg_diary_begin(model, flow, shooter->shot.slips);
    if (surveys) {
        begin_survey(shooter);
    }
    for (int steps = 0; flow->t < end; steps++) {
        const bool before_origin = stops && flow->t < wrap;
        HG_TRY(steps < shooter->most_steps * shooter->axis.cycles
                   ? hg_flow_step(flow, before_origin ? wrap : end)
                   : too_many_steps(shooter->curve.context));
        shooter->shot.steps = steps + 1;
        hg_diary_note(model, flow, &log);
        if (surveys) {
            survey_step(shooter, z);
        }
        if (before_origin && flow->t >= wrap) {
            memcpy(shooter->shot.origin, flow->state, (size_t)model->state_count * sizeof *z);
            hg_shooter_mirror(shooter, shooter->shot.origin);
            shooter->shot.lead = span;
        }
    }
    if (surveys) {
        finish_survey(shooter, start, span);
    }
    hg_flow_rate(flow, shooter->rates + model->state_count);
    shooter->shot.resets = log.counts[HG_EVENT_RESET] > 0;
    shooter->shot.pattern = hg_diary_pattern(&log);
    shooter->shot.advice = advise(shooter, &log, span);
    return HG_OK;
}
