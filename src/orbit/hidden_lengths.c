#include "orbit/hidden_lengths.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_HALVINGS = 24 };

static const double SMALL_PART = 1.0 / 16.0;
static const double SMOOTH = 0.01; /* the least change at half of the distance: a corner has none */

/* The most by which a slope changes, over its value at the centre, when the entry moves so far. */
static double change_at(const hg_equations *equations, const double *slopes, int entry,
                        double distance) {
    const hg_jacobian *const jacobian = &equations->model->jacobian;
    const double own = equations->x[entry];
    double most = 0.0;
    for (int side = -1; side <= 1; side += 2) {
        equations->x[entry] = own + side * distance;
        hg_equations_at(equations, equations->still);
        for (int e = 0; e < jacobian->count; e++) {
            if (slopes[e] != 0.0 && jacobian->entries[e].by != HG_OP_PARAMETER) {
                most = fmax(most, fabs(hg_equations_partial(equations, e) / slopes[e] - 1.0));
            }
        }
    }
    equations->x[entry] = own;
    return most;
}

/* 0 if it has none. */
static double hidden_length(const hg_equations *equations, const double *slopes, int entry,
                            double longest) {
    for (int k = 0; k < MOST_HALVINGS; k++) {
        const double change = change_at(equations, slopes, entry, ldexp(longest, -k));
        if (change <= 1.0) {
            return k > 0 && change > SMOOTH ? ldexp(longest, 1 - k) : 0.0;
        }
    }
    return 0.0;
}

/* That of a coordinate on its own spring; NaN if it has none. */
static double frequency_of(const hg_model *model, const double *slopes, int coordinate) {
    double stiffness = NAN;
    double mass = NAN;
    for (int e = 0; e < model->jacobian.count; e++) {
        const hg_partial *const entry = &model->jacobian.entries[e];
        if (entry->row == coordinate && entry->column == coordinate && slopes[e] != 0.0) {
            stiffness = entry->by == HG_OP_POSITION ? slopes[e] : stiffness;
            mass = entry->by == HG_OP_ACCELERATION ? slopes[e] : mass;
        }
    }
    return sqrt(fabs(stiffness / mass));
}

/* What the entry's own equation is at rest shows the size of its terms. */
static double rounding_of(const hg_equations *equations, const double *rest, int entry,
                          double length) {
    const int row =
        entry < equations->model->coordinates ? entry : entry - equations->model->coordinates;
    const double own = equations->x[entry];
    const double places[] = {rest[entry], own + length, own - length};
    double forces[3];
    for (int k = 0; k < 3; k++) {
        equations->x[entry] = places[k];
        hg_equations_at(equations, equations->still);
        forces[k] = fabs(hg_equations_residual(equations, row));
    }
    equations->x[entry] = own;
    return forces[1] + forces[2] > 0.0 ? DBL_EPSILON * forces[0] / (forces[1] + forces[2]) : 0.0;
}

double hg_find_hidden_lengths(hg_context *context, const hg_equations *equations,
                              const double *rest, const double *centre, double *lengths) {
    const hg_model *const model = equations->model;
    const int n = model->coordinates;
    double *const slopes = HG_SCRATCH(context, double, model->jacobian.count);
    memcpy(equations->x, centre, (size_t)model->state_count * sizeof *centre);
    hg_equations_at(equations, equations->still);
    for (int e = 0; e < model->jacobian.count; e++) {
        slopes[e] = hg_equations_partial(equations, e);
    }
    double rounding = 0.0;
    for (int i = 0; i < model->state_count; i++) {
        const double longest = SMALL_PART * fmin(lengths[i], fabs(centre[i] - rest[i]));
        const double length = longest > 0.0 ? hidden_length(equations, slopes, i, longest) : 0.0;
        if (length > 0.0 && i < n) {
            const double omega = frequency_of(model, slopes, i);
            lengths[n + i] = length * (isfinite(omega) ? omega : lengths[n + i] / lengths[i]);
        }
        if (length > 0.0) {
            lengths[i] = length;
            rounding = fmax(rounding, rounding_of(equations, rest, i, length));
        }
    }
    return rounding;
}
