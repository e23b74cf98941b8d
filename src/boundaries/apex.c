#include "boundaries/apex.h"

#include "numerics/vectors.h"

#include <math.h>

static const double SHRUNK = 0.7;    /* the ratio of the sizes of two nodes */
static const double IN_SIGHT = 0.01; /* of the rectangle */
static const double SPACING = 8e-3;  /* of the nodes on both sides of a junction */

hg_vertex hg_vertex_at(const hg_locus *locus, const hg_point *point) {
    hg_vertex vertex = {.omega = point->omega, .stable = point->floquet.telling.stable};
    hg_sheet_values(locus->sheet, point->z, vertex.values);
    hg_area_slopes(locus, point, vertex.slopes);
    return vertex;
}

hg_nodes hg_nodes_new(const hg_locus *locus) {
    const int m = locus->curve.states;
    return (hg_nodes){.states = m,
                      .starts = HG_SCRATCH(locus->curve.context, double, HG_APEX_NODES *m)};
}

/* The newest comes first. */
static void push(const hg_locus *locus, const hg_point *point, double place, hg_nodes *nodes) {
    const int m = nodes->states;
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

void hg_note_size(const hg_locus *locus, const hg_point *point, hg_nodes *nodes) {
    if (nodes->count > 0 && point->size > nodes->places[0]) {
        nodes->count = 0;
    }
    if (nodes->count == 0 || point->size < SHRUNK * nodes->places[0]) {
        push(locus, point, point->size, nodes);
    }
}

/* Lagrange's formula through the first count nodes, in a power of their places. It works on the
 * differences from the first, which keeps the rounding of an offset out. start may be NULL. */
static hg_vertex interpolate(const hg_nodes *nodes, int count, int power, double at,
                             double *start) {
    const int m = nodes->states;
    const hg_vertex *const first = nodes->vertices;
    hg_vertex sum = *first;
    if (start != NULL) {
        hg_copy(start, nodes->starts, m);
    }
    for (int k = 1; k < count; k++) {
        double weight = 1.0;
        for (int j = 0; j < count; j++) {
            const double other = pow(nodes->places[j], power);
            weight *= j == k ? 1.0 : (at - other) / (pow(nodes->places[k], power) - other);
        }
        sum.omega += weight * (first[k].omega - first->omega);
        for (int j = 0; j < 2; j++) {
            sum.values[j] += weight * (first[k].values[j] - first->values[j]);
        }
        for (int i = 0; i < m && start != NULL; i++) {
            start[i] += weight * (nodes->starts[k * m + i] - nodes->starts[i]);
        }
    }
    return sum;
}

/* The series in the size is an even one for a smooth model, and any one at a switch. */
double hg_extrapolate_to_rest(const hg_area *area, const hg_nodes *nodes, hg_vertex *vertex,
                              double *start) {
    double least = INFINITY;
    for (int power = 1; power <= 2 && nodes->count == HG_APEX_NODES; power++) {
        const hg_vertex end =
            interpolate(nodes, HG_APEX_NODES, power, 0.0, power == 1 ? start : NULL);
        const hg_vertex rough = interpolate(nodes, HG_APEX_NODES - 1, power, 0.0, NULL);
        const double error = hg_area_distance(area, end.values, rough.values);
        if (error < least &&
            hg_area_distance(area, end.values, nodes->vertices[0].values) < IN_SIGHT) {
            least = error;
            *vertex = end;
        }
    }
    return least;
}

bool hg_locate_junction(const hg_arc *arc, hg_vertex *vertex, double *start) {
    const hg_locus *const locus = (const hg_locus *)arc->curve;
    const hg_vertex ends[] = {hg_vertex_at(locus, arc->start), hg_vertex_at(locus, arc->end)};
    const double speeds[] = {hypot(ends[0].slopes[0], ends[0].slopes[1]),
                             hypot(ends[1].slopes[0], ends[1].slopes[1])};
    double s = arc->length * speeds[0] / (speeds[0] + speeds[1]);
    hg_nodes nodes = hg_nodes_new(locus);
    for (int k = 0; k < HG_APEX_NODES; k++) {
        const double place =
            s + SPACING * (k < HG_APEX_NODES / 2 ? k + 1 : HG_APEX_NODES / 2 - 1 - k);
        if (!hg_find_inner(arc, place) || arc->inner->pattern != arc->start->pattern) {
            return false;
        }
        push(locus, arc->inner, place, &nodes);
    }
    for (int round = 0; round < 3; round++) { /* to the top of the parabola through three points */
        double heights[3];
        for (int k = 0; k < 3; k++) {
            const hg_vertex at =
                interpolate(&nodes, HG_APEX_NODES, 1, s + 0.1 * SPACING * (k - 1), NULL);
            heights[k] = 0.0;
            for (int j = 0; j < 2; j++) {
                heights[k] += ends[0].slopes[j] * (at.values[j] - ends[0].values[j]) /
                              hg_area_width(locus->sheet->area, j);
            }
        }
        s -= 0.05 * SPACING * (heights[2] - heights[0]) /
             (heights[2] - 2.0 * heights[1] + heights[0]);
    }
    *vertex = interpolate(&nodes, HG_APEX_NODES, 1, s, start);
    hg_copy(vertex->slopes, ends[0].slopes, 2);
    vertex->stable = ends[0].stable;
    return fabs(s - 0.5 * arc->length) < arc->length + SPACING;
}
