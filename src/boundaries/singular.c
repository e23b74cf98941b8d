#include "boundaries/singular.h"

#include "numerics/vectors.h"

#include <math.h>

enum { FIRST_ROUNDS = 3 };

static const double LARGEST_BETA = 1e-8;
static const double SINGULAR = 1e-3; /* a value of g at a seed */

typedef struct {
    hg_locus locus; /* first, so that a pointer to it is one to the whole */
    bool flips;
    int order; /* of N */
    hg_lu lu;
    double *borders; /* b and c */
    double *left;    /* w and g */
    double *right;   /* v and g */
    double *work;
    double across[2]; /* a direction of the scaled parameters that crosses the locus */
} singular;

/* The unknown of a column of N. */
static int unknown_of(const singular *s, int column) {
    return column + (!s->flips && column >= s->locus.sheet->places[0]);
}

/* Reads the sheet's last evaluation. */
static bool factor(singular *s, const double *scales, bool transposed) {
    const hg_sheet *const sheet = s->locus.sheet;
    const int n = s->order;
    const int steps[] = {transposed ? 1 : n + 1, transposed ? n + 1 : 1};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            s->lu.matrix[i * steps[0] + j * steps[1]] =
                s->flips ? sheet->monodromy[i * n + j] * scales[j] / scales[i] + (i == j)
                         : sheet->jacobian[i * sheet->size + unknown_of(s, j)];
        }
        s->lu.matrix[i * steps[0] + n * steps[1]] = s->borders[i];
        s->lu.matrix[n * steps[0] + i * steps[1]] = s->borders[n + i];
    }
    s->lu.matrix[n * (n + 1) + n] = 0.0;
    return hg_lu_factor(&s->lu);
}

/* Leaves the factors of the bordered matrix itself. */
static bool find_null_vectors(singular *s, const double *scales) {
    for (int k = 0; k < 2; k++) {
        double *const vector = k == 0 ? s->left : s->right;
        if (!factor(s, scales, k == 0)) {
            return false;
        }
        hg_clear(vector, s->order);
        vector[s->order] = 1.0;
        hg_lu_solve(&s->lu, vector);
    }
    return true;
}

static void renew_borders(singular *s) {
    const int n = s->order;
    const double lengths[] = {sqrt(hg_inner(s->left, s->left, n)),
                              sqrt(hg_inner(s->right, s->right, n))};
    for (int i = 0; i < n; i++) {
        s->borders[i] = s->left[i] / lengths[0];
        s->borders[n + i] = s->right[i] / lengths[1];
    }
}

static bool fit_borders(singular *s, const double *scales) {
    for (int i = 0; i < 2 * s->order; i++) {
        s->borders[i] = cos(1.0 + i * i);
    }
    for (int round = 0; round < FIRST_ROUNDS; round++) {
        if (!find_null_vectors(s, scales)) {
            return false;
        }
        renew_borders(s);
    }
    return true;
}

/* Adds the gradient of g for a solution of the bordered system, which goes with a change of the
 * parameters unless that is NULL. */
static bool add_gradient(singular *s, const double *z, const double *scales, const double *solution,
                         const double *change, double *row) {
    hg_locus *const locus = &s->locus;
    const int size = locus->sheet->size;
    double *const u = s->work;
    double *const v = u + size;
    hg_clear(u, 2 * size);
    for (int i = 0; i < s->order; i++) {
        u[i] = -s->left[i];
        v[unknown_of(s, i)] = solution[i];
    }
    for (int k = 0; k < 2 && change != NULL; k++) {
        v[locus->sheet->places[k]] = change[k];
    }
    if (s->flips) {
        hg_weigh_monodromy(locus, u);
    }
    return hg_add_curvature(locus, z, scales, u, v, row);
}

static bool fill_one(hg_locus *locus, const double *z, const double *scales) {
    singular *const s = (singular *)locus;
    if (!find_null_vectors(s, scales)) {
        return false;
    }
    locus->values[0] = s->right[s->order];
    return add_gradient(s, z, scales, s->right, NULL, hg_test_row(locus, 0));
}

static bool fill_two(hg_locus *locus, const double *z, const double *scales) {
    singular *const s = (singular *)locus;
    const int size = locus->curve.size;
    const int *const places = locus->sheet->places;
    double *const second = s->work + 2 * size;
    if (!fill_one(locus, z, scales)) {
        return false;
    }
    for (int i = 0; i < s->order; i++) {
        double *const row = &locus->rows[i * size];
        second[i] = -(row[places[0]] * s->across[0] + row[places[1]] * s->across[1]);
        row[size - 1] = s->borders[i];
        locus->curve.residual[i] += z[size - 1] * s->borders[i];
    }
    second[s->order] = 0.0;
    hg_lu_solve(&s->lu, second);
    locus->values[1] = second[s->order];
    return add_gradient(s, z, scales, second, s->across, hg_test_row(locus, 1));
}

static bool begin_one(hg_locus *locus, hg_point *point) {
    hg_sheet *const sheet = locus->sheet;
    return sheet->kind->evaluate(sheet, point->z, point->scales, false) == HG_OK &&
           fit_borders((singular *)locus, point->scales);
}

/* At first the direction across is that in which the second equation sees most of v. */
static bool begin_two(hg_locus *locus, hg_point *point) {
    singular *const s = (singular *)locus;
    if (!begin_one(locus, point)) {
        return false;
    }
    if (s->across[0] != 0.0 || s->across[1] != 0.0) {
        return true;
    }
    double slopes[2] = {0.0, 0.0};
    for (int k = 0; k < 2; k++) {
        s->across[k] = 1.0;
        s->across[1 - k] = 0.0;
        if (locus->curve.kind->evaluate(&locus->curve, point->z, point->scales) != HG_OK) {
            return false;
        }
        for (int i = 0; i < s->order; i++) {
            slopes[k] += hg_test_row(locus, 1)[unknown_of(s, i)] * s->right[i];
        }
    }
    const double length = hypot(slopes[0], slopes[1]);
    s->across[0] = slopes[0] / length;
    s->across[1] = slopes[1] / length;
    return length > 0.0;
}

static void follow_one(hg_locus *locus, hg_point *point) {
    (void)point;
    renew_borders((singular *)locus);
}

static void follow_two(hg_locus *locus, hg_point *point) {
    singular *const s = (singular *)locus;
    const int *const places = locus->sheet->places;
    const double normal[] = {point->tangent[places[1]] / point->scales[places[1]],
                             -point->tangent[places[0]] / point->scales[places[0]]};
    const double length = copysign(hypot(normal[0], normal[1]), hg_inner(normal, s->across, 2));
    for (int k = 0; k < 2 && length != 0.0; k++) {
        s->across[k] = normal[k] / length;
    }
    renew_borders(s);
    if (fabs(point->z[locus->curve.size - 1]) > LARGEST_BETA) {
        locus->curve.refusal = "the branch point does not last, as no symmetry upholds it";
    }
}

static singular *new_singular(hg_sheet *sheet, const hg_test_kind *test, hg_bifurcation_kind kind,
                              bool flips) {
    hg_context *const context = sheet->base->context;
    singular *const s = HG_SCRATCH(context, singular, 1);
    const int n = flips ? sheet->base->states : sheet->size - 2;
    *s = (singular){.flips = flips,
                    .order = n,
                    .lu = hg_lu_new(context, n + 1),
                    .borders = HG_SCRATCH(context, double, 2 * n),
                    .left = HG_SCRATCH(context, double, n + 1),
                    .right = HG_SCRATCH(context, double, n + 1),
                    .work = HG_SCRATCH(context, double, 3 * (sheet->size + 1))};
    hg_locus_init(&s->locus, sheet, test, kind);
    return s;
}

hg_locus *hg_singular_locus(hg_sheet *sheet, hg_bifurcation_kind kind, hg_point *point) {
    static const hg_test_kind one = {1, begin_one, NULL, fill_one, follow_one};
    static const hg_test_kind two = {2, begin_two, NULL, fill_two, follow_two};
    if (kind == HG_BIFURCATION_FLIP) {
        return &new_singular(sheet, &one, kind, true)->locus;
    }
    if (sheet->mirrored) {
        singular *const s = new_singular(sheet, &one, HG_BIFURCATION_BRANCH, true);
        if (begin_one(&s->locus, point) && fabs(s->right[s->order]) < SINGULAR) {
            return &s->locus;
        }
    }
    return &new_singular(sheet, kind == HG_BIFURCATION_FOLD ? &one : &two, kind, false)->locus;
}
