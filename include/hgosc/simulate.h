/* Time histories with switches, impacts, lasting contact and sticking. */
#ifndef HGOSC_SIMULATE_H
#define HGOSC_SIMULATE_H

#include "hgosc/model.h"
#include "hgosc/motion.h"

enum { HG_MAX_OUTPUT = 100000000 }; /* numbers in the samples, or in the events, of one run */

typedef enum {
    HG_EVENT_CROSS = 0,
    HG_EVENT_IMPACT,
    HG_EVENT_STICK,
    HG_EVENT_SLIP,
    HG_EVENT_REST,
    HG_EVENT_LEAVE,
    HG_EVENT_RESET
} hg_event_kind;

/* Start from hg_default_simulate_options(). */
typedef struct {
    double rel_tol;
    double abs_tol;
    size_t max_events;
    bool only_given_times; /* sample at the given times even if there are just two */
    int derivatives; /* up to 2: so many time derivatives of the state follow it in every row */
    /* NULL, or one for each of the source's events: whether only its rising (1) or falling (-1)
     * zeros count, and whether the run ends at one. */
    const int *directions;
    const bool *terminal;
} hg_simulate_options;

hg_simulate_options hg_default_simulate_options(void);

/* Samples are rows of t and the state: every x, every v, every first-order state. An event's row
 * has two more: its kind and its surface. Surfaces count from 1: the source's events, then its
 * barriers, then the other switches of the equations; the friction of a barrier has its number. The
 * row of an impact or a reset has the state of arrival. */
typedef struct {
    size_t sample_count;
    double *samples;
    size_t event_count;
    double *events;
    hg_motion motion; /* without pieces if it would be too large: simulate again for other times */
    double end_time;
    bool complete; /* false: the run stopped at end_time, and a warning says why */
    size_t steps;
    hg_motion first_order; /* of the states that are not in motion; kept whenever that is */
    /* For each sample a row with the normal force on each of hg_model_barrier_count barriers, and
     * for each event its normal impulse, which is 0 unless it is an impact. The two sides of a
     * barrier's inequality are taken to differ by the distance from it. NULL without barriers. */
    double *contact_forces;
    double *impulses;
} hg_run;

/* times ascend. Two of them are a span, sampled densely enough to plot, with both sides of every
 * impact; more are the times to sample. start is a state. */
hg_status hg_simulate(hg_context *context, const hg_model *model, const double *parameters,
                      const double *times, size_t time_count, const double *start,
                      const hg_simulate_options *options, hg_run *run);

#endif
