/* Whether a motion has come back to where it was. */
#ifndef HG_SURVEY_RECURRENCE_H
#define HG_SURVEY_RECURRENCE_H

#include "hgosc/sweep.h"
#include "orbit/scales.h"

/* How states are compared. */
typedef struct {
    int size;
    const double *scales; /* by entry, all positive */
    const bool *angles;   /* those that count modulo 2 pi */
} hg_metric;

/* The largest difference of an entry, over its scale. */
double hg_distance(const hg_metric *metric, const double *a, const double *b);

/* The least lag at which the last of so many states repeat, or 0. They are width apart. */
int hg_repeats_after(const hg_metric *metric, const double *states, size_t count, size_t width);

/* Makes sizes of motions of the peaks of their entries, which are measured from zero. */
void hg_remove_offsets(const hg_scales *model_scales, double *peaks, int size);

/* Gives the zeros among scales a value. */
void hg_complete_scales(double *scales, int size);

/* In kept memory: by entry of the state, whether the model is unchanged when that gains 2 pi. */
bool *hg_find_angles(hg_context *context, const hg_model *model, const hg_sweep *grid);

#endif
