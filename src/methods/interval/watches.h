/* Where an interval stops being admissible: a switch changes sign, a barrier is passed, friction
 * can hold no longer, or a contact would pull. */
#ifndef HG_METHODS_INTERVAL_WATCHES_H
#define HG_METHODS_INTERVAL_WATCHES_H

#include "methods/interval/interval.h"

typedef enum {
    HG_SEES_NOTHING,
    HG_SEES_EVENT,    /* at this fraction of the interval */
    HG_SEES_UNCLEAR,  /* something within the error of the interval: try this fraction of it */
    HG_SEES_VIOLATION /* the regime is wrong from the start */
} hg_sight;

typedef struct {
    hg_sight sight;
    hg_watched watch;
    double at;
} hg_sighting;

/* Whether a force, and no distance, decides when the regime is left by this surface. */
bool hg_watches_force(const hg_model *model, hg_regime regime, int surface);

/* At a point of the field's last evaluation. */
double hg_watched_value(const hg_field *field, hg_regime regime, hg_watched watch, int point);

/* These read the field, which must have been evaluated on the interval. error is that of its state,
 * over the scales. touched says by surface that the interval starts on it. */
hg_sighting hg_first_sighting(const hg_interval *piece, double error, const bool *touched,
                              bool turnings);
bool hg_is_admissible(const hg_interval *piece, double error);

/* The least value of the function with these values at the nodes, and the doubt in that. */
double hg_least_value(const hg_frame *frame, const double *values, double *doubt);

#endif
