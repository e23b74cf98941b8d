/* Arrays of parameters, broadcast to a grid. */
#include "gateway.h"

#include "pool/slices.h"

#include <limits.h>

enum { MAX_DIMENSIONS = 32 };

typedef struct {
    size_t sizes[MAX_DIMENSIONS];
    int dimensions;
    const mxArray *shaped_by[MAX_DIMENSIONS];
} grid;

/* Widens the grid to hold the array. A NaN among many values is one failed point. */
static hg_sweep_array broadcast(hg_context *context, grid *all, const mxArray *array,
                                hg_status status, const char *name) {
    if (array == NULL) {
        return (hg_sweep_array){NULL, NULL};
    }
    if (mxGetNumberOfElements(array) == 1) {
        return (hg_sweep_array){hg_mex_read_finite(context, array, status, name).values, NULL};
    }
    const double *const values = hg_mex_read_array(context, array, status, name).values;
    const size_t dimensions = mxGetNumberOfDimensions(array);
    if (dimensions > MAX_DIMENSIONS) {
        hg_abandon(context, HG_LIMIT, "%s has more than %d dimensions.", name, MAX_DIMENSIONS);
    }
    all->dimensions = (int)dimensions > all->dimensions ? (int)dimensions : all->dimensions;
    size_t *const sizes = HG_SCRATCH(context, size_t, MAX_DIMENSIONS);
    for (size_t d = 0; d < MAX_DIMENSIONS; d++) {
        sizes[d] = d < dimensions ? (size_t)mxGetDimensions(array)[d] : 1;
        if (sizes[d] != 1 && all->shaped_by[d] == NULL) {
            all->sizes[d] = sizes[d];
            all->shaped_by[d] = array;
        } else if (sizes[d] != 1 && sizes[d] != all->sizes[d]) {
            hg_abandon(context, HG_ARGUMENT,
                       "%s is %s, which does not fit another array of %s. Along each dimension the "
                       "sizes must be equal or 1; a row and a column give a table.",
                       name, hg_mex_size(context, array), hg_mex_size(context, all->shaped_by[d]));
        }
    }
    return (hg_sweep_array){values, sizes};
}

hg_sweep hg_mex_read_sweep(hg_context *context, const hg_mex_problem *problem,
                           const hg_mex_options *given) {
    grid *const all = HG_SCRATCH(context, grid, 1);
    all->dimensions = 2;
    for (int d = 0; d < MAX_DIMENSIONS; d++) {
        all->sizes[d] = 1;
    }
    const int count = hg_model_parameter_count(problem->model);
    hg_sweep_array *const parameters = HG_SCRATCH(context, hg_sweep_array, count);
    for (int i = 0; i < count; i++) {
        parameters[i] = broadcast(context, all, problem->arrays[i], HG_PARAMETER,
                                  hg_mex_parameter_label(context, problem->model, i));
    }
    hg_sweep sweep = {.sizes = all->sizes, .parameters = parameters};
    sweep.amplitude =
        broadcast(context, all, hg_mex_option(given, "Amplitude"), HG_OPTION, "Amplitude");
    sweep.h = broadcast(context, all, hg_mex_option(given, "H"), HG_OPTION, "H");
    sweep.dimensions = all->dimensions;
    sweep.threads = hg_mex_integer_option(context, given, "Threads", 1, INT_MAX, 0);
    return sweep;
}

mxArray *hg_mex_grid_array(const hg_sweep *sweep, mxClassID type) {
    mwSize sizes[MAX_DIMENSIONS];
    for (int d = 0; d < sweep->dimensions; d++) {
        sizes[d] = (mwSize)sweep->sizes[d];
    }
    return type == mxLOGICAL_CLASS
               ? mxCreateLogicalArray((mwSize)sweep->dimensions, sizes)
               : mxCreateNumericArray((mwSize)sweep->dimensions, sizes, type, mxREAL);
}

hg_mex_numbers hg_mex_read_axis(hg_context *context, const mxArray *axis, const char *form,
                                const char **name) {
    if (!mxIsCell(axis) || mxGetNumberOfElements(axis) != 2) {
        hg_abandon(context, HG_ARGUMENT, "An axis must be a cell %s, not %s.", form,
                   hg_mex_describe(context, axis));
    }
    *name = hg_mex_read_text(context, mxGetCell(axis, 0), HG_ARGUMENT, "The name of an axis");
    return hg_mex_read_vector(context, mxGetCell(axis, 1), HG_ARGUMENT, "The values of an axis");
}

/* Idle threads stay in the code of OpenMP, which must then never be unloaded. */
void hg_mex_expect_threads(int threads, size_t tasks) {
    if (hg_thread_count(threads, tasks) > 1 && !mexIsLocked()) {
        mexLock();
    }
}
