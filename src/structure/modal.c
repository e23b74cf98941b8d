#include "structure/modal.h"

#include "numerics/eigen.h"

#include <math.h>
#include <string.h>

/* A free mode and its speed have one eigenvector between them. This share of the softest stiffness
 * gives them two, and is far too little to move a multiplier off the circle. */
static const double TETHER = 1e-9;

/* A scaled pivot below this shows eigenvectors that are too nearly parallel to be coordinates. */
static const double PARALLEL = 1e-11;

/* K and C with their Linear terms, as full matrices. The masses are 1. */
typedef struct {
    double *stiffness;
    double *damping;
} matrices;

static bool is_coupled(matrices of, int n) {
    bool coupled = false;
    for (int k = 0; k < n * n; k++) {
        coupled = coupled || (k / n != k % n && fabs(of.stiffness[k]) + fabs(of.damping[k]) != 0.0);
    }
    return coupled;
}

static void take_modes(matrices of, const hg_modal *modal) {
    const int n = modal->pairs;
    for (int j = 0; j < n; j++) {
        modal->rates[4 * j + 1] = 1.0;
        modal->rates[4 * j + 2] = -of.stiffness[j * n + j];
        modal->rates[4 * j + 3] = -of.damping[j * n + j];
        for (int a = 0; a < modal->ports; a++) {
            const double shape = modal->shapes[a * n + j];
            modal->links[a * n + j] = (hg_link){{0.0, shape}, {{shape, 0.0}, {0.0, shape}}};
        }
    }
}

/* [0 1; -K -C]. */
static double *first_order_matrix(hg_context *context, matrices of, int n, double softest) {
    double *const matrix = HG_SCRATCH(context, double, 4 * n * n);
    for (int j = 0; j < n * n && softest == 0.0; j++) {
        softest = of.damping[j] * of.damping[j];
    }
    for (int i = 0, tethers = 0; i < n; i++) {
        double *const row = &matrix[(n + i) * 2 * n];
        matrix[i * 2 * n + n + i] = 1.0;
        hg_add_scaled(row, -1.0, &of.stiffness[i * n], n);
        hg_add_scaled(&row[n], -1.0, &of.damping[i * n], n);
        row[i] -= row[i] == 0.0 ? TETHER * softest * ++tethers : 0.0;
    }
    return matrix;
}

/* The columns of basis become the real and imaginary parts of each complex eigenvector, from the
 * left, and the real eigenvectors, from the right. */
static void pair_up(const double *values, const double *vectors, const hg_modal *modal,
                    double *basis) {
    const int size = 2 * modal->pairs;
    for (int e = 0, left = 0, right = size; e < size; e++) {
        const double turning = values[2 * e + 1];
        const int parts = turning > 0.0 ? 2 : turning == 0.0;
        left += parts == 2 ? 2 : 0;
        right -= parts == 1;
        const int first = parts == 2 ? left - 2 : right;
        for (int column = first; column < first + parts; column++) {
            double *const row = &modal->rates[2 * column];
            row[column % 2] = values[2 * e];
            row[1 - column % 2] = column == first ? turning : -turning;
            for (int i = 0; i < size; i++) {
                basis[i * size + column] = vectors[2 * (i * size + e) + column - first];
            }
        }
    }
}

static bool decouple(hg_context *context, matrices of, const hg_modal *modal) {
    const int n = modal->pairs;
    const int size = 2 * n;
    double *const values = HG_SCRATCH(context, double, 2 * size);
    double *const vectors = HG_SCRATCH(context, double, 2 * size * size);
    hg_lu basis = hg_lu_new(context, size);
    if (!hg_eigen_general(context, first_order_matrix(context, of, n, modal->softest), size, values,
                          vectors)) {
        return false;
    }
    pair_up(values, vectors, modal, basis.matrix);
    for (int k = 0; k < modal->ports * n; k++) {
        const double *const shape = &modal->shapes[k / n * n];
        for (int i = 0; i < size; i++) {
            hg_add_scaled(modal->links[k].outputs[i / n], shape[i % n],
                          basis.matrix + (ptrdiff_t)(i * size + 2 * (k % n)), 2);
        }
    }
    const bool regular = hg_lu_factor(&basis) && basis.smallest > PARALLEL;
    for (int a = 0; a < modal->ports && regular; a++) {
        for (int i = 0; i < size; i++) {
            values[i] = i < n ? 0.0 : modal->shapes[a * n + i - n];
        }
        hg_lu_solve(&basis, values);
        for (int i = 0; i < size; i++) {
            modal->links[a * n + i / 2].input[i % 2] = values[i];
        }
    }
    return regular;
}

hg_status hg_modal_new(hg_context *context, const hg_origin *origin, hg_modal **modal) {
    const int n = origin->kept.size;
    hg_spectrum spectrum;
    HG_TRY(hg_find_spectrum(context, &origin->kept, n, &spectrum));
    hg_modal *const made = *modal = HG_SCRATCH(context, hg_modal, 1);
    const int ports = origin->ports.of_elements < n ? origin->ports.of_elements : n;
    *made = (hg_modal){.pairs = n,
                       .ports = ports,
                       .shares = &origin->ports.shares,
                       .rates = HG_SCRATCH(context, double, 4 * n),
                       .links = HG_SCRATCH(context, hg_link, ports * n),
                       .system = hg_system_project(context, &origin->kept, spectrum.shapes, n),
                       .softest = spectrum.softest};
    made->shapes =
        hg_directions_full(context, &made->system.directions, origin->ports.first, ports, n);
    if (ports < origin->ports.of_elements) {
        made->shares = &made->system.directions;
        for (int k = 0; k < n * n; k++) {
            made->shapes[k] = k / n == k % n;
        }
    }
    return HG_OK;
}

hg_status hg_modal_decouple(hg_context *context, hg_modal *modal, const hg_factors *factors) {
    if (hg_factors_equal(factors, &modal->factors)) {
        return HG_OK;
    }
    const int n = modal->pairs;
    const hg_mark mark = hg_scratch_mark(context);
    const matrices of = {HG_SCRATCH(context, double, n *n), HG_SCRATCH(context, double, n *n)};
    hg_mixture parts = hg_dynamic_stiffness(factors, 0.0, 1.0);
    parts.real[HG_M] = 0.0;
    hg_system_combine(&modal->system, &parts, of.stiffness, of.damping);
    memset(modal->rates, 0, 4 * (size_t)n * sizeof *modal->rates);
    memset(modal->links, 0, (size_t)(modal->ports * n) * sizeof *modal->links);
    const bool coupled = is_coupled(of, n);
    if (!coupled) {
        take_modes(of, modal);
    }
    const bool found = !coupled || decouple(context, of, modal);
    modal->factors = found ? *factors : (hg_factors){{0.0}, {0.0}};
    hg_release(context, mark);
    return found ? HG_OK
                 : hg_fail(context, HG_NOT_CONVERGED,
                           "The damped modes of M, C and K could not be separated, which the "
                           "stability needs. Give 'Check', false, or use 'Method', 'exact'.");
}
