/* Values, gradients and rounding errors of the surfaces g = 0 at the present state. */
#ifndef HG_MOTION_GEOMETRY_H
#define HG_MOTION_GEOMETRY_H

#include "motion/phase.h"

typedef struct {
    hg_phase *phase;
    hg_routine routine; /* the surfaces, then their gradients */
    double *slopes;     /* the values of the gradients */
    size_t version;     /* of the phase, when that was run */
} hg_geometry;

/* In scratch memory. */
hg_geometry *hg_geometry_new(hg_phase *phase);

double hg_surface_value(hg_geometry *geometry, int surface);
/* The knot nearest to the state, for the switch of a row of knots. */
double hg_surface_knot(hg_geometry *geometry, int surface);
/* The sum of its partials by x (or v) times the entries of vector, which are step apart. */
double hg_surface_dot(hg_geometry *geometry, int surface, hg_op by, const double *vector, int step);
/* Its partial by t, or by the varied parameter. */
double hg_surface_partial(hg_geometry *geometry, int surface, hg_op by);
/* Writes its partials by x, or if it holds a velocity by v: one for each equation. */
void hg_surface_gradient(hg_geometry *geometry, int surface, double *gradient);
/* dg/dt of a surface of order 2. */
double hg_surface_speed(hg_geometry *geometry, int surface);

/* The rounding error that g inherits from a state with these sizes, which are step apart. */
double hg_surface_inherits(hg_geometry *geometry, int surface, const double *sizes, int step);
/* The rounding error of g, and of its speed. */
double hg_surface_noise(hg_geometry *geometry, int surface);
double hg_surface_speed_noise(hg_geometry *geometry, int surface);
/* The rounding of g in the present state alone, whatever that was summed from. */
double hg_surface_rounding(hg_geometry *geometry, int surface);
/* How much g can change if every velocity changes by speed, plus its position over time, and every
 * first-order state by share times its largest value. */
double hg_surface_response(hg_geometry *geometry, int surface, double speed, double time,
                           double share);

/* Moves x (or v) along the gradient so that the product with the gradient grows by change. */
void hg_surface_push(hg_geometry *geometry, int surface, hg_op by, double change, double *vector,
                     int step);
/* Moves the state by rounding errors, to g = value and if asked to dg/dt = 0. */
void hg_project(hg_geometry *geometry, int surface, double value, bool speed_too);

#endif
