#include "equilibria/regime.h"

#include "numerics/vectors.h"

#include <math.h>
#include <string.h>

static const double ON_SURFACE =
    1e-7;                          /* a gap of an equilibrium that was located, not solved for */
static const double AHEAD = 1e-8;  /* corners are located more closely than this */
static const double BEYOND = 1e-6; /* the step to the far side of one */
static const double RIDGE = 1e-14; /* keeps a reaction that nothing determines at zero */

static hg_side side_of_slip(const hg_statics *statics, const hg_friction *friction) {
    const double first = hg_statics_gap(statics, friction->surface + 1);
    if (first == 0.0 && hg_statics_gap(statics, friction->surface + friction->directions) == 0.0) {
        return HG_ON_SURFACE;
    }
    return first < 0.0 && friction->directions == 1 ? HG_BELOW : HG_ABOVE;
}

/* Gives each switch that still follows its argument the side that it has. Without all, only those
 * at which something jumps, so that Newton's method may pass the kinks. */
static void fix_sides(hg_statics *statics, const double *z, bool all) {
    const hg_model *const model = statics->axis.model;
    hg_statics_run(statics, z);
    for (int k = 0; k < model->surface_count; k++) {
        const bool barrier = k >= hg_first_barrier(model);
        if (statics->sides[k] != HG_FREE || !hg_bounds_equilibria(model, k)) {
            continue;
        }
        if (hg_is_of_friction(model, k)) {
            statics->sides[k] = side_of_slip(statics, model->kinds[k].friction);
        } else if (all || statics->places[k] >= 0) {
            statics->sides[k] = barrier || hg_statics_gap(statics, k) >= 0.0 ? HG_ABOVE : HG_BELOW;
        }
    }
}

static void free_sides(hg_statics *statics) {
    for (int k = 0; k < statics->axis.model->surface_count; k++) {
        statics->sides[k] = HG_FREE;
    }
}

static bool solve(hg_statics *statics, hg_point *point) {
    static const hg_effort effort = {.iterations = 40, .halvings = 12, .polishes = true};
    hg_curve *const curve = &statics->curve;
    const double value = point->z[curve->varied];
    hg_statics_scales(statics, point->z, point->scales);
    hg_clear(point->tangent, curve->size);
    point->tangent[curve->varied] = point->scales[curve->varied];
    const bool found = hg_curve_correct(curve, point->tangent, point->scales, effort, point);
    point->z[curve->varied] = value;
    return found;
}

/* Changes the side that is most wrong: a switch to its other side, or on to the surface if it has
 * been there before. False if all are right. */
static bool mend_side(hg_statics *statics, const double *z, bool *visited) {
    const hg_model *const model = statics->axis.model;
    int worst = -1;
    double least = -HG_TOUCH;
    hg_statics_run(statics, z);
    for (int k = 0; k < model->surface_count; k++) {
        const double margin = hg_statics_margin(statics, k);
        if (k < hg_first_barrier(model) && statics->sides[k] != HG_SLIDING &&
            fabs(margin) <= HG_TOUCH && hg_statics_feels(statics, k)) {
            statics->sides[k] = HG_SLIDING;
            return true;
        }
        worst = margin < least && statics->places[k] >= 0 ? k : worst;
        least = worst == k ? margin : least;
    }
    if (worst < 0) {
        return false;
    }
    const bool barrier = worst >= hg_first_barrier(model);
    hg_side *const side = &statics->sides[worst];
    if (*side == HG_SLIDING) {
        *side = barrier || z[statics->places[worst]] > 0.0 ? HG_ABOVE : HG_BELOW;
    } else if (barrier || visited[worst]) {
        *side = HG_SLIDING;
    } else {
        *side = *side == HG_ABOVE ? HG_BELOW : HG_ABOVE;
    }
    visited[worst] = true;
    return true;
}

/* In turn none holds at first, all barriers, one surface, and a scattered half. */
static void hold_some(hg_statics *statics, int trial) {
    const hg_model *const model = statics->axis.model;
    const int holders = statics->curve.size - 1 - model->equation_count;
    for (int k = 0; k < model->surface_count; k++) {
        const int number = statics->places[k] - model->equation_count;
        const bool holds[] = {false, k >= hg_first_barrier(model),
                              number >= 0 && number == trial / 4 % holders,
                              sin(12.9898 * (trial + 1) * (number + 1)) > 0.0};
        statics->sides[k] = number >= 0 && holds[trial % 4] ? HG_SLIDING : statics->sides[k];
    }
}

bool hg_seek_equilibrium(hg_statics *statics, int trial, hg_point *point) {
    hg_context *const context = statics->curve.context;
    const int surfaces = statics->axis.model->surface_count;
    const hg_mark mark = hg_scratch_mark(context);
    bool *const visited = HG_SCRATCH(context, bool, surfaces);
    free_sides(statics);
    fix_sides(statics, point->z, false);
    hold_some(statics, trial);
    bool found = false;
    for (int round = 0; round < 3 * surfaces + 1 && !found; round++) {
        if (!solve(statics, point)) {
            break;
        }
        found = !mend_side(statics, point->z, visited);
    }
    hg_release(context, mark);
    fix_sides(statics, point->z, true);
    return found && solve(statics, point) && hg_curve_describe(&statics->curve, point);
}

/* The equations are linear in each reaction, so a few steps of least squares find them all. */
static bool fit_reactions(hg_statics *statics, hg_point *point) {
    hg_curve *const curve = &statics->curve;
    const int first = statics->axis.model->equation_count;
    const int count = curve->size - 1 - first;
    hg_lu lu = hg_lu_new(curve->context, count);
    double *const step = HG_SCRATCH(curve->context, double, count);
    for (int round = 0; round < 4 && count > 0; round++) {
        if (hg_statics_evaluate(curve, point->z, point->scales) != HG_OK) {
            return false;
        }
        for (int i = 0; i < count; i++) {
            hg_clear(&lu.matrix[i * count], count);
            lu.matrix[i * count + i] = RIDGE / pow(point->scales[first + i], 2.0);
            step[i] = 0.0;
            for (int row = 0; row < curve->size - 1; row++) {
                const double *const slopes = &curve->jacobian[row * curve->size + first];
                hg_add_scaled(&lu.matrix[i * count], slopes[i], slopes, count);
                step[i] -= slopes[i] * curve->residual[row];
            }
        }
        if (!hg_lu_factor(&lu)) {
            return false;
        }
        hg_lu_solve(&lu, step);
        hg_add_scaled(&point->z[first], 1.0, step, count);
    }
    return true;
}

/* A reaction that has just passed its limit is put on that. */
static void clip_reactions(const hg_statics *statics, double *z) {
    const hg_model *const model = statics->axis.model;
    for (int k = 0; k < model->surface_count; k++) {
        const int place = statics->places[k];
        if (place >= 0 && !hg_is_of_friction(model, k)) {
            z[place] = k >= hg_first_barrier(model) ? fmax(z[place], 0.0)
                                                    : fmin(fmax(z[place], -1.0), 1.0);
        }
    }
}

bool hg_recall_equilibrium(hg_statics *statics, hg_point *point) {
    hg_curve *const curve = &statics->curve;
    const hg_model *const model = statics->axis.model;
    free_sides(statics);
    fix_sides(statics, point->z, true);
    for (int round = 0; round < 2; round++) { /* friction is felt once its barrier bears a force */
        hg_statics_run(statics, point->z);
        for (int k = 0; k < model->surface_count; k++) {
            if (fabs(hg_statics_gap(statics, k)) < ON_SURFACE && hg_statics_feels(statics, k)) {
                statics->sides[k] = HG_SLIDING;
            }
        }
        hg_statics_scales(statics, point->z, point->scales);
        if (!fit_reactions(statics, point)) {
            return false;
        }
    }
    hg_statics_run(statics, point->z);
    for (int k = hg_first_barrier(model); k < model->surface_count; k++) {
        if (statics->sides[k] == HG_SLIDING && hg_statics_margin(statics, k) < ON_SURFACE) {
            statics->sides[k] = HG_ABOVE;
        }
    }
    clip_reactions(statics, point->z);
    return hg_statics_evaluate(curve, point->z, point->scales) == HG_OK &&
           curve->kind->describe(curve, point) == HG_OK;
}

/* Marks the surfaces whose margins vanish just ahead, and returns their number. */
static int mark_reached(hg_statics *statics, const hg_point *here, bool *reached) {
    const int size = statics->curve.size;
    double *const z = HG_SCRATCH(statics->curve.context, double, size);
    hg_move(z, here->z, AHEAD, here->tangent, size);
    hg_statics_run(statics, z);
    int count = 0;
    for (int k = 0; k < statics->axis.model->surface_count; k++) {
        reached[k] = hg_statics_margin(statics, k) < -HG_TOUCH;
        count += reached[k];
    }
    return count;
}

bool hg_reaches_surface(hg_statics *statics, const hg_point *here) {
    hg_context *const context = statics->curve.context;
    const hg_mark mark = hg_scratch_mark(context);
    bool *const reached = HG_SCRATCH(context, bool, statics->axis.model->surface_count);
    const int count = mark_reached(statics, here, reached);
    hg_release(context, mark);
    return count > 0;
}

/* Steps along the curve of the present sides, in whichever sense those are right. */
static bool step_off(hg_statics *statics, const hg_point *here, const double *from,
                     hg_point *next) {
    static const hg_effort effort = {.iterations = 12, .halvings = 4};
    hg_curve *const curve = &statics->curve;
    double *const direction = HG_SCRATCH(curve->context, double, curve->size);
    for (int i = 0; i < curve->size; i++) {
        direction[i] = here->scales[i] * cos(1.0 + i * i);
    }
    hg_copy(next->z, from, curve->size);
    if (hg_statics_evaluate(curve, next->z, here->scales) != HG_OK ||
        !hg_curve_tangent(curve, direction, here->scales, next)) {
        return false;
    }
    hg_copy(direction, next->tangent, curve->size);
    for (int sense = 0; sense < 2; sense++) {
        hg_move(next->z, from, BEYOND, direction, curve->size);
        if (hg_curve_correct(curve, direction, here->scales, effort, next) &&
            hg_scaled_distance(curve->size, next->z, from, here->scales) < 10.0 * BEYOND &&
            hg_curve_describe(curve, next)) {
            return true;
        }
        hg_move(direction, direction, -2.0, direction, curve->size);
    }
    return false;
}

/* A surface that holds lets go, and any other is crossed; or, at the second attempt, holds. */
static bool choose_sides(hg_statics *statics, const bool *reached, bool holds, double *z) {
    const hg_model *const model = statics->axis.model;
    bool possible = true;
    hg_statics_run(statics, z);
    for (int k = 0; k < model->surface_count; k++) {
        hg_side *const side = &statics->sides[k];
        const bool barrier = k >= hg_first_barrier(model);
        const int place = statics->places[k];
        if (reached[k] && *side == HG_SLIDING) {
            *side = barrier || z[place] > 0.0 ? HG_ABOVE : HG_BELOW;
        } else if (reached[k] && hg_statics_feels(statics, k) && (holds || barrier)) {
            *side = HG_SLIDING;
        } else if (reached[k]) {
            possible = possible && !barrier && *side != HG_ON_SURFACE;
            *side = *side == HG_ABOVE ? HG_BELOW : HG_ABOVE;
            if (place >= 0) {
                z[place] = (double)*side;
            }
        }
    }
    return possible;
}

bool hg_change_regime(hg_statics *statics, const hg_point *here, hg_point *next) {
    hg_context *const context = statics->curve.context;
    const size_t surfaces = (size_t)statics->axis.model->surface_count;
    const hg_mark mark = hg_scratch_mark(context);
    bool *const reached = HG_SCRATCH(context, bool, surfaces);
    hg_side *const sides = HG_SCRATCH(context, hg_side, surfaces);
    double *const z = HG_SCRATCH(context, double, statics->curve.size);
    memcpy(sides, statics->sides, surfaces * sizeof *sides);
    (void)mark_reached(statics, here, reached);
    bool found = false;
    for (int attempt = 0; attempt < 2 && !found; attempt++) {
        memcpy(statics->sides, sides, surfaces * sizeof *sides);
        hg_copy(z, here->z, statics->curve.size);
        found = choose_sides(statics, reached, attempt > 0, z) && step_off(statics, here, z, next);
    }
    hg_release(context, mark);
    return found;
}
