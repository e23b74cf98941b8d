#include "curves/piece.h"
#include "curves/balance_curve.h"
#include "orbit/free.h"
#include "orbit/free_start.h"
#include "orbit/search.h"
#include "orbit/steady.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BRIEF_STEPS = 25 };

static const double PROBE = 0.1; /* of the way to the other end */
/* The last stretch of a piece: its multiplier's distance from 1, and its share of the scale. */
static const double NEAR_ONE = 1e-3;
static const double NEAR_END = 1e-7;

hg_course hg_course_of(const hg_family *job, double from, double to) {
    return (hg_course){.from = from,
                       .to = to,
                       .may_vanish = job->model->autonomous,
                       .wary = job->brief,
                       .steps = job->brief ? BRIEF_STEPS : 0};
}

void hg_load_row(const hg_branch *branch, size_t row, hg_shooter *shooter, double *z) {
    const double value = shooter->curve.artificial ? 2.0 * branch->damping[row] * branch->omega[row]
                         : shooter->axis.parameter >= 0 ? branch->value[row]
                                                        : 0.0;
    hg_shooter_place(shooter, &branch->start[row * (size_t)shooter->curve.states], value,
                     branch->omega[row] * branch->cycles[row] / shooter->axis.cycles, z);
}

double hg_inner_value(const hg_family *job, int index) {
    const double share = fmod(0.5 + 0.6180339887498949 * index, 1.0) * 0.999 + 1e-4 * HG_PI;
    return job->from + share * (job->to - job->from);
}

static hg_status find_forced(hg_shooter *shooter, const double *guess, double value, double other,
                             hg_point *point) {
    HG_TRY(hg_find_forced(shooter, value, guess, point));
    if (hg_has_free_vibration(point)) { /* the curve has no tangent just there */
        const double step = HG_NEARBY_FREQUENCY * hg_axis_scale(&shooter->axis, value);
        HG_TRY(hg_find_forced(shooter, value + copysign(step, other - value), guess, point));
    }
    return HG_OK;
}

/* A curve that starts at rest, as one over the forcing's amplitude may, takes its scale from an
 * orbit further on. */
static hg_status take_scale(hg_shooter *shooter, double value, double other, hg_point *point) {
    if (point->size >= shooter->most_size || hg_axis_is_frequency(&shooter->axis)) {
        return HG_OK;
    }
    hg_orbit_set orbit_set = hg_orbit_set_new(shooter->curve.context, &shooter->axis,
                                              shooter->parameters, value + PROBE * (other - value));
    const hg_orbit *const further = hg_orbit_set_try(&orbit_set, point->start, 1, NAN);
    if (further == NULL || further->shape[1] == 0.0) {
        return HG_OK;
    }
    shooter->most_size = further->size;
    return hg_curve_describe(&shooter->curve, point) ? HG_OK : HG_NOT_CONVERGED;
}

static void choose_free_start(hg_context *context, const hg_model *model, const double *parameters,
                              const hg_scales *scales, double *start) {
    if (hg_unit_start_suits(scales)) {
        hg_start_with(context, model, parameters, scales, 1.0, start);
    } else {
        (void)hg_free_start(context, model, parameters, scales, 0, start);
    }
}

static hg_status find_cycle(hg_shooter *shooter, const double *guess, hg_point *point) {
    if (guess != NULL && hg_find_free_near(shooter, guess, NAN, point) &&
        hg_is_isolated_cycle(shooter, point)) {
        return HG_OK;
    }
    hg_context *const context = shooter->curve.context;
    double *const start = HG_SCRATCH(context, double, shooter->curve.states);
    choose_free_start(context, shooter->model, shooter->parameters, hg_shooter_scales(shooter),
                      start);
    return hg_find_limit_cycle(shooter, guess != NULL ? guess : start, point);
}

static hg_status begin_shooting(const hg_family *job, const double *guess, double value,
                                double other, hg_piece *piece) {
    hg_shooter *const shooter = hg_shooter_along(job->context, &job->axis, job->parameters);
    hg_point *const point = &piece->point;
    piece->curve = &shooter->curve;
    *point = hg_point_new(piece->curve);
    const int warnings = hg_warning_count(job->context);
    if (job->model->autonomous) {
        HG_TRY(find_cycle(shooter, guess, point));
    } else if (job->axis.cycles > 1) {
        HG_TRY(hg_find_subharmonic(shooter, value, guess, point));
    } else {
        HG_TRY(find_forced(shooter, guess, value, other, point));
    }
    hg_drop_warnings(job->context, warnings); /* the curve shows what is unstable */
    hg_shooter_try_mirror(shooter, HG_FIX_VALUE, other, point);
    return job->model->autonomous ? HG_OK : take_scale(shooter, value, other, point);
}

static hg_status begin_balance(const hg_family *job, const double *guess, double value,
                               hg_piece *piece) {
    const size_t m = (size_t)job->model->state_count;
    hg_options options = *job->options;
    options.guess = guess;
    options.cycles = job->axis.cycles;
    const bool autonomous = job->model->autonomous;
    const hg_problem problem = {
        .model = job->model,
        .parameters = job->parameters,
        .options = &options,
        .forcing = autonomous ? 0.0 : hg_axis_frequency(&job->axis, value) / job->axis.cycles,
        .start = HG_SCRATCH(job->context, double, m),
        .limit_cycle = autonomous,
        .sticks = job->sticks};
    const hg_scales scales = hg_model_scales(job->context, job->model, job->parameters);
    memcpy(problem.start, guess != NULL ? guess : scales.rest, m * sizeof(double));
    if (guess == NULL && autonomous) {
        choose_free_start(job->context, job->model, job->parameters, &scales, problem.start);
    }
    const double size = fmax(scales.lengths[0], fabs(problem.start[0]));
    HG_TRY(
        hg_begin_balance_curve(job->context, &problem, &job->axis, &piece->curve, &piece->point));
    return autonomous && piece->point.size < HG_VANISHED * size
               ? hg_fail(job->context, HG_NO_OSCILLATION, "The motion dies away.")
               : HG_OK;
}

static bool is_exponent(const hg_axis *axis) {
    const hg_tape *const tape = &axis->model->tape;
    bool found = false;
    for (int i = 0; i < tape->count && !found; i++) {
        const hg_node *const power =
            tape->nodes[i].op == HG_OP_POWER ? &tape->nodes[tape->nodes[i].right] : NULL;
        found = power != NULL && power->op == HG_OP_PARAMETER && power->index == axis->parameter;
    }
    return found;
}

hg_status hg_begin_piece_at(const hg_family *job, const double *guess, double value, double other,
                            hg_piece *piece) {
    /* A whole exponent is multiplied out, which leaves the logarithm in its derivative unguarded.
     */
    if (value == round(value) && is_exponent(&job->axis)) {
        value = nextafter(value, other);
    }
    job->parameters[job->axis.parameter] = value;
    HG_TRY(job->options->method == HG_METHOD_HB ? begin_balance(job, guess, value, piece)
                                                : begin_shooting(job, guess, value, other, piece));
    hg_point_head(piece->curve, other - value, &piece->point);
    return HG_OK;
}

hg_status hg_begin_piece(const hg_family *job, const double *guess, hg_piece *piece) {
    return hg_begin_piece_at(job, guess, piece->course.from, piece->course.to, piece);
}

void hg_follow_piece(const hg_family *job, hg_piece *piece, int number) {
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    if (hg_trace(piece->curve, piece->course, &piece->point, branch) == HG_OK) {
        branch->value[branch->count - 1] = piece->point.parameter;
    } else {
        hg_stop_piece(job, piece->point.parameter, hg_error_message(job->context), piece);
    }
    for (size_t row = first; row < branch->count; row++) {
        branch->piece[row] = number;
        if (!job->model->autonomous) { /* an end has been put exactly on its value */
            branch->omega[row] = hg_axis_frequency(&job->axis, branch->value[row]);
        }
    }
}

void hg_stop_piece(const hg_family *job, double value, const char *cause, hg_piece *piece) {
    (void)snprintf(piece->stop, sizeof piece->stop, "at %.63s = %.10g: %.200s",
                   hg_axis_name(&job->axis), value, cause);
}

void hg_note_stop(hg_family *job, const char *opening, const hg_piece *piece) {
    if (piece->stop[0] == '\0') {
        return;
    }
    const size_t used = strlen(job->stops);
    const size_t room = sizeof job->stops - used;
    if (snprintf(job->stops + used, room, " %s %s.", opening, piece->stop) >= (int)room) {
        job->stops[used] = '\0';
    } else {
        job->stops_told++;
    }
    job->stop_count++;
}

static bool is_neutral_row(const hg_family *job, size_t row, double width) {
    const size_t m = (size_t)job->model->state_count;
    int count = 0;
    for (size_t i = row * m; i < (row + 1) * m; i++) {
        count += hypot(job->branch->real[i] - 1.0, job->branch->imag[i]) < width;
    }
    return count > (job->model->autonomous ? 1 : 0) + job->slides;
}

void hg_settle_last_stretch(const hg_family *job, size_t first) {
    hg_branch *const branch = job->branch;
    const double end = branch->value[branch->count - 1];
    const double near = NEAR_END * hg_axis_scale(&job->axis, end);
    const bool inner = end != job->from && end != job->to;
    size_t row = branch->count;
    while (row > first &&
           is_neutral_row(job, row - 1,
                          fabs(branch->value[row - 1] - end) < near ? NEAR_ONE
                                                                    : 2.0 * HG_CIRCLE_WIDTH)) {
        row--;
    }
    for (size_t b = branch->bifurcation_count; b > 0 && branch->bifurcations[b - 1].point >= row;
         b--) {
        const hg_bifurcation_kind kind = branch->bifurcations[b - 1].kind;
        if (kind == HG_BIFURCATION_BRANCH || (kind == HG_BIFURCATION_FOLD && inner)) {
            hg_branch_unmark(b - 1, branch);
        }
    }
    for (size_t last = row; row > first && last < branch->count && inner; last++) {
        branch->stable[last] = branch->stable[row - 1];
    }
}

void hg_settle_first_stretch(const hg_family *job, size_t first) {
    hg_branch_reverse(job->model, first, job->branch);
    hg_settle_last_stretch(job, first);
    hg_branch_reverse(job->model, first, job->branch);
}
