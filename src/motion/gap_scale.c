#include "motion/gap_scale.h"

#include "numerics/linear.h"

#include <math.h>

static const double RIGHT_ANGLE = 1e-9;
static const double SLANT = 1e-6;       /* of a gradient: a component that counts */
static const double SAME_LENGTH = 1e-3; /* numbers may be typed to few digits */

void hg_check_gap_scale(hg_geometry *geometry, const hg_friction *friction) {
    const hg_phase *const phase = geometry->phase;
    const int n = phase->model->equation_count;
    const hg_mark mark = hg_scratch_mark(phase->context);
    double *const normal = HG_SCRATCH(phase->context, double, 2 * n);
    double *const tangent = normal + n;
    hg_surface_gradient(geometry, hg_first_barrier(phase->model) + friction->barrier, normal);
    hg_surface_gradient(geometry, friction->surface + 1, tangent);
    const double length = sqrt(hg_inner(normal, normal, n));
    int slanted = 0;
    for (int i = 0; i < n; i++) {
        const bool counts = fabs(normal[i]) > SLANT * length;
        slanted += counts;
        tangent[i] = counts ? tangent[i] : 0.0;
    }
    const double ratio = length / sqrt(hg_inner(tangent, tangent, n));
    if (friction->directions == 1 && slanted > 1 && isfinite(ratio) &&
        fabs(hg_inner(normal, tangent, n)) * ratio <= RIGHT_ANGLE * length * length &&
        fabs(ratio - 1.0) > SAME_LENGTH) {
        hg_warn(
            phase->context, HG_MODEL,
            "The gap of barrier %d seems to be %.4g times the distance, measured as its slip is, "
            "so mu acts as if it were divided by that. Write the gap as a distance, as in "
            "hypot(x, y) <= c.",
            friction->barrier + 1, ratio);
    }
    hg_release(phase->context, mark);
}
