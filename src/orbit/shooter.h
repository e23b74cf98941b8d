/* The map over one period as a curve: its residual and Jacobian, and the scales of its unknowns. */
#ifndef HG_ORBIT_SHOOTER_H
#define HG_ORBIT_SHOOTER_H

#include "orbit/shot.h"

/* In scratch memory, with its own copy of the parameters. */
hg_shooter *hg_shooter_new(hg_context *context, const hg_model *model, const double *parameters,
                           hg_orbit_type type);

/* The same for orbits along an axis: forced ones, or limit cycles if the model has no forcing. */
hg_shooter *hg_shooter_along(hg_context *context, const hg_axis *axis, const double *parameters);

/* Spares it the search for its scales, which the caller has. They may be NULL. */
void hg_shooter_lend_scales(hg_shooter *shooter, const hg_scales *scales);

/* Those of its model, at its present parameters. They are found when first asked for. */
const hg_scales *hg_shooter_scales(hg_shooter *shooter);

/* Whether a state lies a million times as far from the centre as the lengths and home do. */
bool hg_has_escaped(hg_shooter *shooter, const double *state);

/* Puts the section at t = 0 and z at a state there, with this value of the axis and, if the orbit
 * is free, this frequency. Forgets the sizes and the drift of earlier orbits. */
void hg_shooter_place(hg_shooter *shooter, const double *state, double value, double omega,
                      double *z);

/* Surveys the motion from point->z, periodic or not, and sets all but the multipliers. */
hg_status hg_shooter_measure(hg_shooter *shooter, hg_point *point);

/* The scaled distance by which the motion from point->z misses its start after the span; infinite
 * if it fails. May move z along that motion. */
double hg_shooter_miss(hg_shooter *shooter, hg_point *point);

/* Lays the plane of a free orbit through the point, at right angles to its motion. */
hg_status hg_shooter_lay_plane(hg_shooter *shooter, hg_point *point);

/* The direction in z of rising energy, given the rate of the state. */
void hg_shooter_outwards(const hg_shooter *shooter, const double *z, double *direction);

#endif
