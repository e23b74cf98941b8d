/* Where the motions of a model lie and how large they are, read from its equations. Searches start
 * from these, so that what they find depends neither on the units nor on the origin. */
#ifndef HG_ORBIT_SCALES_H
#define HG_ORBIT_SCALES_H

#include "model/model.h"

/* Each array has a number for each entry of the state. */
typedef struct {
    double *rest;    /* what the text measures from, as 300 in (x - 300)^3, unless that is remote */
    double *centre;  /* the equilibrium that Newton's method reaches from there, or comes nearest */
    double *lengths; /* typical displacements from that */
    bool *angles;    /* a whole turn of these changes nothing */
    double rounding; /* of the forces, over their size, where large terms cancel; else 0 */
} hg_scales;

/* In scratch memory. */
hg_scales hg_scales_new(hg_context *context, const hg_model *model);

void hg_find_scales(hg_context *context, const hg_model *model, const double *parameters,
                    hg_scales *scales);

/* Both at once. */
hg_scales hg_model_scales(hg_context *context, const hg_model *model, const double *parameters);

/* Whether only resets change this entry. */
bool hg_is_latch(const hg_model *model, int entry);

/* A reset fires only when its condition becomes true, so a start at which that holds already would
 * never meet it. This fires those that hold at t = 0, and says whether there were any. */
bool hg_fire_overdue_resets(hg_context *context, const hg_model *model, const double *parameters,
                            double *state);

/* Whether one holds in the second state, but none in the first. An orbit that lies there without
 * firing cannot be reached from the first. */
bool hg_lies_past_reset(hg_context *context, const hg_model *model, const double *parameters,
                        const double *first, const double *second);

#endif
