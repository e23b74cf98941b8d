/* Conventional HAM. (1 - p) L = h p N is L + q (N - L) = 0 with q = s p / (1 - (1 - s) p), s = -h.
 * Truncating at p^n and setting p = 1 turns q^k into the chance of k or more successes in n trials
 * of chance s. So the time stretch is the Bernstein polynomial in s whose control points are the
 * partial sums of the series in q.
 *
 * Source: Liao (2003). */
#include "methods/method.h"
#include "methods/series/expansion.h"

#include <math.h>

enum { DEFAULT_ORDER = 3, SCAN_POINTS = 400, HALVINGS = 60 };

/* No series converges unless |1 + h| < 1. */
static const double LARGEST_S = 2.0;

static const double SMALLEST_S =
    0.02; /* over the growth of the terms: below it the curve is still straight */
static const double HALF_WINDOW = 0.025; /* flatness is judged over 5 % of h */

/* The slope and the curvature of the h-curve in s, by de Casteljau's rule. */
static void bend(const hg_expansion *series, double s, double *slope, double *curvature) {
    const int n = series->order;
    double points[HG_EXPANSION_TERMS] = {0.0};
    for (int k = 0; k < n; k++) {
        points[k] = n * series->stretch[k + 1];
    }
    for (int count = n - 1; count > 1; count--) {
        for (int k = 0; k < count; k++) {
            points[k] += s * (points[k + 1] - points[k]);
        }
    }
    *slope = points[0] + s * (points[1] - points[0]);
    *curvature = (n - 1) * (points[1] - points[0]);
}

static bool flattens(const hg_expansion *series, double s) {
    double slope = 0.0;
    double curvature = 0.0;
    bend(series, s, &slope, &curvature);
    return (slope < 0.0) != (curvature < 0.0);
}

/* Of the local minima of |slope|, the one where the curve changes least over 5 % of h. */
static double flattest(const hg_expansion *series) {
    double growth = 1.0;
    double size = 0.0;
    for (int k = 1; k <= series->order; k++) {
        growth = fmax(growth, pow(fabs(series->stretch[k]), 1.0 / k));
        size = fmax(size, fabs(series->stretch[k]));
    }
    double best = 1.0;
    if (series->order == 1 || hg_is_rounding(series, size)) {
        return best;
    }
    double least = INFINITY;
    double s = SMALLEST_S / growth;
    const double factor = pow(LARGEST_S / s, 1.0 / SCAN_POINTS);
    bool falling = flattens(series, s);
    for (int i = 0; i < SCAN_POINTS; i++) {
        double low = s;
        double high = s *= factor;
        const bool fell = falling;
        falling = flattens(series, high);
        if (!fell || falling) {
            continue;
        }
        for (int halving = 0; halving < HALVINGS; halving++) {
            const double middle = 0.5 * (low + high);
            *(flattens(series, middle) ? &low : &high) = middle;
        }
        double slope = 0.0;
        double curvature = 0.0;
        bend(series, low, &slope, &curvature);
        const double change = low * (fabs(slope) + HALF_WINDOW * low * fabs(curvature));
        best = change < least ? low : best;
        least = fmin(change, least);
    }
    return best;
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const hg_options *const options = problem->options;
    const int order = options->order > 0 ? options->order : DEFAULT_ORDER;
    hg_oscillator oscillator = hg_oscillator_new(context, problem, "ham");
    hg_cosine cosine;
    hg_expansion series;
    HG_TRY(hg_cosine_start(&oscillator, hg_centred_part(&oscillator), &cosine));
    HG_TRY(hg_expansion_solve(&cosine, order, &series));

    const double s = isnan(options->h) ? flattest(&series) : -options->h;
    double weights[HG_EXPANSION_TERMS] = {1.0};
    for (int trial = 1; trial <= order; trial++) {
        for (int k = trial; k >= 1; k--) {
            weights[k] += s * (weights[k - 1] - weights[k]);
        }
    }
    const double stretch = hg_weighted_sum(series.stretch, weights, order);
    if (!(stretch > 0.0 && isfinite(stretch))) {
        return hg_oscillator_refuse(&oscillator, "with this H and Order its series gives no "
                                                 "positive frequency");
    }
    solution->omega = cosine.linear.omega / stretch;
    solution->h[0] = -s;
    solution->h_count = 1;
    hg_expansion_sum(&series, weights, solution);
    return HG_OK;
}

const hg_method_entry hg_homotopy_series_method = {
    .name = "ham",
    .title = "Homotopy analysis series",
    .takes = HG_TAKES_ORDER | HG_TAKES_H,
    .solve = solve,
};
