/* The parts of a flow, and the order in which a step uses them. */
#include "motion/flow.h"

#include "motion/gap_scale.h"
#include "motion/grip.h"
#include "motion/parts.h"
#include "motion/rivals.h"
#include "motion/saltation.h"
#include "motion/start.h"
#include "numerics/motion.h"
#include "numerics/polynomial.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum {
    ACCUMULATING = 12,     /* events in a row without time advancing */
    CREEPING_STEPS = 1500, /* more than the way into a pole and out again takes */
    MAX_STALLS = 5000,     /* passing a pole takes some hundreds; a blow-up never ends */
    MAX_FALSE_STARTS = 200,
    STEPS_PER_FORECAST = 1 << 20
};

_Static_assert((int)HG_DEGREE < (int)HG_TAYLOR_TERMS, "a step must fit into a piece of a motion");

static const double MAX_STEPS = 1e10; /* hours of work */
/* Of the longest step: starting afresh again within this time would only repeat the failure. */
static const double FRESH_INTERVAL = 1e-6;

static const double BRIEF_STEP = 1e-3; /* likewise */

static const char JAM[] = " Friction may be jamming a contact, as in Painleve's paradox.";

hg_status hg_check_times(hg_context *context, const double *times, size_t count) {
    if (count < 2) {
        return hg_fail(context, HG_ARGUMENT, "The times must be at least two: [t0 t1].");
    }
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(times[i]) || (i > 0 && !(times[i] > times[i - 1]))) {
            return hg_fail(
                context, HG_ARGUMENT,
                "The times must be finite and increasing, but entry %zu is %g. They come before "
                "the start, and impacts and friction cannot be followed backward in time.",
                i + 1, times[i]);
        }
    }
    return HG_OK;
}

hg_status hg_check_tolerances(hg_context *context, double rel_tol, double abs_tol) {
    if (!(rel_tol >= 0.0 && rel_tol < 1.0)) {
        return hg_fail(context, HG_OPTION, "RelTol must be at least 0 and less than 1.");
    }
    if (!(abs_tol >= 0.0 && isfinite(abs_tol))) {
        return hg_fail(context, HG_OPTION, "AbsTol must be finite and at least 0.");
    }
    return HG_OK;
}

static bool has_impacts(const hg_model *model) {
    bool any = false;
    for (int k = hg_first_barrier(model); k < model->surface_count; k++) {
        any = any || hg_is_struck(model, k);
    }
    return any;
}

hg_flow *hg_flow_new(hg_context *context, const hg_model *model, const double *parameters,
                     const hg_flow_options *options) {
    hg_parts *const parts = HG_SCRATCH(context, hg_parts, 1);
    hg_phase *const phase = parts->phase = hg_phase_new(context, model);
    hg_geometry *const geometry = parts->geometry = hg_geometry_new(phase);
    hg_taylor *const taylor = parts->taylor = hg_taylor_new(phase);
    hg_variations *const variations = options->tangent ? hg_variations_new(geometry) : NULL;
    phase->watched[model->turning_switch] |= options->turnings;
    parts->parameters = parameters;
    parts->turnings = options->turnings;
    parts->control = hg_control_new(taylor, geometry, options->rel_tol, options->abs_tol);
    if (options->stiff || options->periods) {
        parts->control.stiff = hg_stiff_new(taylor, geometry, options->rel_tol, options->abs_tol);
        parts->control.stiff->eager = options->periods;
    }
    parts->watcher = hg_watcher_new(geometry, taylor);
    parts->tangent = options->tangent ? hg_tangent_new(taylor, variations) : NULL;
    parts->laws =
        (hg_laws){.phase = phase,
                  .control = &parts->control,
                  .watcher = &parts->watcher,
                  .impacts = has_impacts(model) ? hg_impacts_new(geometry) : NULL,
                  .variations = variations,
                  .resets = model->reset_count > 0 ? hg_resets_new(geometry, variations) : NULL,
                  .tangent = parts->tangent};
    if (options->tangent && parts->control.stiff != NULL) {
        parts->stiff_tangent =
            hg_stiff_tangent_new(parts->control.stiff, parts->tangent, options->orthonormal);
    }
    if (options->tangent && parts->control.graded != NULL) {
        parts->graded_tangent = hg_graded_tangent_new(parts->control.graded, parts->tangent);
    }
    parts->last_stalls = HG_SCRATCH(context, size_t, model->surface_count);

    hg_flow *const flow = HG_SCRATCH(context, hg_flow, 1);
    *flow = (hg_flow){.state = phase->state,
                      .tangent = options->tangent ? variations->state : NULL,
                      .series = HG_SCRATCH(context, double, model->state_count *HG_STRIDE),
                      .degree = HG_DEGREE,
                      .stride = HG_STRIDE,
                      .events = HG_SCRATCH(context, hg_flow_event, 2 * model->surface_count),
                      .arrival = HG_SCRATCH(context, double, model->state_count),
                      .sides = phase->sides,
                      .peaks = phase->peaks,
                      .parts = parts};
    const int barriers = options->forces ? hg_model_barrier_count(model) : 0;
    flow->forces = barriers > 0 ? HG_SCRATCH(context, double, barriers *HG_STRIDE) : NULL;
    flow->missing_growth =
        parts->stiff_tangent != NULL ? parts->stiff_tangent->missing_growth : NULL;
    return flow;
}

void hg_flow_set_tolerance(hg_flow *flow, double rel_tol) {
    flow->parts->control.rel_tol = rel_tol;
    if (flow->parts->control.stiff != NULL) {
        hg_stiff_set_tolerance(flow->parts->control.stiff, rel_tol);
    }
}

static void forget_history(hg_parts *parts) {
    parts->pace = (hg_headway){
        .start_time = parts->phase->t, .fresh_time = -INFINITY, .forecast_time = parts->phase->t};
    parts->instant = (hg_instant){.search = {HG_NO_VIOLATION, false, 0}};
    parts->taylor->unit = 1.0;
    for (int k = 0; k < parts->phase->model->surface_count; k++) {
        parts->watcher.poles[k].peak = 0.0;
        parts->last_stalls[k] = 0;
    }
    hg_control_forget(&parts->control);
    parts->control.taylor_step = 0.0;
    if (parts->control.stiff != NULL) {
        hg_stiff_start(parts->control.stiff);
    }
    if (parts->laws.impacts != NULL) {
        hg_impacts_start(parts->laws.impacts);
    }
    if (parts->laws.resets != NULL) {
        hg_resets_start(parts->laws.resets);
    }
    if (parts->tangent != NULL) {
        hg_variations_start(parts->laws.variations);
    }
    if (parts->stiff_tangent != NULL) {
        hg_stiff_tangent_start(parts->stiff_tangent);
    }
}

/* Wherever a contact has just changed. */
static void check_contacts(const hg_parts *parts) {
    const hg_phase *const phase = parts->phase;
    const hg_model *const model = phase->model;
    bool changed = false;
    for (int f = 0; f < model->friction_count; f++) {
        changed = changed || phase->grips[f].changed;
    }
    for (int k = hg_first_barrier(model); k < model->surface_count; k++) {
        const bool met = phase->notes[k].visits > 0 || phase->notes[k].struck;
        const bool due = phase->sides[k] == HG_SLIDING && (phase->steps & (phase->steps - 1)) == 0;
        if ((met || due) && model->kinds[k].friction != NULL) {
            hg_check_gap_scale(parts->geometry, model->kinds[k].friction);
        }
        changed = changed || met;
    }
    if (changed) {
        hg_check_rivals(&parts->laws.impacts->collision, parts->taylor);
    }
}

static hg_status start(hg_flow *flow, double t, const double *state, bool hurried) {
    hg_parts *const parts = flow->parts;
    hg_phase *const phase = parts->phase;
    hg_impacts *const impacts = parts->laws.impacts;
    HG_TRY(hg_model_bind(phase->context, phase->model, parts->parameters,
                         impacts != NULL ? impacts->restitutions : NULL));
    for (int i = 0; i < phase->model->state_count; i++) {
        if (!isfinite(state[i])) {
            return hg_fail(phase->context, HG_ARGUMENT, "The start must be finite.");
        }
        flow->arrival[i] = state[i];
    }
    hg_phase_start(phase, parts->parameters, t, state);
    flow->t = flow->step_start = t;
    flow->step_length = 0.0;
    flow->steps = 0;
    flow->event_count = 0;
    forget_history(parts);
    if (hg_read_start(&parts->laws) && hurried) {
        parts->instant.open = parts->instant.search.changed = true;
        return HG_OK;
    }
    HG_TRY(hg_settle_start(&parts->laws));
    if (hg_has_rough_barriers(phase->model)) {
        check_contacts(parts);
    }
    flow->event_count = hg_report_changes(parts->geometry, parts->turnings, flow->events);
    if (parts->tangent != NULL) {
        hg_saltation_hold(parts->tangent);
    }
    return HG_OK;
}

hg_status hg_flow_start(hg_flow *flow, double t, const double *state) {
    return start(flow, t, state, false);
}

hg_status hg_flow_place(hg_flow *flow, double t, const double *state) {
    return start(flow, t, state, true);
}

static void advance(hg_flow *flow, double s) {
    hg_phase *const phase = flow->parts->phase;
    const hg_taylor *const taylor = flow->parts->taylor;
    flow->step_start = phase->t;
    flow->step_length = s * taylor->reach * taylor->unit;
    const int first = hg_first_barrier(phase->model);
    for (int j = 0; flow->forces != NULL && j < hg_model_barrier_count(phase->model); j++) {
        double *const force = memset(&flow->forces[j * HG_STRIDE], 0, HG_STRIDE * sizeof(double));
        if (phase->sides[first + j] == HG_SLIDING) {
            memcpy(force, hg_series(taylor, hg_row_reaction(phase->model) + first + j),
                   HG_STRIDE * sizeof *force);
            hg_polynomial_stretch(force, HG_DEGREE, s * taylor->reach);
        }
    }
    hg_phase_advance(phase, taylor->motion->rows, s * taylor->reach, flow->step_length,
                     flow->series);
}

static hg_status count_step(hg_flow *flow) {
    hg_phase *const phase = flow->parts->phase;
    hg_headway *const pace = &flow->parts->pace;
    const double length = flow->step_length;
    phase->longest = length > phase->longest ? length : phase->longest;
    pace->stalls = length <= HG_ROUNDING * (phase->t - pace->start_time) ? pace->stalls + 1 : 0;
    pace->creeping = length < HG_CREEPING_STEP * phase->longest ? pace->creeping + 1 : 0;
    flow->steps = ++phase->steps;
    if (phase->model->friction_count > 0) {
        const hg_taylor *const taylor = flow->parts->taylor;
        const bool starts = taylor->starting && taylor->motion == &taylor->held_motion;
        pace->false_starts = length < BRIEF_STEP * phase->longest ? pace->false_starts + starts : 0;
        HG_TRY(pace->false_starts < MAX_FALSE_STARTS ? HG_OK : hg_refuse_sharing(phase));
    }
    if (phase->steps % 64 == 0 || phase->model->equation_count > 8) {
        hg_poll(phase->context);
    }
    if (pace->stalls < MAX_STALLS && isfinite(phase->t)) {
        return HG_OK;
    }
    return hg_fail(phase->context, HG_BLOW_UP,
                   "The motion cannot be followed past t = %.12g: it blows up, a force becomes "
                   "infinite, or events accumulate there.%s",
                   flow->step_start, hg_slips_on_barrier(phase) ? JAM : "");
}

/* Switches that fire ever faster close in on their intersection: put the motion there. */
static void finish_accumulation(hg_parts *parts, int trigger) {
    hg_phase *const phase = parts->phase;
    hg_headway *const pace = &parts->pace;
    parts->last_stalls[trigger] = pace->stalls > 0 ? phase->steps : 0;
    pace->stalled_events = pace->stalls > 0 ? pace->stalled_events + 1 : 0;
    if (pace->stalled_events < ACCUMULATING) {
        return;
    }
    pace->stalled_events = 0;
    for (int k = 0; k < phase->model->surface_count; k++) {
        const hg_surface *const kind = &phase->model->kinds[k];
        if (kind->can_hold && parts->last_stalls[k] > phase->steps - (size_t)pace->stalls) {
            const bool struck = hg_is_struck(phase->model, k); /* its speed is left to the impact */
            hg_project(parts->geometry, k, 0.0, !struck);
            hg_pin(phase, k, struck ? 1 : kind->order);
        }
    }
}

/* A barrier that is only grazed is left to the search. */
static hg_status pass_trigger(hg_parts *parts, const hg_watch *trigger) {
    const hg_model *const model = parts->phase->model;
    const int k = trigger->surface;
    const bool held = parts->phase->sides[k] == HG_SLIDING;
    const hg_violation first = {k, held ? model->kinds[k].order : 1, trigger->exit, 0.0,
                                trigger->climbs};
    parts->instant.search = (hg_side_search){first, true, 0};
    finish_accumulation(parts, k);
    if (held || !hg_is_struck(model, k) ||
        hg_surface_speed(parts->geometry, k) < -hg_surface_speed_noise(parts->geometry, k)) {
        return hg_resolve(&parts->laws, &first);
    }
    return HG_OK;
}

hg_status hg_flow_arrive(hg_flow *flow, const hg_watch *trigger) {
    hg_parts *const parts = flow->parts;
    hg_phase *const phase = parts->phase;
    flow->t = phase->t;
    flow->event_count = 0;
    for (int k = 0; k < phase->model->surface_count; k++) {
        if ((phase->sides[k] == HG_SLIDING && !hg_is_of_friction(phase->model, k)) ||
            phase->idle[k]) {
            hg_project(parts->geometry, k, 0.0, true);
        }
    }
    if (phase->model->friction_count > 0) {
        hg_carry_grips(parts->geometry);
    }
    memcpy(flow->arrival, phase->state, (size_t)phase->model->state_count * sizeof(double));
    HG_TRY(count_step(flow));
    parts->instant = (hg_instant){true, HG_OK, {HG_NO_VIOLATION, false, 0}};
    if (trigger != NULL && phase->model->kinds[trigger->surface].pole) {
        HG_TRY(hg_check_pole(parts->geometry, parts->taylor, trigger->surface,
                             &parts->watcher.poles[trigger->surface]));
    }
    if (trigger != NULL) {
        parts->instant.status = pass_trigger(parts, trigger);
    }
    return HG_OK;
}

static hg_status settle(hg_parts *parts) {
    const hg_phase *const phase = parts->phase;
    const hg_instant *const instant = &parts->instant;
    const hg_status status =
        instant->status != HG_OK
            ? instant->status
            : hg_search_sides(&parts->laws, instant->search.last, instant->search.changed);
    const bool caught = parts->pace.creeping == CREEPING_STEPS && phase->model->singular;
    if ((!caught && (status == HG_OK || status == HG_BLOW_UP)) ||
        !(phase->t - parts->pace.fresh_time > FRESH_INTERVAL * phase->longest)) {
        return status;
    }
    for (int k = 0; k < hg_first_barrier(phase->model); k++) {
        if (phase->notes[k].reset) { /* a fresh start would forget it */
            return status;
        }
    }
    parts->pace.fresh_time = phase->t;
    parts->taylor->unit = fmax(parts->taylor->unit, HG_CREEPING_STEP * phase->longest);
    return hg_settle_afresh(&parts->laws);
}

/* Only between events, and away from the contacts that rounding decides. */
static hg_status try_stiff_step(hg_parts *parts, bool eventless) {
    const hg_phase *const phase = parts->phase;
    eventless = eventless && hg_has_plain_system(parts->taylor);
    for (int k = 0; k < phase->model->surface_count; k++) {
        eventless = eventless && !phase->idle[k] && !phase->straining[k] &&
                    (phase->sides[k] != HG_ON_SURFACE || !phase->watched[k]);
    }
    if (eventless && (!hg_lengthen_step(&parts->control) ||
                      hg_build_watches(&parts->watcher, false).surface < 0)) {
        return HG_OK;
    }
    hg_stiff_pause(parts->control.stiff);
    return eventless ? hg_search_sides(&parts->laws, HG_NO_VIOLATION, false) : HG_OK;
}

/* Whether a friction has just stuck, while none starts to slip. */
static bool has_stuck(const hg_phase *phase) {
    bool stuck = false;
    bool starts = false;
    for (int f = 0; f < phase->model->friction_count; f++) {
        stuck = stuck || (phase->grips[f].mode == HG_GRIP_STUCK && !phase->grips[f].was_still);
        starts = starts || phase->grips[f].mode == HG_GRIP_STARTING;
    }
    return stuck && !starts;
}

/* The last impacts before a rest are so slow that their huge saltations cancel only to rounding.
 * Neighbouring motions rest too, so project; the second pass removes the rounding of the first. */
void hg_flow_close(hg_flow *flow) {
    hg_parts *const parts = flow->parts;
    flow->event_count = hg_report_changes(parts->geometry, parts->turnings, flow->events);
    parts->instant.open = false;
    if (hg_has_rough_barriers(parts->phase->model)) {
        check_contacts(parts);
    }
    if (parts->tangent == NULL || !(parts->laws.variations->met >= 0 || has_stuck(parts->phase))) {
        return;
    }
    if (parts->laws.variations->met >= 0) {
        hg_saltation_depart(parts->tangent);
    }
    if (has_stuck(parts->phase)) {
        hg_flow_project_tangent(flow);
    }
    for (int e = 0; e < flow->event_count; e++) {
        const hg_flow_event *const event = &flow->events[e];
        if (event->kind == HG_EVENT_REST &&
            hg_slider_entry(parts->phase->model, event->surface) >= 0) {
            hg_saltation_trim(parts->laws.variations, event->surface);
        } else if (event->kind == HG_EVENT_REST) {
            hg_flow_project_tangent(flow);
            hg_flow_project_tangent(flow);
        }
    }
}

void hg_flow_reopen(hg_flow *flow) {
    hg_instant *const instant = &flow->parts->instant;
    if (!instant->open) {
        hg_reopen_instant(flow->parts->phase);
        instant->open = true;
    }
}

hg_status hg_flow_resume(hg_flow *flow) {
    hg_flow_reopen(flow);
    HG_TRY(settle(flow->parts));
    hg_flow_close(flow);
    return HG_OK;
}

hg_status hg_flow_step(hg_flow *flow, double end) {
    hg_parts *const parts = flow->parts;
    hg_phase *const phase = parts->phase;
    const double to_end =
        fmax((end - phase->t) - phase->time_low, 0.0) / hg_planned_step(parts->taylor);
    double s = to_end < 1.0 ? to_end : 1.0;
    const bool graded = hg_is_graded(parts->control.graded);
    if (graded && parts->tangent != NULL) {
        s = hg_graded_tangent_expand(parts->graded_tangent, s, parts->control.rel_tol);
    } else if (parts->stiff_tangent != NULL) {
        s = hg_stiff_tangent_expand(parts->stiff_tangent, s, parts->control.rel_tol,
                                    parts->control.taylor_step > 0.0);
    } else if (parts->tangent != NULL) {
        s = hg_tangent_expand(parts->tangent, s, parts->control.rel_tol);
    }
    hg_phase_begin_instant(phase);
    const hg_watch *const trigger = hg_first_event(&parts->watcher, &s);
    if (trigger != NULL) {
        hg_note_arrivals(&parts->watcher, trigger, s);
        s = hg_polished_root(trigger, s);
    }
    advance(flow, s);
    if (s >= to_end || phase->t >= end) {
        phase->t = end;
        phase->time_low = 0.0;
    }
    if (parts->tangent != NULL) {
        hg_tangent_advance(parts->tangent, s);
    }
    if (graded && parts->tangent != NULL) {
        hg_graded_tangent_finish(parts->graded_tangent, s);
    } else if (parts->stiff_tangent != NULL) {
        hg_stiff_tangent_account(parts->stiff_tangent, s);
    }
    if (parts->tangent != NULL && trigger != NULL) {
        hg_saltation_arrive(parts->tangent, trigger->surface, s);
    }
    const size_t regime = phase->regime;
    HG_TRY(hg_flow_arrive(flow, trigger));
    hg_control_taken(&parts->control, flow->step_length);
    HG_TRY(settle(parts));
    const hg_stiff *const stiff = parts->control.stiff;
    if (stiff != NULL && (stiff->step > 0.0 || phase->steps >= stiff->next_trial)) {
        HG_TRY(try_stiff_step(parts, trigger == NULL && regime == phase->regime));
    }
    hg_flow_close(flow);
    return HG_OK;
}

hg_status hg_flow_forecast(const hg_flow *flow, double end) {
    hg_headway *const pace = &flow->parts->pace;
    if (flow->steps - pace->forecast_steps < STEPS_PER_FORECAST) {
        return HG_OK;
    }
    const double step =
        (flow->t - pace->forecast_time) / (double)(flow->steps - pace->forecast_steps);
    pace->forecast_time = flow->t;
    pace->forecast_steps = flow->steps;
    if (!isfinite(end) || end - flow->t <= MAX_STEPS * step) {
        return HG_OK;
    }
    return hg_fail(flow->parts->phase->context, HG_LIMIT,
                   "At t = %.12g the steps are only %.2g long, so the run would take more "
                   "than %g of them. The span is too long for so fast a motion.",
                   flow->t, step, MAX_STEPS);
}

double hg_flow_share(const hg_flow *flow, double end) {
    const double start = flow->parts->pace.start_time;
    return (flow->t - start) / (end - start);
}

void hg_flow_state_at(const hg_flow *flow, double t, double *state) {
    const double s = hg_larger(0.0, (t - flow->step_start) / flow->step_length);
    for (int i = 0; i < flow->parts->phase->model->state_count; i++) {
        state[i] = t >= flow->t ? flow->state[i]
                                : hg_series_value(&flow->series[i * HG_STRIDE], s < 1.0 ? s : 1.0);
    }
}

size_t hg_flow_next_check(const hg_flow *flow) {
    const hg_stiff *const stiff = flow->parts->control.stiff;
    const size_t forecast = flow->parts->pace.forecast_steps + STEPS_PER_FORECAST;
    return stiff != NULL && stiff->next_trial < forecast ? stiff->next_trial : forecast;
}

void hg_flow_move(const hg_flow *flow, hg_context *context) {
    const hg_parts *const parts = flow->parts;
    parts->phase->context = parts->taylor->system.context = context;
    if (parts->laws.impacts != NULL) {
        hg_collision *const collision = &parts->laws.impacts->collision;
        collision->mass.context = collision->impulses.context = context;
    }
}

void hg_flow_project_tangent(const hg_flow *flow) {
    hg_taylor *const taylor = flow->parts->taylor;
    if (taylor->phase->held_count > 0 && taylor->motion != &taylor->held_motion) {
        (void)hg_expand(taylor); /* the series are a lane's, which has no matrix to go with them */
    }
    hg_saltation_hold(flow->parts->tangent);
}

void hg_flow_rate(const hg_flow *flow, double *rate) {
    const hg_model *const model = flow->parts->phase->model;
    for (int i = 0; i < model->state_count; i++) {
        rate[i] = hg_series(flow->parts->taylor, hg_row_rate(model, i))[0];
    }
}

void hg_flow_forces(const hg_flow *flow, double *forces) {
    hg_taylor *const taylor = flow->parts->taylor;
    const hg_model *const model = taylor->phase->model;
    for (int j = 0; j < hg_model_barrier_count(model); j++) {
        const int k = hg_first_barrier(model) + j;
        if (flow->sides[k] == HG_SLIDING && taylor->motion != &taylor->held_motion) {
            (void)hg_expand(taylor); /* the series are a lane's */
        }
        forces[j] =
            flow->sides[k] == HG_SLIDING ? hg_series(taylor, hg_row_reaction(model) + k)[0] : 0.0;
    }
}

void hg_flow_bend(const hg_flow *flow, double *bend) {
    const hg_taylor *const taylor = flow->parts->taylor;
    for (int i = 0; i < taylor->phase->model->state_count; i++) {
        bend[i] = hg_series(taylor, hg_row_rate(taylor->phase->model, i))[1] / taylor->unit;
    }
}

bool hg_flow_foresee_zero(const hg_flow *flow, double *t, double *speed) {
    const hg_taylor *const taylor = flow->parts->taylor;
    const hg_watcher *const watcher = &flow->parts->watcher;
    const double *const x = hg_series(taylor, HG_ROW_X);
    if (x[0] == 0.0 || (x[0] > 0.0) == (hg_polynomial_value(x, HG_DEGREE, taylor->reach) > 0.0)) {
        return false;
    }
    double distance[HG_DEGREE + 1];
    double power = copysign(1.0, x[0]);
    for (int k = 0; k <= HG_DEGREE; k++) {
        distance[k] = power * x[k];
        power *= taylor->reach;
    }
    const double s = hg_polynomial_first_root(distance, HG_DEGREE, 1.0, 0.0);
    bool first = s <= 1.0;
    for (int w = 0; first && w < watcher->count; w++) {
        first = !(hg_polynomial_first_root(watcher->watches[w].c, HG_DEGREE, s, 0.0) <
                  s * (1.0 - 4.0 * DBL_EPSILON));
    }
    const double step = hg_planned_step(taylor);
    *t = flow->t + (taylor->phase->time_low + s * step);
    *speed = hg_polynomial_slope(distance, HG_DEGREE, s) / -step;
    return first;
}

bool hg_flow_is_on_jump(const hg_flow *flow) {
    hg_geometry *const geometry = flow->parts->geometry;
    const hg_model *const model = geometry->phase->model;
    bool on = false;
    for (int k = 0; k < model->switch_count && !on; k++) {
        on = model->tape.switches[k].jumps && model->kinds[k].order == 2 &&
             fabs(hg_surface_value(geometry, k)) <= 16.0 * hg_surface_noise(geometry, k);
    }
    return on;
}

bool hg_flow_at_rest(const hg_flow *flow) {
    const hg_model *const model = flow->parts->phase->model;
    bool still = model->autonomous;
    for (int i = 0; i < model->state_count && still; i++) {
        still = hg_series(flow->parts->taylor, hg_row_rate(model, i))[0] == 0.0;
    }
    return still;
}

void hg_begin_motions(hg_context *context, const hg_model *model, double start, double decay,
                      hg_motion *motion, hg_motion *first_order) {
    hg_motion_begin(context, motion, hg_x_count(model), start, decay);
    if (model->coordinates > 0 && hg_first_order_count(model) > 0) {
        hg_motion_begin(context, first_order, hg_first_order_count(model), start, decay);
    }
}

static void record(const hg_flow *flow, int first, hg_motion *motion) {
    hg_context *const context = flow->parts->phase->context;
    const int n = motion->coordinates;
    const double length = flow->t - motion->breaks[motion->pieces];
    if (!(length > 0.0 && flow->step_length > 0.0)) {
        return;
    }
    /* The piece is as long as the rounded times say. If that is far too long, a line will do. */
    const double stretch = length / flow->step_length;
    const int degree = stretch < 2.0 ? HG_DEGREE : 1;
    const hg_mark mark = hg_scratch_mark(context);
    double *const x = HG_SCRATCH(context, double, n *HG_STRIDE);
    memcpy(x, &flow->series[first * HG_STRIDE], (size_t)n * HG_STRIDE * sizeof *x);
    for (int i = 0; i < n; i++) {
        hg_polynomial_stretch(&x[i * HG_STRIDE], degree, stretch);
    }
    hg_motion_add_taylor(context, motion, flow->t, x, degree + 1, HG_STRIDE);
    hg_release(context, mark);
}

void hg_flow_record(const hg_flow *flow, hg_motion *motion, hg_motion *first_order) {
    record(flow, 0, motion);
    if (first_order != NULL && first_order->coordinates > 0) {
        record(flow, 2 * motion->coordinates, first_order);
    }
}
