#include "continuation/bifurcation.h"

#include "numerics/bracket.h"
#include "numerics/precision.h"

#include <math.h>

enum { MAX_ITERATIONS = 60 };

static const double RESOLUTION = 1e-11; /* of s */
static const double STANDSTILL = 1e-8;  /* a slope that is only noise */
static const double FURTHEST = 0.1;     /* from its arc that a crossing is sought */
static const double FLAT =
    0.05; /* of a test: a trial that changes it less has not neared its zero */
static const double TEST_NOISE = 1e-11; /* of a modulus or a slope, as the corrector leaves them */

typedef enum { PARAMETER, UNKNOWN, SLOPE, MODULUS, ORIENTATION, GAUGE } quantity;

typedef struct {
    quantity of;
    int rank;     /* of the multiplier, or the place of the unknown */
    double level; /* at which the test is zero */
    double noise;
    hg_gauge *gauge;
    const void *user;
} test;

static double varied_slope(const hg_curve *curve, const hg_point *point) {
    return point->tangent[curve->varied] / point->scales[curve->varied];
}

static double test_value(const hg_curve *curve, const hg_point *point, test wanted) {
    switch (wanted.of) {
    case PARAMETER:
        return point->parameter - wanted.level;
    case UNKNOWN:
        return point->z[wanted.rank] - wanted.level;
    case GAUGE:
        return wanted.gauge(wanted.user, point);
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

bool hg_find_inner(const hg_arc *arc, double s) {
    bool found = false;
    for (int trial = 0; trial < 2 && !found; trial++) { /* s may fall exactly on a branch point */
        predict(arc, s + trial * 0.1 * RESOLUTION);
        found = correct(arc, arc->start->tangent);
    }
    return found;
}

/* Beside a branch point the corrector fails, and the last point found serves. The modulus of a
 * complex pair may be constant up to where that becomes real. A test that is so flat tells nothing
 * of its zero, and the bracket is then halved. */
static bool close_in(const hg_arc *arc, test wanted, hg_bracket bracket, double *found) {
    const double *const s = bracket.ends;
    double before[2] = {s[0], bracket.values[0]}; /* the last trial, and its value */
    double values[2] = {bracket.values[0], bracket.values[1]};
    bool flat[2] = {false, false};
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        const bool halves = flat[0] || flat[1];
        const double trial = halves ? 0.5 * (s[0] + s[1]) : hg_bracket_trial(&bracket);
        if (!hg_find_inner(arc, trial)) {
            return i > 0 && hg_find_inner(arc, *found);
        }
        *found = trial;
        const double value = test_value(arc->curve, arc->inner, wanted);
        hg_bracket_narrow(&bracket, trial, value);
        const int side = s[1] == trial;
        flat[side] = fabs(value - values[side]) <= FLAT * fabs(value);
        values[side] = value;
        bracket = halves ? hg_bracket_new(s[0], values[0], s[1], values[1]) : bracket;
        if (fabs(value) <= wanted.noise || hg_bracket_width(&bracket) <= RESOLUTION * arc->length) {
            const double secant = trial - value * (trial - before[0]) / (value - before[1]);
            const bool sound =
                wanted.of == MODULUS && !halves && fabs(before[1]) > 10.0 * wanted.noise;
            *found = sound && (secant - s[0]) * (secant - s[1]) <= 0.0 ? secant : trial;
            break;
        }
        before[0] = trial;
        before[1] = value;
    }
    return true;
}

static bool locate(const hg_arc *arc, test wanted, double *found) {
    const double first = test_value(arc->curve, arc->start, wanted);
    const double last = test_value(arc->curve, arc->end, wanted);
    return close_in(arc, wanted, hg_bracket_new(0.0, first, arc->length, last), found);
}

bool hg_locate_zero(const hg_arc *arc, hg_gauge *gauge, const void *user, double noise, double *s) {
    return locate(arc, (test){.of = GAUGE, .noise = noise, .gauge = gauge, .user = user}, s);
}

/* An unknown that runs evenly along the arc can simply be held. */
static bool hold_unknown(const hg_arc *arc, int unknown, double value, double *s) {
    const hg_curve *const curve = arc->curve;
    const hg_point *const start = arc->start;
    const double ratio = arc->end->tangent[unknown] / start->tangent[unknown];
    if (!(ratio > 0.5 && ratio < 2.0)) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    normal[unknown] = copysign(start->scales[unknown], start->tangent[unknown]);
    predict(arc,
            arc->length * (value - start->z[unknown]) / (arc->end->z[unknown] - start->z[unknown]));
    arc->inner->z[unknown] = value;
    const bool found = correct(arc, normal) && arc->inner->pattern == start->pattern &&
                       fabs(arc->inner->z[unknown] - value) <= RESOLUTION * start->scales[unknown];
    for (int i = 0; i < curve->size; i++) {
        normal[i] = arc->inner->z[i] - start->z[i];
    }
    *s = hg_scaled_dot(curve->size, normal, start->tangent, start->scales);
    hg_release(curve->context, mark);
    return found && *s > 0.0 && *s <= arc->length;
}

bool hg_locate_unknown(const hg_arc *arc, int unknown, double value, double *s) {
    const double noise =
        HG_ROUNDING * fmax(fabs(arc->start->z[unknown]), fabs(arc->end->z[unknown]));
    return hold_unknown(arc, unknown, value, s) ||
           locate(arc, (test){.of = UNKNOWN, .rank = unknown, .level = value, .noise = noise}, s);
}

bool hg_locate_parameter(const hg_arc *arc, double value, double *s) {
    const int varied = arc->curve->varied;
    if (arc->start->parameter == arc->start->z[varied] &&
        arc->end->parameter == arc->end->z[varied]) {
        return hg_locate_unknown(arc, varied, value, s);
    }
    const double noise = HG_ROUNDING * fmax(fabs(arc->start->parameter), fabs(arc->end->parameter));
    return locate(arc, (test){.of = PARAMETER, .level = value, .noise = noise}, s);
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
    if (!(fabs(back) < FURTHEST) || !hg_find_inner(arc, *s + back) ||
        arc->inner->pattern != outer->pattern) {
        return;
    }
    const double value = test_value(arc->curve, arc->inner, wanted);
    double found = *s;
    if (value < -0.25 * width &&
        close_in(arc, wanted, hg_bracket_new(*s + back, value, *s, width), &found)) {
        *s = found;
    }
}

/* Finds where the multiplier of this rank passes the unit circle, and says how it does. */
static bool find_crossing(const hg_arc *arc, int rank, hg_finding *found) {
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

int hg_find_passages(const hg_arc *arc, int most, hg_finding *findings) {
    const int before = hg_floquet_unstable(&arc->start->floquet);
    const int after = hg_floquet_unstable(&arc->end->floquet);
    const int last = before > after ? before : after;
    int count = 0;
    for (int rank = before + after - last; rank < last && count < most; rank++) {
        if (find_crossing(arc, rank, &findings[count])) {
            rank += findings[count++].kind == HG_BIFURCATION_TORUS;
        }
    }
    return count;
}

static int find_all(const hg_arc *arc, hg_finding *findings) {
    int count = 0;
    double s = 0.0;
    const bool exact = arc->curve->kind->exact;
    const bool folds = hg_turns_back(arc->curve, arc->start, arc->end);
    if (folds && locate(arc, (test){.of = SLOPE, .noise = TEST_NOISE}, &s)) {
        findings[count++] = (hg_finding){s, HG_BIFURCATION_FOLD, true};
    }
    if (arc->curve->artificial) {
        return count;
    }
    if (!exact && arc->start->orientation != arc->end->orientation &&
        locate(arc, (test){.of = ORIENTATION}, &s)) {
        findings[count++] = (hg_finding){s, HG_BIFURCATION_BRANCH, true};
    }
    const int first = count;
    count += hg_find_passages(arc, HG_MAX_FINDINGS - count, &findings[count]);
    for (int k = first; k < count && folds && exact; k++) {
        if (findings[k].kind == HG_BIFURCATION_BRANCH) { /* this is the fold's own multiplier */
            findings[k] = findings[count - 1];
            return count - 1;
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
    hg_finding findings[HG_MAX_FINDINGS];
    double last = 0.0;
    for (int count = find_all(arc, findings); count > 0; count--) {
        hg_finding *first = findings;
        for (int i = 1; i < count; i++) {
            first = findings[i].s < first->s ? &findings[i] : first;
        }
        last = 0.0;
        if (hg_find_inner(arc, first->s) && is_on_course(arc, course)) {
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
