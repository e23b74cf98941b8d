/* The part of the variational equations that passes through a few directions.
 *
 * In modal coordinates one nonlinear element makes every partial vary in time. Past their first
 * terms they are all W' G(t) W, where the rows of W are the directions, so only the few entries of
 * G need products of series. W is the identity at its pivots, where G can be read. */
#ifndef HG_MOTION_LOW_RANK_H
#define HG_MOTION_LOW_RANK_H

#include "motion/taylor.h"

typedef struct {
    int coordinates;
    int columns;
    int count;       /* of the directions */
    double *weights; /* W */
    int *pivot_of;   /* by coordinate: its direction, or -1 */
    double *slopes;  /* the terms of G: by row, then by position and by velocity of each column */
    bool varies;     /* in this step */
    double *passed;  /* W times the variations of the positions and velocities, by term */
    double *force;
} hg_low_rank;

/* In scratch memory; NULL for a model without such directions. */
hg_low_rank *hg_low_rank_new(hg_context *context, const hg_model *model, int columns);

/* Before the partials of a step are offered. */
void hg_low_rank_clear(hg_low_rank *low_rank);

/* Whether it takes over the terms past the first of a partial, whose last one is given. */
bool hg_low_rank_take(hg_low_rank *low_rank, const hg_partial *partial, const double *terms,
                      int last);

/* Takes its share of term k off the right sides of the equations of motion. state is that term of
 * the variations. */
void hg_low_rank_add(const hg_low_rank *low_rank, int k, const double *state, double *right_sides);

#endif
