/* The shifts of the state that leave a model unchanged, by which an orbit may drift.
 *
 * A slide may have any length: it moves coordinates that appear only by their rates or in
 * differences. A turn must be taken a whole number of times: it moves angles, and whatever else
 * stands in a sine or in mod. Each has a pivot, an entry of the state that no later one moves. */
#ifndef HG_MODEL_SHIFTS_H
#define HG_MODEL_SHIFTS_H

#include "model/model.h"

typedef struct {
    int states;
    int slides; /* they come first, and move their pivots by 1 */
    int count;  /* with the turns, which move theirs by a positive step */
    int *pivots;
    double *moves; /* a state for each */
} hg_shifts;

/* In scratch memory. A slide is left out if nothing resists a uniform motion along it, since an
 * orbit could then be given any drift. */
hg_shifts hg_find_shifts(hg_context *context, const hg_model *model, const double *parameters);

/* A copy in scratch memory, in which a turn that is a part of 2 pi has become 2 pi. */
hg_shifts hg_whole_turns(hg_context *context, const hg_shifts *shifts);

static inline hg_shifts hg_slides_of(const hg_shifts *shifts) {
    hg_shifts slides = *shifts;
    slides.count = shifts->slides;
    return slides;
}

static inline const double *hg_shift_move(const hg_shifts *shifts, int k) {
    return &shifts->moves[k * shifts->states];
}

static inline double hg_shift_step(const hg_shifts *shifts, int k) {
    return hg_shift_move(shifts, k)[shifts->pivots[k]];
}

/* Takes the nearest shift off a difference of states, which leaves 0 at the pivots of slides and at
 * most half a step at those of turns. Writes how often each was taken, unless amounts is NULL. */
void hg_reduce_by_shifts(const hg_shifts *shifts, double *difference, double *amounts);

/* Adds factor times so many of each to a state. */
void hg_add_shifts(const hg_shifts *shifts, double factor, const double *amounts, double *state);

/* Shifts a state to where it is nearest to home. */
void hg_shift_home(const hg_shifts *shifts, const double *home, double *state);

/* The Euclidean distance of two states but for a shift, with each entry over its scale. */
double hg_shifted_distance(const hg_shifts *shifts, const double *a, const double *b,
                           const double *scales);

#endif
