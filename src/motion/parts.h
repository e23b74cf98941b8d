/* The inside of a flow, shared with the lanes. */
#ifndef HG_MOTION_PARTS_H
#define HG_MOTION_PARTS_H

#include "motion/graded_tangent.h"
#include "motion/sides.h"
#include "motion/stiff_tangent.h"

/* Whether time still advances. */
typedef struct {
    double start_time;
    double fresh_time;    /* of the last hg_settle_afresh */
    double forecast_time; /* and the count of steps, at the last forecast */
    size_t forecast_steps;
    int creeping;     /* steps in a row shorter than HG_CREEPING_STEP */
    int false_starts; /* of slips in a plane, in a row of brief steps */
    int stalls;       /* steps in a row that did not advance time */
    int stalled_events;
} hg_headway;

/* The end of a step. It is open from the arrival until its events are reported. */
typedef struct {
    bool open;
    hg_status status; /* of the search so far */
    hg_side_search search;
} hg_instant;

typedef struct hg_parts {
    const double *parameters;
    bool turnings;
    hg_phase *phase;
    hg_geometry *geometry;
    hg_taylor *taylor;
    hg_control control;
    hg_watcher watcher;
    hg_laws laws;
    hg_tangent *tangent;               /* or NULL */
    hg_stiff_tangent *stiff_tangent;   /* likewise */
    hg_graded_tangent *graded_tangent; /* likewise */
    hg_headway pace;
    hg_instant instant;
    size_t *last_stalls; /* by surface: the last step at which it fired without time advancing */
} hg_parts;

#endif
