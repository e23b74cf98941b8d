#include "orbit/modes.h"

#include "numerics/eigen.h"
#include "orbit/equilibrium.h"

#include <gsl/gsl_matrix.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

static const double ROUNDED_ZERO = 1e-14; /* of the largest eigenvalue */
static const double ROUNDED_PAIR = 1e-6;  /* rounding splits a double eigenvalue by up to this */

/* The part of a matrix of derivatives that belongs to the coordinates. */
static void leading_block(hg_context *context, const hg_equations *equations, hg_op by,
                          double *block) {
    const int n = equations->model->coordinates;
    const int count = equations->model->equation_count;
    const hg_mark mark = hg_scratch_mark(context);
    double *const whole = HG_SCRATCH(context, double, count *count);
    hg_equations_matrix(equations, by, whole);
    for (int i = 0; i < n; i++) {
        memcpy(&block[i * n], &whole[i * count], (size_t)n * sizeof *block);
    }
    hg_release(context, mark);
}

/* Puts the equations at rest. Returns the reach of each entry, which is given for the first. */
static const double *start_at_rest(hg_context *context, const hg_equations *equations,
                                   const hg_scales *scales, double reach) {
    const int m = equations->model->state_count;
    const double factor = isfinite(reach) && reach != 0.0 ? fabs(reach) / scales->lengths[0] : 1.0;
    double *const reaches = HG_SCRATCH(context, double, m);
    for (int i = 0; i < m; i++) {
        equations->x[i] = scales->rest[i];
        reaches[i] = factor * scales->lengths[i];
    }
    return reaches;
}

bool hg_equilibrium_about(hg_context *context, const hg_model *model, const double *parameters,
                          const hg_scales *scales, double reach, double *x) {
    const hg_mark mark = hg_scratch_mark(context);
    const hg_equations equations = hg_equations_new(context, model, parameters);
    const bool found = hg_settle(context, &equations, model->coordinates,
                                 start_at_rest(context, &equations, scales, reach));
    memcpy(x, equations.x, (size_t)model->coordinates * sizeof *x);
    hg_release(context, mark);
    return found;
}

bool hg_equilibrium(hg_context *context, const hg_model *model, const double *parameters,
                    double reach, double *x) {
    const hg_scales scales = hg_model_scales(context, model, parameters);
    return hg_equilibrium_about(context, model, parameters, &scales, reach, x);
}

/* In a quick, small motion the first-order states follow the positions as z = Z x, like the force
 * of a slider that sticks. Writes the transpose of Z, and adds their stiffness. */
static void add_elements(hg_context *context, const hg_equations *equations, double *stiffness,
                         double *follows) {
    const int n = equations->model->coordinates;
    const int count = equations->model->equation_count;
    const int extra = count - n;
    if (extra == 0) {
        return;
    }
    hg_lu lu = hg_lu_new(context, extra);
    double *const slopes = HG_SCRATCH(context, double, count *count);
    hg_equations_matrix(equations, HG_OP_ACCELERATION, slopes);
    for (int i = 0; i < extra; i++) {
        memcpy(&lu.matrix[i * extra], &slopes[(n + i) * count + n], (size_t)extra * sizeof *slopes);
    }
    hg_equations_matrix(equations, HG_OP_VELOCITY, slopes);
    for (int j = hg_lu_factor(&lu) ? 0 : n; j < n; j++) {
        double *const column = &follows[j * extra];
        for (int k = 0; k < extra; k++) {
            column[k] = -slopes[(n + k) * count + j];
        }
        hg_lu_solve(&lu, column);
        for (int i = 0; i < n * extra; i++) {
            stiffness[i / extra * n + j] +=
                slopes[i / extra * count + n + i % extra] * column[i % extra];
        }
    }
}

/* Writes M^-1 K, first as its transpose. */
static bool dynamic_matrix(hg_context *context, const hg_equations *equations, const double *reach,
                           double *transpose, double *follows) {
    const int n = equations->model->coordinates;
    hg_lu lu = hg_lu_new(context, n);
    double *const stiffness = HG_SCRATCH(context, double, n *n);
    (void)hg_find_stiffness(equations, reach, stiffness, &lu);
    add_elements(context, equations, stiffness, follows);
    leading_block(context, equations, HG_OP_ACCELERATION, lu.matrix);
    bool finite = hg_lu_factor(&lu);
    for (int j = 0; j < n && finite; j++) {
        for (int i = 0; i < n; i++) {
            transpose[j * n + i] = stiffness[i * n + j];
            finite = finite && isfinite(stiffness[i * n + j]);
        }
        hg_lu_solve(&lu, &transpose[j * n]);
        finite = finite && isfinite(transpose[j * n + j]);
    }
    gsl_matrix_view view = gsl_matrix_view_array(transpose, (size_t)n, (size_t)n);
    (void)gsl_matrix_transpose(&view.matrix);
    return finite;
}

static hg_status pick_mode(hg_context *context, int n, const double *values, const double *vectors,
                           int number, hg_mode *mode) {
    size_t *const order = HG_SCRATCH(context, size_t, n);
    gsl_sort_index(order, values, 2, (size_t)n);
    const size_t k = order[number - 1];
    const double square = values[2 * k];
    if (!(square > ROUNDED_ZERO * fabs(values[2 * order[n - 1]])) ||
        fabs(values[2 * k + 1]) > ROUNDED_PAIR * square) {
        return hg_fail(context, HG_NO_OSCILLATION,
                       "Linear mode %d does not oscillate: it is a rigid motion, or the "
                       "equilibrium is unstable. Choose another Mode, give a Guess, or use "
                       "hg_simulate.",
                       number);
    }
    const double first = vectors[2 * k]; /* of a vector of length 1 */
    if (fabs(first) < 10.0 * ROUNDED_ZERO) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "Linear mode %d leaves the first coordinate at rest, so its amplitude "
            "cannot measure the mode. Put first the equation of a coordinate that moves.",
            number);
    }
    mode->omega = sqrt(square);
    for (int i = 0; i < n; i++) {
        mode->shape[i] = vectors[2 * ((size_t)(i * n) + k)] / first;
    }
    return HG_OK;
}

static hg_status find_mode(hg_context *context, const hg_equations *equations, int number,
                           const double *reach, hg_mode *mode) {
    const int n = equations->model->coordinates;
    if (!hg_settle(context, equations, n, reach)) {
        return hg_fail(context, HG_NO_OSCILLATION,
                       "No equilibrium was found from which to take the linear modes. Measure the "
                       "coordinates from a position of rest, give a Guess, or use hg_simulate.");
    }
    memcpy(mode->equilibrium, equations->x, (size_t)n * sizeof(double));
    double *const matrix = HG_SCRATCH(context, double, n *n);
    double *const values = HG_SCRATCH(context, double, 2 * n);
    double *const vectors = HG_SCRATCH(context, double, 2 * n * n);
    const int extra = hg_first_order_count(equations->model);
    double *const follows = HG_SCRATCH(context, double, n *extra);
    if (!dynamic_matrix(context, equations, reach, matrix, follows) ||
        !hg_eigen_general(context, matrix, n, values, vectors)) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "The system has no linear modes: at its equilibrium the mass matrix is "
            "singular or the stiffness is not finite. Give a Guess, or use hg_simulate.");
    }
    HG_TRY(pick_mode(context, n, values, vectors, number, mode));
    for (int i = 0; i < n * extra; i++) {
        mode->shape[n + i % extra] += follows[i] * mode->shape[i / extra];
    }
    return HG_OK;
}

hg_status hg_mode_about(hg_context *context, const hg_model *model, const double *parameters,
                        const hg_scales *scales, int number, double reach, hg_mode *mode) {
    const int n = model->coordinates;
    if (number < 0 || number > n) {
        return hg_fail(context, HG_OPTION,
                       "Mode must lie between 1 and %d, the number of coordinates, but it is %d.",
                       n, number);
    }
    *mode = (hg_mode){.equilibrium = HG_SCRATCH(context, double, n),
                      .shape = HG_SCRATCH(context, double, model->equation_count)};
    const hg_mark mark = hg_scratch_mark(context);
    const hg_equations equations = hg_equations_new(context, model, parameters);
    const hg_status status = find_mode(context, &equations, number > 0 ? number : 1,
                                       start_at_rest(context, &equations, scales, reach), mode);
    hg_release(context, mark);
    return status;
}

hg_status hg_linear_mode(hg_context *context, const hg_model *model, const double *parameters,
                         int number, double reach, hg_mode *mode) {
    const hg_scales scales = hg_model_scales(context, model, parameters);
    return hg_mode_about(context, model, parameters, &scales, number, reach, mode);
}
