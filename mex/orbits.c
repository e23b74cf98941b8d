/* solutions = hg_core('orbits', model, p, options...), as a cell. */
#include "runs.h"

#include <limits.h>
#include <math.h>

static void read_cycles(hg_context *context, const mxArray *value, hg_orbit_search *search) {
    const hg_mex_numbers given = hg_mex_read_vector(context, value, HG_OPTION, "Cycles");
    if (given.count == 0 || given.count > HG_MAX_CYCLES) {
        hg_abandon(context, HG_OPTION, "Cycles must list from 1 to %d periods, not %zu.",
                   HG_MAX_CYCLES, given.count);
    }
    int *const cycles = HG_SCRATCH(context, int, given.count);
    for (size_t k = 0; k < given.count; k++) {
        const double count = given.values[k];
        if (count != floor(count) || count < 1.0 || count > HG_MAX_CYCLES) {
            hg_abandon(context, HG_OPTION, "Cycles must be whole numbers from 1 to %d, not %.15g.",
                       HG_MAX_CYCLES, count);
        }
        cycles[k] = (int)count;
    }
    search->cycles = cycles;
    search->cycle_count = (int)given.count;
}

/* With the options by which hg_solve makes it again. */
static mxArray *solution_of(hg_context *context, const hg_orbit_list *orbits, size_t k,
                            const hg_mex_problem *problem) {
    static const char *const names[] = {"Method", "Guess", "Cycles", NULL};
    const size_t m = (size_t)hg_model_state_count(problem->model);
    const mxArray *values[] = {hg_mex_method_name(HG_METHOD_EXACT),
                               hg_mex_states(problem, &orbits->starts[k * m], 1, m),
                               mxCreateDoubleScalar(orbits->cycles[k])};
    const hg_options options = {.method = HG_METHOD_EXACT, .cycles = orbits->cycles[k]};
    return hg_mex_solution_struct(context, &orbits->solutions[k], &options, problem,
                                  &(hg_mex_options){names, values});
}

hg_status hg_mex_orbits(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {
        "Cycles", "Starts", "Guess", "Threads", "Lanes", "Rotations", HG_MEX_MODEL_OPTIONS, NULL};
    const hg_mex_options given = hg_mex_read_options(context, call, 2, names);
    hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &given, NULL);
    hg_mex_bind(context, &problem);
    hg_orbit_search search = {
        .starts = hg_mex_integer_option(context, &given, "Starts", 1, HG_MAX_STARTS, 0),
        .threads = hg_mex_integer_option(context, &given, "Threads", 1, INT_MAX, 0),
        .rotations = hg_mex_flag_option(context, &given, "Rotations", false),
        .lanes = hg_mex_read_lanes(context, &given)};
    if (hg_mex_option(&given, "Cycles") != NULL) {
        read_cycles(context, hg_mex_option(&given, "Cycles"), &search);
    }
    if (hg_mex_option(&given, "Guess") != NULL) {
        search.guess = hg_mex_read_state(context, hg_mex_option(&given, "Guess"), HG_OPTION,
                                         "Guess", &problem);
    }
    hg_mex_expect_threads(search.threads, 2);
    hg_orbit_list orbits;
    HG_TRY(hg_orbits(context, problem.model, problem.parameters, &search, &orbits));
    call->outputs[0] = mxCreateCellMatrix((mwSize)orbits.count, 1);
    for (size_t k = 0; k < orbits.count; k++) {
        mxSetCell(call->outputs[0], (mwIndex)k, solution_of(context, &orbits, k, &problem));
    }
    return HG_OK;
}
