#include "motion/pole.h"

#include "motion/singular.h"

#include <float.h>
#include <math.h>

enum { MAX_WIDENINGS = 400 };

/* Of the peak. The time in the layer goes as its square for a velocity, its root for a position. */
static const double VELOCITY_LAYER = 1e-14;
static const double POSITION_LAYER = 1e-30;
/* Of the kinetic energy: a force that does more work in the layer is not integrable. */
static const double LARGEST_WORK = 1e-7;
static const double LEAP = 1e3; /* in layers */

void hg_measure_pole(hg_pole *pole, int order, const hg_operand *g, double value) {
    pole->peak = fmax(pole->peak, value);
    const double layer = fmax((order == 1 ? VELOCITY_LAYER : POSITION_LAYER) * pole->peak,
                              4.0 * DBL_EPSILON * fabs(g->offset));
    pole->layer = fmax(pole->layer, fmin(layer, 0.5 * value));
}

void hg_step_off_pole(hg_geometry *geometry, int surface, hg_pole *pole) {
    const double side = (double)geometry->phase->sides[surface];
    if (geometry->phase->model->tape.switches[surface].nested &&
        fabs(hg_surface_value(geometry, surface)) >
            LEAP * (pole->layer + hg_surface_noise(geometry, surface))) {
        return; /* a switch within it has carried it over the pole */
    }
    hg_project(geometry, surface, side * 2.0 * pole->layer, false);
    /* Beside an offset, the distance cannot be less than rounding. */
    for (int i = 0;
         i < MAX_WIDENINGS && !(side * hg_surface_value(geometry, surface) > pole->layer); i++) {
        pole->layer *= 4.0;
        hg_project(geometry, surface, side * 2.0 * pole->layer, false);
    }
}

hg_status hg_check_pole(hg_geometry *geometry, const hg_taylor *taylor, int surface,
                        const hg_pole *pole) {
    const hg_model *const model = geometry->phase->model;
    if (model->kinds[surface].order == 1) {
        return HG_OK;
    }
    const double speed = hg_surface_speed(geometry, surface);
    const double acceleration = hg_surface_dot(geometry, surface, HG_OP_POSITION,
                                               hg_series(taylor, hg_row_a(model)), HG_STRIDE);
    return fabs(acceleration) * pole->layer > LARGEST_WORK * speed * speed
               ? hg_fail_not_finite(taylor)
               : HG_OK;
}
