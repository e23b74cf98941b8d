/* With friction, changing one contact at a time can go round in a circle. These are all the ways in
 * which the touched barriers can be open or held, and stick or slip, as other places to start. */
#ifndef HG_MOTION_ARRANGEMENTS_H
#define HG_MOTION_ARRANGEMENTS_H

#include "motion/geometry.h"

/* Sets the sides to the one with this number, from 0. False if there are no more, or if no touched
 * barrier has friction. Of very many, some are drawn by a fixed rule. */
bool hg_arrange_contacts(hg_geometry *geometry, int number);

#endif
