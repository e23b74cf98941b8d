/* The derivatives of a phase by its start and by the model's varied parameter. Each of these is a
 * column, with the parameter last. */
#ifndef HG_MOTION_VARIATION_H
#define HG_MOTION_VARIATION_H

#include "motion/geometry.h"

typedef struct {
    hg_geometry *geometry;
    int columns;
    double *state;      /* a row for each entry */
    double *event_time; /* of the present event; zero between events */
    double *rate;       /* of the state, on arrival there */
    double *unshifted;  /* state, before it was shifted to the time of the event */
    int met;            /* the surface of that event; -1 between events */

    /* The other surfaces that have been met at this instant, and a row of event_time for each. */
    int *earlier;
    double *earlier_times;
    int earlier_count;

    hg_routine curvature;
    size_t version;  /* of the phase, when that was run */
    double *changes; /* of each row of the model's curvature, in one column */
} hg_variations;

/* In scratch memory. */
hg_variations *hg_variations_new(hg_geometry *geometry);

/* Makes the present state the start. */
void hg_variations_start(hg_variations *variations);

/* The variation of what a partial is taken by: the state, the time or the parameter. */
double hg_variable_change(const hg_variations *variations, const hg_partial *partial, int column);

/* The variation of a surface's g, at a fixed time. */
double hg_surface_change(const hg_variations *variations, int surface, int column);

/* Sets variations->changes. */
void hg_vary_contacts(hg_variations *variations, int column);

/* After that: the product of the variation of a surface's gradient with a vector, by x
 * or for an axis of friction by v; and the variation of its dg/dt. */
double hg_gradient_change(const hg_variations *variations, int surface, const double *vector);
double hg_speed_change(const hg_variations *variations, int surface, int column);

#endif
