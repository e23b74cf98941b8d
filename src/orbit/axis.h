/* What a curve runs over: a parameter, and the way in which the forcing frequency follows it. */
#ifndef HG_ORBIT_AXIS_H
#define HG_ORBIT_AXIS_H

#include "model/model.h"

typedef struct {
    const hg_model *model; /* with its derivatives by the parameter */
    int parameter;         /* -1: the values are frequencies, and no parameter follows them */
    int cycles;            /* forcing periods in one period of the orbits */
    double reach;          /* a typical size of the values */
    double offset;         /* frequency^power = offset + slope * value */
    double slope;
    double power;
    bool kinked; /* the parameter passes a switch, so what holds at some values may not at others */
    bool plain;  /* the orbits take no mirror, and no period shorter than that of the text */
    double inner; /* a value within the range at which nothing special happens */
} hg_axis;

/* For single orbits: the value is the forcing frequency, and the parameters stay as they are. */
hg_axis hg_fixed_axis(const hg_model *model, int cycles);

/* For orbits of one cycle, as the parameter goes from one value to the other. Checks the parameters
 * at both. Fails if the model is forced and its frequency follows no law of the form above. */
hg_status hg_axis_over(hg_context *context, const hg_model *model, const double *parameters,
                       int parameter, const double range[2], hg_axis *axis);

/* A value of no special ratio within a range. */
double hg_plain_value(const double range[2]);

/* Makes it plain, which may lengthen the period. */
hg_status hg_axis_make_plain(hg_context *context, const double *parameters, const double range[2],
                             hg_axis *axis);

/* The error for a frequency that follows no law of the form above. */
hg_status hg_axis_refuse(hg_context *context, const hg_axis *axis, const double range[2]);

/* Whether the values are the forcing frequency itself. */
bool hg_axis_is_frequency(const hg_axis *axis);

/* The forcing frequency, and its derivative by the value. */
double hg_axis_frequency(const hg_axis *axis, double value);
double hg_axis_rate(const hg_axis *axis, double value);

/* A change of the value that counts as large. */
double hg_axis_scale(const hg_axis *axis, double value);

const char *hg_axis_name(const hg_axis *axis);

#endif
