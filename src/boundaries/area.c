#include "boundaries/area.h"

#include "numerics/vectors.h"

#include <math.h>

/* Shares of the ranges in no special ratio: at a round value a term of the forcing may vanish. */
static const double WITHIN[][2] = {{0.3819660, 0.5857864}, {0.8414710, 0.1415927}};
static const double SAME_LAW = 1e-12;
static const double NARROWEST = 1e-3; /* of a parameter's own scale: a smaller one shows rounding */

double *hg_area_parameters(hg_context *context, const hg_area *area, const double values[2]) {
    double *const parameters = HG_SCRATCH(context, double, area->model->parameter_count);
    hg_copy(parameters, area->parameters, area->model->parameter_count);
    for (int k = 0; k < 2; k++) {
        parameters[area->axes[k].parameter] = values[k];
    }
    return parameters;
}

hg_axis hg_area_axis(const hg_area *area, int k, const double values[2]) {
    hg_axis axis = area->axes[k];
    const double own = hg_axis_frequency(&axis, values[k]);
    const double other = hg_axis_frequency(&area->axes[1 - k], values[1 - k]);
    const double factor = area->additive ? 1.0 : other / area->frequency;
    axis.slope = factor * hg_axis_rate(&axis, values[k]);
    axis.offset =
        (area->additive ? own + (other - area->frequency) : factor * own) - axis.slope * values[k];
    axis.power = 1.0;
    return axis;
}

double hg_area_scale(const hg_area *area, int k, const double values[2]) {
    const hg_axis axis = hg_area_axis(area, k, values);
    const double own = hg_axis_scale(&axis, values[k]);
    return fmin(own, fmax(hg_area_width(area, k), NARROWEST * own));
}

double hg_area_distance(const hg_area *area, const double a[2], const double b[2]) {
    return hypot((a[0] - b[0]) / hg_area_width(area, 0), (a[1] - b[1]) / hg_area_width(area, 1));
}

static void place_within(const hg_area *area, int which, double values[2]) {
    for (int k = 0; k < 2; k++) {
        values[k] = area->low[k] + WITHIN[which][k] * hg_area_width(area, k);
    }
}

static hg_status lay_axis(hg_context *context, const hg_area *area, int k, const double values[2],
                          bool plain, hg_axis *axis) {
    const double *const parameters = hg_area_parameters(context, area, values);
    const double range[] = {area->low[k], area->high[k]};
    HG_TRY(hg_axis_over(context, area->axes[k].model, parameters, area->axes[k].parameter, range,
                        axis));
    return plain ? hg_axis_make_plain(context, parameters, range, axis) : HG_OK;
}

/* Lays the axes through one point, and tests their two ways of combining at another. */
static hg_status find_law(hg_context *context, hg_area *area, bool plain, bool *found) {
    double values[2];
    place_within(area, 0, values);
    for (int k = 0; k < 2; k++) {
        HG_TRY(lay_axis(context, area, k, values, plain, &area->axes[k]));
    }
    area->frequency = hg_axis_frequency(&area->axes[1], values[1]);
    *found = false;
    if (fabs(hg_axis_frequency(&area->axes[0], values[0]) / area->frequency - 1.0) > SAME_LAW) {
        return HG_OK;
    }
    hg_axis check;
    place_within(area, 1, values);
    HG_TRY(lay_axis(context, area, 0, values, plain, &check));
    for (int way = 0; way < 2 && !*found; way++) {
        area->additive = way == 1;
        const hg_axis axis = hg_area_axis(area, 0, values);
        *found = fabs(hg_axis_frequency(&axis, values[0]) / hg_axis_frequency(&check, values[0]) -
                      1.0) <= SAME_LAW;
    }
    return HG_OK;
}

hg_status hg_area_new(hg_context *context, const hg_model *model, const double *parameters,
                      const hg_rectangle *rectangle, hg_area *area) {
    *area = (hg_area){.model = model, .parameters = parameters};
    for (int k = 0; k < 2; k++) {
        area->low[k] = fmin(rectangle->low[k], rectangle->high[k]);
        area->high[k] = fmax(rectangle->low[k], rectangle->high[k]);
        area->axes[k].parameter = rectangle->parameters[k];
        area->axes[k].model = hg_model_varying(context, model, rectangle->parameters[k]);
    }
    bool found = false;
    for (int attempt = 0; attempt < 2 && !found; attempt++) {
        HG_TRY(find_law(context, area, attempt > 0, &found));
    }
    return found
               ? HG_OK
               : hg_fail(context, HG_PARAMETER,
                         "The forcing frequency must be a sum or a product of a function of %.63s "
                         "and one of %.63s. Make the frequency itself a parameter.",
                         hg_axis_name(&area->axes[0]), hg_axis_name(&area->axes[1]));
}
