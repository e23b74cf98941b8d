#include "methods/balance/spiral.h"

#include "numerics/eigen.h"
#include "numerics/linear.h"
#include "orbit/equilibrium.h"
#include "orbit/free_start.h"

#include <math.h>

/* The place in the state of the value of unknown i. */
static int value_entry(const hg_model *model, int i) {
    return hg_jet_row(model, 0, i);
}

/* The derivatives of the equations by the state, with a row for each equation. */
static double *state_slopes(hg_context *context, const hg_equations *equations) {
    const hg_model *const model = equations->model;
    const int count = model->equation_count;
    double *const slopes = HG_SCRATCH(context, double, count * model->state_count);
    double *const part = HG_SCRATCH(context, double, count *count);
    for (int by_speed = 0; by_speed < 2; by_speed++) {
        hg_equations_matrix(equations, by_speed ? HG_OP_VELOCITY : HG_OP_POSITION, part);
        for (int i = 0; i < count; i++) {
            hg_copy(&slopes[i * model->state_count + by_speed * model->coordinates],
                    &part[i * count], by_speed ? count : model->coordinates);
        }
    }
    return slopes;
}

/* A of y' = A y about the point in equations->x; NULL if the masses are singular there. */
static double *state_matrix(hg_context *context, const hg_equations *equations) {
    const hg_model *const model = equations->model;
    const int n = model->coordinates;
    const int m = model->state_count;
    hg_equations_at(equations, 0.0);
    const double *const slopes = state_slopes(context, equations);
    double *const matrix = HG_SCRATCH(context, double, m *m);
    double *const column = HG_SCRATCH(context, double, m - n);
    hg_lu masses = hg_lu_new(context, m - n);
    hg_equations_matrix(equations, HG_OP_ACCELERATION, masses.matrix);
    if (!hg_lu_factor(&masses)) {
        return NULL;
    }
    for (int j = 0; j < m; j++) {
        for (int i = 0; i < m - n; i++) {
            column[i] = -slopes[i * m + j];
        }
        hg_lu_solve(&masses, column);
        for (int i = 0; i < m; i++) {
            matrix[i * m + j] = i < n ? j == n + i : column[i - n];
        }
    }
    return matrix;
}

/* The eigenvalue with the largest real part of those that oscillate and move the first unknown, or
 * -1. */
static int least_damped(int m, const double *values, const double *vectors) {
    int best = -1;
    for (int k = 0; k < m; k++) {
        const bool oscillates = values[2 * k + 1] > HG_ROUGH * fabs(values[2 * k]);
        if (oscillates && hypot(vectors[2 * k], vectors[2 * k + 1]) > HG_FINE &&
            (best < 0 || values[2 * k] > values[2 * best])) {
            best = k;
        }
    }
    return best;
}

static bool guess_about(hg_residual *r, const hg_problem *problem, const hg_equations *equations,
                        const double *lengths, double *swing) {
    const hg_model *const model = r->model;
    const int m = model->state_count;
    double *const values = HG_SCRATCH(r->context, double, 2 * m);
    double *const vectors = HG_SCRATCH(r->context, double, 2 * m * m);
    const bool rests = hg_settle(r->context, equations, model->equation_count, lengths);
    int k = -1;
    for (int attempt = 0; attempt < 2 && rests && k < 0; attempt++) {
        double *const matrix = state_matrix(r->context, equations);
        if (matrix == NULL) {
            return false;
        }
        /* A relaxation oscillator spirals only once the artificial damping cancels its own. */
        matrix[model->coordinates * (m + 1)] *= attempt == 0;
        k = hg_eigen_general(r->context, matrix, m, values, vectors)
                ? least_damped(m, values, vectors)
                : -1;
    }
    if (k < 0) {
        return false;
    }
    r->auxiliary.omega = values[2 * k + 1];
    const double *const first = &vectors[2 * k];
    const double offset = problem->start[0] - equations->x[0];
    const double reach = offset != 0.0 ? offset : lengths[0];
    const double factor = reach / (first[0] * first[0] + first[1] * first[1]);
    for (int i = 0; i < r->unknowns; i++) {
        const double *const entry = &vectors[2 * (value_entry(model, i) * m + k)];
        r->auxiliary.centres[i] = equations->x[value_entry(model, i)];
        swing[i] = factor * (entry[0] * first[0] + entry[1] * first[1]);
        swing[r->unknowns + i] = factor * (entry[0] * first[1] - entry[1] * first[0]);
    }
    return true;
}

hg_status hg_guess_spiral(hg_residual *r, const hg_problem *problem, double *swing) {
    const hg_model *const model = r->model;
    const int n = model->coordinates;
    const hg_equations equations = hg_equations_new(r->context, model, problem->parameters);
    const hg_scales scales = hg_problem_scales(r->context, problem);
    const bool guessed = problem->options->guess != NULL;
    for (int attempt = -2;; attempt++) { /* the centre and the start come first */
        if (attempt < 0) {
            hg_copy(equations.x, guessed == (attempt == -2) ? problem->start : scales.centre,
                    model->state_count);
            hg_clear(&equations.x[n], n);
        } else if (!hg_free_start(r->context, model, problem->parameters, &scales, attempt,
                                  equations.x)) {
            break;
        }
        if (guess_about(r, problem, &equations, scales.lengths, swing)) {
            return HG_OK;
        }
    }
    return hg_fail(r->context, HG_NOT_APPLICABLE,
                   "Harmonic balance starts a free motion from an equilibrium about which it "
                   "oscillates, and found none. Give a Guess near one, or use 'Method', 'exact'.");
}
