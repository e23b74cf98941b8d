/* Following all the pieces that a job of hg_response asks for. */
#ifndef HG_CURVES_FAMILY_H
#define HG_CURVES_FAMILY_H

#include "curves/piece.h"

/* Fills the table of a job that has its axis, and tests it. What stops short is noted in the job.
 */
hg_status hg_follow_family(hg_family *job, const hg_range *range);

#endif
