#include "motion/grip.h"

#include <math.h>

static const double SLIP_ROUNDINGS = 8.0;

void hg_set_grip(hg_phase *phase, const hg_friction *friction, hg_grip_mode mode, hg_side side) {
    hg_grip *const grip = hg_grip_of(phase, friction);
    const bool held = mode == HG_GRIP_STUCK || mode == HG_GRIP_STARTING;
    grip->mode = mode;
    grip->still = mode == HG_GRIP_STUCK;
    grip->changed = true;
    grip->weight = 1.0;
    for (int i = 1; i <= friction->directions; i++) {
        hg_set_side(phase, friction->surface + i, held ? HG_SLIDING : HG_ABOVE);
    }
    hg_set_side(phase, friction->surface, mode == HG_GRIP_SLIPPING ? side : HG_ON_SURFACE);
    phase->straining[friction->surface] = mode == HG_GRIP_STARTING;
}

static void project(hg_geometry *geometry, const hg_friction *friction) {
    for (int i = 1; i <= friction->directions; i++) {
        hg_project(geometry, friction->surface + i, 0.0, true);
    }
}

void hg_stick(hg_geometry *geometry, const hg_friction *friction) {
    hg_set_grip(geometry->phase, friction, HG_GRIP_STUCK, HG_ABOVE);
    project(geometry, friction);
}

double hg_slip_speed(hg_geometry *geometry, const hg_friction *friction) {
    const double first = hg_surface_value(geometry, friction->surface + 1);
    return friction->directions == 1
               ? first
               : hypot(first, hg_surface_value(geometry, friction->surface + 2));
}

double hg_slip_noise(hg_geometry *geometry, const hg_friction *friction) {
    double noise = 0.0;
    for (int k = friction->surface + 1; k <= friction->surface + friction->directions; k++) {
        noise += fmax(hg_surface_noise(geometry, k),
                      hg_surface_inherits(geometry, k, geometry->phase->peaks, 1));
    }
    return SLIP_ROUNDINGS * noise;
}

static bool is_pressed(const hg_phase *phase, const hg_friction *friction) {
    return friction->barrier < 0 ||
           phase->sides[hg_first_barrier(phase->model) + friction->barrier] == HG_SLIDING;
}

void hg_engage(hg_geometry *geometry, const hg_friction *friction) {
    if (!is_pressed(geometry->phase, friction)) {
        hg_set_grip(geometry->phase, friction, HG_GRIP_OPEN, HG_ABOVE);
        return;
    }
    const double speed = hg_slip_speed(geometry, friction);
    if (fabs(speed) <= hg_slip_noise(geometry, friction)) {
        hg_stick(geometry, friction);
    } else {
        hg_set_grip(geometry->phase, friction, HG_GRIP_SLIPPING, speed > 0.0 ? HG_ABOVE : HG_BELOW);
    }
}

static bool is_upset(hg_geometry *geometry, const hg_friction *friction) {
    const hg_phase *const phase = geometry->phase;
    const hg_grip_mode mode = hg_grip_of(phase, friction)->mode;
    if (mode == HG_GRIP_OPEN) {
        return is_pressed(phase, friction);
    }
    const double speed = hg_slip_speed(geometry, friction);
    if (fabs(speed) <= hg_slip_noise(geometry, friction)) {
        return mode == HG_GRIP_SLIPPING && friction->directions == 2;
    }
    return mode != HG_GRIP_SLIPPING || speed * (double)phase->sides[friction->surface] < 0.0;
}

void hg_review_grips(hg_geometry *geometry) {
    const hg_model *const model = geometry->phase->model;
    for (int f = 0; f < model->friction_count; f++) {
        if (is_upset(geometry, &model->frictions[f])) {
            hg_engage(geometry, &model->frictions[f]);
        }
    }
}

void hg_carry_grips(hg_geometry *geometry) {
    const hg_phase *const phase = geometry->phase;
    for (int f = 0; f < phase->model->friction_count; f++) {
        const hg_friction *const friction = &phase->model->frictions[f];
        const bool starting = phase->grips[f].mode == HG_GRIP_STARTING;
        if (phase->grips[f].still) {
            (starting ? hg_stick : project)(geometry, friction);
        } else if (starting) {
            hg_engage(geometry, friction);
        }
    }
}

hg_status hg_refuse_coefficient(const hg_phase *phase, int barrier, double mu) {
    return hg_fail(phase->context, HG_DOMAIN,
                   "At t = %.12g the mu of Friction at barrier %d is %g. It must be finite and not "
                   "negative.",
                   phase->t, barrier + 1, mu);
}

hg_status hg_refuse_sharing(const hg_phase *phase) {
    return hg_fail(
        phase->context, HG_NOT_APPLICABLE,
        "At t = %.12g several contacts with friction in a plane hold the same motion and "
        "reach their limits, so the directions in which they slip are not determined. "
        "Let the contacts yield, as jenkins elements do.",
        phase->t);
}

bool hg_slips_on_barrier(const hg_phase *phase) {
    bool any = false;
    for (int f = 0; f < phase->model->friction_count; f++) {
        any = any ||
              (phase->model->frictions[f].barrier >= 0 && phase->grips[f].mode == HG_GRIP_SLIPPING);
    }
    return any;
}
