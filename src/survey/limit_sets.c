#include "survey/limit_sets.h"

#include "pool/runs.h"

#include <math.h>
#include <string.h>

enum { CAPTURING_STREAK = 32 };

static const double BOX_MARGIN = 1e-6;  /* of the scales */
static const double STRAY_SHARE = 0.05; /* of early points, that may miss the cells of the late */

static double *keep_copy(hg_context *context, const double *values, size_t count) {
    return memcpy(HG_KEEP(context, double, count), values, count * sizeof *values);
}

/* The state itself, or a copy in room that has been shifted to near 0. */
static const double *near_origin(const hg_limit_set *set, const double *state, double *room) {
    if (set->metric.shifts->count == 0) {
        return state;
    }
    memcpy(room, state, (size_t)set->metric.size * sizeof *state);
    hg_reduce_by_shifts(set->metric.shifts, room, NULL);
    return room;
}

hg_limit_set *hg_add_limit_set(hg_context *context, hg_limit_sets *limit_sets, const double *points,
                               size_t count, const double *scales) {
    if (limit_sets->count == HG_MAX_LIMIT_SETS) {
        hg_abandon(context, HG_LIMIT,
                   "The starts reach more than %d attractors. Take a smaller part of the plane.",
                   HG_MAX_LIMIT_SETS);
    }
    const size_t size = (size_t)limit_sets->size;
    hg_limit_set *const set = &limit_sets->sets[limit_sets->count++];
    *set = (hg_limit_set){
        .points = keep_copy(context, points, count * size),
        .point_count = count,
        .metric = {limit_sets->size, keep_copy(context, scales, size), &limit_sets->shifts},
        .low = HG_KEEP(context, double, size),
        .high = HG_KEEP(context, double, size),
        .drift = HG_KEEP(context, double, size)};
    hg_fill_with_nan(set->drift, size);
    for (size_t k = 0; k < count; k++) {
        hg_reduce_by_shifts(&limit_sets->shifts, &set->points[k * size], NULL);
    }
    memcpy(set->low, set->points, size * sizeof *points);
    memcpy(set->high, set->points, size * sizeof *points);
    return set;
}

void hg_widen_box(const hg_limit_set *set, const double *state) {
    double room[HG_MAX_STATES];
    const double *const near = near_origin(set, state, room);
    for (int i = 0; i < set->metric.size; i++) {
        set->low[i] = fmin(set->low[i], near[i]);
        set->high[i] = fmax(set->high[i], near[i]);
    }
}

void hg_nearest_in_box(const hg_limit_set *set, const double *state, double *nearest) {
    double room[HG_MAX_STATES];
    const double *const near = near_origin(set, state, room);
    for (int i = 0; i < set->metric.size; i++) {
        nearest[i] = (state[i] - near[i]) + fmin(fmax(near[i], set->low[i]), set->high[i]);
    }
}

/* From here to the cells, a state is one near the origin. */
static bool is_in_box(const hg_limit_set *set, const double *state) {
    bool inside = true;
    for (int i = 0; i < set->metric.size && inside; i++) {
        const double value = state[i];
        const double margin = BOX_MARGIN * set->metric.scales[i];
        inside = value >= set->low[i] - margin && value <= set->high[i] + margin;
    }
    return inside;
}

static int cell_along(const hg_limit_set *set, const double *state, int axis) {
    const int i = set->axes[axis];
    const double share = (state[i] - set->low[i]) / (set->high[i] - set->low[i]);
    return (int)fmin(fmax(share * HG_CELLS, 0.0), HG_CELLS - 1);
}

static bool is_in_cells(const hg_limit_set *set, const double *state) {
    return is_in_box(set, state) &&
           set->cells[cell_along(set, state, 0) * HG_CELLS + cell_along(set, state, 1)] != 0;
}

/* The cell of a state and those around it. */
static void mark(const hg_limit_set *set, const double *state) {
    const int row = cell_along(set, state, 0);
    const int column = cell_along(set, state, 1);
    for (int r = row - (row > 0); r <= row + 1 && r < HG_CELLS; r++) {
        for (int c = column - (column > 0); c <= column + 1 && c < HG_CELLS; c++) {
            set->cells[r * HG_CELLS + c] = 1;
        }
    }
}

/* Also leaves a margin for the extremes that the points have missed. */
static void choose_axes(hg_limit_set *set) {
    double widths[2] = {-1.0, -1.0};
    for (int i = 0; i < set->metric.size; i++) {
        const double range = set->high[i] - set->low[i];
        const double width = range / set->metric.scales[i];
        set->low[i] -= 2.0 * range / HG_CELLS;
        set->high[i] += 2.0 * range / HG_CELLS;
        if (width > widths[0]) {
            widths[1] = widths[0];
            set->axes[1] = set->axes[0];
        }
        if (width > widths[0] || width > widths[1]) {
            const int place = width > widths[0] ? 0 : 1;
            widths[place] = width;
            set->axes[place] = i;
        }
    }
}

bool hg_map_cells(hg_context *context, hg_limit_set *set) {
    const size_t size = (size_t)set->metric.size;
    const size_t early = set->point_count / 4;
    set->kind = HG_WANDERING;
    set->cells = HG_KEEP(context, unsigned char, HG_CELLS *HG_CELLS);
    memcpy(set->low, &set->points[early * size], size * sizeof(double));
    memcpy(set->high, set->low, size * sizeof(double));
    for (size_t k = early; k < set->point_count; k++) {
        hg_widen_box(set, &set->points[k * size]);
    }
    choose_axes(set);
    for (size_t k = early; k < set->point_count; k++) {
        mark(set, &set->points[k * size]);
    }
    double strays = 0.0;
    for (size_t k = 0; k < early; k++) {
        strays += !is_in_cells(set, &set->points[k * size]);
    }
    return strays <= STRAY_SHARE * (double)early;
}

int hg_capture(const hg_limit_sets *limit_sets, const double *state, bool settled,
               hg_streak *streak) {
    int visited = 0;
    double room[HG_MAX_STATES];
    state = limit_sets->count > 0 ? near_origin(limit_sets->sets, state, room) : state;
    for (int k = 0; k < limit_sets->count; k++) {
        const hg_limit_set *const set = &limit_sets->sets[k];
        if (set->kind == HG_WANDERING) {
            const bool first = visited == 0 || streak->set == k + 1;
            visited = first && is_in_cells(set, state) ? k + 1 : visited;
        } else if (set->kind == HG_CONTINUUM
                       ? settled && is_in_box(set, state)
                       : hg_distance(&set->metric, state, set->points) < set->radius) {
            return k + 1;
        }
    }
    *streak = (hg_streak){visited, visited == streak->set ? streak->length + 1 : 1};
    return streak->length >= CAPTURING_STREAK && !settled ? visited : 0;
}
