#include "methods/balance/mean.h"

#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/eigen.h"
#include "numerics/vectors.h"

#include <math.h>

/* Of its size: a rigid motion that moves the ports less leaves them at rest. */
static const double UNSEEN = 1e-8;

/* Of the ports' stiffness: a rigid motion that the elements hold more weakly is not held. */
static const double LOOSE = 1e-10;

/* Of the square of the most that the Linear terms could do to a rigid motion: rounding. */
static const double UNTOUCHED = 1e-24;

static int port_count(const hg_mean *mean) {
    return mean->receptance.origin->ports.count;
}

static double at_port(const hg_mean *mean, int port, const double *q) {
    const hg_receptance *const r = &mean->receptance;
    return hg_along(&r->system->directions, r->origin->ports.first + port, q);
}

static double port_product(const hg_mean *mean, const double *u, const double *v) {
    double sum = 0.0;
    for (int a = 0; a < port_count(mean); a++) {
        sum += mean->stiffnesses[a] * u[a] * v[a];
    }
    return sum;
}

/* Gram-Schmidt, each time with the motion that the ports see best. */
static void find_rigid_motions(hg_mean *mean, const hg_spectrum *spectrum) {
    const int n = mean->receptance.system->size;
    const int p = port_count(mean);
    const int count = spectrum->rigid_count;
    double *const shapes = HG_SCRATCH(mean->receptance.context, double, count *n);
    double *const seen = HG_SCRATCH(mean->receptance.context, double, count *p);
    hg_clear(mean->rigid_shapes, count * n);
    hg_clear(mean->rigid_ports, count * p);
    hg_copy(shapes, &spectrum->shapes[spectrum->first_rigid * n], count * n);
    double least = 0.0;
    for (int k = 0; k < count * p; k++) {
        const double *const shape = &shapes[k / p * n];
        seen[k] = at_port(mean, k % p, shape);
        least =
            fmax(least, UNSEEN * sqrt(mean->stiffnesses[k % p] * hg_inner(shape, shape, n) / n));
    }
    for (mean->rigid_count = 0; mean->rigid_count < count; mean->rigid_count++) {
        int best = 0;
        for (int j = 1; j < count; j++) {
            const double *const lead = &seen[best * p];
            best = port_product(mean, &seen[j * p], &seen[j * p]) > port_product(mean, lead, lead)
                       ? j
                       : best;
        }
        const double length = sqrt(port_product(mean, &seen[best * p], &seen[best * p]));
        if (!(length > least)) {
            break;
        }
        double *const shape = &mean->rigid_shapes[mean->rigid_count * n];
        double *const ports = &mean->rigid_ports[mean->rigid_count * p];
        hg_add_scaled(shape, 1.0 / length, &shapes[best * n], n);
        hg_add_scaled(ports, 1.0 / length, &seen[best * p], p);
        for (int j = 0; j < count; j++) {
            const double share = port_product(mean, ports, &seen[j * p]);
            hg_add_scaled(&shapes[j * n], -share, shape, n);
            hg_add_scaled(&seen[j * p], -share, ports, p);
        }
    }
}

/* Entry (a, b) of P P', where the columns of P are the rigid motions at the ports. */
static double rigid_coupling(const hg_mean *mean, int a, int b) {
    double sum = 0.0;
    for (int j = 0; j < mean->rigid_count; j++) {
        sum += mean->rigid_ports[j * port_count(mean) + a] *
               mean->rigid_ports[j * port_count(mean) + b];
    }
    return sum;
}

hg_status hg_mean_new(const hg_receptance *r, const double *stiffnesses, hg_mean *mean) {
    const int n = r->system->size;
    *mean =
        (hg_mean){.receptance = *r, .stiffnesses = stiffnesses, .spectrum = r->origin->spectrum};
    if (n != r->origin->whole.size && mean->spectrum.rigid_count > 0) {
        hg_spectrum *const own = &mean->spectrum;
        HG_TRY(hg_find_spectrum(r->context, r->system, n, own));
        double *const shapes = HG_SCRATCH(r->context, double, n *n);
        hg_copy(shapes, own->shapes, n * n);
        hg_discard(r->context, own->shapes);
        hg_discard(r->context, own->squares);
        own->shapes = shapes;
        own->squares = NULL;
    }
    const int count = mean->spectrum.rigid_count;
    mean->rigid_shapes = HG_SCRATCH(r->context, double, count *n);
    mean->rigid_ports = HG_SCRATCH(r->context, double, count *port_count(mean));
    mean->deflections = HG_SCRATCH(r->context, double, count > 0 ? port_count(mean) * n : 0);
    return HG_OK;
}

/* In scratch memory: the spectrum with those rigid modes that the Linear terms leave free. */
static hg_spectrum still_rigid(const hg_mean *mean, hg_mixture terms) {
    hg_context *const context = mean->receptance.context;
    const hg_system *const system = mean->receptance.system;
    const int n = system->size;
    const int count = mean->spectrum.rigid_count;
    const double *const rigid = mean->spectrum.shapes + mean->spectrum.first_rigid * n;
    double *const matrix = HG_SCRATCH(context, double, hg_entry_count(system));
    double *const forces = HG_SCRATCH(context, double, count *n);
    double *const small = HG_SCRATCH(context, double, count *(3 * count + 1));
    terms.real[HG_K] = 0.0;
    hg_system_combine(system, &terms, matrix, NULL);
    double largest = 0.0;
    for (size_t k = 0; k < hg_entry_count(system); k++) {
        largest = fmax(largest, fabs(matrix[k]));
    }
    double most = 0.0;
    for (int j = 0; j < count; j++) {
        hg_pattern_multiply(system, matrix, &rigid[j * n], &forces[j * n]);
        most += hg_inner(&rigid[j * n], &rigid[j * n], n) * largest * largest;
        small[count * count + j * (count + 1)] = 1.0;
    }
    double *const vectors = &small[2 * count * count];
    double *const squares = &vectors[count * count];
    hg_add_product(count, count, n, 1.0, hg_by_rows(forces, n), hg_by_columns(forces, n), small,
                   count);
    if (most == 0.0 ||
        !hg_eigen_symmetric(context, small, &small[count * count], count, squares, vectors)) {
        return mean->spectrum;
    }
    hg_spectrum left = {.shapes = HG_SCRATCH(context, double, count *n),
                        .softest = mean->spectrum.softest};
    hg_add_product(count, n, count, 1.0, hg_by_columns(vectors, count), hg_by_rows(rigid, n),
                   left.shapes, n);
    for (int j = 0; j < count; j++) {
        hg_pattern_multiply(system, matrix, &left.shapes[j * n], forces);
        const double square = fabs(hg_inner(&left.shapes[j * n], forces, n));
        if (hg_inner(forces, forces, n) <= UNTOUCHED * most && left.rigid_count == j) {
            left.rigid_count++;
        } else if (square > 0.0) {
            left.softest = left.softest > 0.0 ? fmin(left.softest, square) : square;
        }
    }
    return left;
}

static bool deflect_unheld(hg_mean *mean, const hg_mixture *z, const hg_spectrum *spectrum,
                           double *compliance) {
    const hg_receptance *const r = &mean->receptance;
    const int n = r->system->size;
    const int p = port_count(mean);
    hg_system stiffened = *r->system;
    stiffened.values[HG_K] = HG_SCRATCH(r->context, double, hg_entry_count(r->system));
    hg_system_combine(r->system, z, stiffened.values[HG_K], NULL);
    find_rigid_motions(mean, spectrum);
    hg_copy(mean->deflections,
            hg_directions_full(r->context, &r->system->directions, r->origin->ports.first, p, n),
            p * n);
    if (hg_deflect(r->context, &stiffened, spectrum, p, mean->deflections) != HG_OK) {
        return false;
    }
    hg_clear(compliance, 2 * p * p);
    double *const along = HG_SCRATCH(r->context, double, p);
    for (int b = 0; b < p; b++) {
        for (int a = 0; a < p; a++) {
            along[a] = at_port(mean, a, &mean->deflections[b * n]);
        }
        for (int j = 0; j < mean->rigid_count; j++) {
            const double *const rigid = &mean->rigid_ports[j * p];
            hg_add_scaled(along, -port_product(mean, rigid, along), rigid, p);
        }
        for (int a = 0; a < p; a++) {
            compliance[a * p + b] = along[a] + rigid_coupling(mean, a, b);
        }
    }
    return true;
}

bool hg_mean_update(hg_mean *mean, const hg_factors *factors, double *compliance) {
    hg_factors stiffness = *factors;
    hg_clear(stiffness.by_v, HG_MOST_MATRICES);
    if (hg_factors_equal(&stiffness, &mean->factors)) {
        return true;
    }
    const hg_mixture z = hg_dynamic_stiffness(&stiffness, 0.0, 0.0);
    const hg_mark mark = hg_scratch_mark(mean->receptance.context);
    const hg_spectrum spectrum =
        mean->spectrum.rigid_count > 0 ? still_rigid(mean, z) : mean->spectrum;
    mean->unheld = spectrum.rigid_count > 0;
    mean->rigid_count = 0;
    const bool solved =
        mean->unheld ? deflect_unheld(mean, &z, &spectrum, compliance)
                     : hg_find_compliance(&mean->receptance, &z, NULL, NULL, compliance, NULL);
    mean->factors = stiffness;
    mean->factors.by_x[HG_K] = solved;
    hg_release(mean->receptance.context, mark);
    return solved;
}

double hg_mean_stiffness(const hg_mean *mean, int a, int b) {
    return mean->stiffnesses[a] * ((a == b) - rigid_coupling(mean, a, b) * mean->stiffnesses[b]);
}

/* For the stiffness J that the elements give the rigid motions, LOOSE / (J + LOOSE) is 1 for the
 * loose ones and 0 for the others. */
void hg_anchor_rigid_motions(const hg_mean *mean, const double *slopes, double *jacobian,
                             ptrdiff_t row_step, int column_step) {
    hg_context *const context = mean->receptance.context;
    const int p = port_count(mean);
    const int count = mean->rigid_count;
    const double *const rigid = mean->rigid_ports;
    hg_lu held = hg_lu_new(context, count);
    double *const forces = HG_SCRATCH(context, double, count *p);
    hg_add_product(count, p, p, 1.0, hg_by_rows(rigid, p), hg_by_rows(slopes, p), forces, p);
    hg_add_product(count, count, p, 1.0, hg_by_rows(forces, p), hg_by_columns(rigid, p),
                   held.matrix, count);
    for (int j = 0; j < count; j++) {
        held.matrix[j * count + j] += LOOSE;
    }
    double *const loose = HG_SCRATCH(context, double, count);
    const bool regular = hg_lu_factor(&held);
    for (int b = 0; b < p && regular; b++) {
        for (int j = 0; j < count; j++) {
            loose[j] = LOOSE * rigid[j * p + b] * mean->stiffnesses[b];
        }
        hg_lu_solve(&held, loose);
        for (int k = 0; k < count * p; k++) {
            jacobian[k % p * row_step + b * column_step] +=
                mean->stiffnesses[k % p] * rigid[k] * loose[k / p];
        }
    }
}

/* What the deflection leaves of the ports is rigid motion. */
void hg_add_mean(const hg_mean *mean, const double *forces, const double *ports, double *q) {
    const int n = mean->receptance.system->size;
    const int p = port_count(mean);
    if (!mean->unheld) {
        const hg_mixture z = hg_dynamic_stiffness(&mean->factors, 0.0, 0.0);
        (void)hg_add_response(&mean->receptance, &z, NULL, forces, q, NULL);
        return;
    }
    double *const left = HG_SCRATCH(mean->receptance.context, double, p);
    for (int a = 0; a < p; a++) {
        hg_add_scaled(q, forces[a], &mean->deflections[a * n], n);
    }
    for (int a = 0; a < p; a++) {
        left[a] = ports[a] - at_port(mean, a, q);
    }
    for (int j = 0; j < mean->rigid_count; j++) {
        hg_add_scaled(q, port_product(mean, &mean->rigid_ports[j * p], left),
                      &mean->rigid_shapes[j * n], n);
    }
}
