#include "structure/receptance.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { BAND_HALVINGS = 4, COLUMNS_AT_ONCE = 32, MOST_REFINED = 64 };

/* Of the unit forces: a solution that leaves this much unbalanced is that of a singular matrix. */
static const double UNSOLVED = 0.1;

/* Where an exact solve has confirmed the space, its estimate is rounding, up to this. */
static const double ROUGHEST = 1e-6;

hg_receptance hg_receptance_of(hg_context *context, const hg_origin *origin, double frequency) {
    hg_krylov *const krylov = origin->krylov;
    const bool usable =
        krylov != NULL && krylov->context == context && hg_krylov_begin(krylov, frequency);
    return (hg_receptance){context, origin, origin->balances_kept ? &origin->kept : &origin->whole,
                           usable ? krylov : NULL};
}

/* Adds damper w w' to a matrix on the pattern, unless that is NULL. False if it has no room. */
static bool add_damper(const hg_receptance *r, int port, double damper, double *matrix) {
    const hg_directions *const list = &r->system->directions;
    const int *const ends = &list->starts[r->origin->ports.first + port];
    for (int i = ends[0]; i < ends[1]; i++) {
        for (int j = ends[0]; j < ends[1]; j++) {
            const size_t at = hg_system_place(r->system, list->rows[i], list->rows[j]);
            if (at == SIZE_MAX) {
                return false;
            }
            if (matrix != NULL) {
                matrix[at] += damper * list->values[i] * list->values[j];
            }
        }
    }
    return true;
}

bool hg_takes_damper(const hg_receptance *r, int port) {
    return add_damper(r, port, 0.0, NULL);
}

/* Overwrites count real vectors, and as many after them, with the parts of the solutions. */
static bool solve_exactly(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                          bool transposed, int count, double *vectors) {
    const size_t entries = hg_entry_count(r->system);
    const hg_mark mark = hg_scratch_mark(r->context);
    double *const real = HG_SCRATCH(r->context, double, 2 * entries);
    hg_system_combine(r->system, z, real, real + entries);
    bool is_real = dampers == NULL;
    for (int m = 0; m < r->system->matrix_count; m++) {
        is_real = is_real && z->imag[m] == 0.0;
    }
    for (int a = 0; dampers != NULL && a < r->origin->ports.count; a++) {
        if (dampers[a] != 0.0) {
            (void)add_damper(r, a, dampers[a], real + entries);
        }
    }
    const bool solved =
        hg_system_solve(r->context, r->system, real, is_real ? NULL : real + entries, transposed,
                        count, vectors, vectors + (ptrdiff_t)count * r->system->size);
    hg_release(r->context, mark);
    return solved;
}

/* In scratch memory: Z^-1 W, or the same for the transpose. NULL if Z is singular. */
static double *exact_responses(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                               bool transposed) {
    const hg_ports *const ports = &r->origin->ports;
    const size_t n = (size_t)r->system->size;
    double *const shapes = HG_SCRATCH(r->context, double, 2 * (size_t)ports->count * n);
    for (int a = 0; a < ports->count; a++) {
        hg_push(&r->system->directions, ports->first + a, 1.0, &shapes[(size_t)a * n]);
    }
    return solve_exactly(r, z, dampers, transposed, ports->count, shapes) ? shapes : NULL;
}

/* In scratch memory: the responses in the space, which grows if it must and can. Else NULL. */
static const double *projected_responses(const hg_receptance *r, const hg_mixture *z,
                                         const double *dampers) {
    hg_krylov *const krylov = r->krylov;
    for (bool grown = false; krylov != NULL && krylov->room > 0; grown = true) {
        const double *const responses = hg_krylov_solve(krylov, z, dampers, false);
        const double error =
            responses != NULL ? hg_krylov_error(krylov, z, dampers, responses) : 1.0;
        if (error <= krylov->tolerance) {
            return responses;
        }
        if (grown && error <= ROUGHEST) {
            krylov->tolerance = 2.0 * error;
            return responses;
        }
        const int most = krylov->count + 2 * r->origin->ports.count;
        if (grown || (most > krylov->room && krylov->room < r->system->size)) {
            break;
        }
        const hg_mark mark = hg_scratch_mark(r->context);
        double *const shapes = exact_responses(r, z, dampers, false);
        if (shapes != NULL) {
            (void)hg_krylov_extend(krylov, shapes, 2 * r->origin->ports.count);
        }
        hg_release(r->context, mark);
    }
    return NULL;
}

/* The top of the band, its bottom, and then ever finer between them. */
void hg_cover_band(const hg_receptance *r, const hg_factors *factors, const double *dampers,
                   double low, double high) {
    hg_krylov *const krylov = r->krylov;
    if (krylov == NULL || krylov->covers_band || !(krylov->band[1] > krylov->band[0])) {
        return;
    }
    krylov->covers_band = true;
    const double top = high * krylov->band[1];
    const double width = top - low * krylov->band[0];
    for (int level = 0; level <= BAND_HALVINGS; level++) {
        for (int k = level > 0; k <= 1 << level; k += level > 0 ? 2 : 1) {
            const hg_mark mark = hg_scratch_mark(r->context);
            const hg_mixture z = hg_dynamic_stiffness(factors, 0.0, top - ldexp(k * width, -level));
            (void)projected_responses(r, &z, dampers);
            hg_release(r->context, mark);
        }
    }
}

/* Takes the product a b of two complex matrices, given by their parts, off part of a third. */
static void subtract_product(int p, int columns, int inner, const hg_table_view a[2],
                             const hg_table_view b[2], double *c) {
    for (int k = 0; k < 4; k++) {
        hg_add_product(p, columns, inner, k == 3 ? 1.0 : -1.0, a[k / 2], b[k % 2],
                       &c[k == 0 || k == 3 ? 0 : p * p], p);
    }
}

static bool projected_compliance(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                                 const double *responses, const hg_mixture *change,
                                 double *compliance, double *slope) {
    const int p = r->origin->ports.count;
    const int count = r->krylov->count;
    for (int part = 0; part < 2; part++) {
        hg_add_product(p, p, count, 1.0, hg_by_columns(hg_krylov_ports(r->krylov), p),
                       hg_by_rows(&responses[part * count * p], p), &compliance[part * p * p], p);
    }
    if (change == NULL) {
        return true;
    }
    const double *const adjoints = hg_system_is_symmetric(r->system)
                                       ? responses
                                       : hg_krylov_solve(r->krylov, z, dampers, true);
    const double *const forces = hg_krylov_multiply(r->krylov, change, responses);
    if (adjoints != NULL) {
        subtract_product(
            p, p, count,
            (hg_table_view[]){hg_by_columns(adjoints, p), hg_by_columns(&adjoints[count * p], p)},
            (hg_table_view[]){hg_by_rows(forces, p), hg_by_rows(&forces[count * p], p)}, slope);
    }
    return adjoints != NULL;
}

/* Adds two mixtures, of which the second may be NULL, times a complex vector to two others. */
static void add_products(const hg_system *system, const hg_mixture *const mixtures[2],
                         const double *const x[2], double *const sums[2], double *product) {
    const int n = system->size;
    for (int k = 0; k < 2 * system->matrix_count; k++) {
        const int part = k % 2;
        hg_system_multiply(system, k / 2, x[part], product);
        for (int j = 0; j < 2 && mixtures[j] != NULL; j++) {
            const double imag = mixtures[j]->imag[k / 2];
            hg_add_scaled(&sums[j][part * n], mixtures[j]->real[k / 2], product, n);
            hg_add_scaled(&sums[j][(1 - part) * n], part == 0 ? imag : -imag, product, n);
        }
    }
}

/* Writes column b of H, and the forces Z x - w and change x of its response x. False if x is no
 * solution. */
static bool fill_column(const hg_receptance *r, const hg_mixture *const mixtures[2],
                        const double *dampers, const double *shapes, int b, double *compliance,
                        double *const forces[2]) {
    const hg_directions *const list = &r->system->directions;
    const hg_ports *const ports = &r->origin->ports;
    const int n = r->system->size;
    const int p = ports->count;
    const double *const x[] = {&shapes[(ptrdiff_t)b * n], &shapes[(ptrdiff_t)(p + b) * n]};
    hg_push(list, ports->first + b, -1.0, forces[0]);
    const double load = hg_inner(forces[0], forces[0], n);
    add_products(r->system, mixtures, x, forces, HG_SCRATCH(r->context, double, n));
    for (int k = 0; k < 2 * p; k++) {
        const int port = ports->first + k % p;
        const double moved = compliance[k * p + b] = hg_along(list, port, x[k / p]);
        if (dampers != NULL) {
            hg_push(list, port, (k < p ? moved : -moved) * dampers[k % p],
                    &forces[0][k < p ? n : 0]);
        }
    }
    return hg_inner(forces[0], forces[0], 2 * n) < UNSOLVED * UNSOLVED * load;
}

/* With Y from the transpose, column b of H is W'x + Y'(w - Z x). That has only the square of the
 * error of x, which on a fine mesh would be too rough a function of the frequency for Newton's
 * method. Its slope is -Y' change x. */
static bool exact_compliance(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                             const hg_mixture *change, double *compliance, double *slope) {
    const int n = r->system->size;
    const int p = r->origin->ports.count;
    const double *const shapes = exact_responses(r, z, dampers, false);
    const double *const adjoints =
        hg_system_is_symmetric(r->system) ? shapes : exact_responses(r, z, dampers, true);
    bool solved = shapes != NULL && adjoints != NULL;
    for (int first = 0; first < p && solved; first += COLUMNS_AT_ONCE) {
        const int count = p - first < COLUMNS_AT_ONCE ? p - first : COLUMNS_AT_ONCE;
        const hg_mark mark = hg_scratch_mark(r->context);
        double *const forces = HG_SCRATCH(r->context, double, 4 * n * count);
        for (int b = 0; b < count && solved; b++) {
            solved = fill_column(r, (const hg_mixture *const[]){z, change}, dampers, shapes,
                                 first + b, compliance,
                                 (double *const[]){&forces[4 * n * b], &forces[4 * n * b + 2 * n]});
        }
        const hg_table_view y[] = {hg_by_rows(adjoints, n),
                                   hg_by_rows(&adjoints[(ptrdiff_t)p * n], n)};
        for (int j = p > MOST_REFINED; j < (change != NULL ? 2 : 1); j++) {
            const double *const own = &forces[2 * n * j];
            subtract_product(
                p, count, n, y,
                (hg_table_view[]){hg_by_columns(own, 4 * n), hg_by_columns(&own[n], 4 * n)},
                &(j == 0 ? compliance : slope)[first]);
        }
        hg_release(r->context, mark);
        hg_poll(r->context);
    }
    return solved;
}

bool hg_find_compliance(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                        const hg_mixture *change, double *compliance, double *slope) {
    const size_t bytes =
        2 * (size_t)(r->origin->ports.count * r->origin->ports.count) * sizeof(double);
    memset(compliance, 0, bytes);
    if (change != NULL) {
        memset(slope, 0, bytes);
    }
    const hg_mark mark = hg_scratch_mark(r->context);
    const double *const responses = projected_responses(r, z, dampers);
    const bool solved =
        responses != NULL
            ? projected_compliance(r, z, dampers, responses, change, compliance, slope)
            : exact_compliance(r, z, dampers, change, compliance, slope);
    hg_release(r->context, mark);
    return solved;
}

static bool add_exact_response(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                               const double *force, double *const parts[2]) {
    const hg_ports *const ports = &r->origin->ports;
    const int n = r->system->size;
    double *const x = HG_SCRATCH(r->context, double, 4 * n);
    for (int k = 0; k < 2 * ports->count; k++) {
        hg_push(&r->system->directions, ports->first + k % ports->count, force[k],
                &x[k / ports->count * n]);
    }
    const bool solved = solve_exactly(r, z, dampers, false, 2, x);
    hg_add_scaled(x, -1.0, &x[3 * n], n);
    hg_add_scaled(&x[n], 1.0, &x[2 * n], n);
    for (int part = 0; part < 2 && parts[part] != NULL && solved; part++) {
        hg_add_scaled(parts[part], 1.0, &x[part * n], n);
    }
    return solved;
}

bool hg_add_response(const hg_receptance *r, const hg_mixture *z, const double *dampers,
                     const double *force, double *real, double *imag) {
    const int n = r->system->size;
    const int p = r->origin->ports.count;
    double *const parts[] = {real, imag};
    const hg_mark mark = hg_scratch_mark(r->context);
    const double *const responses = projected_responses(r, z, dampers);
    const bool solved = responses != NULL || add_exact_response(r, z, dampers, force, parts);
    for (int j = 0; responses != NULL && j < r->krylov->count; j++) {
        const double *const y[] = {&responses[j * p], &responses[(r->krylov->count + j) * p]};
        const double *const vector = &hg_krylov_basis(r->krylov)[(ptrdiff_t)j * n];
        hg_add_scaled(real, hg_inner(y[0], force, p) - hg_inner(y[1], &force[p], p), vector, n);
        if (imag != NULL) {
            hg_add_scaled(imag, hg_inner(y[0], &force[p], p) + hg_inner(y[1], force, p), vector, n);
        }
    }
    hg_release(r->context, mark);
    return solved;
}
