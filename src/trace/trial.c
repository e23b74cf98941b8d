#include "trace/trial.h"

/* Rounding may have any effect that a few thousand times as much of it has on the trace. That
 * allows for cancellation, for large phases, and for points on a switch. Within sind or mod it does
 * not shrink with the argument, so there is a floor, a share of the values at ordinary points. */
static const double NOISE = 1e-12;
static const double RELATIVE_TOLERANCE = 1e-11;
static const double FLOOR_SHARE = 1e-14;
enum { NOISY_COPIES = 8, ORDINARY_POINTS = 4 };

/* With a copy other than 0, every result that is rounded is disturbed. */
static void evaluate(const hg_recording *trace, const double *point, unsigned copy,
                     double *values) {
    unsigned long long state = copy;
    values[0] = 0.0;
    for (int i = 1; i < trace->count; i++) {
        const hg_operation *const row = &trace->rows[i];
        const hg_act act = row->act;
        double value =
            act == HG_ACT_INPUT
                ? point[i - 1]
                : hg_compute(trace, act, hg_quantity_value(values, row->a),
                             hg_quantity_value(values, row->b), hg_quantity_value(values, row->c));
        if (copy != 0 && act != HG_ACT_CHOOSE && act != HG_ACT_MAX && act != HG_ACT_MIN &&
            act != HG_ACT_ABS && act != HG_ACT_NEGATE &&
            (value != round(value) || fabs(value) > 1e6 || act == HG_ACT_SMOOTH)) {
            state = (state + 1) * 0x9E3779B97F4A7C15ULL;
            state ^= state >> 29;
            value *= 1.0 + NOISE * ((double)(state >> 40) / 0x1p23 - 1.0);
        }
        values[i] = value;
    }
}

void hg_trace_values(const hg_recording *trace, const double *point, double *values) {
    evaluate(trace, point, 0, values);
}

static void add_rounding(const hg_recording *trace, const hg_quantity *roots, int count,
                         const double *point, const double *exact, double *tolerance) {
    hg_context *const context = trace->pool->context;
    double *const values = HG_SCRATCH(context, double, trace->count);
    double *const ordinary = HG_SCRATCH(context, double, trace->input_count);
    for (int copy = 1; copy <= NOISY_COPIES + ORDINARY_POINTS; copy++) {
        const bool is_noisy = copy <= NOISY_COPIES;
        for (int j = 0; j < trace->input_count && !is_noisy; j++) {
            ordinary[j] = cos((copy - NOISY_COPIES) * pow(j + 1.0, 1.5));
        }
        ordinary[0] = fabs(ordinary[0]);
        evaluate(trace, is_noisy ? point : ordinary, is_noisy ? (unsigned)copy : 0, values);
        for (int k = 0; k < count; k++) {
            const double value = hg_quantity_value(values, roots[k]);
            const double spread = 2.0 * fabs(value - hg_quantity_value(exact, roots[k]));
            const double noise = isnan(spread) ? INFINITY : spread;
            tolerance[k] = fmax(tolerance[k], is_noisy ? noise : FLOOR_SHARE * fabs(value));
        }
    }
}

static bool are_within(const hg_quantity *roots, int count, const double *values,
                       const double *given, const double *tolerance) {
    for (int k = 0; k < count; k++) {
        const double value = hg_quantity_value(values, roots[k]);
        if (isfinite(given[k]) &&
            fabs(given[k] - value) > RELATIVE_TOLERANCE * fabs(value) + tolerance[k]) {
            return false;
        }
    }
    return true;
}

bool hg_trace_agrees(const hg_recording *trace, const hg_quantity *roots, int count,
                     const double *point, const double *given) {
    hg_context *const context = trace->pool->context;
    const hg_mark mark = hg_scratch_mark(context);
    double *const values = HG_SCRATCH(context, double, trace->count);
    double *const tolerance = HG_SCRATCH(context, double, count);
    hg_trace_values(trace, point, values);
    bool agrees = are_within(roots, count, values, given, tolerance);
    if (!agrees) {
        add_rounding(trace, roots, count, point, values, tolerance);
        agrees = are_within(roots, count, values, given, tolerance);
    }
    hg_release(context, mark);
    return agrees;
}
