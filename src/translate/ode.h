/* What hg_ode computes: the motion of a function, with samples and events as ode45 gives them. */
#ifndef HG_TRANSLATE_ODE_H
#define HG_TRANSLATE_ODE_H

#include "hgosc/simulate.h"
#include "translate/translate.h"

typedef struct {
    const double *times; /* they rise, and the last may be infinite */
    size_t time_count;
    const double *start;
    int refine;
    double max_step;
    bool has_rates; /* the run holds the rates too, if the model has no position */
} hg_ode_request;

typedef struct {
    hg_translation translation;
    hg_run run; /* in the model's order, as are the next three */
    hg_simulate_options options;
    double *start;
    double span[2];
    double *samples; /* rows of t and the state */
    size_t sample_count;
    double *events; /* the same, and the index of the event from 1 */
    size_t event_count;
    /* NULL, or t and the state where the run has stopped early. The last warning says why. */
    double *stop;
    bool accumulates; /* its events do so there */
} hg_ode_motion;

/* Translates the function, solves it and checks it, or raises trouble. */
hg_ode_motion hg_solve_ode(hg_reading *reading, const hg_job *job, const hg_ode_request *request);

#endif
