/* A model that is pulled at a constant speed, in the frame that moves with it.
 *
 * If t stands outside sines only in sums such as x - 0.2t, then u = x - 0.2t obeys equations that
 * are free of t, or periodic in it. Every solver takes those as an ordinary model. At t = 0 the two
 * states differ only in their velocities. */
#ifndef HG_MODEL_FRAME_H
#define HG_MODEL_FRAME_H

#include "model/model.h"

typedef struct {
    const hg_model *model; /* in the frame */
    const int *speeds;     /* by entry of the state, a node of its tape; NULL if the frame rests */
} hg_moving_frame;

/* In kept memory. The speeds follow the parameters, but what is zero for these stays so. In a
 * linear model t is a ramp of the load, which only adds its own response, and the frame rests. */
hg_moving_frame hg_find_frame(hg_context *context, const hg_model *model, const double *parameters);

/* In scratch memory: that of each entry of the state. */
double *hg_frame_speeds(hg_context *context, const hg_moving_frame *frame,
                        const double *parameters);

/* Takes a state at t = 0 out of the frame (way = 1), or into it (-1). */
void hg_change_frame(const hg_model *model, const double *speeds, double way, double *state);

/* In scratch memory: a state at t = 0, which may be NULL, in the frame. */
const double *hg_state_in_frame(hg_context *context, const hg_moving_frame *frame,
                                const double *parameters, const double *state);

#endif
