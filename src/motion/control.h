/* The length of a step. Each series is measured against its own first terms, so that units do not
 * matter and small motions keep their relative accuracy. */
#ifndef HG_MOTION_CONTROL_H
#define HG_MOTION_CONTROL_H

#include "motion/graded.h"
#include "motion/stiff.h"

typedef struct {
    hg_taylor *taylor;
    hg_geometry *geometry;
    double rel_tol; /* 0 for machine precision */
    double abs_tol;
    bool terminates;    /* all series are polynomials */
    double *probe;      /* rows for the motion at a single point */
    double *allowances; /* for singular.h */
    int clinging;       /* plans in a row that hg_clings_to_damper */
    hg_graded *graded;  /* or NULL */
    hg_stiff *stiff;    /* NULL if all steps are Taylor steps */
    double taylor_step; /* that a stiff step has replaced, or 0 */
} hg_control;

hg_control hg_control_new(hg_taylor *taylor, hg_geometry *geometry, double rel_tol, double abs_tol);

/* Forgets what earlier steps have shown. */
void hg_control_forget(const hg_control *control);

/* Expands, and chooses unit and reach. HG_NOT_UNIQUE stands for a false hg_expand. */
hg_status hg_plan_step(hg_control *control, bool first);

/* Replaces the planned step by a stiff one, if that pays. True if the series have changed. */
bool hg_lengthen_step(hg_control *control);

/* Proposes the next unit, once this much of the planned step has been taken. */
void hg_control_taken(const hg_control *control, double length);

#endif
