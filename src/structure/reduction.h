/* The inside of hg_reduction: the control of a reduced model's error.
 *
 * A structure without Modes is reduced to a few, and solved. The share of the last step of the
 * correction in the result tells the error. While that is too large and the model is not too
 * costly, the next round has half as many modes more. */
#ifndef HG_STRUCTURE_REDUCTION_H
#define HG_STRUCTURE_REDUCTION_H

#include "structure/origin.h"

/* Of the positions that were noted, and of their share in the last step of the correction. */
typedef struct {
    double size;
    double tail;
} hg_squares;

struct hg_reduction {
    hg_context *context;           /* that keeps it */
    const hg_structure *structure; /* may be replaced by a copy between rounds */
    hg_origin shared;              /* what all its models have in common */
    double tolerance;
    hg_purpose learnt; /* from the rounds so far */

    /* Of the present round. */
    const hg_model *model;
    double aim;
    double lost; /* of a start */
    hg_squares largest;
    hg_squares summed;
};

/* The origin of this round's model, if its modes are the reduction's to choose; else NULL. */
const hg_origin *hg_chosen_origin(const hg_reduction *reduction);

/* Each of these is false if it calls for another round at once. */

/* Tells it the frequency of the forcing, unless the purpose had that. */
bool hg_reduction_suits_frequency(hg_reduction *reduction, double frequency);

/* As hg_reduce_state, for a start that is meant as it is. */
bool hg_reduction_holds_start(hg_reduction *reduction, const double *whole, double *state);

#endif
