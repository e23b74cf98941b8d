/* The state of each friction, and the sides of its surfaces that go with that. */
#ifndef HG_MOTION_GRIP_H
#define HG_MOTION_GRIP_H

#include "motion/geometry.h"

static inline hg_grip *hg_grip_of(const hg_phase *phase, const hg_friction *friction) {
    return &phase->grips[friction - phase->model->frictions];
}

/* side is that of a slip along a line. */
void hg_set_grip(hg_phase *phase, const hg_friction *friction, hg_grip_mode mode, hg_side side);

/* Makes it stick, and takes off what rounding has left of the slip. */
void hg_stick(hg_geometry *geometry, const hg_friction *friction);

/* The speed of sliding, with its sign along a line, and the rounding error of that. */
double hg_slip_speed(hg_geometry *geometry, const hg_friction *friction);
double hg_slip_noise(hg_geometry *geometry, const hg_friction *friction);

/* Lets it stick or slip, as its speed says; or opens it if its barrier is not held. */
void hg_engage(hg_geometry *geometry, const hg_friction *friction);

/* After the state or the equations have jumped: engages anew those that this has upset. */
void hg_review_grips(hg_geometry *geometry);

/* At the end of a step: a slip has started, and what stands still is put back there. */
void hg_carry_grips(hg_geometry *geometry);

/* The failure for a mu that has left its range at a barrier, counted from 0. */
hg_status hg_refuse_coefficient(const hg_phase *phase, int barrier, double mu);

/* And that for planes which cannot agree on how to slip. */
hg_status hg_refuse_sharing(const hg_phase *phase);

/* Whether some barrier has friction that slips. */
bool hg_slips_on_barrier(const hg_phase *phase);

#endif
