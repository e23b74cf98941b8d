/* d = hg_core('boundaries', model, p, {name1, [lo hi]}, {name2, [lo hi]}, options...) */
#include "gateway.h"

#include <limits.h>
#include <math.h>

static unsigned read_kinds(hg_context *context, const mxArray *value) {
    const char *names[HG_BIFURCATION_HOPF + 2] = {NULL};
    const int count = HG_BIFURCATION_HOPF + 1;
    for (int k = 0; k < count; k++) {
        names[k] = hg_bifurcation_name((hg_bifurcation_kind)k);
    }
    const hg_mex_texts given = hg_mex_read_texts(context, value, HG_OPTION, "Kinds");
    unsigned kinds = 0;
    for (int k = 0; k < given.count; k++) {
        const int index = hg_name_find(given.items[k], names, count);
        if (index < 0) {
            hg_abandon(context, HG_OPTION, "There is no kind '%.60s'.%s Kinds picks from %s.",
                       given.items[k], hg_name_suggestion(context, given.items[k], names, count),
                       hg_name_list(context, names, count));
        }
        kinds |= 1U << index;
    }
    return kinds;
}

static void read_options(hg_context *context, const hg_mex_options *given,
                         const hg_mex_problem *problem, hg_rectangle *rectangle) {
    const mxArray *const at = hg_mex_option(given, "At");
    const mxArray *const kinds = hg_mex_option(given, "Kinds");
    const mxArray *const guess = hg_mex_option(given, "Guess");
    if (at != NULL) {
        const hg_mex_numbers values = hg_mex_read_vector(context, at, HG_OPTION, "At");
        rectangle->at = values.values;
        rectangle->at_count = values.count;
    }
    rectangle->kinds = kinds != NULL ? read_kinds(context, kinds) : 0;
    rectangle->guess =
        guess != NULL ? hg_mex_read_state(context, guess, HG_OPTION, "Guess", problem) : NULL;
    rectangle->cycles = hg_mex_integer_option(context, given, "Cycles", 1, HG_MAX_CYCLES, 0);
    rectangle->starts = hg_mex_integer_option(context, given, "Starts", 1, HG_MAX_STARTS, 0);
    rectangle->rotations = hg_mex_flag_option(context, given, "Rotations", false);
    rectangle->threads = hg_mex_integer_option(context, given, "Threads", 1, INT_MAX, 0);
}

static void set_fields(mxArray *list, size_t index, mxArray *const *values) {
    for (int field = 0; field < mxGetNumberOfFields(list); field++) {
        mxSetFieldByNumber(list, (mwIndex)index, field, values[field]);
    }
}

static mxArray *curve_list(const hg_mex_problem *problem, const hg_boundary_set *set) {
    const char *fields[] = {"kind", "values", "cycles", "start", "omega", "stable", "closed"};
    const size_t m = (size_t)hg_model_state_count(problem->model);
    mxArray *const list = mxCreateStructMatrix((mwSize)set->curve_count, 1, 7, fields);
    for (size_t k = 0; k < set->curve_count; k++) {
        const hg_boundary_curve *const curve = &set->curves[k];
        set_fields(list, k,
                   (mxArray *[]){hg_mex_text(hg_bifurcation_name(curve->kind)),
                                 hg_mex_columns(curve->values, curve->count, 2, 0, 2),
                                 mxCreateDoubleScalar(curve->cycles),
                                 hg_mex_states(problem, curve->start, curve->count, m),
                                 hg_mex_matrix(curve->omega, curve->count, 1),
                                 hg_mex_flags(curve->stable, curve->count),
                                 mxCreateLogicalScalar(curve->closed)});
    }
    return list;
}

static mxArray *point_list(const hg_boundary_set *set) {
    static const char *const kinds[] = {"cusp", "meeting", "graze"};
    const char *fields[] = {"kind", "values", "cycles", "between"};
    mxArray *const list = mxCreateStructMatrix((mwSize)set->point_count, 1, 4, fields);
    for (size_t k = 0; k < set->point_count; k++) {
        const hg_boundary_point *const point = &set->points[k];
        const char *const between[] = {hg_bifurcation_name(point->between[0]),
                                       hg_bifurcation_name(point->between[1])};
        set_fields(list, k,
                   (mxArray *[]){hg_mex_text(kinds[point->kind]),
                                 hg_mex_matrix(point->values, 1, 2),
                                 mxCreateDoubleScalar(point->cycles), hg_mex_cell(between, 2)});
    }
    return list;
}

hg_status hg_mex_boundaries(hg_context *context, const hg_mex_call *call) {
    static const char *const options[] = {"At",    "Kinds",   "Cycles",    "Starts",
                                          "Guess", "Threads", "Rotations", HG_MEX_MODEL_OPTIONS,
                                          NULL};
    const hg_mex_options given = hg_mex_read_options(context, call, 4, options);
    const char *names[2];
    hg_rectangle rectangle = {0};
    for (int k = 0; k < 2; k++) {
        const hg_mex_numbers range =
            hg_mex_read_axis(context, call->inputs[2 + k], "{name, [lo hi]}", &names[k]);
        if (range.count != 2) {
            return hg_fail(context, HG_ARGUMENT,
                           "The range of %.63s must be two numbers, [lo hi], but it has %zu. The "
                           "option At lists values at which the curves get points.",
                           names[k], range.count);
        }
        rectangle.low[k] = range.values[0];
        rectangle.high[k] = range.values[1];
    }
    hg_mex_problem problem = hg_mex_read_varying(context, call->inputs[0], call->inputs[1], &given,
                                                 (hg_mex_texts){names, 2});
    double ranges[4];
    for (int k = 0; k < 2; k++) {
        rectangle.parameters[k] = hg_mex_parameter_index(context, problem.model, names[k]);
        ranges[k] = fmin(rectangle.low[k], rectangle.high[k]);
        ranges[2 + k] = fmax(rectangle.low[k], rectangle.high[k]);
    }
    hg_mex_bind(context, &problem);
    read_options(context, &given, &problem, &rectangle);
    hg_mex_expect_threads(rectangle.threads, 2);
    hg_boundary_set set;
    HG_TRY(hg_boundaries(context, problem.model, problem.parameters, &rectangle, &set));
    mxArray *const result = call->outputs[0] = hg_mex_begin_result("boundaries");
    hg_mex_set(result, "names", hg_mex_cell(names, 2));
    hg_mex_set(result, "ranges", hg_mex_matrix(ranges, 2, 2));
    hg_mex_set(result, "curves", curve_list(&problem, &set));
    hg_mex_set(result, "points", point_list(&set));
    hg_mex_set(result, "complete", mxCreateLogicalScalar(set.complete));
    hg_mex_end_result(context, result, &problem, &given);
    return HG_OK;
}
