#include "pool/grid.h"

#include "pool/slices.h"

double hg_grid_point(const hg_sweep *sweep, const hg_sweep_array *array, size_t point) {
    size_t offset = 0;
    size_t stride = 1;
    for (int d = 0; array->sizes != NULL && d < sweep->dimensions; d++) {
        if (array->sizes[d] > 1) {
            offset += point % sweep->sizes[d] * stride;
            stride *= array->sizes[d];
        }
        point /= sweep->sizes[d];
    }
    return array->values[offset];
}

void hg_grid_parameters(const hg_model *model, const hg_sweep *sweep, size_t point,
                        double *parameters) {
    for (int i = 0; i < hg_model_parameter_count(model); i++) {
        parameters[i] = hg_grid_point(sweep, &sweep->parameters[i], point);
    }
}

int hg_sweep_threads(const hg_sweep *sweep, size_t points) {
    return hg_thread_count(sweep->threads, points);
}

hg_status hg_sweep_size(hg_context *context, const hg_sweep *sweep, size_t *points) {
    double product = 1.0;
    for (int d = 0; d < sweep->dimensions; d++) {
        product *= (double)sweep->sizes[d];
    }
    if (!(product <= HG_MAX_POINTS)) {
        return hg_fail(context, HG_LIMIT, "The sweep has %.15g points; the limit is %d.", product,
                       HG_MAX_POINTS);
    }
    *points = (size_t)product;
    return HG_OK;
}
