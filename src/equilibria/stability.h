/* The eigenvalues of an equilibrium, and its description as a point of a curve.
 *
 * On the surfaces that hold it the motion is linearised with their reactions as unknowns. Across
 * one, a disturbance dies in a finite time (-Inf), is driven away (Inf), or is thrown to and fro
 * ever faster while the damping decides, which is written as that rate +- i Inf. */
#ifndef HG_EQUILIBRIA_STABILITY_H
#define HG_EQUILIBRIA_STABILITY_H

#include "equilibria/statics.h"

/* Statics whose curve describes its points. Those have the eigenvalues, the rightmost first, in
 * floquet.all. The telling ones are mapped so that the left half-plane goes into the unit circle.
 * A point on the wrong side of a surface is refused. */
hg_statics *hg_equilibrium_curve(hg_context *context, const hg_axis *axis,
                                 const double *parameters);

/* Writes a pair of real and imaginary parts for each entry of the state. Conical statics have only
 * the leading ones, and NaN for the rest. A point of the statics has been described before. */
bool hg_find_eigenvalues(hg_statics *statics, const double *z, double *values);

/* At a Hopf point: writes the direction of the state in which small cycles lie, and returns their
 * frequency. That is NaN on failure, and infinite if two pairs are critical together, as where they
 * meet without damping. */
double hg_find_hopf_mode(hg_statics *statics, const double *z, double *direction);

/* The frequency of the complex pair that lies nearest to the imaginary axis; else NaN. */
double hg_critical_frequency(const double *real, const double *imag, int count);

#endif
