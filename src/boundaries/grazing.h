/* The test equation for grazing: a margin is zero. It covers an orbit that touches a switch or a
 * barrier, the onset of sticking or of slip, two events that meet, and an equilibrium that reaches
 * a surface: the discontinuity-induced bifurcations of di Bernardo and others (2008).
 *
 * A margin exists on one side of its border only, and there the map is smooth. So the locus is laid
 * a rounding error within that side, and an iterate that strays beyond is put back. */
#ifndef HG_BOUNDARIES_GRAZING_H
#define HG_BOUNDARIES_GRAZING_H

#include "boundaries/locus.h"

/* In scratch memory. */
hg_locus *hg_grazing_locus(hg_sheet *sheet);

#endif
