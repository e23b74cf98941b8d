/* The Lindstedt-Poincare series.
 *
 * See Nayfeh (1973). */
#include "methods/method.h"
#include "methods/series/expansion.h"

enum { DEFAULT_ORDER = 2 };

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const int order = problem->options->order > 0 ? problem->options->order : DEFAULT_ORDER;
    hg_oscillator oscillator = hg_oscillator_new(context, problem, "lp");
    hg_cosine cosine;
    hg_expansion series;
    HG_TRY(hg_cosine_unperturbed(&oscillator, &cosine));
    HG_TRY(hg_expansion_solve(&cosine, order, &series));

    const double unperturbed[HG_EXPANSION_TERMS] = {cosine.linear.omega};
    double terms[HG_EXPANSION_TERMS];
    double weights[HG_EXPANSION_TERMS];
    hg_divide_series(unperturbed, series.stretch, order, terms);
    for (int k = 0; k <= order; k++) {
        weights[k] = 1.0;
    }
    HG_TRY(hg_set_series_frequency(&oscillator, hg_weighted_sum(terms, weights, order), solution));
    hg_expansion_sum(&series, weights, solution);
    if (problem->options->waveform) {
        solution->coefficient_count = order + 1;
        solution->coefficients = HG_KEEP(context, double, order + 1);
        hg_copy(solution->coefficients, terms, order + 1);
    }
    return HG_OK;
}

const hg_method_entry hg_lindstedt_method = {
    .name = "lp",
    .title = "Lindstedt-Poincare series",
    .takes = HG_TAKES_ORDER,
    .solve = solve,
};
