/* A switch comes after those in its argument. So on an interval where the earlier ones keep their
 * sides its argument is smooth, and its zeros are those of a Chebyshev series. */
#include "galerkin/partition.h"

#include <float.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum { MAX_SEGMENTS = 20000, KNOTS_AT_ONCE = 4 };

/* Misplacing a jump by d costs d, but misplacing a corner only d^2. */
static const double CORNER_RESOLUTION = 1e-10;

/* An argument that a shorter interval than this does not resolve is noise. */
static const double SHORTEST_FIT = 4e-3;
static const double RESOLVED = 1e-12; /* a tail this small beside its series moves no zero */
static const double DROWNED = 8.0;    /* times the noise: so small an argument has no sign */

void hg_jets_by_time(double omega, const hg_model *model, const double *tau, int count,
                     double *rows, int stride) {
    for (int j = 0; j < count; j++) {
        rows[HG_ROW_T * stride + j] = tau[j] / omega;
    }
    for (int i = 0; i < model->coordinates; i++) {
        double *const v = &rows[(hg_row_v(model) + i) * stride];
        double *const a = &rows[(hg_row_a(model) + i) * stride];
        for (int j = 0; j < count; j++) {
            v[j] *= omega;
            a[j] *= omega * omega;
        }
    }
    for (int i = model->coordinates; i < model->equation_count; i++) {
        double *const rate = &rows[(hg_row_a(model) + i) * stride];
        for (int j = 0; j < count; j++) {
            rate[j] *= omega;
        }
    }
}

void hg_path_load(const hg_path *path, const hg_model *model, int piece, const double *tau,
                  int count, double *rows, int stride) {
    path->sample(path, piece, tau, count, &rows[HG_ROW_X * stride], stride);
    hg_jets_by_time(path->omega, model, tau, count, rows, stride);
}

hg_partition hg_partition_new(hg_context *context, const hg_model *model, const double *parameters,
                              const hg_grid *grid) {
    int *const nodes = HG_SCRATCH(context, int, model->switch_count);
    for (int k = 0; k < model->switch_count; k++) {
        const hg_knot_row *const knot_row = model->kinds[k].knot_row;
        nodes[k] = knot_row != NULL ? knot_row->argument : model->surfaces[k];
    }
    hg_program *const arguments =
        hg_program_new(context, model, parameters, nodes, model->switch_count);
    return (hg_partition){.context = context,
                          .grid = grid,
                          .arguments = arguments,
                          .rows = HG_SCRATCH(context, double, arguments->row_count * grid->size),
                          .sizes = HG_SCRATCH(context, double, 2 * model->switch_count),
                          .current = HG_SCRATCH(context, hg_side, model->switch_count),
                          .current_levels = hg_has_knot_rows(model)
                                                ? HG_SCRATCH(context, double, model->switch_count)
                                                : NULL};
}

void hg_partition_discard(hg_partition *partition) {
    hg_discard(partition->context, partition->segments);
    hg_discard(partition->context, partition->sides);
    hg_discard(partition->context, partition->levels);
    partition->levels = NULL;
    partition->segments = NULL;
    partition->sides = NULL;
}

static double level_of(const hg_partition *p, int segment, int k) {
    return p->levels != NULL ? p->levels[(ptrdiff_t)segment * p->arguments->output_count + k] : 0.0;
}

static bool keeps_levels(const hg_partition *p) {
    bool same = true;
    for (int k = 0; p->levels != NULL && k < p->arguments->output_count; k++) {
        same = same && level_of(p, p->count - 1, k) == p->current_levels[k];
    }
    return same;
}

/* Adds a segment with the current sides, or lengthens the last one if nothing changed. */
static bool append(hg_partition *p, hg_segment segment) {
    const size_t switches = (size_t)p->arguments->output_count;
    const size_t bytes = switches * sizeof(hg_side);
    if (p->count > 0 && p->segments[p->count - 1].piece == segment.piece && keeps_levels(p) &&
        memcmp(hg_partition_sides(p, p->count - 1), p->current, bytes) == 0) {
        p->segments[p->count - 1].end = segment.end;
        return true;
    }
    const size_t at = (size_t)p->count++;
    p->segments = hg_reserve(p->context, p->segments, at + 16, sizeof segment);
    p->sides = hg_reserve(p->context, p->sides, (at + 16) * switches + 1, sizeof(hg_side));
    p->segments[at] = segment;
    memcpy(&p->sides[at * switches], p->current, bytes);
    if (p->current_levels != NULL) {
        p->levels = hg_reserve(p->context, p->levels, (at + 16) * switches, sizeof(double));
        hg_copy(&p->levels[at * switches], p->current_levels, (int)switches);
    }
    if (at % 16 == 15) {
        hg_poll(p->context);
    }
    return p->count < MAX_SEGMENTS;
}

/* The number of the highest knot that is not above a value. */
static double level_at(const hg_spline *table, double value) {
    const double knot = hg_nearest_knot(table, value);
    return knot - (hg_knot_field(table, knot, 0) > value);
}

/* The side between two zeros. Two points judge, since the series may touch zero at one. */
static hg_side side_between(const double *c, int terms, double from, double to) {
    const double sum = hg_chebyshev_value(c, terms, from + 0.3 * (to - from)) +
                       hg_chebyshev_value(c, terms, from + 0.7 * (to - from));
    return sum == 0.0 ? HG_ON_SURFACE : (sum < 0.0 ? HG_BELOW : HG_ABOVE);
}

/* Drops the zeros that are within gap of an end or of the one before. */
static int thin_out(double *roots, int count, double gap) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (roots[i] - (kept > 0 ? roots[kept - 1] : -1.0) > gap && 1.0 - roots[i] > gap) {
            roots[kept++] = roots[i];
        }
    }
    return kept;
}

static bool cut(hg_partition *p, const hg_path *path, hg_segment segment, int first);

/* Goes on with the later switches between the zeros of switch k. */
static bool cut_at_roots(hg_partition *p, const hg_path *path, hg_segment segment, int k,
                         const double *c, const double *roots, int count) {
    hg_segment part = {segment.start, segment.start, segment.piece};
    for (int i = 0; i <= count; i++) {
        const double to = i < count ? roots[i] : 1.0;
        part.start = part.end;
        part.end = i < count ? segment.start + 0.5 * (1.0 + to) * (segment.end - segment.start)
                             : segment.end;
        const double from = i > 0 ? roots[i - 1] : -1.0;
        const hg_knot_row *const knot_row = p->arguments->model->kinds[k].knot_row;
        p->current[k] = knot_row != NULL ? HG_FREE : side_between(c, p->grid->size, from, to);
        if (knot_row != NULL) { /* off the middle, where the argument may touch a knot */
            const double value = hg_chebyshev_value(c, p->grid->size, from + 0.3 * (to - from));
            p->current_levels[k] = level_at(knot_row->table, value);
        }
        if (!cut(p, path, part, k + 1)) {
            return false;
        }
    }
    return true;
}

static bool cut_halves(hg_partition *p, const hg_path *path, hg_segment segment, int k) {
    const double middle = 0.5 * (segment.start + segment.end);
    return cut(p, path, (hg_segment){segment.start, middle, segment.piece}, k) &&
           cut(p, path, (hg_segment){middle, segment.end, segment.piece}, k);
}

/* Cuts where the argument of switch k, with the series c, passes a knot. */
static bool cut_at_knots(hg_partition *p, const hg_path *path, hg_segment segment, int k,
                         const double *c) {
    const hg_spline *const table = p->arguments->model->kinds[k].knot_row->table;
    const int n = p->grid->size;
    const double reach = hg_chebyshev_bound(&c[1], n - 1);
    if (!isfinite(c[0] + reach)) {
        return false;
    }
    const double lowest = level_at(table, c[0] - reach) + 1.0;
    const double knots = level_at(table, c[0] + reach) + 1.0 - lowest;
    const bool rough = hg_chebyshev_bound(&c[n - 2], 2) > RESOLVED * (fabs(c[0]) + reach);
    if (knots > KNOTS_AT_ONCE || (rough && hg_width(segment) > SHORTEST_FIT)) {
        return hg_width(segment) > CORNER_RESOLUTION && cut_halves(p, path, segment, k);
    }
    double roots[KNOTS_AT_ONCE * HG_MAX_NODES];
    double shifted[HG_MAX_NODES];
    int count = 0;
    hg_copy(shifted, c, n);
    for (int knot = 0; knot < (int)knots; knot++) {
        shifted[0] = c[0] - hg_knot_field(table, lowest + knot, 0);
        count += hg_chebyshev_roots(shifted, n, &roots[count]);
    }
    gsl_sort(roots, 1, (size_t)count);
    count = thin_out(roots, count, 2.0 * HG_SAME_POINT / hg_width(segment));
    return cut_at_roots(p, path, segment, k, c, roots, count);
}

/* Cuts a segment on which the switches before first have their current sides. */
static bool cut(hg_partition *p, const hg_path *path, hg_segment segment, int first) {
    const hg_model *const model = p->arguments->model;
    const int n = p->grid->size;
    const double width = segment.end - segment.start;
    double work[HG_MAX_NODES];
    double c[HG_MAX_NODES];
    if (first < model->switch_count) {
        hg_grid_points(p->grid, segment.start, segment.end, work);
        hg_path_load(path, model, segment.piece, work, n, p->rows, n);
        hg_program_points(p->arguments, p->rows, n, n);
    }
    for (int k = first; k < model->switch_count; k++) {
        hg_read_output(p->arguments->outputs[k], p->rows, n, n, 1.0, work);
        hg_grid_fit(p->grid, work, c);
        if (model->kinds[k].knot_row != NULL) {
            return cut_at_knots(p, path, segment, k, c);
        }
        const double bound = hg_chebyshev_bound(c, n);
        const double tail = hg_chebyshev_bound(&c[n - 2], 2);
        double *const size = &p->sizes[model->switch_count + k];
        *size = bound > *size && isfinite(bound) ? bound : *size;
        const double noise = 2.0 * DBL_EPSILON * p->sizes[k] +
                             (width < SHORTEST_FIT ? 2.0 * hg_chebyshev_bound(&c[n - 4], 4) : 0.0);
        if (bound < DROWNED * noise &&
            width < SHORTEST_FIT) { /* the side is that of the neighbour */
            continue;
        }
        if (!(2.0 * fabs(c[0]) <= bound + HG_NOISE_MARGIN * tail)) {
            p->current[k] = c[0] < 0.0 ? HG_BELOW : HG_ABOVE;
            continue;
        }
        if (tail > RESOLVED * bound + noise && width > SHORTEST_FIT) {
            return cut_halves(p, path, segment, k);
        }
        const hg_switch *const surface = &model->tape.switches[k];
        const double gap = surface->jumps || surface->singular ? HG_SAME_POINT : CORNER_RESOLUTION;
        const int terms = width < SHORTEST_FIT ? hg_chebyshev_trim(c, n, noise) : n;
        const int count = thin_out(work, hg_chebyshev_roots(c, terms, work), 2.0 * gap / width);
        if (count > 0) {
            return cut_at_roots(p, path, segment, k, c, work, count);
        }
        p->current[k] = side_between(c, n, -1.0, 1.0);
    }
    return append(p, segment);
}

bool hg_partition_cut(hg_partition *partition, const hg_path *path) {
    hg_program_compile(partition->arguments, NULL);
    partition->count = 0;
    const int switches = partition->arguments->output_count;
    for (int k = 0; k < switches; k++) {
        partition->sizes[k] = partition->sizes[switches + k];
        partition->sizes[switches + k] = 0.0;
    }
    for (int piece = 0; piece < path->pieces; piece++) {
        const hg_segment whole = {path->breaks[piece], path->breaks[piece + 1], piece};
        if (!cut(partition, path, whole, 0)) {
            return false;
        }
    }
    return true;
}

int hg_next_change(const hg_partition *partition, int segment, int after) {
    const int before = (segment > 0 ? segment : partition->count) - 1;
    for (int k = after + 1; k < partition->arguments->output_count; k++) {
        if (hg_sides_before(partition, segment)[k] != hg_partition_sides(partition, segment)[k] ||
            level_of(partition, before, k) != level_of(partition, segment, k)) {
            return k;
        }
    }
    return -1;
}
