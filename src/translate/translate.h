/* From a function of the host to a model. */
#ifndef HG_TRANSLATE_TRANSLATE_H
#define HG_TRANSLATE_TRANSLATE_H

#include "translate/reading.h"

typedef struct {
    hg_array *system;   /* what hgosc.ode.outputs takes */
    hg_array *recorded; /* NULL, or the same with its steps, which is then read in its place */
    const char *const *parameters;
    int parameter_count;
    const double *counts; /* the lengths of the state to try, in order */
    int count_count;
    const bool *is_non_negative; /* for each state */
    bool has_no_pairs;           /* no state is to count as a position */
    bool is_steady;              /* t and a parameter W may be taken to be never negative */
} hg_job;

typedef struct {
    int state_count, event_count;
    /* The rates; the values of the events, their terminal flags and their directions; the condition
     * under which the function fails or gives NaN; and the argument of each fit. */
    hg_quantity *outputs;
    int fault; /* its index among them, and the count of those that the function gives */
    hg_fit *fits;
    int fit_count;
    hg_extract extract;  /* of the outputs */
    bool has_persistent; /* whose true values only the host knows */
    bool sets_variables; /* that outlive a call */

    const hg_model *model;
    int *order; /* for each entry of the function's state, that of the model's */
    /* For each of the model's events: the function's, counted from 0, and its flags. */
    int *events, *directions;
    bool *terminal;
} hg_translation;

/* Each of these raises trouble if it cannot do its work. */

/* passes.c: reads the function, and fills the members before the model. */
hg_translation hg_trace_outputs(hg_reading *reading, const hg_job *job);

/* declare.c: fills the others, with the tables as they now are. */
void hg_declare_model(hg_reading *reading, const hg_job *job, hg_translation *made);

/* check.c: compares the translation with the function on plain numbers, at some points [t y] of a
 * motion, the first its start and the last its end; or without any at a few probes. The first time
 * that a structure is met they are compared at all probes, and with the model too. */
void hg_check_translation(hg_reading *reading, const hg_job *job, const hg_translation *translation,
                          const double *points, int count);

/* signature.c: the names of a function's inputs as a cell, whether it has a name, and whether its
 * last inputs have defaults. */
hg_list hg_signature(hg_reading *reading, hg_array *f);

#endif
