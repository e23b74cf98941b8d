/* From a rough state to one exact orbit, and from that to its motion. */
#ifndef HG_ORBIT_REFINE_H
#define HG_ORBIT_REFINE_H

#include "orbit/shooter.h"

/* What is held while Newton's method seeks one orbit. */
typedef enum {
    HG_FIX_VALUE, /* of the axis; or lambda, at 0 */
    HG_FIX_PEAK,  /* x and v of the first coordinate, where that v is 0 */
    HG_FIX_ENERGY /* roughly */
} hg_fixed;

/* Finds an orbit from a rough point->z, and describes it. */
bool hg_shooter_refine(hg_shooter *shooter, hg_fixed hold, hg_point *point);

/* Switches to the half-period map if the model and this corrected orbit allow it, for all values
 * of the axis between its own and the other. */
void hg_shooter_try_mirror(hg_shooter *shooter, hg_fixed hold, double other, hg_point *point);

/* Appends one period from t = 0 of the orbit last described, which must not be mirrored. */
hg_status hg_shooter_record(hg_shooter *shooter, const hg_point *point, hg_solution *solution);

/* Whether rounding may keep the steps of Newton's method from becoming as short as it asks. */
bool hg_shooter_is_noisy(hg_shooter *shooter);

#endif
