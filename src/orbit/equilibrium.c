/* Newton's method, damped until the next step with the same factors would be shorter.
 *
 * That is the natural monotonicity test of Deuflhard (2004). */
#include "orbit/equilibrium.h"

#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 100, MAX_HALVINGS = 30 };

/* Of the distance from the origin, which sets the rounding. */
static const double NEGLIGIBLE = 1e-9; /* where Newton's method stalls on a corner */
static const double ROUNDED_ZERO = 1e-14;

static int entry_of(const hg_model *model, int unknown) {
    return unknown < model->coordinates ? unknown : model->coordinates + unknown;
}

static void tangent_stiffness(hg_context *context, const hg_equations *equations, int size,
                              double *stiffness) {
    const int n = equations->model->coordinates;
    const int count = equations->model->equation_count;
    const hg_mark mark = hg_scratch_mark(context);
    double *const by_x = HG_SCRATCH(context, double, 2 * count * count);
    double *const by_v = by_x + count * count;
    hg_equations_matrix(equations, HG_OP_POSITION, by_x);
    hg_equations_matrix(equations, HG_OP_VELOCITY, by_v);
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            stiffness[i * size + j] = (j < n ? by_x : by_v)[i * count + j];
        }
    }
    hg_release(context, mark);
}

/* Central differences of the static forces over the reach. */
static void average_stiffness(const hg_equations *equations, int size, const double *reach,
                              double *stiffness) {
    for (int j = 0; j < size; j++) {
        const int entry = entry_of(equations->model, j);
        const double centre = equations->x[entry];
        for (int side = 1; side >= -1; side -= 2) {
            equations->x[entry] = centre + side * reach[entry];
            hg_equations_at(equations, equations->still);
            for (int i = 0; i < size; i++) {
                const double half = hg_equations_residual(equations, i) / (2.0 * reach[entry]);
                stiffness[i * size + j] = side > 0 ? half : stiffness[i * size + j] - half;
            }
        }
        equations->x[entry] = centre;
    }
    hg_equations_at(equations, equations->still);
}

static bool factor_copy(hg_lu *lu, const double *matrix) {
    memcpy(lu->matrix, matrix, (size_t)lu->size * (size_t)lu->size * sizeof *matrix);
    return hg_lu_factor(lu) && lu->smallest > HG_SINGULAR_PIVOT;
}

bool hg_find_stiffness(const hg_equations *equations, const double *reach, double *stiffness,
                       hg_lu *lu) {
    hg_equations_at(equations, equations->still);
    tangent_stiffness(lu->context, equations, lu->size, stiffness);
    if (factor_copy(lu, stiffness)) {
        return true;
    }
    average_stiffness(equations, lu->size, reach, stiffness);
    return factor_copy(lu, stiffness);
}

/* Writes K^-1 N at the present point, and returns its length in units of the reach. */
static double newton_step(const hg_equations *equations, const hg_lu *lu, const double *reach,
                          double *step) {
    hg_equations_at(equations, equations->still);
    for (int i = 0; i < lu->size; i++) {
        step[i] = hg_equations_residual(equations, i);
    }
    hg_lu_solve(lu, step);
    double length = 0.0;
    for (int i = 0; i < lu->size; i++) {
        length = hypot(length, step[i] / reach[entry_of(equations->model, i)]);
    }
    return length;
}

static bool is_balanced(const hg_equations *equations, int unknowns) {
    hg_equations_at(equations, equations->still);
    for (int i = 0; i < unknowns; i++) {
        if (hg_equations_residual(equations, i) != 0.0) {
            return false;
        }
    }
    return true;
}

static bool settle(hg_context *context, const hg_equations *equations, int n, const double *reach) {
    const hg_model *const model = equations->model;
    hg_lu lu = hg_lu_new(context, n);
    double *const stiffness = HG_SCRATCH(context, double, n *n);
    double *const step = HG_SCRATCH(context, double, 2 * n);
    double *const last = HG_SCRATCH(context, double, model->state_count);
    double furthest = 0.0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        hg_poll(context);
        if (is_balanced(equations, n)) {
            return true;
        }
        if (!hg_find_stiffness(equations, reach, stiffness, &lu)) {
            return false;
        }
        for (int i = 0; i < model->state_count; i++) {
            last[i] = equations->x[i];
            furthest = fmax(furthest, fabs(last[i]) / reach[i]);
        }
        const double length = newton_step(equations, &lu, reach, step);
        if (length <= ROUNDED_ZERO * furthest) {
            return true;
        }
        bool improved = false;
        for (int halving = 0; halving < MAX_HALVINGS && !improved; halving++) {
            for (int i = 0; i < n; i++) {
                const int entry = entry_of(model, i);
                equations->x[entry] = last[entry] - ldexp(step[i], -halving);
            }
            improved = newton_step(equations, &lu, reach, step + n) < length;
        }
        if (!improved) {
            memcpy(equations->x, last, (size_t)model->state_count * sizeof *last);
            return length <= NEGLIGIBLE * furthest;
        }
    }
    return false;
}

bool hg_settle(hg_context *context, const hg_equations *equations, int unknowns,
               const double *reach) {
    const hg_mark mark = hg_scratch_mark(context);
    const bool found = settle(context, equations, unknowns, reach);
    hg_release(context, mark);
    return found;
}
