#include "boundaries/ring.h"

#include "continuation/bifurcation.h"
#include "continuation/continuation.h"
#include "numerics/vectors.h"

#include <math.h>

static const double RADIUS = 1e-2;  /* in scaled unknowns; the lengths below are in radii */
static const double LONGEST = 40.0; /* way around */
static const double SHORTEST_STEP = 1e-7;
static const double CLEAR_STEP = 1e-6; /* shorter ones are too noisy to show bifurcations */
static const double LEAP = 0.1;
static const double AHEAD = 1e-5;
static const double HALF_FLIP = 1e-2; /* the distance of a multiplier of the half map from -1 */

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the whole */
    hg_sheet *sheet;
    hg_point centre;
} ring;

typedef struct {
    hg_lookout lookout; /* likewise */
    hg_findings *found;
    ring *path;
    hg_point first;
    double way;
    bool closed;
} circuit;

static hg_status evaluate(hg_curve *curve, double *z, const double *own) {
    const ring *const r = (ring *)curve;
    hg_sheet *const sheet = r->sheet;
    const double *const scales = r->centre.scales;
    const int size = curve->size;
    (void)own;
    HG_TRY(sheet->kind->evaluate(sheet, z, scales, true));
    const double distance = hg_scaled_distance(size, z, r->centre.z, scales);
    for (int j = 0; j < size; j++) {
        for (int i = 0; i < size - 2; i++) {
            curve->jacobian[i * size + j] = sheet->jacobian[i * size + j] / scales[j];
        }
        curve->jacobian[(size - 2) * size + j] =
            (z[j] - r->centre.z[j]) / scales[j] / scales[j] / distance;
    }
    hg_copy(curve->residual, sheet->residual, size - 2);
    curve->residual[size - 2] = distance - RADIUS;
    curve->mismatch = hypot(sheet->mismatch, distance - RADIUS);
    curve->pattern = sheet->pattern;
    return HG_OK;
}

static void set_scales(const ring *r, hg_point *point) {
    for (int j = 0; j < r->curve.size; j++) {
        point->scales[j] = RADIUS * r->centre.scales[j];
    }
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    const ring *const r = (ring *)curve;
    HG_TRY(r->sheet->kind->describe(r->sheet, point));
    set_scales(r, point);
    return HG_OK;
}

/* At the inner point of the arc a multiplier is 1. */
static bool is_branch_point(const circuit *c, const hg_arc *arc) {
    hg_sheet *const sheet = c->path->sheet;
    const int m = arc->curve->states;
    double *const values = HG_SCRATCH(arc->curve->context, double, 2 * m);
    bool found = arc->start->orientation != arc->end->orientation;
    const bool halved = sheet->mirrored && sheet->kind->eigenvalues(sheet, arc->inner->z, values);
    for (int i = 0; i < m && halved; i++) {
        found = found || hypot(values[2 * i] + 1.0, values[2 * i + 1]) < HALF_FLIP;
    }
    return found;
}

static bool comes_round(const circuit *c, const hg_arc *arc) {
    const int size = arc->curve->size;
    const double *const scales = c->first.scales;
    return c->way > 1.0 && hg_scaled_distance(size, arc->start->z, c->first.z, scales) +
                                   hg_scaled_distance(size, arc->end->z, c->first.z, scales) <
                               1.1 * arc->length;
}

static hg_step_outcome examine(hg_lookout *lookout, const hg_arc *arc) {
    circuit *const c = (circuit *)lookout;
    const hg_sheet *const sheet = c->path->sheet;
    const hg_mark mark = hg_scratch_mark(arc->curve->context);
    hg_finding findings[HG_MAX_FINDINGS];
    const int count =
        arc->length > CLEAR_STEP ? hg_find_passages(arc, HG_MAX_FINDINGS, findings) : 0;
    for (int k = 0; k < count; k++) {
        hg_bifurcation_kind kind = findings[k].kind;
        if (!hg_find_inner(arc, findings[k].s)) {
            continue;
        }
        if (kind == HG_BIFURCATION_BRANCH && !is_branch_point(c, arc)) {
            kind = HG_BIFURCATION_FOLD;
        } else if (kind == HG_BIFURCATION_TORUS && sheet->monodromy == NULL) {
            kind = HG_BIFURCATION_HOPF;
        }
        hg_add_seed(c->found, hg_seed_at(sheet, kind, arc->inner));
    }
    hg_release(arc->curve->context, mark);
    c->closed = comes_round(c, arc);
    c->way += arc->length;
    return c->closed || c->way > LONGEST ? HG_STEP_ENDS : HG_STEP_PASSES;
}

static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    const circuit *const c = (circuit *)lookout;
    hg_sheet *const sheet = c->path->sheet;
    if (place == HG_AT_CORNER && hg_events_change(sheet, point, AHEAD)) {
        hg_add_seed(c->found, hg_seed_at(sheet, HG_BIFURCATION_GRAZE, point));
    }
    return place == HG_AT_CORNER && sheet->monodromy == NULL;
}

/* Where the ring meets the curve over one parameter; or, as the centre may be a branch point, where
 * it meets the line on which only that changes. */
static bool find_first(ring *r, int trial, hg_point *point) {
    static const hg_effort effort = {.iterations = 12, .halvings = 4};
    hg_curve *const curve = &r->curve;
    const int size = curve->size;
    const int held = r->sheet->places[trial / 2 % 2];
    const int varied = r->sheet->places[1 - trial / 2 % 2];
    double *const normal = HG_SCRATCH(curve->context, double, size);
    set_scales(r, point);
    hg_copy(point->z, r->centre.z, size);
    point->z[varied] += (trial % 2 == 0 ? 1.0 : -1.0) * point->scales[varied];
    normal[held] = point->scales[held];
    if (trial < 4) { /* the first Newton step from close by runs along that curve */
        hg_move(point->z, point->z, -1.0, r->centre.z, size);
        hg_move(point->z, r->centre.z, 1e-3, point->z, size);
    }
    return hg_curve_correct(curve, normal, point->scales, effort, point) &&
           hg_curve_describe(curve, point);
}

void hg_look_around(hg_findings *found, const hg_seed *centre) {
    static const hg_curve_kind kind = {evaluate, describe, NULL, NULL, true};
    hg_context *const context = found->context;
    const hg_mark mark = hg_scratch_mark(context);
    ring r = {0};
    r.sheet = centre->cycles > 0 ? hg_orbit_sheet(context, &found->area, centre, 0, &r.centre)
                                 : hg_equilibrium_sheet(context, &found->area, centre, &r.centre);
    if (r.sheet == NULL) {
        hg_release(context, mark);
        return;
    }
    r.curve = hg_curve_new(context, &kind, found->area.model, r.sheet->size);
    circuit c = {.lookout = {.home = NAN, .ends = ends, .examine = examine},
                 .found = found,
                 .path = &r,
                 .first = hg_point_new(&r.curve)};
    const hg_course course = {
        .hurries = true, .lookout = &c.lookout, .shortest = SHORTEST_STEP, .leap = LEAP};
    hg_point point = hg_point_new(&r.curve);
    bool begun = false;
    for (int trial = 0; trial < 8 && !begun; trial++) {
        begun = find_first(&r, trial, &c.first);
    }
    for (int side = 0; side < 2 && begun && !c.closed; side++) {
        c.way = 0.0;
        hg_point_copy(&r.curve, &c.first, &point);
        hg_point_orient(&r.curve, side == 0 ? 1 : -1, &point);
        (void)hg_trace(&r.curve, course, &point, NULL); /* the other way round may still be open */
    }
    hg_release(context, mark);
}
