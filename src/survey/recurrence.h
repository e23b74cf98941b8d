/* Whether a motion has come back to where it was. */
#ifndef HG_SURVEY_RECURRENCE_H
#define HG_SURVEY_RECURRENCE_H

#include "hgosc/sweep.h"
#include "model/shifts.h"
#include "orbit/scales.h"

/* How states are compared. */
typedef struct {
    int size;
    const double *scales;    /* by entry, all positive */
    const hg_shifts *shifts; /* that make no difference */
} hg_metric;

/* The largest difference of an entry, over its scale. */
double hg_distance(const hg_metric *metric, const double *a, const double *b);

/* The least lag at which the last of so many states repeat, or 0. They are width apart. */
int hg_repeats_after(const hg_metric *metric, const double *states, size_t count, size_t width);

/* Makes sizes of motions of the peaks of their entries, which are measured from zero. */
void hg_remove_offsets(const hg_scales *model_scales, double *peaks, int size);

/* The peak of an entry that slides, or has a speed in speeds (which may be NULL), says only how far
 * it has come. This takes its size from that of its velocity, or else from the model. */
void hg_remove_drifts(const hg_model *model, const hg_scales *model_scales, const hg_shifts *shifts,
                      const double *speeds, double *peaks);

/* Gives the zeros among scales a value. */
void hg_complete_scales(double *scales, int size);

/* The same, and gives what turns the scale of half a turn. */
hg_metric hg_metric_of(const hg_shifts *shifts, double *scales);

/* Writes the shift nearest to the difference of two states, but for slides within the metric's
 * error. */
void hg_drift_between(const hg_metric *metric, const double *from, const double *to, double *drift);

/* In kept memory: by entry of the state, whether the model is unchanged when that gains 2 pi. */
bool *hg_find_angles(hg_context *context, const hg_model *model, const hg_sweep *grid);

#endif
