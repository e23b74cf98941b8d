/* The impact law: a row of collisions at one instant, until no barrier is approached.
 *
 * Each takes in the contacts that are approached, and those at rest that are lasting or jammed.
 * None of these has u > 0, so no collision adds energy, and with every e = 1 and no friction none
 * takes any. */
#ifndef HG_MOTION_IMPACT_H
#define HG_MOTION_IMPACT_H

#include "motion/bounces.h"
#include "motion/collision.h"

typedef struct {
    hg_collision collision;
    double *restitutions; /* by barrier; the caller sets them */
    hg_bounces *bounces;
    double violence; /* the most that a collision has had */
} hg_impacts;

/* In scratch memory. */
hg_impacts *hg_impacts_new(hg_geometry *geometry);

/* Forgets the impacts before the present time. */
void hg_impacts_start(hg_impacts *impacts);

/* Resolves the arrival at a barrier, and notes what was struck. variations may be NULL. */
hg_status hg_strike(hg_impacts *impacts, int surface, hg_variations *variations);

/* The same for a rough barrier that is touched at no speed, where Coulomb's law allows no finite
 * force: an impact without collision. Fails if there is no such impulse either. */
hg_status hg_wedge(hg_impacts *impacts, int surface, hg_variations *variations);

#endif
