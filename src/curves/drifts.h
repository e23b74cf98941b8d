/* The drifts of the orbits of a curve. */
#ifndef HG_CURVES_DRIFTS_H
#define HG_CURVES_DRIFTS_H

#include "curves/piece.h"
#include "model/frame.h"

/* Once the job has its axis: counts its slides, and refuses a balance from a guess that rotates. */
hg_status hg_prepare_for_drift(hg_family *job);

/* Whether the first orbit of the curve so far has a drift. */
bool hg_curve_drifts(const hg_family *job);

/* Sets that of every row of a finished curve, by a run over its period. */
void hg_measure_drifts(const hg_family *job);

/* Adds the frame's own motion to a curve that was followed in it. The entry of the curve's
 * parameter is overwritten. */
void hg_curve_leave_frame(hg_context *context, const hg_moving_frame *frame, double *parameters,
                          int parameter, hg_branch *branch);

#endif
