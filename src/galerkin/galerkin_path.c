/* The Galerkin equations without one of their conditions, as a curve of the continuation. */
#include "continuation/continuation.h"
#include "galerkin/galerkin.h"

#include <math.h>

enum { MAX_STEPS = 400, MAX_EVALUATIONS = 600, FIRST_JACOBIANS = 20, LAST_JACOBIANS = 6 };

static const double CORNER_LENGTH = 1e-3; /* a failing step this short has met a corner */
static const double LEAP = 0.1;           /* any branch beyond a branch point will do */
/* Steps in the search for a limit cycle. Cycles that lie closer may be passed over. */
static const double FINEST_SEARCH = 1e-2;
static const double LONGEST_SEARCH = 0.25;
static const double CURVED = 0.2; /* of the damping: more off its tangent may hide a zero */

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the whole */
    hg_galerkin *g;
    int extra;       /* whose condition is left out */
    int evaluations; /* a path on which friction sticks may go from corner to corner */
} path;

typedef struct {
    hg_lookout lookout; /* likewise */
    double goal;
    bool until_undamped;
    int steps;
    bool arrived;
    double *end;
} errand;

static hg_status evaluate(hg_curve *curve, double *z, const double *scales) {
    path *const p = (path *)curve;
    hg_galerkin *const g = p->g;
    (void)scales;
    if (++p->evaluations > MAX_EVALUATIONS || !hg_galerkin_evaluate(g, z)) {
        return HG_DOMAIN;
    }
    hg_galerkin_linearise(g);
    for (int i = 0; i < curve->size - 1; i++) {
        const int row = i + (i >= g->size + p->extra);
        curve->residual[i] = g->equations[row];
        hg_copy(&curve->jacobian[i * curve->size], &g->lu.matrix[row * curve->size], curve->size);
    }
    curve->mismatch = NAN;
    return HG_OK;
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    const path *const p = (path *)curve;
    hg_galerkin *const g = p->g;
    hg_galerkin_scale(g, point->z);
    hg_copy(point->scales, g->scales, curve->size);
    point->parameter = hg_galerkin_held(g, p->extra, point->z);
    point->omega = point->z[g->size + HG_OMEGA];
    point->damping = point->z[g->size + HG_DAMPING];
    point->size = 1.0;
    return point->z[g->size + HG_BLEND] > 0.0 ? HG_OK : HG_DOMAIN;
}

static void interpolate(const hg_arc *arc, double first, double last, double *z) {
    hg_move(z, arc->end->z, -1.0, arc->start->z, arc->curve->size);
    hg_move(z, arc->start->z, first / (first - last), z, arc->curve->size);
}

static hg_step_outcome examine(hg_lookout *lookout, const hg_arc *arc) {
    errand *const e = (errand *)lookout;
    const path *const p = (path *)arc->curve;
    const double before = arc->start->parameter - e->goal;
    const double after = arc->end->parameter - e->goal;
    if (e->until_undamped && arc->start->damping * arc->end->damping < 0.0) {
        interpolate(arc, arc->start->damping, arc->end->damping, e->end);
        e->arrived = true;
    } else if (before * after <= 0.0 && !e->until_undamped) {
        interpolate(arc, before, after, e->end);
        p->g->targets[p->extra] = e->goal;
        e->arrived = hg_galerkin_solve(p->g, e->end, HG_ROUGH, LAST_JACOBIANS);
        return e->arrived ? HG_STEP_ENDS : HG_STEP_FAILS;
    }
    return e->arrived || before * after <= 0.0 || ++e->steps == MAX_STEPS ? HG_STEP_ENDS
                                                                          : HG_STEP_PASSES;
}

/* A step on which the damping is far from linear might pass over two limit cycles. */
static double strain(const hg_lookout *lookout, const hg_arc *arc) {
    const int damping = ((path *)arc->curve)->g->size + HG_DAMPING;
    const double ends[] = {arc->start->damping, arc->end->damping};
    const double stray = fabs(ends[1] - ends[0] - arc->length * arc->start->tangent[damping]);
    (void)lookout;
    return arc->length > FINEST_SEARCH && stray > CURVED * fmax(fabs(ends[0]), fabs(ends[1]))
               ? INFINITY
               : arc->length / LONGEST_SEARCH;
}

static bool follow(hg_galerkin *g, double *unknowns, int extra, errand *e) {
    static const hg_curve_kind kind = {evaluate, describe, NULL, NULL, false};
    hg_context *const context = g->residual->context;
    const int size = g->lu.size;
    if (!hg_galerkin_solve(g, unknowns, HG_ROUGH, FIRST_JACOBIANS)) {
        return false;
    }
    path p = {hg_curve_new(context, &kind, g->residual->model, size), g, extra, 0};
    hg_point point = hg_point_new(&p.curve);
    double *const heading = e->end = HG_SCRATCH(context, double, size);
    p.curve.rough = true;
    heading[g->size + extra] = e->goal > g->targets[extra] ? 1.0 : -1.0;
    hg_lu_solve(&g->lu, heading);
    hg_copy(point.z, unknowns, size);
    if (describe(&p.curve, &point) != HG_OK || evaluate(&p.curve, point.z, point.scales) != HG_OK ||
        !hg_curve_tangent(&p.curve, heading, point.scales, &point)) {
        return false;
    }
    const hg_course course = {.lookout = &e->lookout, .shortest = CORNER_LENGTH, .leap = LEAP};
    (void)hg_trace(&p.curve, course, &point, NULL); /* the errand knows how it has ended */
    hg_copy(unknowns, e->arrived ? e->end : point.z, size);
    return e->arrived;
}

bool hg_galerkin_follow(hg_galerkin *g, double *unknowns, int extra, double goal,
                        bool until_undamped) {
    const hg_mark mark = hg_scratch_mark(g->residual->context);
    hg_blocked *const blocked = g->blocked;
    errand e = {
        .lookout = {.home = NAN, .examine = examine, .strain = until_undamped ? strain : NULL},
        .goal = goal,
        .until_undamped = until_undamped};
    g->blocked = NULL; /* the way is told by the sign of the determinant */
    const bool arrived = follow(g, unknowns, extra, &e);
    g->blocked = blocked;
    hg_release(g->residual->context, mark);
    return arrived;
}
