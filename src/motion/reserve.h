/* One of several contacts that share their friction may reach its limit while the others have some
 * in reserve. */
#ifndef HG_MOTION_RESERVE_H
#define HG_MOTION_RESERVE_H

#include "motion/held.h"

/* Shifts the load so that all stay within their limits; or else lets the planes that cannot begin
 * to slip. False if that changes nothing for the better. The step must be planned again. */
bool hg_use_reserve(hg_taylor *taylor);

#endif
