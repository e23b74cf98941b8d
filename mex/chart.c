/* ch = hg_core('chart', model, p, {name1, values}, {name2, [lo hi]}, options...) */
#include "gateway.h"

#include <limits.h>

static void set_edges(mxArray *result, const hg_chart_edges *chart, size_t count) {
    mxArray *const edges = mxCreateCellMatrix((mwSize)count, 1);
    for (size_t i = 0; i < count; i++) {
        const size_t first = chart->firsts[i];
        mxSetCell(edges, (mwIndex)i,
                  hg_mex_matrix(&chart->edges[first], 1, chart->firsts[i + 1] - first));
    }
    hg_mex_set(result, "edges", edges);
    hg_mex_set(result, "stable", hg_mex_flags(chart->low_stable, count));
}

hg_status hg_mex_chart(hg_context *context, const hg_mex_call *call) {
    static const char *const options[] = {"Threads", HG_MEX_MODEL_OPTIONS, NULL};
    const hg_mex_options given = hg_mex_read_options(context, call, 4, options);
    const char *names[2];
    const hg_mex_numbers values =
        hg_mex_read_axis(context, call->inputs[2], "{name, values}", &names[0]);
    const hg_mex_numbers range =
        hg_mex_read_axis(context, call->inputs[3], "{name, [lo hi]}", &names[1]);
    if (range.count != 2) {
        return hg_fail(context, HG_ARGUMENT,
                       "The range of %.63s must be two numbers, [lo hi], but it has %zu. The edges "
                       "within it are located, not sampled.",
                       names[1], range.count);
    }
    hg_mex_problem problem = hg_mex_read_varying(context, call->inputs[0], call->inputs[1], &given,
                                                 (hg_mex_texts){names, 2});
    hg_mex_bind(context, &problem);
    const hg_chart_axes axes = {
        .listed = hg_mex_parameter_index(context, problem.model, names[0]),
        .values = values.values,
        .count = values.count,
        .searched = hg_mex_parameter_index(context, problem.model, names[1]),
        .low = range.values[0],
        .high = range.values[1],
        .threads = hg_mex_integer_option(context, &given, "Threads", 1, INT_MAX, 0)};
    hg_mex_expect_threads(axes.threads, 2);
    hg_chart_edges chart;
    HG_TRY(hg_chart(context, problem.model, problem.parameters, &axes, &chart));
    mxArray *const result = call->outputs[0] = hg_mex_begin_result("chart");
    hg_mex_set(result, "names", hg_mex_cell(names, 2));
    hg_mex_set(result, "values", hg_mex_matrix(values.values, values.count, 1));
    hg_mex_set(result, "range", hg_mex_matrix(range.values, 1, 2));
    set_edges(result, &chart, values.count);
    hg_mex_end_result(context, result, &problem, &given);
    return HG_OK;
}
