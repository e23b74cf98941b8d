#include "survey/recurrence.h"

#include "model/invariance.h"

#include <math.h>
#include <string.h>

enum { LONGEST_LAG = 1024, LEAST_PAIRS = 8 };

/* Of the scales: states this near are the same. */
static const double SAME_STATE = 1e-6;
static const double LEAST_SWING = 1e-5; /* of the offset, whose rounding must pass for the same */
/* A motion that closes in by turns, with a multiplier near -1 or another root of 1, repeats better
 * at a multiple of its period than at that. But not by more than this factor. */
static const double ALTERNATION = 1e3;

double hg_distance(const hg_metric *metric, const double *a, const double *b) {
    double gaps[HG_MAX_STATES];
    for (int i = 0; i < metric->size; i++) {
        gaps[i] = a[i] - b[i];
    }
    if (metric->shifts->count > 0) {
        hg_reduce_by_shifts(metric->shifts, gaps, NULL);
    }
    double largest = 0.0;
    for (int i = 0; i < metric->size; i++) {
        const double share = fabs(gaps[i]) / metric->scales[i];
        largest = share > largest ? share : largest;
    }
    return largest;
}

void hg_drift_between(const hg_metric *metric, const double *from, const double *to,
                      double *drift) {
    const hg_shifts *const shifts = metric->shifts;
    double amounts[HG_MAX_STATES];
    for (int i = 0; i < metric->size; i++) {
        drift[i] = to[i] - from[i];
    }
    hg_reduce_by_shifts(shifts, drift, amounts);
    for (int k = 0; k < shifts->slides; k++) {
        amounts[k] *= fabs(amounts[k]) > SAME_STATE * metric->scales[shifts->pivots[k]];
    }
    memset(drift, 0, (size_t)metric->size * sizeof *drift);
    hg_add_shifts(shifts, 1.0, amounts, drift);
}

/* Over the last pairs of states that are lag apart; it gives up once that is past enough. */
static double mismatch(const hg_metric *metric, const double *states, size_t count, size_t width,
                       size_t lag, double enough) {
    const size_t pairs = lag > LEAST_PAIRS ? lag : LEAST_PAIRS;
    double worst = 0.0;
    for (size_t k = count - 1; k >= lag && k + pairs >= count && worst <= enough; k--) {
        worst = fmax(worst, hg_distance(metric, &states[k * width], &states[(k - lag) * width]));
    }
    return worst;
}

int hg_repeats_after(const hg_metric *metric, const double *states, size_t count, size_t width) {
    for (size_t lag = 1; 2 * lag <= count && lag <= LONGEST_LAG; lag++) {
        const double missed = mismatch(metric, states, count, width, lag, SAME_STATE);
        for (size_t part = 1; part <= lag && missed <= SAME_STATE; part++) {
            const double enough = ALTERNATION * missed;
            if (lag % part == 0 && mismatch(metric, states, count, width, part, enough) <= enough) {
                return (int)part;
            }
        }
    }
    return 0;
}

/* A peak on the near side of the centre does not show, so the model's length stands in for that. */
void hg_remove_offsets(const hg_scales *model_scales, double *peaks, int size) {
    for (int i = 0; i < size; i++) {
        const double beyond = peaks[i] - fabs(model_scales->centre[i]);
        const double least = fmax(model_scales->lengths[i], LEAST_SWING * peaks[i]);
        peaks[i] = fmin(peaks[i], fmax(2.0 * beyond, least));
    }
}

void hg_remove_drifts(const hg_model *model, const hg_scales *model_scales, const hg_shifts *shifts,
                      const double *speeds, double *peaks) {
    const int n = model->coordinates;
    const double *const lengths = model_scales->lengths;
    for (int i = 0; i < model->state_count && (shifts->slides > 0 || speeds != NULL); i++) {
        bool drifts = speeds != NULL && speeds[i] != 0.0;
        for (int k = 0; k < shifts->slides; k++) {
            drifts = drifts || hg_shift_move(shifts, k)[i] != 0.0;
        }
        if (drifts) {
            peaks[i] = fmin(peaks[i], lengths[i] * (i < n ? peaks[n + i] / lengths[n + i] : 1.0));
        }
    }
}

void hg_complete_scales(double *scales, int size) {
    double largest = 0.0;
    for (int i = 0; i < size; i++) {
        largest = fmax(largest, scales[i]);
    }
    for (int i = 0; i < size; i++) {
        scales[i] = scales[i] > 0.0 ? scales[i] : (largest > 0.0 ? largest : 1.0);
    }
}

hg_metric hg_metric_of(const hg_shifts *shifts, double *scales) {
    const int size = shifts->states;
    hg_complete_scales(scales, size);
    for (int k = shifts->slides; k < shifts->count; k++) {
        for (int i = 0; i < size; i++) {
            const double step = fabs(hg_shift_move(shifts, k)[i]);
            scales[i] = step > 0.0 ? 0.5 * step : scales[i];
        }
    }
    return (hg_metric){size, scales, shifts};
}

/* A parameter that differs among the runs may have any value. */
bool *hg_find_angles(hg_context *context, const hg_model *model, const hg_sweep *grid) {
    bool *const angles = HG_KEEP(context, bool, model->state_count);
    size_t points = 0;
    if (hg_sweep_size(context, grid, &points) != HG_OK || points == 0) {
        return angles;
    }
    const hg_mark mark = hg_scratch_mark(context);
    double *const parameters = HG_SCRATCH(context, double, model->parameter_count);
    for (int i = 0; i < model->parameter_count; i++) {
        const hg_sweep_array *const array = &grid->parameters[i];
        size_t count = 1;
        for (int d = 0; array->sizes != NULL && d < grid->dimensions; d++) {
            count *= array->sizes[d];
        }
        parameters[i] = array->values[0];
        for (size_t k = 1; k < count; k++) {
            parameters[i] = array->values[k] == parameters[i] ? parameters[i] : NAN;
        }
    }
    hg_mark_angles(context, model, parameters, angles);
    hg_release(context, mark);
    return angles;
}
