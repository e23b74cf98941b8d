/* Shooting: a periodic orbit is a fixed point of the map over one period.
 *
 * A forced orbit has the unknowns z = (y, value), with y the state and the value that of its axis.
 * A free one has z = (y, lambda, omega) and one more equation, which keeps y on a plane across the
 * orbit. lambda times a direction of rising energy is added to the map: that gives a conservative
 * system an equation for each unknown, and every true orbit has lambda = 0. If the axis has a
 * parameter, that takes the place of lambda.
 *
 * y is taken at a section that is kept clear of all events, so that the map is smooth even
 * if an impact falls on t = 0. Where model and orbit are symmetric, the map is over half a period
 * and then mirrored. That halves the work, and turns two simultaneous grazings into one.
 *
 * An orbit with a drift is a fixed point but for a shift of the model: see drift.h. */
#ifndef HG_ORBIT_SHOT_H
#define HG_ORBIT_SHOT_H

#include "continuation/curve.h"
#include "model/shifts.h"
#include "motion/flow.h"
#include "numerics/precision.h"
#include "orbit/axis.h"
#include "orbit/equations.h"
#include "orbit/scales.h"

enum { HG_MAX_ORBIT_STEPS = 200000 };

/* Of its offset: a smaller swing counts as rest. That is its rounding, as Newton's method magnifies
 * it beside a branch point. */
#define HG_LEAST_SWING 1e-9

/* Of a period: how far from a whole one rounding can move the event of a clock. */
#define HG_CLOCK_ERROR (8.0 * HG_ROUNDING)

/* The tolerance of the steps of a rough shooter. */
#define HG_ROUGH_STEP 3e-7

/* A body that is stuck throughout, or free to coast, is periodic wherever it lies. This much
 * attraction in the Jacobian leaves it where it is, and slows Newton's method for nothing else. */
#define HG_ANCHOR 1e-11

/* Of the swing: a run that comes this near to its start after whole turns is taken to rotate. */
#define HG_NEAR_TURN 0.25

/* The value is the number of trivial multipliers. */
typedef enum { HG_FORCED = 0, HG_LIMIT_CYCLE = 1, HG_CONSERVATIVE = 2 } hg_orbit_type;

/* What one run over the span of the map has shown. */
typedef struct {
    uint64_t pattern;
    int steps;
    bool resets;
    unsigned char slips[HG_MAX_BARRIERS /
                        2]; /* by slider: 1 if it reaches its lower limit, plus 2 for the upper */
    double advice;          /* a better section, as a fraction of the span after this one; or 0 */
    double *highest;        /* these come from a survey alone: the range and mean of every entry, */
    double *lowest;
    double *mean;
    bool at_rest;   /* it moves by no more than the rounding of its offset */
    double *origin; /* and the state at t = 0, which a free orbit has at its peak */
    double lead;    /* the time from the section to there */
    /* By entry: the shift over the span. Range and mean are those of what is left without it. */
    double *drift;
    double *amounts; /* of each of the shifts in that */
    bool turns;      /* some are turns */
    double *offset;  /* the shift that takes the run to the origin */
} hg_shot;

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the shooter */
    const hg_model *model;
    double *parameters;
    hg_orbit_type type;
    hg_axis axis;
    double peak_sign;    /* -1 if the peak of a free orbit is its lowest x */
    double section;      /* as a fraction of the span */
    double last_section; /* before the last recast */
    double *centre;      /* of the mirror; NULL for a map over the whole period */
    double *plane;       /* its normal, then a point on it */
    double *shares;      /* the largest part that each coordinate has had in the oscillation */
    double most_size;    /* the largest oscillation so far */
    double *last_state;  /* measured, from which a stuck slider keeps its offset */
    double least_size;   /* the share of that below which the scales do not shrink */
    int most_steps;      /* of a run, for each cycle; a search lowers it */
    const double *hint;  /* if not NULL, a search without a guess starts there, not from rest */
    double tolerance;    /* of its steps: 0, unless it is rough */
    double *monodromy;   /* of the last evaluation, over the span */
    double *rates;       /* of the state at the start and at the end of the last run */
    hg_shifts shifts;
    double turn_miss; /* HG_NEAR_TURN; 0 rules rotations out, and infinity takes any */
    double *home;     /* the state near which an orbit with a drift starts */
    hg_shot shot;
    hg_flow *plain;
    hg_flow *linearised;
    hg_equations equations;
    hg_scales scales;    /* read them through hg_shooter_scales */
    double scaled_value; /* of the axis's parameter, that they were found at; NaN at first */
} hg_shooter;

/* A rough shooter takes steps three times as long, and gives up early. Its orbits have five digits.
 */
void hg_shooter_set_rough(hg_shooter *shooter, bool rough);

/* The frequency with which the orbit repeats. */
double hg_shooter_omega(const hg_shooter *shooter, const double *z);

/* The place in z of the axis's value, or of lambda. */
static inline int hg_shooter_slot(const hg_shooter *shooter) {
    return shooter->curve.states;
}

/* The time over which the map runs. */
double hg_shooter_span(const hg_shooter *shooter, const double *z);

/* Starts a flow at the section, after moving z onto any barrier that it has crossed. */
hg_status hg_shooter_launch(hg_shooter *shooter, hg_flow *flow, double *z);

/* Runs the flow over the span and fills shooter->shot: wholly if it is the plain flow. */
hg_status hg_shooter_run(hg_shooter *shooter, hg_flow *flow, double *z);

/* Carries z along its motion by a fraction of the span, and the section with it. */
hg_status hg_shooter_move(hg_shooter *shooter, double fraction, double *z);

void hg_shooter_mirror(const hg_shooter *shooter, double *state);

/* The series of an entry over the last step of the plain flow, less the drift since the section. */
void hg_shooter_periodic_part(const hg_shooter *shooter, const double *z, int entry,
                              double *series);

/* Steps a flow to the given time, recording into the motions of solution unless that is NULL. */
hg_status hg_run_until(hg_context *context, hg_flow *flow, double end, hg_solution *solution);

#endif
