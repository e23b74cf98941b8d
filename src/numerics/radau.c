#include "numerics/radau.h"

#include "numerics/chebyshev.h"
#include "numerics/eigen.h"
#include "numerics/linear.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

static const double USUAL_DECAY = 0.02; /* from one Chebyshev term to the next, in a full step */

/* The stages are the zeros of P_n - P_(n-1), which lie near points of equal angle. */
static void find_points(double *points) {
    for (int j = 1; j < HG_STAGES; j++) {
        double ends[2] = {-cos(HG_PI * (j - 1) / (HG_STAGES - 0.5)),
                          -cos(HG_PI * (j - 0.25) / (HG_STAGES - 0.5))};
        for (int i = 0; i < 60; i++) {
            const double x = 0.5 * (ends[0] + ends[1]);
            const double value =
                gsl_sf_legendre_Pl(HG_STAGES, x) - gsl_sf_legendre_Pl(HG_STAGES - 1, x);
            ends[(value > 0.0) != (j % 2 == 1)] = x;
        }
        points[j] = 0.5 * (1.0 + ends[0]);
    }
    points[0] = 0.0;
    points[HG_STAGES] = 1.0;
}

/* Replaces a matrix by its inverse. */
static void invert(hg_context *context, int size, double *matrix) {
    hg_lu lu = hg_lu_new(context, size);
    for (int i = 0; i < size * size; i++) {
        lu.matrix[i] = matrix[i];
    }
    (void)hg_lu_factor(&lu);
    for (int j = 0; j < size; j++) {
        double column[HG_RADAU_POINTS] = {0.0};
        column[j] = 1.0;
        hg_lu_solve(&lu, column);
        for (int i = 0; i < size; i++) {
            matrix[i * size + j] = column[i];
        }
    }
}

/* Row j becomes the Chebyshev series that is 1 at point j, and 0 at the others. */
static void interpolation(hg_context *context, const double *points, int size, double *matrix) {
    for (int i = 0; i < size * size; i++) {
        const int k = i / size;
        matrix[i] = cos(k * acos(2.0 * points[i % size] - 1.0));
    }
    invert(context, size, matrix);
}

static void find_modes(hg_context *context, hg_radau *radau) {
    double *const a = HG_SCRATCH(context, double, HG_STAGES *(3 * HG_STAGES + 2));
    double *const vectors = a + HG_STAGES * HG_STAGES;
    double *const values = vectors + 2 * HG_STAGES * HG_STAGES;
    for (int i = 0; i < HG_STAGES * HG_STAGES; i++) {
        a[i] = radau->integral[i / HG_STAGES][i % HG_STAGES];
    }
    if (!hg_eigen_general(context, a, HG_STAGES, values, vectors)) {
        hg_abandon(context, HG_MEMORY, "Out of memory."); /* nothing else can fail here */
    }
    for (int j = 0, k = 0; j < HG_STAGES && 2 * k < HG_STAGES; j++) {
        if (values[2 * j + 1] > 0.0) {
            radau->real[k] = values[2 * j];
            radau->imag[k] = values[2 * j + 1];
            for (int i = 0; i < HG_STAGES; i++) {
                const double *const entry = &vectors[2 * (i * HG_STAGES + j)];
                radau->to_modes[i][2 * k] = radau->from_modes[i][2 * k] = entry[0];
                radau->to_modes[i][2 * k + 1] = radau->from_modes[i][2 * k + 1] = -entry[1];
            }
            k++;
        }
    }
    invert(context, HG_STAGES, (double *)radau->to_modes);
}

/* T_k = 2 (2 s - 1) T_(k-1) - T_(k-2), in whole numbers. */
static void find_powers(hg_radau *radau) {
    radau->to_powers[0][0] = 1.0;
    for (int k = 1; k < HG_RADAU_POINTS; k++) {
        const double *const last = radau->to_powers[k - 1];
        for (int p = 0; p <= k; p++) {
            const double turned = (p > 0 ? 2.0 * last[p - 1] : 0.0) - last[p];
            radau->to_powers[k][p] = k == 1 ? turned : 2.0 * turned - radau->to_powers[k - 2][p];
        }
    }
}

void hg_radau_init(hg_context *context, hg_radau *radau) {
    const hg_mark mark = hg_scratch_mark(context);
    *radau = (hg_radau){.points = {0.0}};
    find_points(radau->points);
    find_powers(radau);
    interpolation(context, radau->points, HG_RADAU_POINTS, (double *)radau->to_chebyshev);
    double *const to_series = HG_SCRATCH(context, double, HG_STAGES *HG_STAGES);
    interpolation(context, radau->points + 1, HG_STAGES, to_series);
    for (int j = 0; j < HG_STAGES; j++) {
        double c[HG_RADAU_POINTS];
        (void)hg_chebyshev_integral(&to_series[j * HG_STAGES], HG_STAGES, 1.0, 0.0, c);
        for (int i = 0; i < HG_STAGES; i++) {
            radau->integral[i][j] =
                hg_chebyshev_value(c, HG_RADAU_POINTS, 2.0 * radau->points[i + 1] - 1.0);
        }
    }
    find_modes(context, radau);
    hg_release(context, mark);
}

/* The first value is taken off, so that a small change keeps its digits. The series comes first,
 * since its late terms are small where the powers of theirs are large. */
double hg_radau_fit(const hg_radau *radau, const double *values, double *powers) {
    double changes[HG_STAGES];
    double c[HG_RADAU_POINTS];
    for (int j = 0; j < HG_STAGES; j++) {
        changes[j] = values[j + 1] - values[0];
    }
    hg_combine_rows(radau->to_chebyshev[1], HG_RADAU_POINTS, changes, HG_STAGES, c);
    hg_combine_rows(radau->to_powers[0], HG_RADAU_POINTS, c, HG_RADAU_POINTS, powers);
    powers[0] = values[0];
    return fabs(c[HG_STAGES]) + USUAL_DECAY * fabs(c[HG_STAGES - 1]);
}

/* With that value, the last term of the fit is zero. */
double hg_radau_extrapolate(const hg_radau *radau, const double *values) {
    double sum = 0.0;
    for (int j = 0; j < HG_STAGES; j++) {
        sum += radau->to_chebyshev[j + 1][HG_STAGES] * values[j];
    }
    return -sum / radau->to_chebyshev[0][HG_STAGES];
}
