#include "boundaries/locus.h"

#include "numerics/vectors.h"

#include <math.h>

enum { MAX_DIFFERENCES = 6 };

static const double USUAL_DIFFERENCE = 1e-7;
static const double LONGEST_DIFFERENCE = 1e-5;
static const double SHORTEST_DIFFERENCE = 1e4; /* times the rounding */
static const double TWIN = 1e-2;               /* two multipliers so close have lost digits */
static const double STANDING = 1e-4;           /* a slope in the plane that tells no direction */

static hg_status evaluate(hg_curve *curve, double *z, const double *scales) {
    hg_locus *const locus = (hg_locus *)curve;
    hg_sheet *const sheet = locus->sheet;
    const int count = sheet->size - 2;
    const int size = curve->size;
    if (locus->test->admit != NULL && !locus->test->admit(locus, z, scales)) {
        return HG_DOMAIN;
    }
    HG_TRY(sheet->kind->evaluate(sheet, z, scales, true));
    hg_clear(locus->rows, size * size);
    for (int i = 0; i < count; i++) {
        hg_copy(&locus->rows[i * size], &sheet->jacobian[i * sheet->size], sheet->size);
    }
    hg_copy(curve->residual, sheet->residual, count);
    if (sheet->monodromy != NULL) {
        hg_copy(locus->monodromy, sheet->monodromy, curve->states * curve->states);
    }
    curve->pattern = sheet->pattern;
    const bool has_mismatch = !isnan(sheet->mismatch);
    if (!locus->test->fill(locus, z, scales)) {
        return HG_DOMAIN;
    }
    double square = 0.0;
    for (int i = 0; i < size - 1; i++) {
        const double *const row = &locus->rows[i * size];
        const double factor = (i == size - 2 ? locus->sign : 1.0) /
                              (i < count ? 1.0 : fmax(1.0, sqrt(hg_inner(row, row, size))));
        curve->residual[i] *= factor;
        square += curve->residual[i] * curve->residual[i];
        for (int j = 0; j < size; j++) {
            curve->jacobian[i * size + j] = factor * row[j] / scales[j];
        }
    }
    curve->mismatch = has_mismatch ? sqrt(square) : NAN;
    return HG_OK;
}

static int nearest_multiplier(const hg_stability *list, double target) {
    int best = 0;
    for (int i = 1; i < list->count; i++) {
        const bool nearer = hypot(list->real[i] - target, list->imag[i]) <
                            hypot(list->real[best] - target, list->imag[best]);
        best = nearer ? i : best;
    }
    return best;
}

static void remove_multiplier(hg_stability *list, int index) {
    const size_t bytes = (size_t)(--list->count - index) * sizeof(double);
    memmove(&list->real[index], &list->real[index + 1], bytes);
    memmove(&list->imag[index], &list->imag[index + 1], bytes);
}

/* Of two that are nearly equal only the sum is sharp, and one of them is known. */
static void remove_real(hg_stability *list, double critical) {
    const int own = nearest_multiplier(list, critical);
    const double real = list->real[own];
    const double imag = list->imag[own];
    remove_multiplier(list, own);
    const int twin = nearest_multiplier(list, critical);
    if (list->count > 0 && list->imag[twin] == -imag &&
        hypot(list->real[twin] - critical, imag) < TWIN) {
        list->real[twin] += real - critical;
        list->imag[twin] = 0.0;
    }
}

/* The two whose product is nearest to 1. */
static void remove_pair(hg_stability *list) {
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i + 1 < list->count; i++) {
        const double product =
            list->real[i] * list->real[i + 1] - list->imag[i] * list->imag[i + 1];
        if (list->imag[i] == -list->imag[i + 1] && fabs(product - 1.0) < least) {
            least = fabs(product - 1.0);
            best = i;
        }
    }
    for (int k = 0; k < 2 && best >= 0; k++) {
        remove_multiplier(list, best);
    }
}

/* What is critical all along the locus tells nothing, and the rest shows where it meets others. */
static hg_status describe(hg_curve *curve, hg_point *point) {
    hg_locus *const locus = (hg_locus *)curve;
    hg_sheet *const sheet = locus->sheet;
    hg_stability *const telling = &point->floquet.telling;
    if (sheet->monodromy != NULL) {
        hg_copy(sheet->monodromy, locus->monodromy, curve->states * curve->states);
    }
    HG_TRY(sheet->kind->describe(sheet, point));
    if (curve->size > sheet->size) {
        point->scales[sheet->size] = 1.0;
    }
    if (locus->kind == HG_BIFURCATION_TORUS || locus->kind == HG_BIFURCATION_HOPF) {
        remove_pair(telling);
    } else if (locus->kind != HG_BIFURCATION_GRAZE && telling->count > 0) {
        remove_real(telling, locus->kind == HG_BIFURCATION_FLIP ? -1.0 : 1.0);
    }
    point->gauge = 1.0;
    curve->refusal = NULL;
    if (locus->test->follow != NULL) {
        locus->test->follow(locus, point);
    }
    telling->stable = hg_floquet_unstable(&point->floquet) == 0;
    return curve->refusal == NULL ? HG_OK : HG_DOMAIN;
}

void hg_area_slopes(const hg_locus *locus, const hg_point *point, double slopes[2]) {
    for (int k = 0; k < 2; k++) {
        slopes[k] = point->tangent[locus->sheet->places[k]] / hg_area_width(locus->sheet->area, k);
    }
}

/* A test that begins afresh may have the other sign. The way in the plane tells. */
static bool begin_again(hg_locus *locus, hg_point *point) {
    hg_curve *const curve = &locus->curve;
    const hg_point *const before = &locus->before;
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    for (int k = 0; k < 2; k++) {
        normal[locus->sheet->places[k]] = before->tangent[locus->sheet->places[k]];
    }
    const bool begun = locus->test->begin(locus, point) &&
                       evaluate(curve, point->z, point->scales) == HG_OK &&
                       hg_curve_tangent(curve, normal, point->scales, point);
    locus->sign *= begun && point->orientation != before->orientation ? -1.0 : 1.0;
    hg_release(curve->context, mark);
    return begun;
}

static bool recast(hg_curve *curve, hg_point *point) {
    hg_locus *const locus = (hg_locus *)curve;
    const int *const places = locus->sheet->places;
    if (locus->sheet->kind->recast == NULL) {
        return false;
    }
    if (hypot(point->tangent[places[0]] / point->scales[places[0]],
              point->tangent[places[1]] / point->scales[places[1]]) < STANDING) {
        point->advice = 0.0;
    }
    hg_point_copy(curve, point, &locus->before);
    if (!locus->sheet->kind->recast(locus->sheet, point)) {
        return false;
    }
    if (point->advice > 0.0) {
        (void)begin_again(locus, point); /* the corrector meets any failure again */
    }
    return true;
}

static bool undo_recast(hg_curve *curve) {
    hg_locus *const locus = (hg_locus *)curve;
    hg_curve *const base = locus->sheet->base;
    const hg_mark mark = hg_scratch_mark(curve->context);
    hg_point point = hg_point_new(curve);
    hg_point_copy(curve, &locus->before, &point);
    const bool undone = base->kind->undo_recast(base) && begin_again(locus, &point);
    hg_release(curve->context, mark);
    return undone;
}

void hg_locus_init(hg_locus *locus, hg_sheet *sheet, const hg_test_kind *test,
                   hg_bifurcation_kind kind) {
    static const hg_curve_kind curve_kind = {evaluate, describe, recast, undo_recast, true};
    hg_context *const context = sheet->base->context;
    const int size = sheet->size + test->equations - 1;
    const int m = sheet->base->states;
    *locus = (hg_locus){.curve = hg_curve_new(context, &curve_kind, sheet->area->model, size),
                        .sheet = sheet,
                        .test = test,
                        .kind = kind,
                        .rows = HG_SCRATCH(context, double, size *size),
                        .monodromy = HG_SCRATCH(context, double, m *m),
                        .sign = 1.0,
                        .difference = USUAL_DIFFERENCE,
                        .trial = HG_SCRATCH(context, double, size)};
    locus->values = &locus->curve.residual[sheet->size - 2];
    locus->curve.varied = sheet->places[0];
    locus->before = hg_point_new(&locus->curve);
}

/* The largest change of the sheet's Jacobian since the point, over its largest entry. */
static double change_of_rows(const hg_locus *locus) {
    const hg_sheet *const sheet = locus->sheet;
    double largest = 1.0;
    double change = 0.0;
    for (int i = 0; i < sheet->size - 2; i++) {
        for (int j = 0; j < sheet->size; j++) {
            const double own = locus->rows[i * locus->curve.size + j];
            largest = fmax(largest, fabs(own));
            change = fmax(change, fabs(sheet->jacobian[i * sheet->size + j] - own));
        }
    }
    return change / largest;
}

/* The step is fitted so that the Jacobian changes by the root of its rounding. Beside a grazing
 * point that is far shorter than usual, and the step must not pass the corner. */
bool hg_add_curvature(hg_locus *locus, const double *z, const double *scales, const double *u,
                      const double *v, double *row) {
    hg_sheet *const sheet = locus->sheet;
    const double rounding = hg_sheet_rounding(sheet, z, scales);
    const double length = sqrt(hg_inner(v, v, sheet->size));
    const double wanted = 8.0 * sqrt(rounding);
    for (int trial = 0; trial < MAX_DIFFERENCES && length > 0.0; trial++) {
        const double step = locus->difference / length;
        for (int j = 0; j < sheet->size; j++) {
            locus->trial[j] = z[j] + step * v[j] * scales[j];
        }
        const bool smooth = sheet->kind->evaluate(sheet, locus->trial, scales, true) == HG_OK &&
                            sheet->pattern == locus->curve.pattern;
        const double ratio =
            smooth ? wanted / change_of_rows(locus) : (trial % 2 == 0 ? 1.0 : 0.01);
        const double next = fmax(fmin(fabs(locus->difference) * ratio, LONGEST_DIFFERENCE),
                                 SHORTEST_DIFFERENCE * rounding);
        const bool fits = smooth && 30.0 * next > fabs(locus->difference);
        locus->difference = copysign(next, smooth ? step : -step);
        for (int i = 0; i < sheet->size - 2 && fits; i++) {
            for (int j = 0; j < sheet->size; j++) {
                row[j] +=
                    u[i] / step *
                    (sheet->jacobian[i * sheet->size + j] - locus->rows[i * locus->curve.size + j]);
            }
        }
        if (fits) {
            return true;
        }
    }
    locus->difference = USUAL_DIFFERENCE;
    return length == 0.0;
}

/* The row of a slider that sticks is replaced in the Jacobian by the gradient of what it keeps.
 * The monodromy matrix keeps that too, so any multiple of it can be taken from u. */
void hg_weigh_monodromy(const hg_locus *locus, double *u) {
    const int m = locus->curve.states;
    for (int s = m - locus->sheet->area->model->slider_count; s < m; s++) {
        const double *const row = &locus->rows[s * locus->curve.size];
        if (fabs(row[s] + 1.0 - locus->monodromy[s * m + s]) > HG_CIRCLE_WIDTH) {
            hg_add_scaled(u, -u[s] / row[s], row, m);
        }
    }
}

bool hg_difference_row(hg_locus *locus, const double *z, const double *scales,
                       hg_test_function *function, double value, double *row) {
    const int size = locus->sheet->size;
    for (int j = 0; j < size; j++) {
        bool found = false;
        for (int side = 1; side >= -1 && !found; side -= 2) {
            double moved = 0.0;
            hg_copy(locus->trial, z, size);
            locus->trial[j] += side * locus->difference * scales[j];
            const double step = (locus->trial[j] - z[j]) / scales[j];
            found = function(locus, locus->trial, scales, &moved);
            row[j] = (moved - value) / step;
        }
        if (!found) {
            return false;
        }
    }
    return true;
}
