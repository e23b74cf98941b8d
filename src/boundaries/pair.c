#include "boundaries/pair.h"

#include "equilibria/stability.h"
#include "numerics/vectors.h"

#include <math.h>

static const double CRITICAL = 1e-2; /* how far off a pair may be at a seed */
static const double MET = 1e-3;      /* how far apart two that have met may be there */
static const double UNDAMPED = 1e-9; /* of the test on both together */
static const double CONE_DIFFERENCE = 1e-6;

typedef struct {
    double real;
    double imag;
} number;

typedef struct {
    hg_locus locus; /* first, so that a pointer to it is one to the whole */
    bool collides;
    number expected; /* the eigenvalue above the axis at the last point */
    number found[2]; /* by the last call of read_pair */
    number own[2];   /* those at the point of the last evaluation */
    number *values;
} pair;

static number product_of(number a, number b) {
    return (number){a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
}

static int nearest(const pair *p, number target, int but) {
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i < p->locus.curve.states; i++) {
        const double distance =
            hypot(p->values[i].real - target.real, p->values[i].imag - target.imag);
        best = distance < least && i != but ? i : best;
        least = best == i ? distance : least;
    }
    return best;
}

static bool is_map(const pair *p) {
    return p->locus.sheet->monodromy != NULL;
}

/* After an evaluation of the sheet. */
static bool read_pair(pair *p, const double *z) {
    hg_sheet *const sheet = p->locus.sheet;
    if (!sheet->kind->eigenvalues(sheet, z, &p->values->real)) {
        return false;
    }
    const int first = nearest(p, p->expected, -1);
    if (first < 0) {
        return false;
    }
    const number a = p->values[first];
    const number image = a.imag != 0.0 ? (number){a.real, -a.imag}
                                       : (number){is_map(p) ? 1.0 / a.real : -a.real, 0.0};
    const int second = nearest(p, p->collides ? p->expected : image, first);
    p->found[0] = a;
    p->found[1] = p->values[second >= 0 ? second : first];
    return second >= 0;
}

static double crossing_test(const pair *p, number a, number b) {
    return is_map(p) ? product_of(a, b).real - 1.0 : a.real + b.real;
}

static double test_of(const pair *p) {
    const number a = p->found[0];
    const number b = p->found[1];
    if (!p->collides) {
        return crossing_test(p, a, b);
    }
    const number apart = {a.real - b.real, a.imag - b.imag};
    const number both = product_of(a, b);
    const number square = product_of(apart, apart);
    return is_map(p) ? product_of(square, (number){both.real, -both.imag}).real : square.real;
}

static bool test_at(hg_locus *locus, double *z, const double *scales, double *value) {
    hg_sheet *const sheet = locus->sheet;
    const bool found = sheet->kind->evaluate(sheet, z, scales, false) == HG_OK &&
                       sheet->pattern == locus->curve.pattern && read_pair((pair *)locus, z);
    *value = test_of((pair *)locus);
    return found;
}

/* Writes two columns that span the null space of q, or of its transpose, which has the rank m - 2.
 * Any borders will do. */
static bool null_space(hg_context *context, const double *q, int m, bool transposed,
                       double *columns) {
    hg_lu lu = hg_lu_new(context, m + 2);
    for (int i = 0; i < m + 2; i++) {
        for (int j = 0; j < m + 2; j++) {
            lu.matrix[i * (m + 2) + j] = i < m && j < m   ? q[transposed ? j * m + i : i * m + j]
                                         : i < m || j < m ? cos(1.0 + i * i + 3.0 * j * j + i * j)
                                                          : 0.0;
        }
    }
    if (!hg_lu_factor(&lu)) {
        return false;
    }
    for (int k = 0; k < 2; k++) {
        columns[k * (m + 2) + m + k] = 1.0;
        hg_lu_solve(&lu, &columns[k * (m + 2)]);
    }
    return true;
}

/* With V and W for the pair's right and left spaces, and W' V = 1, the product changes by the trace
 * of W' (sum - M) dM V. */
static bool add_product_gradient(pair *p, const double *z, const double *scales, double *row) {
    hg_locus *const locus = &p->locus;
    hg_context *const context = locus->curve.context;
    const int m = locus->curve.states;
    const int size = locus->sheet->size;
    double *const matrix = HG_SCRATCH(context, double, 3 * m * m);
    double *const rest = matrix + m * m; /* sum - M */
    double *const q = rest + m * m;
    double *const v = HG_SCRATCH(context, double, 4 * (m + 2));
    double *const w = v + 2 * (m + 2);
    for (int i = 0; i < m * m; i++) {
        matrix[i] = locus->monodromy[i] * scales[i % m] / scales[i / m];
        rest[i] = (i / m == i % m ? p->own[0].real + p->own[1].real : 0.0) - matrix[i];
    }
    hg_matrix_product(m, matrix, rest, q);
    for (int i = 0; i < m; i++) {
        q[i * m + i] -= product_of(p->own[0], p->own[1]).real;
    }
    bool found = null_space(context, q, m, false, v) && null_space(context, q, m, true, w);
    const double g[] = {hg_inner(w, v, m), hg_inner(w, v + m + 2, m), hg_inner(w + m + 2, v, m),
                        hg_inner(w + m + 2, v + m + 2, m)};
    const double determinant = g[0] * g[3] - g[1] * g[2];
    for (int k = 0; k < 2 && found; k++) {
        double *const u = HG_SCRATCH(context, double, 2 * size);
        for (int i = 0; i < m; i++) {
            const double dual =
                k == 0 ? g[3] * w[i] - g[1] * w[m + 2 + i] : g[0] * w[m + 2 + i] - g[2] * w[i];
            hg_add_scaled(u, dual / determinant, &rest[i * m], m);
        }
        hg_copy(u + size, &v[k * (m + 2)], m);
        hg_weigh_monodromy(locus, u);
        found = hg_add_curvature(locus, z, scales, u, u + size, row);
    }
    return found;
}

static bool fill(hg_locus *locus, const double *z, const double *scales) {
    pair *const p = (pair *)locus;
    double *const row = hg_test_row(locus, 0);
    if (!read_pair(p, z)) {
        return false;
    }
    p->own[0] = p->found[0];
    p->own[1] = p->found[1];
    locus->values[0] = test_of(p);
    if (p->collides || !is_map(p)) {
        return hg_difference_row(locus, z, scales, test_at, locus->values[0], row);
    }
    const hg_mark mark = hg_scratch_mark(locus->curve.context);
    const bool found = add_product_gradient(p, z, scales, row);
    hg_release(locus->curve.context, mark);
    return found;
}

static bool begin(hg_locus *locus, hg_point *point) {
    pair *const p = (pair *)locus;
    hg_sheet *const sheet = locus->sheet;
    if (p->expected.imag > 0.0) { /* a section changes no multiplier */
        return true;
    }
    if (sheet->kind->evaluate(sheet, point->z, point->scales, false) != HG_OK ||
        !sheet->kind->eigenvalues(sheet, point->z, &p->values->real)) {
        return false;
    }
    double least = CRITICAL;
    for (int i = 0; i < locus->curve.states; i++) {
        const number a = p->values[i];
        const int index = nearest(p, a, i);
        const number b = p->values[index >= 0 ? index : i];
        const double off = crossing_test(p, a, (number){a.real, -a.imag});
        const bool met = b.imag > 0.0 && index >= 0 &&
                         hypot(a.real - b.real, a.imag - b.imag) < MET &&
                         fabs(off + crossing_test(p, b, (number){b.real, -b.imag})) < UNDAMPED;
        if (a.imag > 0.0 && fabs(off) < CRITICAL && (met || (fabs(off) < least && !p->collides))) {
            least = fabs(off);
            p->expected = a;
            p->collides = met;
        }
    }
    locus->difference = is_map(p) ? locus->difference : CONE_DIFFERENCE;
    return p->expected.imag > 0.0;
}

/* The gauge is the square of the imaginary part, and is negative where the two are real. */
static void follow(hg_locus *locus, hg_point *point) {
    pair *const p = (pair *)locus;
    const number mean = {0.5 * (p->own[0].real + p->own[1].real),
                         0.5 * (p->own[0].imag + p->own[1].imag)};
    if (p->collides) {
        p->expected = mean;
        point->floquet.telling.count = 0;
    } else {
        point->gauge = product_of(p->own[0], p->own[1]).real - mean.real * mean.real;
        p->expected = (number){mean.real, sqrt(fmax(point->gauge, 1e-300))};
    }
    if (!is_map(p)) {
        const hg_stability *const all = &point->floquet.all;
        point->omega =
            point->gauge > 0.0 ? hg_critical_frequency(all->real, all->imag, all->count) : 0.0;
        point->omega = isnan(point->omega) ? 0.0 : point->omega;
    }
}

hg_locus *hg_pair_locus(hg_sheet *sheet, hg_bifurcation_kind kind) {
    static const hg_test_kind test = {1, begin, NULL, fill, follow};
    pair *const p = HG_SCRATCH(sheet->base->context, pair, 1);
    p->values = HG_SCRATCH(sheet->base->context, number, sheet->base->states);
    hg_locus_init(&p->locus, sheet, &test, kind);
    return &p->locus;
}
