#include "pool/runs.h"

#include <math.h>

hg_runs hg_default_runs(void) {
    return (hg_runs){.max_events = hg_default_simulate_options().max_events, .lanes = true};
}

hg_status hg_run_count(hg_context *context, const hg_runs *runs, size_t *count) {
    size_t points = 0;
    HG_TRY(hg_sweep_size(context, &runs->grid, &points));
    if (points != 1 && runs->start_count != 1 && points != runs->start_count) {
        return hg_fail(context, HG_ARGUMENT,
                       "There are %zu starts and %zu sets of parameters. Give one start, or one "
                       "for each set.",
                       runs->start_count, points);
    }
    *count = points != 1 ? points : runs->start_count;
    return hg_check_tolerances(context, runs->rel_tol, runs->abs_tol);
}

const double *hg_start_of(const hg_model *model, const hg_runs *runs, size_t run) {
    return &runs->starts[(runs->start_count > 1 ? run : 0) * (size_t)model->state_count];
}

double *hg_keep_for_runs(hg_context *context, size_t count, double each) {
    if ((double)count * each > HG_MAX_OUTPUT) {
        hg_abandon(context, HG_LIMIT,
                   "The output would have %.15g numbers; the limit is %d. Split the runs into "
                   "blocks, or keep less of each.",
                   (double)count * each, HG_MAX_OUTPUT);
    }
    return HG_KEEP(context, double, (double)count *each);
}

void hg_fill_with_nan(double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = NAN;
    }
}
