/* Stuck contacts that hold the same motion, as the two feet of a block do, leave it open how they
 * share their friction. They take the share with the least weighted sum of squares. */
#ifndef HG_MOTION_SHARING_H
#define HG_MOTION_SHARING_H

#include "motion/unknowns.h"

/* Factors the system for term k, with a change that picks this share and leaves every motion as it
 * was. assemble fills its matrix, and factor tells whether that is regular. False if it stays
 * singular. */
bool hg_share_friction(hg_taylor *taylor, int k, void (*assemble)(const hg_taylor *, int),
                       bool (*factor)(hg_taylor *));

#endif
