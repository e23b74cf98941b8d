/* Test equations for a complex pair: of multipliers, whose product is 1 at a torus point, and of
 * eigenvalues, whose sum is 0 at a Hopf point. Sum and product stay smooth where the pair becomes
 * real, so the end of the locus there is a plain zero of its gauge. Kuznetsov (2004) describes
 * these ends, and the other points at which boundaries meet.
 *
 * Without damping a pair cannot cross. It stays on the circle, or the axis, until it meets another,
 * and the test is then the square of their difference. */
#ifndef HG_BOUNDARIES_PAIR_H
#define HG_BOUNDARIES_PAIR_H

#include "boundaries/locus.h"

/* In scratch memory. */
hg_locus *hg_pair_locus(hg_sheet *sheet, hg_bifurcation_kind kind);

#endif
