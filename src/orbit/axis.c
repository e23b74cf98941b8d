#include "orbit/axis.h"
#include "numerics/precision.h"
#include "orbit/forcing.h"

#include <math.h>
#include <string.h>

enum { PROBES = 3 };

/* Shares of the range in no special ratio: at a round value a term of the forcing may vanish. */
static const double SHARES[PROBES] = {0.1234567, 0.9182736, 0.3183099};
/* A frequency, a period, a stiffness or a length. */
static const double POWERS[] = {1.0, -1.0, 2.0, -2.0};
static const double SAME_LAW = 1e-12; /* a few operations on typed numbers */

hg_axis hg_fixed_axis(const hg_model *model, int cycles) {
    return (hg_axis){.model = model, .parameter = -1, .cycles = cycles, .slope = 1.0, .power = 1.0};
}

double hg_plain_value(const double range[2]) {
    return range[0] + SHARES[PROBES - 1] * (range[1] - range[0]);
}

bool hg_axis_is_frequency(const hg_axis *axis) {
    return axis->offset == 0.0 && axis->slope == 1.0 && axis->power == 1.0;
}

double hg_axis_frequency(const hg_axis *axis, double value) {
    const double raised = axis->offset + axis->slope * value;
    return axis->power == 1.0 ? raised : pow(raised, 1.0 / axis->power);
}

double hg_axis_rate(const hg_axis *axis, double value) {
    return axis->power == 1.0
               ? axis->slope
               : axis->slope / axis->power * pow(hg_axis_frequency(axis, value), 1.0 - axis->power);
}

double hg_axis_scale(const hg_axis *axis, double value) {
    if (hg_axis_is_frequency(axis)) {
        return value;
    }
    return fmin(axis->reach, fabs(hg_axis_frequency(axis, value) / hg_axis_rate(axis, value)));
}

const char *hg_axis_name(const hg_axis *axis) {
    return axis->model->parameter_names[axis->parameter];
}

/* Lays the law through the first two probes, and tests it at the third. */
static bool fit_law(const double *values, const double *frequencies, hg_axis *axis) {
    const double first = pow(frequencies[0], axis->power);
    axis->slope = (pow(frequencies[1], axis->power) - first) / (values[1] - values[0]);
    axis->offset = first - axis->slope * values[0];
    const double ratio = first / values[0];
    if (fabs(pow(frequencies[1], axis->power) / (ratio * values[1]) - 1.0) <= HG_ROUNDING) {
        axis->slope = ratio;
        axis->offset = 0.0;
    }
    return fabs(hg_axis_frequency(axis, values[2]) / frequencies[2] - 1.0) <= SAME_LAW;
}

hg_status hg_axis_refuse(hg_context *context, const hg_axis *axis, const double range[2]) {
    return hg_fail(
        context, HG_PARAMETER,
        "The forcing frequency must stay positive as %.63s goes from %g to %g, and it or "
        "the period, or the square of one of them, must be linear in %.63s.",
        hg_axis_name(axis), range[0], range[1], hg_axis_name(axis));
}

static hg_status find_law(hg_context *context, double *parameters, const double range[2],
                          hg_axis *axis) {
    double values[PROBES];
    double frequencies[PROBES] = {0.0};
    for (int i = 0; i < PROBES; i++) {
        values[i] = parameters[axis->parameter] = range[0] + SHARES[i] * (range[1] - range[0]);
        HG_TRY((axis->plain ? hg_typed_frequency : hg_forcing_frequency)(
            context, axis->model, parameters, &frequencies[i]));
    }
    for (size_t k = 0; k < sizeof POWERS / sizeof *POWERS; k++) {
        axis->power = POWERS[k];
        if (fit_law(values, frequencies, axis)) {
            const double ends[] = {hg_axis_frequency(axis, range[0]),
                                   hg_axis_frequency(axis, range[1])};
            if (ends[0] > 0.0 && ends[1] > 0.0 && isfinite(ends[0] + ends[1])) {
                return HG_OK;
            }
        }
    }
    return hg_axis_refuse(context, axis, range);
}

static bool is_kinked(hg_context *context, const hg_tape *tape, int parameter) {
    bool *const varies = HG_SCRATCH(context, bool, tape->count + 1) + 1;
    bool kinked = false;
    for (int i = 0; i < tape->count && !kinked; i++) {
        const hg_node *const node = &tape->nodes[i];
        varies[i] = (node->op == HG_OP_PARAMETER && node->index == parameter) ||
                    varies[node->left] || varies[node->right];
        kinked =
            varies[i] && node->depends == 0 && (node->op == HG_OP_SIGN || node->op == HG_OP_KNOT);
    }
    return kinked;
}

static double *copy_of(hg_context *context, const hg_model *model, const double *parameters) {
    return memcpy(HG_SCRATCH(context, double, model->parameter_count), parameters,
                  (size_t)model->parameter_count * sizeof *parameters);
}

hg_status hg_axis_make_plain(hg_context *context, const double *parameters, const double range[2],
                             hg_axis *axis) {
    axis->plain = true;
    return axis->model->autonomous
               ? HG_OK
               : find_law(context, copy_of(context, axis->model, parameters), range, axis);
}

hg_status hg_axis_over(hg_context *context, const hg_model *model, const double *parameters,
                       int parameter, const double range[2], hg_axis *axis) {
    *axis =
        (hg_axis){.model = model,
                  .parameter = parameter,
                  .cycles = 1,
                  .reach = fmax(fmax(fabs(range[0]), fabs(range[1])), fabs(range[1] - range[0])),
                  .offset = 1.0,
                  .power = 1.0,
                  .kinked = is_kinked(context, &model->tape, parameter),
                  .inner = hg_plain_value(range)};
    double *const own = copy_of(context, model, parameters);
    for (int end = 0; end < 2; end++) {
        own[parameter] = range[end];
        HG_TRY(hg_model_bind(context, model, own, NULL));
    }
    return model->autonomous || find_law(context, own, range, axis) == HG_OK
               ? HG_OK
               : hg_axis_make_plain(context, parameters, range, axis);
}
