#include "structure/spectrum.h"

#include "numerics/eigen.h"
#include "numerics/orthogonal.h"

#include <math.h>
#include <string.h>

/* A pivot of M, against its diagonal entry, that may be the rounding of zero. */
static const double SINGULAR_MASS = 1e-13;

/* Of the greatest square of the set: what an eigensolver leaves of a zero. */
static const double ROUNDED_SQUARE = 1e-14;

/* A singular K is solved as K + shift M, with this share of the softest square as the shift. Each
 * sweep of refinement multiplies the error by that share. */
static const double SHIFT_SHARE = 1e-4;
enum { REGULAR_SWEEPS = 2, SINGULAR_SWEEPS = 4 };

static hg_status refuse_mass(hg_context *context) {
    return hg_fail(context, HG_ARGUMENT,
                   "M must be positive definite, but it is singular or indefinite. Give every "
                   "coordinate a mass, or condense those that have none.");
}

static hg_status fail_modes(hg_context *context) {
    return hg_fail(context, HG_NOT_CONVERGED, "The linear modes of M and K could not be computed.");
}

/* Gaussian elimination without exchanges has positive pivots just then. */
static bool is_definite(hg_context *context, const double *matrix, int n) {
    double *const a = HG_SCRATCH(context, double, n *n);
    memcpy(a, matrix, (size_t)(n * n) * sizeof *a);
    for (int k = 0; k < n; k++) {
        if (!(a[k * n + k] > SINGULAR_MASS * fabs(matrix[k * n + k]))) {
            return false;
        }
        for (int i = k + 1; i < n; i++) {
            hg_add_scaled(&a[i * n + k], -a[i * n + k] / a[k * n + k], &a[k * n + k], n - k);
        }
    }
    return true;
}

double *hg_symmetric_part(hg_context *context, const hg_system *system, int matrix) {
    const double *const values = system->values[matrix];
    double *const part = HG_SCRATCH(context, double, hg_entry_count(system));
    for (size_t k = 0; k < hg_entry_count(system); k++) {
        part[k] = 0.5 * (values[k] + values[system->mirrors[k]]);
    }
    return part;
}

static double *as_dense(hg_context *context, const hg_system *system, const double *values) {
    const int n = system->size;
    double *const dense = HG_SCRATCH(context, double, n *n);
    for (int i = 0; i < n; i++) {
        for (size_t k = system->starts[i]; k < system->starts[i + 1]; k++) {
            dense[i * n + system->columns[k]] = values[k];
        }
    }
    return dense;
}

/* Writes the first count eigenvectors, one after the other, with the length 1 in the mass. */
static hg_status dense_modes(hg_context *context, double *stiffness, const double *mass, int n,
                             int count, double *shapes) {
    if (!is_definite(context, mass, n)) {
        return refuse_mass(context);
    }
    double *const metric = HG_SCRATCH(context, double, n *n);
    double *const values = HG_SCRATCH(context, double, n);
    double *const vectors = HG_SCRATCH(context, double, n *n);
    memcpy(metric, mass, (size_t)(n * n) * sizeof *metric);
    if (!hg_eigen_symmetric(context, stiffness, metric, n, values, vectors)) {
        return fail_modes(context);
    }
    for (int j = 0; j < count; j++) {
        double *const shape = &shapes[j * n];
        for (int i = 0; i < n; i++) {
            shape[i] = vectors[i * n + j];
        }
        double square = 0.0;
        for (int i = 0; i < n; i++) {
            square += shape[i] * hg_inner(&mass[i * n], shape, n);
        }
        for (int i = 0; i < n; i++) {
            shape[i] /= sqrt(square);
        }
    }
    return HG_OK;
}

/* The symmetric part of shapes' matrix shapes. */
static double *gram(hg_context *context, const hg_system *system, int matrix, const double *shapes,
                    int count) {
    const int n = system->size;
    double *const small = HG_SCRATCH(context, double, count *count);
    double *const product = HG_SCRATCH(context, double, n);
    for (int j = 0; j < count; j++) {
        hg_poll(context);
        hg_system_multiply(system, matrix, &shapes[j * n], product);
        for (int i = 0; i < count; i++) {
            const double half = 0.5 * hg_inner(&shapes[i * n], product, n);
            small[i * count + j] += half;
            small[j * count + i] += half;
        }
    }
    return small;
}

hg_status hg_find_modes_within(hg_context *context, const hg_system *system, double *shapes,
                               int count) {
    const int n = system->size;
    const hg_mark mark = hg_scratch_mark(context);
    double *const mixes = HG_SCRATCH(context, double, count *count);
    if (dense_modes(context, gram(context, system, HG_K, shapes, count),
                    gram(context, system, HG_M, shapes, count), count, count, mixes) != HG_OK) {
        return fail_modes(context);
    }
    double *const mixed = HG_SCRATCH(context, double, count *n);
    hg_add_product(count, n, count, 1.0, hg_by_rows(mixes, count), hg_by_rows(shapes, n), mixed, n);
    memcpy(shapes, mixed, (size_t)(count * n) * sizeof *shapes);
    hg_release(context, mark);
    return HG_OK;
}

static hg_status find_shapes(hg_context *context, const hg_system *system, int count,
                             double *shapes) {
    const int n = system->size;
    const double *const stiffness = hg_symmetric_part(context, system, HG_K);
    const double *const mass = hg_symmetric_part(context, system, HG_M);
    if (n <= HG_SMALL_SYSTEM || system->solver == NULL) {
        return dense_modes(context, as_dense(context, system, stiffness),
                           as_dense(context, system, mass), n, count, shapes);
    }
    const hg_status status = system->solver->modes(
        system->solver->user, &(hg_sparse){n, system->starts, system->columns, stiffness, NULL},
        &(hg_sparse){n, system->starts, system->columns, mass, NULL}, count, shapes);
    if (status != HG_OK) {
        return status == HG_ARGUMENT ? refuse_mass(context) : fail_modes(context);
    }
    return hg_find_modes_within(context, system, shapes, count);
}

static void find_squares(hg_context *context, const hg_system *system, hg_spectrum *spectrum) {
    const int n = system->size;
    double *const product = HG_SCRATCH(context, double, n);
    double *const squares = spectrum->squares;
    double greatest = 0.0;
    for (int j = 0; j < spectrum->count; j++) {
        hg_system_multiply(system, HG_K, &spectrum->shapes[j * n], product);
        squares[j] = hg_inner(&spectrum->shapes[j * n], product, n);
        greatest = fmax(greatest, fabs(squares[j]));
    }
    for (int j = 0; j < spectrum->count; j++) {
        const double size = fabs(squares[j]);
        if (size <=
            hg_system_noise(system, HG_K, &spectrum->shapes[j * n]) + ROUNDED_SQUARE * greatest) {
            squares[j] = 0.0;
            spectrum->first_rigid = j - spectrum->rigid_count++;
        } else if (spectrum->softest == 0.0 || size < spectrum->softest) {
            spectrum->softest = size;
        }
    }
}

hg_status hg_find_spectrum(hg_context *context, const hg_system *system, int count,
                           hg_spectrum *spectrum) {
    const int n = system->size;
    for (;; count *= 2) {
        count = count < n && n > HG_SMALL_SYSTEM ? count : n;
        *spectrum = (hg_spectrum){.count = count,
                                  .shapes = HG_KEEP(context, double, count *n),
                                  .squares = HG_KEEP(context, double, count)};
        const hg_mark mark = hg_scratch_mark(context);
        HG_TRY(find_shapes(context, system, count, spectrum->shapes));
        find_squares(context, system, spectrum);
        hg_release(context, mark);
        if (count == n || spectrum->squares[count - 1] > 0.0) {
            return HG_OK;
        }
        if (count >= HG_MAX_MODES && n > HG_MAX_COORDINATES) {
            return hg_fail(context, HG_LIMIT,
                           "K leaves more than %d modes without stiffness, which is the limit.",
                           HG_MAX_MODES);
        }
        hg_discard(context, spectrum->shapes);
        hg_discard(context, spectrum->squares);
    }
}

hg_status hg_deflect(hg_context *context, const hg_system *system, const hg_spectrum *spectrum,
                     int count, double *vectors) {
    const int n = system->size;
    const int rigid_count = spectrum->rigid_count;
    const double *const rigid = &spectrum->shapes[spectrum->first_rigid * n];
    const hg_mark mark = hg_scratch_mark(context);
    double *const inertia = HG_SCRATCH(context, double, rigid_count *n);
    for (int j = 0; j < rigid_count; j++) {
        hg_system_multiply(system, HG_M, &rigid[j * n], &inertia[j * n]);
    }
    double *const matrix = HG_SCRATCH(context, double, hg_entry_count(system));
    const double shift = rigid_count > 0 ? SHIFT_SHARE * spectrum->softest : 0.0;
    for (size_t k = 0; k < hg_entry_count(system); k++) {
        matrix[k] = system->values[HG_K][k] + shift * system->values[HG_M][k];
    }
    double *const x = HG_SCRATCH(context, double, count *n);
    double *const step = HG_SCRATCH(context, double, count *n);
    const int sweeps = rigid_count == 0 ? REGULAR_SWEEPS : SINGULAR_SWEEPS;
    for (int sweep = 0; sweep < sweeps && rigid_count < n && count > 0; sweep++) {
        for (int first = 0; first < count * n; first += n) {
            hg_system_multiply(system, HG_K, &x[first], &step[first]);
            hg_add_scaled(&step[first], -1.0, &vectors[first], n);
            hg_remove_projections(&step[first], n, inertia, rigid, rigid_count, NULL);
        }
        if (!hg_system_solve(context, system, matrix, NULL, false, count, step, NULL)) {
            return hg_fail(context, HG_ARGUMENT, "K is too ill-conditioned to be solved.");
        }
        for (int first = 0; first < count * n; first += n) {
            hg_remove_projections(&step[first], n, rigid, inertia, rigid_count, NULL);
        }
        hg_add_scaled(x, -1.0, step, count * n);
    }
    memcpy(vectors, x, (size_t)(count * n) * sizeof *x);
    hg_release(context, mark);
    return HG_OK;
}
