#include "continuation/bifurcation.h"

#include "numerics/precision.h"

#include <math.h>

enum { MAX_ITERATIONS = 60, MAX_FINDINGS = 16 };

static const double RESOLUTION = 1e-11; /* of s */
static const double STANDSTILL = 1e-8;  /* a slope that is only noise */
static const double FURTHEST = 0.1;     /* from its arc that a crossing is sought */
static const double TEST_NOISE = 1e-11; /* of a modulus or a slope, as the corrector leaves them */

typedef enum { PARAMETER, SLOPE, MODULUS, ORIENTATION } quantity;

typedef struct {
    quantity of;
    int rank;     /* of the multiplier */
    double level; /* at which the test is zero */
    double noise;
} test;

typedef struct {
    double s;
    hg_bifurcation_kind kind;
    bool listed;
} finding;

static double varied_slope(const hg_curve *curve, const hg_point *point) {
    return point->tangent[curve->varied] / point->scales[curve->varied];
}

static double test_value(const hg_curve *curve, const hg_point *point, test wanted) {
    switch (wanted.of) {
    case PARAMETER:
        return point->parameter - wanted.level;
    case SLOPE:
        return varied_slope(curve, point);
    case MODULUS:
        return hg_multiplier_modulus(&point->floquet.telling, wanted.rank) - wanted.level;
    default:
        return point->orientation;
    }
}

/* Puts the inner point on the cubic that joins the ends of the arc, or beyond them on a tangent. */
static void predict(const hg_arc *arc, double s) {
    const hg_point *const start = arc->start;
    const hg_point *const end = arc->end;
    const int size = arc->curve->size;
    const double within = fmin(fmax(s, 0.0), arc->length);
    const double u = within / arc->length;
    const double stretch = 1.0 / hg_scaled_dot(size, start->tangent, end->tangent, start->scales);
    for (int i = 0; i < size; i++) {
        const double bow = (1.0 - u) * start->tangent[i] - u * stretch * end->tangent[i];
        const double outward = s < 0.0 ? start->tangent[i] : stretch * end->tangent[i];
        arc->inner->z[i] = start->z[i] + u * u * (3.0 - 2.0 * u) * (end->z[i] - start->z[i]) +
                           within * (1.0 - u) * bow + (s - within) * outward;
    }
}

static bool correct(const hg_arc *arc, const double *normal) {
    const hg_effort effort = {.iterations = 8, .halvings = 3, .polishes = true};
    return hg_curve_correct(arc->curve, normal, arc->start->scales, effort, arc->inner) &&
           hg_curve_describe(arc->curve, arc->inner);
}

static bool find_inner(const hg_arc *arc, double s) {
    predict(arc, s);
    return correct(arc, arc->start->tangent);
}

/* The method of Anderson and Bjorck, with a bisection when it stalls; GSL's solvers hold memory
 * while they call back, which an interrupt would leak. Beside a branch point the corrector fails,
 * and the last point found serves. */
static bool close_in(const hg_arc *arc, test wanted, double s[2], double values[2], double *found) {
    double before[2] = {s[0], values[0]}; /* the last trial, and its value */
    int last_side = -1;
    int repeats = 0;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        const double share = repeats >= 3 ? 0.5 : values[0] / (values[0] - values[1]);
        const double trial = s[0] + (s[1] - s[0]) * (share >= 0.0 && share <= 1.0 ? share : 0.5);
        if (!find_inner(arc, trial)) {
            return i > 0 && find_inner(arc, *found);
        }
        *found = trial;
        const double value = test_value(arc->curve, arc->inner, wanted);
        const int side = (value > 0.0) == (values[1] > 0.0);
        const double shrink = 1.0 - value / values[side];
        s[side] = trial;
        values[side] = value;
        repeats = side == last_side ? repeats + 1 : 0;
        values[1 - side] *= repeats == 0 ? 1.0 : (shrink > 0.0 ? shrink : 0.5);
        last_side = side;
        if (fabs(value) <= wanted.noise || fabs(s[1] - s[0]) <= RESOLUTION * arc->length) {
            const double secant = trial - value * (trial - before[0]) / (value - before[1]);
            const bool sound = wanted.of == MODULUS && fabs(before[1]) > 10.0 * wanted.noise;
            *found = sound && (secant - s[0]) * (secant - s[1]) <= 0.0 ? secant : trial;
            break;
        }
        before[0] = trial;
        before[1] = value;
    }
    return true;
}

static bool locate(const hg_arc *arc, test wanted, double *found) {
    double values[2] = {test_value(arc->curve, arc->start, wanted),
                        test_value(arc->curve, arc->end, wanted)};
    return close_in(arc, wanted, (double[]){0.0, arc->length}, values, found);
}

/* A parameter that is an unknown, and runs evenly along the arc, can simply be held. */
static bool hold_parameter(const hg_arc *arc, double value, double *s) {
    const hg_curve *const curve = arc->curve;
    const hg_point *const start = arc->start;
    const int varied = curve->varied;
    const double ratio = arc->end->tangent[varied] / start->tangent[varied];
    if (start->parameter != start->z[varied] || arc->end->parameter != arc->end->z[varied] ||
        !(ratio > 0.5 && ratio < 2.0)) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    normal[varied] = copysign(start->scales[varied], start->tangent[varied]);
    predict(arc,
            arc->length * (value - start->parameter) / (arc->end->parameter - start->parameter));
    arc->inner->z[varied] = value;
    const bool found = correct(arc, normal) && arc->inner->pattern == start->pattern;
    for (int i = 0; i < curve->size; i++) {
        normal[i] = arc->inner->z[i] - start->z[i];
    }
    *s = hg_scaled_dot(curve->size, normal, start->tangent, start->scales);
    hg_release(curve->context, mark);
    return found && *s > 0.0 && *s <= arc->length;
}

bool hg_locate_parameter(const hg_arc *arc, double value, double *s) {
    const double noise = HG_ROUNDING * fmax(fabs(arc->start->parameter), fabs(arc->end->parameter));
    return hold_parameter(arc, value, s) ||
           locate(arc, (test){.of = PARAMETER, .level = value, .noise = noise}, s);
}

bool hg_turns_back(const hg_curve *curve, const hg_point *first, const hg_point *second) {
    const double before = varied_slope(curve, first);
    const double after = varied_slope(curve, second);
    return before * after < 0.0 && fabs(before) > STANDSTILL && fabs(after) > STANDSTILL;
}

/* Moves s from the edge of the circle's width to the circle itself, if the multiplier comes from
 * well within. Without damping it stays on the circle, and leaves that like a square root, so that
 * the edge is the place. */
static void go_to_circle(const hg_arc *arc, test wanted, const hg_point *outer, double *s) {
    const double width = wanted.level - 1.0;
    const double reach = (outer == arc->end ? arc->length : 0.0) - *s;
    const double back = -2.0 * width * reach / test_value(arc->curve, outer, wanted);
    wanted.level = 1.0;
    if (!(fabs(back) < FURTHEST) || !find_inner(arc, *s + back) ||
        arc->inner->pattern != outer->pattern) {
        return;
    }
    double values[2] = {test_value(arc->curve, arc->inner, wanted), width};
    double found = *s;
    if (values[0] < -0.25 * width &&
        close_in(arc, wanted, (double[]){*s + back, *s}, values, &found)) {
        *s = found;
    }
}

/* Finds where the multiplier of this rank passes the unit circle, and says how it does. */
static bool find_crossing(const hg_arc *arc, int rank, finding *found) {
    test wanted = {
        .of = MODULUS, .rank = rank, .level = 1.0, .noise = fmax(TEST_NOISE, arc->curve->noise)};
    const double inside =
        fmin(test_value(arc->curve, arc->start, wanted), test_value(arc->curve, arc->end, wanted));
    wanted.level += inside > -HG_CIRCLE_WIDTH ? 0.9 * HG_CIRCLE_WIDTH : 0.0;
    if (!locate(arc, wanted, &found->s)) {
        return false;
    }
    /* Without damping all the others lie on the circle too, and only the far end tells them apart.
     */
    const hg_point *const outer =
        test_value(arc->curve, arc->end, wanted) > 0.0 ? arc->end : arc->start;
    const hg_stability *const multipliers =
        &(wanted.level > 1.0 ? outer : arc->inner)->floquet.telling;
    if (wanted.level > 1.0) {
        go_to_circle(arc, wanted, outer, &found->s);
    }
    if (fabs(multipliers->imag[rank]) > HG_CIRCLE_WIDTH) {
        found->kind = HG_BIFURCATION_TORUS;
    } else {
        found->kind = multipliers->real[rank] < 0.0 ? HG_BIFURCATION_FLIP : HG_BIFURCATION_BRANCH;
    }
    found->listed = found->kind != HG_BIFURCATION_BRANCH || arc->curve->kind->exact;
    return true;
}

static int find_all(const hg_arc *arc, finding *findings) {
    int count = 0;
    double s = 0.0;
    const bool exact = arc->curve->kind->exact;
    bool folds = hg_turns_back(arc->curve, arc->start, arc->end);
    if (folds && locate(arc, (test){.of = SLOPE, .noise = TEST_NOISE}, &s)) {
        findings[count++] = (finding){s, HG_BIFURCATION_FOLD, true};
    }
    if (arc->curve->artificial) {
        return count;
    }
    if (!exact && arc->start->orientation != arc->end->orientation &&
        locate(arc, (test){.of = ORIENTATION}, &s)) {
        findings[count++] = (finding){s, HG_BIFURCATION_BRANCH, true};
    }
    const int before = hg_floquet_unstable(&arc->start->floquet);
    const int after = hg_floquet_unstable(&arc->end->floquet);
    const int last = before > after ? before : after;
    for (int rank = before + after - last; rank < last && count < MAX_FINDINGS; rank++) {
        finding *const found = &findings[count];
        if (!find_crossing(arc, rank, found)) {
            continue;
        }
        rank += found->kind == HG_BIFURCATION_TORUS;
        if (folds && exact && found->kind == HG_BIFURCATION_BRANCH) {
            folds = false; /* this is the fold's own multiplier */
        } else {
            count++;
        }
    }
    return count;
}

/* Drops the plain rows that lie beyond a point which comes before its arc. */
static void go_back_to(const hg_arc *arc, hg_branch *branch) {
    const size_t marks = branch->bifurcation_count;
    const double way = arc->end->parameter - arc->start->parameter;
    while (branch->count > 1 &&
           (branch->value[branch->count - 1] - arc->inner->parameter) * way > 0.0 &&
           (branch->value[branch->count - 1] - branch->value[branch->count - 2]) * way > 0.0 &&
           branch->piece[branch->count - 1] == branch->piece[branch->count - 2] &&
           (marks == 0 || branch->bifurcations[marks - 1].point + 1 < branch->count)) {
        branch->count--;
    }
}

/* A point on an end of the course, but for its error, is put there. */
static bool is_on_course(const hg_arc *arc, hg_course course) {
    hg_point *const point = arc->inner;
    const double low = fmin(course.from, course.to);
    const double nearest = fmin(fmax(point->parameter, low), fmax(course.from, course.to));
    if (!course.may_retreat &&
        fabs(point->parameter - nearest) <= RESOLUTION * point->scales[arc->curve->varied]) {
        point->parameter = nearest;
    }
    return course.may_retreat || point->parameter == nearest;
}

double hg_list_bifurcations(const hg_arc *arc, hg_course course, hg_branch *branch) {
    finding findings[MAX_FINDINGS];
    double last = 0.0;
    for (int count = find_all(arc, findings); count > 0; count--) {
        finding *first = findings;
        for (int i = 1; i < count; i++) {
            first = findings[i].s < first->s ? &findings[i] : first;
        }
        last = 0.0;
        if (find_inner(arc, first->s) && is_on_course(arc, course)) {
            if (first->s < 0.0) {
                go_back_to(arc, branch);
            }
            hg_branch_append(arc->curve, arc->inner, branch);
            if (first->listed) {
                hg_branch_mark(arc->curve->context, first->kind, branch);
            }
            last = first->s;
        }
        *first = findings[count - 1];
    }
    return last;
}
