#include "motion/low_rank.h"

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
static void add_direction(hg_low_rank *low_rank, const hg_directions *list, int k) {
    const int n = low_rank->coordinates;
    double *const row = &low_rank->weights[low_rank->count * n];
    memset(row, 0, (size_t)n * sizeof *row);
    hg_push(list, k, 1.0, row);
    const double length = fabs(row[largest_entry(row, n)]);
    for (int i = 0; i < n; i++) {
        if (low_rank->pivot_of[i] >= 0) {
            hg_add_scaled(row, -row[i], &low_rank->weights[low_rank->pivot_of[i] * n], n);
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
    for (int a = 0; a < low_rank->count; a++) {
        hg_add_scaled(&low_rank->weights[a * n], -low_rank->weights[a * n + pivot], row, n);
    }
    low_rank->pivot_of[pivot] = low_rank->count++;
}

hg_low_rank *hg_low_rank_new(hg_context *context, const hg_model *model, int columns) {
    const hg_origin *const origin = hg_reduced(model);
    if (origin == NULL) {
        return NULL;
    }
    const int n = model->coordinates;
    const int most = (origin->ports.count < n ? origin->ports.count : n) + 1;
    hg_low_rank *const low_rank = HG_SCRATCH(context, hg_low_rank, 1);
    *low_rank = (hg_low_rank){.coordinates = n,
                              .columns = columns,
                              .weights = HG_SCRATCH(context, double, most *n),
                              .pivot_of = HG_SCRATCH(context, int, n),
                              .slopes = HG_SCRATCH(context, double, 2 * most * most * HG_DEGREE),
                              .passed = HG_SCRATCH(context, double, 2 * most * HG_DEGREE * columns),
                              .force = HG_SCRATCH(context, double, columns)};
    for (int i = 0; i < n; i++) {
        low_rank->pivot_of[i] = -1;
    }
    const int first_load = hg_first_direction(origin, HG_OF_LOAD);
    for (int k = 0; k < origin->ports.first && low_rank->count < most; k++) {
        if (k < first_load || k >= hg_first_direction(origin, HG_OF_STOP)) {
            add_direction(low_rank, &origin->kept.directions, k);
        }
    }
    return low_rank;
}

void hg_low_rank_clear(hg_low_rank *low_rank) {
    low_rank->varies = false;
    memset(low_rank->slopes, 0,
           (size_t)(2 * low_rank->count * low_rank->count * HG_DEGREE) * sizeof(double));
}

bool hg_low_rank_take(hg_low_rank *low_rank, const hg_partial *partial, const double *terms,
                      int last) {
    const int n = low_rank->coordinates;
    if (last < 1 || partial->row >= n || partial->column >= n ||
        (partial->by != HG_OP_POSITION && partial->by != HG_OP_VELOCITY)) {
        return false;
    }
    const int a = low_rank->pivot_of[partial->row];
    const int b = low_rank->pivot_of[partial->column];
    if (a >= 0 && b >= 0) {
        const int entry = (2 * a + (partial->by == HG_OP_VELOCITY)) * low_rank->count + b;
        memcpy(&low_rank->slopes[entry * HG_DEGREE], terms, (size_t)(last + 1) * sizeof *terms);
        low_rank->varies = true;
    }
    return true;
}

void hg_low_rank_add(const hg_low_rank *low_rank, int k, const double *state, double *right_sides) {
    const int n = low_rank->coordinates;
    const int columns = low_rank->columns;
    const int count = low_rank->count;
    double *const now = &low_rank->passed[2 * count * k * columns];
    memset(now, 0, (size_t)(2 * count * columns) * sizeof *now);
    for (int b = 0; b < 2 * count; b++) {
        for (int i = 0; i < n; i++) {
            hg_add_scaled(&now[b * columns], low_rank->weights[b % count * n + i],
                          &state[(b / count * n + i) * columns], columns);
        }
    }
    for (int a = 0; a < count; a++) {
        memset(low_rank->force, 0, (size_t)columns * sizeof(double));
        for (int b = 0; b < 2 * count; b++) {
            const double *const slope = &low_rank->slopes[(2 * count * a + b) * HG_DEGREE];
            for (int j = 1; j <= k; j++) {
                if (slope[j] != 0.0) {
                    hg_add_scaled(low_rank->force, slope[j],
                                  &low_rank->passed[(2 * count * (k - j) + b) * columns], columns);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            hg_add_scaled(&right_sides[i * columns], -low_rank->weights[a * n + i], low_rank->force,
                          columns);
        }
    }
}
