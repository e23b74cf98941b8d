#include "motion/funnel.h"

#include "structure/origin.h"

#include <math.h>
#include <string.h>

/* Of its largest entry: what elimination leaves of a direction that the others span. */
static const double DEPENDENT = 1e-13;

static int largest_entry(const double *row, int n) {
    int best = 0;
    for (int i = 1; i < n; i++) {
        best = fabs(row[i]) > fabs(row[best]) ? i : best;
    }
    return best;
}

/* One step of Gauss-Jordan elimination. */
static void add_direction(hg_funnel *funnel, const hg_directions *list, int k) {
    const int n = funnel->coordinates;
    double *const row = &funnel->weights[funnel->count * n];
    memset(row, 0, (size_t)n * sizeof *row);
    hg_push(list, k, 1.0, row);
    const double length = fabs(row[largest_entry(row, n)]);
    for (int i = 0; i < n; i++) {
        if (funnel->pivot_of[i] >= 0) {
            hg_add_scaled(row, -row[i], &funnel->weights[funnel->pivot_of[i] * n], n);
        }
    }
    const int pivot = largest_entry(row, n);
    const double size = row[pivot];
    if (!(fabs(size) > DEPENDENT * length)) {
        return;
    }
    for (int i = 0; i < n; i++) {
        row[i] /= size;
    }
    for (int a = 0; a < funnel->count; a++) {
        hg_add_scaled(&funnel->weights[a * n], -funnel->weights[a * n + pivot], row, n);
    }
    funnel->pivot_of[pivot] = funnel->count++;
}

hg_funnel *hg_funnel_new(hg_context *context, const hg_model *model, int columns) {
    const hg_origin *const origin = hg_reduced(model);
    if (origin == NULL) {
        return NULL;
    }
    const int n = model->coordinates;
    const int most = (origin->ports.count < n ? origin->ports.count : n) + 1;
    hg_funnel *const funnel = HG_SCRATCH(context, hg_funnel, 1);
    *funnel = (hg_funnel){.coordinates = n,
                          .columns = columns,
                          .weights = HG_SCRATCH(context, double, most *n),
                          .pivot_of = HG_SCRATCH(context, int, n),
                          .slopes = HG_SCRATCH(context, double, 2 * most * most * HG_DEGREE),
                          .passed = HG_SCRATCH(context, double, 2 * most * HG_DEGREE * columns),
                          .force = HG_SCRATCH(context, double, columns)};
    for (int i = 0; i < n; i++) {
        funnel->pivot_of[i] = -1;
    }
    const int first_load = hg_first_direction(origin, HG_OF_LOAD);
    for (int k = 0; k < origin->ports.first && funnel->count < most; k++) {
        if (k < first_load || k >= hg_first_direction(origin, HG_OF_STOP)) {
            add_direction(funnel, &origin->kept.directions, k);
        }
    }
    return funnel;
}

void hg_funnel_clear(hg_funnel *funnel) {
    funnel->varies = false;
    memset(funnel->slopes, 0,
           (size_t)(2 * funnel->count * funnel->count * HG_DEGREE) * sizeof(double));
}

bool hg_funnel_take(hg_funnel *funnel, const hg_partial *partial, const double *terms, int last) {
    const int n = funnel->coordinates;
    if (last < 1 || partial->row >= n || partial->column >= n ||
        (partial->by != HG_OP_POSITION && partial->by != HG_OP_VELOCITY)) {
        return false;
    }
    const int a = funnel->pivot_of[partial->row];
    const int b = funnel->pivot_of[partial->column];
    if (a >= 0 && b >= 0) {
        const int entry = (2 * a + (partial->by == HG_OP_VELOCITY)) * funnel->count + b;
        memcpy(&funnel->slopes[entry * HG_DEGREE], terms, (size_t)(last + 1) * sizeof *terms);
        funnel->varies = true;
    }
    return true;
}

void hg_funnel_add(const hg_funnel *funnel, int k, const double *state, double *right_sides) {
    const int n = funnel->coordinates;
    const int columns = funnel->columns;
    const int count = funnel->count;
    double *const now = &funnel->passed[2 * count * k * columns];
    memset(now, 0, (size_t)(2 * count * columns) * sizeof *now);
    for (int b = 0; b < 2 * count; b++) {
        for (int i = 0; i < n; i++) {
            hg_add_scaled(&now[b * columns], funnel->weights[b % count * n + i],
                          &state[(b / count * n + i) * columns], columns);
        }
    }
    for (int a = 0; a < count; a++) {
        memset(funnel->force, 0, (size_t)columns * sizeof(double));
        for (int b = 0; b < 2 * count; b++) {
            const double *const slope = &funnel->slopes[(2 * count * a + b) * HG_DEGREE];
            for (int j = 1; j <= k; j++) {
                if (slope[j] != 0.0) {
                    hg_add_scaled(funnel->force, slope[j],
                                  &funnel->passed[(2 * count * (k - j) + b) * columns], columns);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            hg_add_scaled(&right_sides[i * columns], -funnel->weights[a * n + i], funnel->force,
                          columns);
        }
    }
}
