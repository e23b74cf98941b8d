#include "boundaries/apex.h"

#include "numerics/vectors.h"

#include <math.h>

enum { LEAST_NODES = 5, MOST_NODES = 8, NOISY_NODES = 4, AROUND = 6, MAX_MARGINS = 2048 };

static const double SHRUNK = 0.8;    /* the ratio of the sizes of two nodes */
static const double IN_SIGHT = 0.01; /* of the rectangle */
static const double THERE = 1e-6;    /* likewise: the tangent so near is noise */
static const double FAVOUR = 1e3;    /* of an end at rest, since all speeds shrink with the size */
/* The nodes beside a junction, in the plane and in scaled unknowns. */
static const double FIRST_NODE = 2e-5;
static const double LEAST_SPACING = 4e-3;
static const double MOST_SPACING = 0.3;

hg_vertex hg_vertex_at(const hg_locus *locus, const hg_point *point) {
    hg_vertex vertex = {.omega = point->omega, .stable = point->floquet.telling.stable};
    hg_sheet_values(locus->sheet, point->z, vertex.values);
    hg_area_slopes(locus, point, vertex.slopes);
    return vertex;
}

static hg_nodes new_nodes(const hg_locus *locus) {
    return (hg_nodes){
        .starts = HG_SCRATCH(locus->curve.context, double, HG_APEX_NODES * locus->curve.states)};
}

hg_approach hg_approach_new(hg_locus *locus) {
    hg_context *const context = locus->curve.context;
    return (hg_approach){.locus = locus,
                         .reach = INFINITY,
                         .sizes = new_nodes(locus),
                         .speeds = new_nodes(locus),
                         .fastest =
                             HG_SCRATCH(context, double, locus->sheet->area->model->surface_count),
                         .margins = hg_margins_new(context, MAX_MARGINS)};
}

static void push(const hg_locus *locus, const hg_point *point, double place, hg_nodes *nodes) {
    const int m = locus->curve.states;
    nodes->count += nodes->count < HG_APEX_NODES;
    for (int k = nodes->count - 1; k > 0; k--) {
        nodes->places[k] = nodes->places[k - 1];
        nodes->vertices[k] = nodes->vertices[k - 1];
        hg_copy(&nodes->starts[k * m], &nodes->starts[(k - 1) * m], m);
    }
    nodes->places[0] = place;
    nodes->vertices[0] = hg_vertex_at(locus, point);
    hg_copy(nodes->starts, point->start, m);
}

static void push_if_shrunk(const hg_locus *locus, const hg_point *point, double size,
                           hg_nodes *nodes) {
    if (nodes->count > 0 && size * SHRUNK > nodes->places[0]) {
        nodes->count = 0;
    }
    if (nodes->count == 0 || size < SHRUNK * nodes->places[0]) {
        push(locus, point, size, nodes);
    }
}

/* Surfaces have their own units, so the slowest arrival is the one that has slowed most. */
static void note_speed(hg_approach *approach, const hg_point *point, double length) {
    hg_sheet *const sheet = approach->locus->sheet;
    const int surfaces = sheet->area->model->surface_count;
    if (point->pattern == 0 || sheet->kind->margins(sheet, point->z, &approach->margins) != HG_OK) {
        return;
    }
    double *const slowest = HG_SCRATCH(sheet->base->context, double, surfaces);
    for (int i = 0; i < approach->margins.count; i++) {
        const hg_event_margin *const margin = &approach->margins.list[i];
        double *const own = &slowest[margin->surface];
        if (margin->kind == HG_MARGIN_ARRIVAL && (*own == 0.0 || margin->value < *own)) {
            *own = margin->value;
        }
    }
    int best = -1;
    double least = INFINITY;
    for (int k = 0; k < surfaces; k++) {
        approach->fastest[k] = fmax(approach->fastest[k], slowest[k]);
        best = slowest[k] > 0.0 && slowest[k] / approach->fastest[k] < least ? k : best;
        least = best == k ? slowest[k] / approach->fastest[k] : least;
    }
    const double speed = best >= 0 ? sqrt(slowest[best]) : 0.0;
    const bool same = best == approach->surface;
    approach->reach =
        same && speed < approach->speed ? length * speed / (approach->speed - speed) : INFINITY;
    approach->speeds.count = same ? approach->speeds.count : 0;
    approach->surface = best;
    approach->speed = speed;
    if (best >= 0) {
        push_if_shrunk(approach->locus, point, speed, &approach->speeds);
    }
}

/* A forced orbit that comes to rest on any locus but a fold does so with its forcing, and goes on.
 */
void hg_note_approach(hg_approach *approach, const hg_point *point, double length) {
    const hg_locus *const locus = approach->locus;
    approach->last = hg_vertex_at(locus, point);
    if (locus->sheet->monodromy == NULL) {
        return;
    }
    const double spread = locus->sheet->kind->spread(locus->sheet, point);
    if (locus->sheet->area->model->autonomous || locus->kind == HG_BIFURCATION_FOLD ||
        spread != point->size) {
        push_if_shrunk(locus, point, spread, &approach->sizes);
    }
    note_speed(approach, point, length);
}

/* Some nodes in a row, and the power of their places that a polynomial through them is in. */
typedef struct {
    const hg_nodes *nodes;
    int first;
    int count;
    int power;
} stencil;

/* Lagrange's formula, on the differences from the first node, which keeps the rounding of an offset
 * out. It writes so many states too. */
static hg_vertex interpolate(stencil on, double at, int states, double *start) {
    const double *const places = &on.nodes->places[on.first];
    const hg_vertex *const vertices = &on.nodes->vertices[on.first];
    const double *const starts = &on.nodes->starts[on.first * states];
    hg_vertex sum = vertices[0];
    for (int i = 0; i < states; i++) {
        start[i] = starts[i];
    }
    for (int k = 1; k < on.count; k++) {
        double weight = 1.0;
        for (int j = 0; j < on.count; j++) {
            const double other = on.power == 2 ? places[j] * places[j] : places[j];
            const double own = on.power == 2 ? places[k] * places[k] : places[k];
            weight *= j == k ? 1.0 : (at - other) / (own - other);
        }
        sum.omega += weight * (vertices[k].omega - vertices[0].omega);
        for (int j = 0; j < 2; j++) {
            sum.values[j] += weight * (vertices[k].values[j] - vertices[0].values[j]);
        }
        for (int i = 0; i < states; i++) {
            start[i] += weight * (starts[k * states + i] - starts[i]);
        }
    }
    return sum;
}

static bool lies_ahead(const hg_approach *approach, hg_vertex end) {
    const hg_area *const area = approach->locus->sheet->area;
    const hg_vertex *const last = &approach->last;
    double along = 0.0;
    for (int k = 0; k < 2; k++) {
        along += last->slopes[k] * (end.values[k] - last->values[k]) / hg_area_width(area, k);
    }
    const double gap = hg_area_distance(area, end.values, last->values);
    return gap < THERE ||
           (gap < IN_SIGHT && along > 0.9 * gap * hypot(last->slopes[0], last->slopes[1]));
}

/* The nearest nodes may be noise, so each row of them is tried. The series of a smooth model is
 * even in the size, but for the state. */
static void try_nodes(const hg_approach *approach, const hg_nodes *nodes, hg_apex *best,
                      double *start) {
    const hg_area *const area = approach->locus->sheet->area;
    const bool at_rest = nodes == &approach->sizes;
    for (int first = 0; first + LEAST_NODES <= nodes->count && first <= NOISY_NODES; first++) {
        const int count = nodes->count - first < MOST_NODES ? nodes->count - first : MOST_NODES;
        for (int power = 1; power <= (at_rest ? 2 : 1); power++) {
            const hg_vertex end = interpolate((stencil){nodes, first, count, power}, 0.0, 0, NULL);
            const hg_vertex rough =
                interpolate((stencil){nodes, first, count - 1, power}, 0.0, 0, NULL);
            const double error = hg_area_distance(area, end.values, rough.values);
            if (error < best->error * (at_rest && !best->at_rest ? FAVOUR : 1.0) &&
                lies_ahead(approach, end)) {
                *best = (hg_apex){error, at_rest, end};
                hg_copy(best->vertex.slopes, approach->last.slopes, 2);
                (void)interpolate((stencil){nodes, first, count, 1}, 0.0,
                                  approach->locus->curve.states, start);
            }
        }
    }
}

hg_apex hg_extrapolate(const hg_approach *approach, double *start) {
    hg_apex best = {.error = INFINITY};
    try_nodes(approach, &approach->speeds, &best, start);
    try_nodes(approach, &approach->sizes, &best, start);
    return best;
}

static bool lay_nodes(const hg_arc *arc, double s, double spacing, hg_nodes *nodes) {
    nodes->count = 0;
    for (int k = 0; k < AROUND; k++) {
        const double place = s + spacing * (k < AROUND / 2 ? k + 1 : AROUND / 2 - 1 - k);
        if (!hg_find_inner(arc, place) || arc->inner->pattern != arc->start->pattern) {
            return false;
        }
        push((const hg_locus *)arc->curve, arc->inner, place, nodes);
    }
    return true;
}

bool hg_locate_junction(const hg_arc *arc, hg_vertex *vertex, double *start) {
    const hg_locus *const locus = (const hg_locus *)arc->curve;
    const hg_vertex ends[] = {hg_vertex_at(locus, arc->start), hg_vertex_at(locus, arc->end)};
    const double speeds[] = {hypot(ends[0].slopes[0], ends[0].slopes[1]),
                             hypot(ends[1].slopes[0], ends[1].slopes[1])};
    double s = arc->length * speeds[0] / (speeds[0] + speeds[1]);
    hg_nodes nodes = new_nodes(locus);
    const stencil all = {&nodes, 0, AROUND, 1};
    const double bend = 0.5 * (speeds[0] + speeds[1]) / arc->length;
    double spacing = fmin(fmax(sqrt(FIRST_NODE / bend), LEAST_SPACING), MOST_SPACING);
    while (!lay_nodes(arc, s, spacing, &nodes)) {
        spacing *= 0.25;
        if (spacing < 0.25 * LEAST_SPACING) {
            return false;
        }
    }
    for (int round = 0; round < 3; round++) { /* to the top of the parabola through three points */
        double heights[3];
        for (int k = 0; k < 3; k++) {
            const hg_vertex at = interpolate(all, s + 0.1 * spacing * (k - 1), 0, NULL);
            heights[k] = 0.0;
            for (int j = 0; j < 2; j++) {
                heights[k] += ends[0].slopes[j] * (at.values[j] - ends[0].values[j]) /
                              hg_area_width(locus->sheet->area, j);
            }
        }
        s -= 0.05 * spacing * (heights[2] - heights[0]) /
             (heights[2] - 2.0 * heights[1] + heights[0]);
    }
    *vertex = interpolate(all, s, locus->curve.states, start);
    hg_copy(vertex->slopes, ends[0].slopes, 2);
    vertex->stable = ends[0].stable;
    return fabs(s - 0.5 * arc->length) < arc->length + spacing;
}
