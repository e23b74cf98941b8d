#include "methods/interval/interval.h"

#include "numerics/motion.h"

#include <float.h>
#include <math.h>

enum { TERMS = HG_NODES + 2 }; /* of a position */

/* An entry that hardly moves is measured against the others of its kind, and a position and its
 * velocity against each other, since it has their rounding. */
static const double SHARE_OF_KIND = 1e-4;
static const double SHARE_OF_PARTNER = 1e-2;

static void tabulate_integrals(hg_frame *frame) {
    const hg_grid *const grid = &frame->grid;
    for (int j = 0; j < HG_NODES; j++) {
        double c[TERMS] = {0.0};
        hg_copy(c, &grid->to_series[j * HG_NODES], HG_NODES);
        for (int order = 0; order < 2; order++) {
            frame->ends[order][j] = hg_chebyshev_integral(c, HG_NODES + order, 1.0, 0.0, c);
            for (int k = 0; k < HG_NODES; k++) { /* at the nodes T_n = 0, T_(n+1) = -T_(n-1) */
                const double term = c[k] - (k == HG_NODES - 1 ? c[HG_NODES + 1] : 0.0);
                hg_move(frame->sums[order][j], frame->sums[order][j], term,
                        &grid->to_values[k * HG_NODES], HG_NODES);
            }
        }
    }
}

hg_status hg_frame_new(hg_context *context, const hg_model *model, hg_frame **frame) {
    const int n = model->equation_count;
    if (n > HG_MOST_UNKNOWNS) {
        return hg_fail(context, HG_LIMIT,
                       "HG on intervals takes at most %d unknowns, and this model has %d.",
                       HG_MOST_UNKNOWNS, n);
    }
    for (int f = 0; f < model->friction_count; f++) {
        if (model->frictions[f].barrier >= 0 && model->frictions[f].directions > 1) {
            return hg_fail(context, HG_NOT_APPLICABLE,
                           "HG on intervals takes friction at a barrier along a line, and that of "
                           "barrier %d acts in a plane. Use 'Method', 'exact'.",
                           model->frictions[f].barrier + 1);
        }
    }
    for (int k = 0; k < model->surface_count; k++) {
        if (model->kinds[k].pole) {
            return hg_fail(context, HG_NOT_APPLICABLE,
                           "HG on intervals cannot pass a switch at which the acceleration is "
                           "infinite. Use 'Method', 'exact'.");
        }
    }
    hg_frame *const made = *frame = HG_SCRATCH(context, hg_frame, 1);
    made->context = context;
    made->coordinates = model->coordinates;
    made->equations = n;
    made->states = model->state_count;
    made->grid = hg_grid_new(context, HG_NODES);
    made->scales = HG_SCRATCH(context, double, made->states + 2);
    made->lu = hg_lu_new(context, n * HG_NODES);
    made->work = HG_SCRATCH(context, double, (made->states + n) * TERMS);
    hg_grid_points(&made->grid, 0.0, 1.0, made->s);
    tabulate_integrals(made);
    return HG_OK;
}

static int stored_count(const hg_interval *piece) {
    return (int)(piece->c - piece->z) + piece->terms * piece->frame->equations;
}

hg_interval *hg_interval_new(hg_frame *frame, hg_field *field, int capacity) {
    hg_context *const context = frame->context;
    const int n = frame->equations;
    const int states = frame->states;
    const int count = 2 * states + 2 + (1 + states + 3 * n) * HG_NODES + n * capacity;
    hg_interval *const piece = HG_SCRATCH(context, hg_interval, 1);
    piece->frame = frame;
    piece->field = field;
    piece->regime = hg_regime_new(context, field->model);
    piece->ending.watch.surface = -1;
    piece->capacity = capacity;
    piece->z = HG_SCRATCH(context, double, count);
    piece->arrival = piece->z + states + 2;
    piece->points = piece->arrival + states;
    piece->sums = piece->points + (1 + states + n) * HG_NODES;
    piece->c = piece->sums + 2 * n * HG_NODES;
    if (capacity > 0) {
        piece->saved[0] = HG_SCRATCH(context, double, 2 * count);
        piece->saved[1] = piece->saved[0] + count;
        piece->responses = HG_SCRATCH(context, double, (states + 3) * n * capacity);
        piece->transfer = HG_SCRATCH(context, double, (states + 3) * states);
        piece->step = HG_SCRATCH(context, double, states + 2);
        piece->next = HG_SCRATCH(context, double, n *HG_NODES);
        piece->operators = HG_SCRATCH(context, hg_lu, n);
    }
    return piece;
}

void hg_frame_integrate(const hg_frame *frame, int order, const double *restrict bend,
                        double *restrict sums) {
    double total[HG_NODES] = {0.0};
    for (int j = 0; j < HG_NODES; j++) {
        for (int k = 0; k < HG_NODES; k++) {
            total[k] += bend[j] * frame->sums[order][j][k];
        }
    }
    hg_copy(sums, total, HG_NODES);
}

void hg_interval_integrate(hg_interval *piece) {
    const hg_frame *const frame = piece->frame;
    const double h = hg_length_of(piece);
    const double start = hg_start_of(piece);
    for (int j = 0; j < HG_NODES; j++) {
        piece->points[j] = start + h * frame->s[j];
    }
    for (int i = 0; i < frame->equations; i++) {
        const double *const a = hg_bend_row(piece, i);
        const double v0 = piece->z[frame->coordinates + i];
        double *const once = &piece->sums[2 * i * HG_NODES];
        double *const v = hg_state_row(piece, frame->coordinates + i);
        hg_frame_integrate(frame, 0, a, once);
        for (int j = 0; j < HG_NODES; j++) {
            v[j] = v0 + h * once[j];
        }
        piece->arrival[frame->coordinates + i] = v0 + h * hg_dot4(frame->ends[0], a, HG_NODES);
        if (i < frame->coordinates) {
            const double x0 = piece->z[i];
            double *const twice = once + HG_NODES;
            double *const x = hg_state_row(piece, i);
            hg_frame_integrate(frame, 1, a, twice);
            for (int j = 0; j < HG_NODES; j++) {
                x[j] = x0 + h * (v0 * frame->s[j] + h * twice[j]);
            }
            piece->arrival[i] = x0 + h * (v0 + h * hg_dot4(frame->ends[1], a, HG_NODES));
        }
    }
}

/* The Chebyshev series of the state and then of a, TERMS apart, in the frame's work space. */
static double *expand(const hg_interval *piece) {
    const hg_frame *const frame = piece->frame;
    const double h = hg_length_of(piece);
    hg_clear(frame->work, (frame->states + frame->equations) * TERMS);
    for (int i = 0; i < frame->equations; i++) {
        double *const a = &frame->work[(frame->states + i) * TERMS];
        double *const v = &frame->work[(frame->coordinates + i) * TERMS];
        hg_grid_fit(&frame->grid, hg_bend_row(piece, i), a);
        (void)hg_chebyshev_integral(a, HG_NODES, h, piece->z[frame->coordinates + i], v);
        if (i < frame->coordinates) {
            (void)hg_chebyshev_integral(v, HG_NODES + 1, h, piece->z[i], &frame->work[i * TERMS]);
        }
    }
    return frame->work;
}

void hg_interval_cut(hg_interval *to, const hg_interval *from, double first, double last) {
    const hg_frame *const frame = from->frame;
    const int states = frame->states;
    const double h = hg_length_of(from);
    if (to != from) {
        to->field = from->field;
        to->ending = from->ending;
        hg_regime_copy(from->field->model, to->regime, from->regime);
        hg_copy(to->z, from->z, (int)(from->c - from->z));
    }
    to->terms = 0;
    if (first == 0.0 && last == 1.0) {
        return;
    }
    const double *const series = expand(from);
    for (int i = 0; i < states && first != 0.0; i++) {
        to->z[i] = hg_chebyshev_value(&series[i * TERMS], TERMS, 2.0 * first - 1.0);
    }
    for (int i = 0; i < frame->equations; i++) {
        for (int j = 0; j < HG_NODES; j++) {
            const double s = first + (last - first) * frame->s[j];
            hg_bend_row(to, i)[j] =
                hg_chebyshev_value(&series[(states + i) * TERMS], HG_NODES, 2.0 * s - 1.0);
        }
    }
    to->z[states] += first * h;
    to->z[states + 1] = (last - first) * h;
    hg_interval_integrate(to);
}

void hg_interval_save(hg_interval *piece, int slot) {
    hg_copy(piece->saved[slot], piece->z, stored_count(piece));
}

void hg_interval_restore(hg_interval *piece, int slot) {
    hg_copy(piece->z, piece->saved[slot], stored_count(piece));
}

void hg_interval_retreat(hg_interval *piece, int slot) {
    for (int i = stored_count(piece) - 1; i >= 0; i--) {
        piece->z[i] = 0.5 * (piece->z[i] + piece->saved[slot][i]);
    }
    hg_interval_integrate(piece);
}

double hg_interval_moved(const hg_interval *piece, int slot) {
    const hg_frame *const frame = piece->frame;
    const double *const before = piece->saved[slot];
    double moved = 0.0;
    double total = 0.0;
    for (int i = 0; i < frame->states + 2; i++) {
        double most = fabs(piece->z[i] - before[i]);
        for (int j = 0; i < frame->states && piece->terms > 0 && j < HG_NODES; j++) {
            const ptrdiff_t at = hg_state_row(piece, i) + j - piece->z;
            const double change = fabs(piece->z[at] - before[at]);
            most = change > most ? change : most;
            total += change;
        }
        moved = fmax(moved, most / frame->scales[i]);
        total += most;
    }
    return isfinite(total) ? moved : INFINITY;
}

double hg_interval_tail(const hg_interval *piece) {
    const hg_frame *const frame = piece->frame;
    const double integral = fabs(hg_length_of(piece)) / (2.0 * HG_NODES); /* of a last term */
    double tail = 0.0;
    for (int i = 0; i < frame->equations; i++) {
        const double last = integral * hg_grid_tail(&frame->grid, hg_bend_row(piece, i), 2);
        tail = fmax(tail, last / frame->scales[frame->coordinates + i]);
        tail = fmax(tail, i < frame->coordinates ? integral * last / frame->scales[i] : 0.0);
    }
    return tail;
}

double hg_interval_gain(const hg_interval *piece) {
    double gain = 0.0;
    for (int i = 0; i < piece->frame->states; i++) {
        gain = fmax(gain, fabs(piece->transfer[i * piece->frame->states + i]));
    }
    return gain;
}

void hg_interval_sizes(const hg_interval *piece, double *sizes) {
    for (int i = 0; i < piece->frame->states; i++) {
        const double *const row = hg_state_row(piece, i);
        double most = fmax(sizes[i], fabs(piece->z[i]));
        for (int j = 0; j < HG_NODES; j++) {
            most = fabs(row[j]) > most ? fabs(row[j]) : most;
        }
        sizes[i] = most;
    }
}

void hg_frame_scale(const hg_frame *frame, const double *sizes, double time) {
    const int n = frame->coordinates;
    double largest[3] = {0.0, 0.0, 0.0};
    for (int i = 0; i < frame->states; i++) {
        const int kind = (i >= n) + (i >= 2 * n);
        largest[kind] = fmax(largest[kind], sizes[i]);
    }
    for (int i = 0; i < frame->states; i++) {
        const int kind = (i >= n) + (i >= 2 * n);
        const double partner = kind == 0 ? sizes[n + i] * time : sizes[i - n] / time;
        const double scale = fmax(fmax(sizes[i], SHARE_OF_KIND * largest[kind]),
                                  kind < 2 ? SHARE_OF_PARTNER * partner : 0.0);
        frame->scales[i] = scale > DBL_MIN / DBL_EPSILON && isfinite(scale) ? scale : 1.0;
    }
    frame->scales[frame->states] = frame->scales[frame->states + 1] = time;
}

/* Entries first to first + motion->coordinates of the state, without the terms that are rounding
 * even to their highest derivative. */
static void add_piece(const hg_interval *piece, double *series, int first, double end,
                      hg_motion *motion) {
    const hg_frame *const frame = piece->frame;
    int terms = 1;
    for (int i = first; i < first + motion->coordinates; i++) {
        const int order = i < frame->coordinates ? 2 : 1;
        const int equation = order == 2 ? i : i - frame->coordinates;
        const double *const a = &series[(frame->states + equation) * TERMS];
        const double noise = DBL_EPSILON * hg_chebyshev_bound(a, HG_NODES);
        const int needed = hg_chebyshev_trim(a, HG_NODES, noise) + order;
        terms = needed > terms ? needed : terms;
    }
    double *const packed = &series[first * TERMS];
    for (int i = 1; i < motion->coordinates; i++) {
        memmove(&packed[i * terms], &packed[i * TERMS], (size_t)terms * sizeof *packed);
    }
    hg_motion_add_rounded(frame->context, motion, end, hg_length_of(piece), packed, terms);
}

void hg_interval_record(const hg_interval *piece, double end, hg_motion *motion,
                        hg_motion *first_order) {
    const hg_frame *const frame = piece->frame;
    double *const series = expand(piece);
    add_piece(piece, series, 0, end, motion);
    if (frame->coordinates > 0 && frame->equations > frame->coordinates) {
        add_piece(piece, series, 2 * frame->coordinates, end, first_order);
    }
}
