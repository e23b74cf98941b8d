/* States as the user orders them, which for a function handle is not as the core does, and for a
 * reduced structure in its own coordinates. */
#include "reduced.h"

#include <string.h>

const char *const *hg_mex_state_names(hg_context *context, const hg_mex_problem *problem) {
    const int count = hg_model_state_count(problem->model);
    const char **const names = HG_SCRATCH(context, const char *, count);
    for (int i = 0; i < count; i++) {
        names[i] = hg_model_state_name(problem->model, problem->order[i]);
    }
    return names;
}

const int *hg_mex_state_order(hg_context *context, const hg_model *model, hg_mex_texts names) {
    const int count = hg_model_state_count(model);
    int *const order = HG_SCRATCH(context, int, count);
    bool *const taken = HG_SCRATCH(context, bool, count);
    for (int i = 0; i < count; i++) {
        int entry = names.count == 0 ? i : 0;
        while (names.count == count && entry < count &&
               strcmp(hg_model_state_name(model, entry), names.items[i]) != 0) {
            entry++;
        }
        if (entry == count || taken[entry] || (names.count != 0 && names.count != count)) {
            hg_abandon(context, HG_CORRUPT, "The field states does not fit the equations.");
        }
        order[i] = entry;
        taken[entry] = true;
    }
    return order;
}

/* A start that is an argument is meant as it is; one that is an option is only a guess. */
static const double *read_structure_state(hg_context *context, const mxArray *value,
                                          hg_status status, const char *name,
                                          const hg_mex_problem *problem) {
    const hg_model *const model = problem->model;
    const hg_mex_numbers given = hg_mex_read_vector(context, value, status, name);
    const int n = problem->structure->size;
    const int count = 2 * n + model->slider_count;
    if (given.count != (size_t)count && given.count != 2 * (size_t)n) {
        hg_abandon(
            context, status,
            "%s must hold %d numbers, for q1 to q%d and then their velocities. It holds %zu.%s",
            name, 2 * n, n, given.count,
            model->slider_count > 0 ? " The forces of jenkins may follow." : "");
    }
    double *const whole = HG_SCRATCH(context, double, count);
    memcpy(whole, given.values, given.count * sizeof *whole);
    if (hg_reduced(model) == NULL) {
        return whole;
    }
    double *const state = HG_SCRATCH(context, double, model->state_count);
    if (status == HG_ARGUMENT) {
        hg_mex_reduce_start(context, whole, state);
    } else {
        (void)hg_reduce_state(model, whole, state);
    }
    return state;
}

const double *hg_mex_read_state(hg_context *context, const mxArray *value, hg_status status,
                                const char *name, const hg_mex_problem *problem) {
    if (problem->structure != NULL) {
        return read_structure_state(context, value, status, name, problem);
    }
    const hg_model *const model = problem->model;
    const hg_mex_numbers given = hg_mex_read_vector(context, value, status, name);
    const int count = model->state_count;
    if (given.count != (size_t)count && given.count != (size_t)(count - model->slider_count)) {
        const char *hint = hg_first_order_count(model) == 0
                               ? " That is [x0 v0], unless a function handle has another order."
                               : "";
        if (model->slider_count > 0) {
            hint = " The forces of jenkins may be left out.";
        } else if (count == 1) {
            hint = " For a second derivative between single quotes, type x''''.";
        }
        hg_abandon(context, status, "%s must hold %d number%s, for %s. It holds %zu.%s", name,
                   count, count > 1 ? "s" : "",
                   hg_name_list(context, hg_mex_state_names(context, problem), count), given.count,
                   hint);
    }
    double *const state = HG_SCRATCH(context, double, count);
    for (size_t i = 0; i < given.count; i++) {
        state[problem->order[i]] = given.values[i];
    }
    return state;
}

mxArray *hg_mex_states(const hg_mex_problem *problem, const double *table, size_t rows,
                       size_t width) {
    const size_t count = (size_t)hg_model_state_count(problem->model);
    mxArray *const matrix = mxCreateDoubleMatrix((mwSize)rows, (mwSize)count, mxREAL);
    double *const values = mxGetPr(matrix);
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < count; j++) {
            values[i + j * rows] = table[i * width + (size_t)problem->order[j]];
        }
    }
    return hg_reduced(problem->model) != NULL
               ? hg_mex_restore(problem->context, problem->model, matrix, true)
               : matrix;
}
