/* Impacts and resets as maps of the state, by the laws of the exact run in motion/.
 *
 * The two methods share those laws and the names of the events. They keep apart what makes the one
 * a judge of the other: the motion between events, when these happen, and which regime follows. */
#ifndef HG_METHODS_INTERVAL_JUMPS_H
#define HG_METHODS_INTERVAL_JUMPS_H

#include "methods/interval/interval.h"
#include "motion/impact.h"
#include "motion/reset.h"

typedef struct {
    const hg_field *field;
    const hg_frame *frame;
    hg_phase *phase; /* in which the laws act, and leave their notes */
    hg_geometry *geometry;
    hg_variations *variations;
    hg_impacts *impacts;
    hg_resets *resets;
} hg_jumper;

/* In scratch memory. */
hg_jumper *hg_jumper_new(const hg_field *field, const hg_frame *frame);

/* Puts a state in the phase, without any notes. */
void hg_jumper_load(const hg_jumper *jumper, hg_regime regime, double t, const double *state);

/* Moves a state by its error, onto the surfaces that hold it. */
void hg_put_on_surfaces(const hg_jumper *jumper, hg_regime regime, double t, double *state);

/* Of the barriers that are marked by surface, leaves marked some independent ones that bear the
 * accelerations of the field's last evaluation, in which they were free. False if none can. */
bool hg_find_bearing(const hg_jumper *jumper, hg_regime free, double t, const double *state,
                     bool *marks);

/* One jump, not those after it. */
hg_status hg_apply_jump(const hg_jumper *jumper, const hg_jump *jump, double t, double *state);

/* A jump and those after it, near one state of arrival. */
typedef struct {
    double *state;  /* after them; NaN if a law fails */
    double *slopes; /* of that: a state for each entry of the arrival, and last for its time */
} hg_linear_jump;

/* In scratch memory. */
hg_linear_jump hg_linearise_jumps(const hg_jumper *jumper, const hg_jump *first, double t,
                                  const double *state);

#endif
