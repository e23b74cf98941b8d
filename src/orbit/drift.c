#include "orbit/drift.h"

#include "structure/origin.h"

#include <math.h>
#include <string.h>

/* Of the range of an entry: a smaller slide is what Newton's method leaves of none. */
static const double NO_DRIFT = 1e-11;
static const double NO_ROUGH_DRIFT = 1e-4;
static const double SAME_TREND = 1e-13;     /* likewise, for a survey that need not be repeated */
static const double DIFFERENCE_STEP = 1e-5; /* of the parameter's scale */

hg_shifts hg_shifts_for_orbits(hg_context *context, const hg_model *model,
                               const double *parameters) {
    return hg_reduced(model) == NULL ? hg_find_shifts(context, model, parameters)
                                     : (hg_shifts){.states = model->state_count};
}

static hg_shifts shifts_at(hg_shooter *shooter, double value) {
    double *const varied = &shooter->parameters[shooter->axis.parameter];
    const double own = *varied;
    *varied = value;
    const hg_shifts shifts =
        hg_shifts_for_orbits(shooter->curve.context, shooter->model, shooter->parameters);
    *varied = own;
    return shifts;
}

hg_shifts hg_shifts_along(hg_shooter *shooter) {
    return shifts_at(shooter, shooter->axis.inner);
}

hg_shifts hg_shooter_slides(const hg_shooter *shooter) {
    hg_shifts slides = hg_slides_of(&shooter->shifts);
    slides.count = slides.slides = shooter->centre == NULL ? slides.count : 0;
    return slides;
}

bool hg_shot_drifts(const hg_shooter *shooter) {
    bool any = false;
    for (int k = 0; k < shooter->shifts.count; k++) {
        any = any || shooter->shot.amounts[k] != 0.0;
    }
    return any;
}

static void clear_drift(hg_shot *shot, int states) {
    const size_t bytes = (size_t)states * sizeof(double);
    memset(shot->drift, 0, bytes);
    memset(shot->amounts, 0, bytes);
    memset(shot->offset, 0, bytes);
    shot->turns = false;
}

void hg_forget_drift(hg_shooter *shooter, const double *home) {
    clear_drift(&shooter->shot, shooter->curve.states);
    memmove(shooter->home, home, (size_t)shooter->curve.states * sizeof *home);
}

/* In scratch memory. At a value where a term drops out there are more, and the old ones serve. */
static const double *moves_at(hg_shooter *shooter, double value) {
    const hg_shifts *const own = &shooter->shifts;
    const hg_shifts there = shifts_at(shooter, value);
    const bool same = there.count > 0 && there.count == own->count && there.slides == own->slides &&
                      memcmp(there.pivots, own->pivots, (size_t)own->count * sizeof(int)) == 0;
    return same ? there.moves : own->moves;
}

/* The parameter may be the ratio of a gear, or the pitch of a washboard. */
static void update_moves(hg_shooter *shooter, const double *z) {
    const hg_shifts *const shifts = &shooter->shifts;
    if (shooter->axis.parameter >= 0) {
        const hg_mark mark = hg_scratch_mark(shooter->curve.context);
        memmove(shifts->moves, moves_at(shooter, z[hg_shooter_slot(shooter)]),
                (size_t)(shifts->count * shifts->states) * sizeof *z);
        hg_release(shooter->curve.context, mark);
    }
}

static double range_of(const hg_shot *shot, int entry) {
    return shot->highest[entry] - shot->lowest[entry];
}

/* Whether what is left of the run's advance, without its shifts, is small. */
static bool is_near_turn(const hg_shooter *shooter, const double *left) {
    const hg_shifts *const shifts = &shooter->shifts;
    const hg_shot *const shot = &shooter->shot;
    const int n = shooter->model->coordinates;
    bool near = shooter->turn_miss > 0.0;
    for (int i = 0; i < shifts->states && near && isfinite(shooter->turn_miss); i++) {
        double scale = 0.5 * range_of(shot, i);
        if (i >= n && i < 2 * n) {
            scale = fmax(fabs(shot->highest[i]), fabs(shot->lowest[i]));
        }
        for (int k = shifts->slides; k < shifts->count; k++) {
            const double step = fabs(hg_shift_move(shifts, k)[i]);
            scale = step > 0.0 ? step / (2.0 * HG_PI) : scale;
        }
        near =
            fabs(left[i]) <= shooter->turn_miss * scale + HG_LEAST_SWING * fabs(shot->highest[i]);
    }
    return near;
}

/* Reads the drift off the last run. Returns whether its survey had another. */
static bool read_drift(hg_shooter *shooter, const double *z) {
    const hg_shifts *const shifts = &shooter->shifts;
    hg_shot *const shot = &shooter->shot;
    const bool rough = shooter->tolerance > 0.0;
    double work[HG_MAX_STATES];
    for (int i = 0; i < shifts->states; i++) {
        work[i] = shooter->plain->state[i] - z[i];
    }
    hg_reduce_by_shifts(shifts, work, shot->amounts);
    const bool may_turn = is_near_turn(shooter, work);
    shot->turns = false;
    for (int k = 0; k < shifts->count; k++) {
        const int pivot = shifts->pivots[k];
        const double noise = (rough ? NO_ROUGH_DRIFT : NO_DRIFT) * range_of(shot, pivot) +
                             HG_ROUNDING * fabs(z[pivot]);
        const bool counts = k < shifts->slides ? fabs(shot->amounts[k]) > noise : may_turn;
        shot->amounts[k] = counts ? shot->amounts[k] : 0.0;
        shot->turns = shot->turns || (k >= shifts->slides && shot->amounts[k] != 0.0);
    }
    memset(work, 0, (size_t)shifts->states * sizeof *work);
    hg_add_shifts(shifts, 1.0, shot->amounts, work);
    bool changed = false;
    for (int i = 0; i < shifts->states; i++) {
        changed = changed || fabs(work[i] - shot->drift[i]) >
                                 (rough ? NO_ROUGH_DRIFT : SAME_TREND) * range_of(shot, i);
        shot->drift[i] = work[i];
    }
    return changed;
}

/* The survey has taken the drift out from the section on. This makes that the origin. */
static void place_origin(hg_shooter *shooter, const double *z) {
    const hg_shifts *const shifts = &shooter->shifts;
    hg_shot *const shot = &shooter->shot;
    const int m = shifts->states;
    const bool stays = shooter->type == HG_FORCED && shooter->axis.parameter < 0;
    const double share = shot->lead / hg_shooter_span(shooter, z);
    memset(shot->offset, 0, (size_t)m * sizeof *z);
    for (int k = 0; k < shifts->count; k++) {
        const int p = shifts->pivots[k];
        double amount = (shooter->home[p] - shot->origin[p] - shot->offset[p]);
        if (k >= shifts->slides) {
            amount = shot->turns ? round(amount / hg_shift_step(shifts, k)) : 0.0;
        } else if (!stays) {
            amount = -(shot->mean[p] + share * shot->drift[p]);
        }
        hg_add_scaled(shot->offset, amount, hg_shift_move(shifts, k), m);
    }
    for (int i = 0; i < m; i++) {
        const double lift = shot->offset[i] + share * shot->drift[i];
        shot->origin[i] += shot->offset[i];
        shot->highest[i] += lift;
        shot->lowest[i] += lift;
        shot->mean[i] += lift;
    }
}

hg_status hg_survey_with_drift(hg_shooter *shooter, double *z) {
    if (shooter->shifts.count == 0) {
        return hg_shooter_run(shooter, shooter->plain, z);
    }
    if (shooter->centre != NULL) {
        clear_drift(&shooter->shot, shooter->curve.states);
        return hg_shooter_run(shooter, shooter->plain, z);
    }
    update_moves(shooter, z);
    HG_TRY(hg_shooter_run(shooter, shooter->plain, z));
    if (read_drift(shooter, z)) {
        HG_TRY(hg_shooter_run(shooter, shooter->plain, z));
    }
    place_origin(shooter, z);
    return HG_OK;
}

void hg_widen_turning_scales(const hg_shooter *shooter, double *scales, double *size) {
    const hg_shifts *const shifts = &shooter->shifts;
    for (int k = shifts->slides; k < shifts->count; k++) {
        for (int i = 0; i < shifts->states && shooter->shot.amounts[k] != 0.0; i++) {
            scales[i] = fmax(scales[i], fabs(hg_shift_move(shifts, k)[i]) / (2.0 * HG_PI));
            *size = i < shooter->curve.coordinates ? fmax(*size, scales[i]) : *size;
        }
    }
}

/* The moves follow the parameter by a central difference. */
static void add_slopes_of_moves(hg_shooter *shooter, const double *z, const double *amounts) {
    hg_curve *const curve = &shooter->curve;
    const int m = curve->states;
    const double value = z[hg_shooter_slot(shooter)];
    const double step = DIFFERENCE_STEP * (value != 0.0 ? fabs(value) : shooter->axis.reach);
    const hg_mark mark = hg_scratch_mark(curve->context);
    const double *const above = moves_at(shooter, value + step);
    const double *const below = moves_at(shooter, value - step);
    for (int at = 0; at < shooter->shifts.count * m; at++) {
        curve->jacobian[at % m * curve->size + hg_shooter_slot(shooter)] -=
            amounts[at / m] * (above[at] - below[at]) / (2.0 * step);
    }
    hg_release(curve->context, mark);
}

void hg_take_slides_from_rows(const hg_shifts *shifts, int width, double *jacobian) {
    for (int k = 0; k < shifts->slides; k++) {
        const int pivot = shifts->pivots[k];
        double *const own = &jacobian[pivot * width];
        for (int i = 0; i < shifts->states; i++) {
            if (i != pivot) {
                hg_add_scaled(&jacobian[i * width], -hg_shift_move(shifts, k)[i], own, width);
            }
        }
        memset(own, 0, (size_t)width * sizeof *own);
        own[pivot] = -1.0;
    }
}

void hg_take_drift_from_rows(hg_shooter *shooter, const double *z) {
    hg_curve *const curve = &shooter->curve;
    const hg_shifts *const shifts = &shooter->shifts;
    if (shooter->centre != NULL || (shifts->slides == 0 && !shooter->shot.turns)) {
        return;
    }
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const amounts = HG_SCRATCH(curve->context, double, shifts->count);
    update_moves(shooter, z);
    for (int k = 0; k < shifts->count; k++) {
        amounts[k] =
            k < shifts->slides ? curve->residual[shifts->pivots[k]] : shooter->shot.amounts[k];
    }
    hg_add_shifts(shifts, -1.0, amounts, curve->residual);
    if (shooter->axis.parameter >= 0) {
        add_slopes_of_moves(shooter, z, amounts);
    }
    hg_take_slides_from_rows(shifts, curve->size, curve->jacobian);
    hg_release(curve->context, mark);
}

/* Leaves the map of the entries that are no pivots, in which the slides have been taken out. */
static void reduce_monodromy(const hg_shifts *slides, double *matrix) {
    const int m = slides->states;
    bool is_pivot[HG_MAX_STATES] = {false};
    for (int k = 0; k < slides->count; k++) {
        const int pivot = slides->pivots[k];
        is_pivot[pivot] = true;
        for (int i = 0; i < m; i++) {
            if (i != pivot) {
                hg_add_scaled(&matrix[i * m], -hg_shift_move(slides, k)[i], &matrix[pivot * m], m);
            }
        }
    }
    for (int at = 0, kept = 0; at < m * m; at++) {
        matrix[kept] = matrix[at];
        kept += !is_pivot[at / m] && !is_pivot[at % m];
    }
}

static void insert_one(hg_stability *multipliers) {
    int at = multipliers->count++;
    for (; at > 0 && hg_multiplier_modulus(multipliers, at - 1) < 1.0; at--) {
        multipliers->real[at] = multipliers->real[at - 1];
        multipliers->imag[at] = multipliers->imag[at - 1];
    }
    multipliers->real[at] = 1.0;
    multipliers->imag[at] = 0.0;
}

bool hg_multipliers_with_drift(const hg_shooter *shooter, double *monodromy, hg_floquet *floquet) {
    const hg_shifts slides = hg_shooter_slides(shooter);
    if (slides.count > 0) {
        reduce_monodromy(&slides, monodromy);
    }
    floquet->all.count = slides.states - slides.count;
    bool found = floquet->all.count >= (int)shooter->type;
    if (found && floquet->all.count > 0) {
        found = hg_floquet_solve(shooter->curve.context, monodromy, (int)shooter->type, floquet);
    } else {
        floquet->telling.count = 0;
        floquet->all.stable = floquet->telling.stable = found;
    }
    for (int k = 0; k < slides.count; k++) {
        insert_one(&floquet->all);
    }
    return found;
}
