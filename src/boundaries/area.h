/* The rectangle of two parameters, and the way in which the forcing frequency follows them. */
#ifndef HG_BOUNDARIES_AREA_H
#define HG_BOUNDARIES_AREA_H

#include "hgosc/boundaries.h"
#include "orbit/axis.h"

typedef struct {
    const hg_model *model;
    const double *parameters;
    double low[2];
    double high[2];
    hg_axis axes[2];  /* through a point within, */
    double frequency; /* which has this one */
    bool additive;    /* the changes of the frequency along the axes add up; else they multiply */
} hg_area;

/* In scratch memory. Checks the parameters at the edges. */
hg_status hg_area_new(hg_context *context, const hg_model *model, const double *parameters,
                      const hg_rectangle *rectangle, hg_area *area);

/* In scratch memory: all parameters, with these two. */
double *hg_area_parameters(hg_context *context, const hg_area *area, const double values[2]);

/* The axis of parameter k, with a law of the frequency that is right to first order at a place. */
hg_axis hg_area_axis(const hg_area *area, int k, const double values[2]);

/* A change of parameter k that counts as large there. */
double hg_area_scale(const hg_area *area, int k, const double values[2]);

static inline double hg_area_width(const hg_area *area, int k) {
    return area->high[k] - area->low[k];
}

/* The distance of two places, where the rectangle is a unit square. */
double hg_area_distance(const hg_area *area, const double a[2], const double b[2]);

#endif
