/* What the commands for many runs share. */
#ifndef HG_MEX_RUNS_H
#define HG_MEX_RUNS_H

#include "gateway.h"

#define HG_MEX_RUN_OPTIONS "RelTol", "AbsTol", "MaxEvents", "Threads", "Lanes", HG_MEX_MODEL_OPTIONS

typedef struct {
    hg_mex_options given;
    hg_mex_problem problem;
    hg_runs runs;
} hg_mex_runs;

/* From the inputs model and p, a table of starts or NULL, and options. */
hg_mex_runs hg_mex_read_runs(hg_context *context, const hg_mex_call *call, const mxArray *starts,
                             hg_mex_options given);

/* The option Lanes: a width, 0 to choose, or 1 for none. */
int hg_mex_read_lanes(hg_context *context, const hg_mex_options *given);

/* Gives a table with a row for each of points times runs the size points by runs by its columns. */
mxArray *hg_mex_by_runs(mxArray *table, size_t points, size_t runs);

/* A logical row with an entry for each coordinate, from flags for the state. */
mxArray *hg_mex_angles(const hg_mex_problem *problem, const bool *angles);

/* A row for each of so many states, with the drift of each coordinate. */
mxArray *hg_mex_drifts(const hg_mex_problem *problem, const double *drifts, size_t count);

#endif
