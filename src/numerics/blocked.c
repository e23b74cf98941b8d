#include "numerics/blocked.h"

#include "numerics/orthogonal.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum { MOST_DIRECTIONS = 80, PRODUCTS_PER_FACTORISATION = 3 /* unknowns for each */ };

static const double TOLERANCE = 1e-5;

hg_blocked *hg_blocked_new(hg_lu *whole, const int *blocks) {
    hg_context *const context = whole->context;
    hg_blocked *const system = HG_SCRATCH(context, hg_blocked, 1);
    *system = (hg_blocked){.whole = whole,
                           .order = HG_SCRATCH(context, int, whole->size),
                           .blocks = HG_SCRATCH(context, hg_lu, whole->size)};
    for (int placed = 0; placed < whole->size; system->count++) {
        const int first = placed;
        for (int i = 0; i < whole->size; i++) {
            if (blocks[i] == system->count) {
                system->order[placed++] = i;
            }
        }
        system->blocks[system->count] = hg_lu_new(context, placed - first);
    }
    return system;
}

static void give_up(hg_blocked *system) {
    system->gave_up = true;
    system->regular = hg_lu_factor(system->whole);
}

bool hg_blocked_prepare(hg_blocked *system) {
    const hg_lu *const whole = system->whole;
    const int *members = system->order;
    bool usable = !system->gave_up;
    for (int b = 0; b < system->count && usable; b++) {
        hg_lu *const block = &system->blocks[b];
        const int size = block->size;
        for (int k = 0; k < size * size; k++) {
            block->matrix[k] = whole->matrix[members[k / size] * whole->size + members[k % size]];
        }
        usable = hg_lu_factor(block);
        members += size;
    }
    system->products = whole->size / PRODUCTS_PER_FACTORISATION;
    if (!usable) {
        give_up(system);
    }
    return usable || system->regular;
}

/* x becomes blocks \ x, over the scales. */
static void precondition(const hg_blocked *system, const double *scales, double *x, double *work) {
    const int *members = system->order;
    for (int b = 0; b < system->count; b++) {
        const hg_lu *const block = &system->blocks[b];
        for (int i = 0; i < block->size; i++) {
            work[i] = x[members[i]];
        }
        hg_lu_solve(block, work);
        for (int i = 0; i < block->size; i++) {
            x[members[i]] = work[i] / scales[members[i]];
        }
        members += block->size;
    }
}

/* Appends to the orthonormal directions the one that the matrix makes of number k, and writes
 * column k of Arnoldi's matrix. */
static void extend(const hg_blocked *system, const double *scales, double *directions, int k,
                   double *column) {
    const int n = system->whole->size;
    double *const next = &directions[(k + 1) * n];
    double *const work = system->whole->work;
    for (int i = 0; i < n; i++) {
        work[i] = directions[k * n + i] * scales[i];
    }
    for (int i = 0; i < n; i++) {
        next[i] = hg_inner(&system->whole->matrix[i * n], work, n);
    }
    precondition(system, scales, next, work);
    hg_remove_projections(next, n, directions, directions, k + 1, column);
    column[k + 1] = sqrt(hg_inner(next, next, n));
    cblas_dscal(n, column[k + 1] > 0.0 ? 1.0 / column[k + 1] : 0.0, next, 1);
}

/* Givens rotations keep Arnoldi's matrix triangular, and leave the residual last in target. */
static bool iterate(hg_blocked *system, const double *scales, double *x) {
    enum { STRIDE = MOST_DIRECTIONS + 1 };
    hg_context *const context = system->whole->context;
    const int n = system->whole->size;
    double *const directions = HG_SCRATCH(context, double, STRIDE *n);
    double *const columns = HG_SCRATCH(context, double, STRIDE *STRIDE);
    double rotations[MOST_DIRECTIONS][2];
    memcpy(directions, x, (size_t)n * sizeof *x);
    precondition(system, scales, directions, system->whole->work);
    const double length = sqrt(hg_inner(directions, directions, n));
    double target[STRIDE] = {length};
    cblas_dscal(n, length > 0.0 ? 1.0 / length : 0.0, directions, 1);
    int k = 0;
    for (; !(fabs(target[k]) <= TOLERANCE * length); k++) {
        if (k == MOST_DIRECTIONS || system->products-- == 0 || !isfinite(target[k])) {
            return false;
        }
        double *const column = &columns[k * STRIDE];
        extend(system, scales, directions, k, column);
        for (int j = 0; j < k; j++) {
            cblas_drot(1, &column[j], 1, &column[j + 1], 1, rotations[j][0], rotations[j][1]);
        }
        cblas_drotg(&column[k], &column[k + 1], &rotations[k][0], &rotations[k][1]);
        cblas_drot(1, &target[k], 1, &target[k + 1], 1, rotations[k][0], rotations[k][1]);
        hg_poll(context);
    }
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, k, columns, STRIDE, target,
                1);
    memset(x, 0, (size_t)n * sizeof *x);
    for (int j = 0; j < k; j++) {
        hg_add_scaled(x, target[j], &directions[j * n], n);
    }
    for (int i = 0; i < n; i++) {
        x[i] *= scales[i];
    }
    return true;
}

void hg_blocked_solve(hg_blocked *system, const double *scales, double *right_side) {
    if (!system->gave_up) {
        const hg_mark mark = hg_scratch_mark(system->whole->context);
        const bool solved = iterate(system, scales, right_side);
        hg_release(system->whole->context, mark);
        if (solved) {
            return;
        }
        give_up(system);
    }
    if (system->regular) {
        hg_lu_solve(system->whole, right_side);
    } else {
        right_side[0] = NAN;
    }
}
