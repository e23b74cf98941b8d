/* Test equations for a matrix N that is singular: dG/dy at a fold or a branch point, and the
 * monodromy matrix plus 1 at a flip. They are minimally augmented, as in Kuznetsov (2004), by the
 * bordered system
 *
 *     [ N  b ] [v]   [0]
 *     [ c' 0 ] [g] = [1],   so that g = 0 where N is singular, and dg = -w' dN v,
 *
 * with w from its transpose. The borders b and c are w and v at the last point.
 *
 * At a branch point G has no slope along w either, which makes a second equation. A term beta b in
 * G keeps that system regular; beta stays 0 where a symmetry or a trivial solution upholds the
 * branch point. A symmetric orbit needs none of this: its half map has the multiplier -1. */
#ifndef HG_BOUNDARIES_SINGULAR_H
#define HG_BOUNDARIES_SINGULAR_H

#include "boundaries/locus.h"

/* In scratch memory. On a mirrored sheet the point tells a branch point from a fold. */
hg_locus *hg_singular_locus(hg_sheet *sheet, hg_bifurcation_kind kind, hg_point *point);

#endif
