/* Pseudo-arc-length continuation.
 *
 * A step must agree with the tangents at both its ends. Even the far flank of a narrow resonance
 * spoils that agreement, so none is stepped over. A step must also keep the pattern of events:
 * halving it then closes in on a corner, which corner.c passes.
 *
 * Source: Keller (1977). */
#include "continuation/continuation.h"

#include "continuation/bifurcation.h"
#include "continuation/corner.h"
#include "continuation/hopf.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ATTEMPTS = 10 * HG_MAX_BRANCH_POINTS,
    MAX_CORNERS = 400,
    FEW_CORNERS = 30,
    MAX_STUMBLES = 8,
    ATTEMPTS_PER_CHECK = 50,
    STEPS_PER_COURSE = 100
};

static const double FIRST_STEP = 0.01;
static const double LONGEST_STEP = 0.1; /* for each coordinate, as is the defect */
static const double FAR = 10.0;   /* sizes: once the orbit has moved so far, steps may be longer */
static const double TRAVEL = 0.1; /* of the rest of its way */
static const double SHORTEST_STEP = 1e-10; /* to which a corner is located */
static const double CLEAR_STEP = 1e-7;     /* shorter ones are too noisy to show bifurcations */
static const double BRANCH_POINT_STEP =
    1e-4; /* a longer one that flips the orientation has jumped */
static const double BRANCH_POINT_WIDTH = 5e-4;
static const double RECAST_STEP =
    3e-6; /* nearer a corner, rounding could carry the orbit over it */
static const double VISIBLE_STEP = 2e-3; /* points closer than this are not all kept */
static const double USUAL_TURN = 0.1;    /* radians */
static const double USUAL_DEFECT = 3e-5; /* small enough to feel a resonance from afar */
static const double HASTE = 3.0;         /* times the steps */
static const double ROUGH_HASTE = 6.0;
static const double LARGEST_STRAIN = 2.0;
static const double LARGEST_SPEEDUP = 10.0;
static const double LARGEST_SPREAD = 100.0;
static const double LARGEST_GROWTH = 1e7;
static const double SAME_CORNER = 1e-9; /* corners are located more closely than this */
static const double STANDING = 1e-3;    /* a slope of the parameter */
static const double AT_BORDER = 1e-9;   /* of the parameter's scale */

static const double BESIDE_BORDER = 1e-5; /* likewise */
/* A period that grows by this factor at one value, while the trivial multiplier is lost so far. */
static const double SLOWED = 1.1;
static const double STANDSTILL = 1e-5;
static const double LOST = 1e-3;
static const double CREEP = 0.02; /* of the course, between two checks */
static const double VERY_UNSTABLE = 1e3;
/* How far a multiplier may move in a wary step: a share of its distance from 1 or -1, and at least.
 */
static const double WARY_SHARE = 0.7;
static const double WARY_MOVE = 0.03;
static const char *const NO_SEQUEL = "no orbit of this period was found that continues it";

typedef struct {
    double parameter;
    double omega;
    double size;
} landmark;

typedef struct {
    hg_curve *curve;
    hg_course course;
    hg_branch *branch;
    hg_point here;
    hg_point next;
    hg_point inner;
    double *bend; /* the second derivative of z at here; zero if it is not known */
    double step;
    bool cautious;   /* the last attempt failed */
    double unkept;   /* the way since the last point kept, in visible steps */
    double progress; /* the largest fraction of the course so far */
    double omega;    /* when that last rose */
    double size;     /* likewise */
    double first_size;
    const double *first_amplitude;
    double way;       /* the arc length so far, */
    double flip_way;  /* that at which the orientation last changed, */
    double mark_way;  /* and that of the last fold or branch point, */
    size_t last_mark; /* which is this entry of the list */
    bool arrived;
    landmark pause; /* where the parameter last moved */
    landmark check;
    landmark corners[MAX_CORNERS];
    int corner_count;
    int stumbles; /* corners in a row that changed no event */
    hg_shrinking shrinking;
} tracer;

static bool has_range(const tracer *t) {
    return t->course.from != t->course.to;
}

static double fraction_of(const tracer *t, const hg_point *point) {
    return has_range(t) ? (point->parameter - t->course.from) / (t->course.to - t->course.from)
                        : 0.0;
}

static hg_arc arc_of(tracer *t) {
    return (hg_arc){t->curve, &t->here, &t->next, t->step, &t->inner};
}

/* The share of the course that the step covers, in usual steps. Unkept points need not be dense. */
static double stride(const tracer *t) {
    const double share = fabs(fraction_of(t, &t->next) - fraction_of(t, &t->here));
    return t->branch != NULL ? (t->course.steps > 0 ? t->course.steps : STEPS_PER_COURSE) * share
                             : 0.0;
}

static double haste(const tracer *t) {
    return t->curve->rough ? ROUGH_HASTE : (t->course.hurries ? HASTE : 1.0);
}

/* The length of the step over that which its turn and its defect would allow. The defect is how far
 * the chord strays from the mean of the tangents. */
static double strain_of(const tracer *t) {
    const hg_point *const here = &t->here;
    const hg_point *const next = &t->next;
    const int size = t->curve->size;
    const double cosine = hg_scaled_dot(size, here->tangent, next->tangent, here->scales);
    double defect = 0.0;
    for (int i = 0; i < size; i++) {
        const double mean = 0.5 * (here->tangent[i] + next->tangent[i] / cosine);
        const double stray = (next->z[i] - here->z[i] - t->step * mean) / here->scales[i];
        defect += stray * stray;
    }
    return fmax(acos(fmin(cosine, 1.0)) / USUAL_TURN,
                cbrt(sqrt(defect / t->curve->coordinates) / USUAL_DEFECT)) /
           haste(t);
}

/* Multipliers that pass 1 or -1 and return within one step would hide a narrow tongue. */
static double strain_of_multipliers(const tracer *t) {
    const hg_stability *const from = &t->here.floquet.telling;
    const hg_stability *const to = &t->next.floquet.telling;
    double most = 0.0;
    for (int i = 0; i < to->count && from->count > 0 && t->course.wary && t->step > VISIBLE_STEP;
         i++) {
        double move = INFINITY;
        for (int j = 0; j < from->count; j++) {
            move = fmin(move, hypot(to->real[i] - from->real[j], to->imag[i] - from->imag[j]));
        }
        const double room = hypot(fabs(to->real[i]) - 1.0, to->imag[i]);
        most = room < 1.0 ? fmax(most, move / (WARY_SHARE * room + WARY_MOVE)) : most;
    }
    return most;
}

/* Returns the strain of a step to next, which is infinite if there is no such point. */
static double attempt_step(tracer *t) {
    const hg_point *const here = &t->here;
    const hg_effort effort = {
        .iterations = 6, .halvings = 1, .keeps_pattern = true, .pattern = &here->pattern};
    const int size = t->curve->size;
    const double along = hg_scaled_dot(size, t->bend, here->tangent, here->scales);
    for (int i = 0; i < size; i++) {
        const double bend = t->bend[i] - along * here->tangent[i];
        t->next.z[i] = here->z[i] + t->step * (here->tangent[i] + 0.5 * t->step * bend);
    }
    if (!hg_curve_correct(t->curve, here->tangent, here->scales, effort, &t->next) ||
        (t->next.orientation != here->orientation && t->step > t->course.leap)) {
        return INFINITY;
    }
    const double strain = strain_of(t);
    if (!(strain <= LARGEST_STRAIN) || !hg_curve_describe(t->curve, &t->next)) {
        return INFINITY;
    }
    const hg_lookout *const lookout = t->course.lookout;
    const hg_arc arc = arc_of(t);
    return fmax(strain, lookout != NULL && lookout->strain != NULL
                            ? lookout->strain(lookout, &arc)
                            : fmax(stride(t), strain_of_multipliers(t)));
}

/* From the cubic through the ends of the step. */
static void estimate_bend(tracer *t) {
    const hg_point *const here = &t->here;
    const hg_point *const next = &t->next;
    const int size = t->curve->size;
    const double speed = hg_scaled_dot(size, here->tangent, next->tangent, here->scales);
    const double cubic = t->step > BRANCH_POINT_STEP ? 1.0 : 0.0; /* else it is mostly noise */
    for (int i = 0; i < size; i++) {
        const double slope = next->tangent[i] / speed;
        const double stray = 0.5 * (here->tangent[i] + slope) - (next->z[i] - here->z[i]) / t->step;
        t->bend[i] = (slope - here->tangent[i] + 6.0 * cubic * stray) * speed * speed / t->step;
    }
}

static void forget_bend(tracer *t) {
    memset(t->bend, 0, (size_t)t->curve->size * sizeof *t->bend);
}

static void keep_here(tracer *t) {
    if (t->branch != NULL && t->unkept > 0.0) {
        hg_branch_append(t->curve, &t->here, t->branch);
    }
    t->unkept = 0.0;
}

static bool is_outside(const tracer *t, const hg_point *point) {
    const double fraction = fraction_of(t, point);
    return fraction >= 1.0 || (fraction < 0.0 && !t->course.may_retreat);
}

static double border_near(const tracer *t, const hg_point *point) {
    return fraction_of(t, point) > 0.5 ? t->course.to : t->course.from;
}

static bool is_on_border(const tracer *t, const hg_point *point) {
    return has_range(t) && !t->course.may_retreat &&
           fabs(point->parameter - border_near(t, point)) <=
               AT_BORDER * point->scales[t->curve->varied];
}

static void move_on(tracer *t) {
    t->unkept += fmax(t->step / VISIBLE_STEP, 4.0 * stride(t));
    const hg_point left = t->here;
    t->here = t->next;
    t->next = left;
    if (t->unkept >= 1.0 || t->here.floquet.all.stable != left.floquet.all.stable) {
        keep_here(t);
    }
    if (fraction_of(t, &t->here) > t->progress + CLEAR_STEP) {
        t->progress = fraction_of(t, &t->here);
        t->omega = t->here.omega;
        t->size = t->here.size;
    }
    if (t->branch != NULL && t->course.lookout == NULL) {
        hg_set_progress(t->curve->context, t->progress);
    }
}

static bool ends_at(const tracer *t, hg_place place, const hg_point *point) {
    hg_lookout *const lookout = t->course.lookout;
    return lookout != NULL && lookout->ends != NULL && lookout->ends(lookout, place, point);
}

/* So near a branch point the tangents are noisy, and need not yet have turned back. */
static hg_place kind_of_branch_point(const tracer *t) {
    const int varied = t->curve->varied;
    return hg_turns_back(t->curve, &t->here, &t->next) ||
                   fabs(t->here.tangent[varied]) < STANDING * t->here.scales[varied]
               ? HG_AT_JUNCTION
               : HG_AT_BRANCH_POINT;
}

/* Whether the arc closes a loop, at its inner point. */
static bool comes_home(const tracer *t, const hg_arc *arc, double *s) {
    const hg_lookout *const lookout = t->course.lookout;
    return lookout != NULL &&
           (t->here.parameter - lookout->home) * (t->next.parameter - lookout->home) < 0.0 &&
           hg_locate_parameter(arc, lookout->home, s) && ends_at(t, HG_AT_HOME, &t->inner);
}

/* What leaves a pitchfork turns back there as at a fold, but only a branch point changes the
 * orientation. So near one the tangents are noisy: all that is found there is that one point. */
static void merge_at_branch_point(tracer *t, size_t first_mark) {
    hg_branch *const branch = t->branch;
    t->way += t->step;
    t->flip_way = t->next.orientation != t->here.orientation ? t->way : t->flip_way;
    const bool near = t->way - t->flip_way < BRANCH_POINT_WIDTH;
    for (size_t b = first_mark; b < branch->bifurcation_count; b++) {
        const hg_bifurcation_kind kind = branch->bifurcations[b].kind;
        if (kind != HG_BIFURCATION_FOLD && kind != HG_BIFURCATION_BRANCH) {
            continue;
        }
        if (near && t->way - t->mark_way < BRANCH_POINT_WIDTH) {
            hg_branch_unmark(b--, branch);
        } else {
            t->last_mark = b;
            t->mark_way = t->way;
        }
    }
    if (near && t->way - t->mark_way < BRANCH_POINT_WIDTH) {
        branch->bifurcations[t->last_mark].kind = HG_BIFURCATION_BRANCH;
    }
}

/* Ends the step on the border of the course if it has passed it, and lists what lies on it. */
static bool finish_step(tracer *t) {
    hg_arc arc = arc_of(t);
    hg_lookout *const lookout = t->course.lookout;
    if (lookout != NULL && lookout->examine != NULL) {
        const hg_step_outcome outcome = lookout->examine(lookout, &arc);
        if (outcome != HG_STEP_PASSES) {
            return t->arrived = outcome == HG_STEP_ENDS;
        }
    }
    if (t->next.orientation != t->here.orientation &&
        ends_at(t, kind_of_branch_point(t), &t->here)) {
        t->arrived = true;
        return true;
    }
    double s = 0.0;
    const bool home = comes_home(t, &arc, &s);
    if (home || is_outside(t, &t->next)) {
        const double end = home ? t->course.lookout->home : border_near(t, &t->next);
        if (!home && !hg_locate_parameter(&arc, end, &s)) {
            return false;
        }
        hg_point_copy(t->curve, &t->inner, &t->next);
        t->next.parameter = end;
        arc.length = t->step = s;
        t->arrived = true;
    }
    if (t->branch != NULL) {
        const size_t count = t->branch->count;
        const size_t marks = t->branch->bifurcation_count;
        s = t->step > CLEAR_STEP ? hg_list_bifurcations(&arc, t->course, t->branch) : 0.0;
        merge_at_branch_point(t, marks);
        t->unkept += s != 0.0 || t->branch->count > count;
        if (s > t->step && !t->arrived) { /* the step ends on a row that is kept already */
            hg_point_copy(t->curve, &t->inner, &t->here);
            t->unkept = 0.0;
            forget_bend(t);
            return true;
        }
    }
    estimate_bend(t);
    move_on(t);
    return true;
}

static hg_status stop(const tracer *t, const char *cause) {
    return hg_fail(t->curve->context, HG_INCOMPLETE, "%s", cause);
}

/* Changing the unknowns leaves the orientation as it is, which gives the new tangent its sense. */
static hg_status recast(tracer *t) {
    hg_curve *const curve = t->curve;
    hg_point_copy(curve, &t->here, &t->next);
    if (curve->kind->recast == NULL || !curve->kind->recast(curve, &t->next)) {
        return HG_OK;
    }
    const hg_effort effort = {.iterations = 8, .halvings = 4};
    if (!hg_curve_correct(curve, t->here.tangent, t->here.scales, effort, &t->next) ||
        !hg_curve_describe(curve, &t->next)) {
        /* Just past a corner the old unknowns may still be the better ones. */
        return curve->kind->undo_recast(curve)
                   ? HG_OK
                   : stop(t, "the orbit is too sensitive to be computed");
    }
    hg_point_orient(curve, t->here.orientation, &t->next);
    hg_point_copy(curve, &t->next, &t->here);
    forget_bend(t);
    return HG_OK;
}

static hg_status note_corner(tracer *t) {
    const landmark now = {t->here.parameter, t->here.omega, t->here.size};
    for (int i = 0; i < t->corner_count; i++) {
        const landmark *const old = &t->corners[i];
        if (fabs(old->omega - now.omega) <= SAME_CORNER * now.omega &&
            fabs(old->parameter - now.parameter) + fabs(old->size - now.size) <=
                10.0 * SAME_CORNER * (fabs(now.parameter) + now.size) &&
            i + 2 < t->corner_count) {
            return stop(t, "it returns to a point that it has passed before");
        }
    }
    if (t->corner_count == (t->course.wary ? FEW_CORNERS : MAX_CORNERS)) {
        return stop(t, "grazing points accumulate there, as they do on the way to chatter");
    }
    t->corners[t->corner_count++] = now;
    return HG_OK;
}

/* Takes next, which lies beyond a corner and beyond the border, back to the border. */
static bool return_to_border(tracer *t) {
    hg_curve *const curve = t->curve;
    const double border = border_near(t, &t->next);
    const uint64_t pattern = t->next.pattern;
    const hg_effort effort = {.iterations = 16, .halvings = 6, .keeps_pattern = true};
    if (t->next.parameter != t->next.z[curve->varied]) {
        return false;
    }
    memset(t->inner.z, 0, (size_t)curve->size * sizeof *t->inner.z);
    t->inner.z[curve->varied] = t->here.scales[curve->varied];
    t->next.z[curve->varied] = border;
    const bool found = hg_curve_correct(curve, t->inner.z, t->here.scales, effort, &t->next) &&
                       t->next.pattern == pattern && hg_curve_describe(curve, &t->next);
    hg_point_orient(curve, t->here.orientation, &t->next);
    t->next.parameter = border;
    return found;
}

/* Lists the corner at here, which next lies beyond. */
static void mark_corner(tracer *t) {
    if (!t->course.may_retreat && hg_relocate_corner(t->curve, &t->here, &t->next, &t->inner)) {
        t->branch->count--;
        hg_branch_append(t->curve, &t->inner, t->branch);
    }
    /* Events that begin with the range, as they do with the motion at no forcing, graze nothing. */
    if (t->next.pattern != t->here.pattern && !is_on_border(t, &t->here)) {
        hg_branch_mark(t->curve->context, HG_BIFURCATION_GRAZE, t->branch);
    }
    if (hg_turns_back(t->curve, &t->here, &t->next)) {
        hg_branch_mark(t->curve->context, HG_BIFURCATION_FOLD, t->branch);
    }
}

static hg_status turn_corner(tracer *t) {
    const double outwards = fraction_of(t, &t->here) > 0.5 ? t->course.to - t->course.from
                                                           : t->course.from - t->course.to;
    /* The model may end with the range, as it does at a restitution of 1. */
    if (is_on_border(t, &t->here) && outwards * t->here.tangent[t->curve->varied] > 0.0) {
        t->here.parameter = border_near(t, &t->here);
        t->arrived = true;
    }
    t->arrived = t->arrived || ends_at(t, HG_AT_CORNER, &t->here);
    if (t->arrived) {
        return HG_OK;
    }
    HG_TRY(note_corner(t));
    const double shortest = t->course.shortest;
    if (!hg_pass_corner(t->curve, &t->here, shortest, &t->next, &t->step) &&
        (recast(t) != HG_OK || !hg_pass_corner(t->curve, &t->here, shortest, &t->next, &t->step))) {
        const char *const refusal = t->curve->refusal;
        return stop(t, refusal != NULL ? refusal : NO_SEQUEL);
    }
    t->stumbles = t->next.pattern == t->here.pattern ? t->stumbles + 1 : 0;
    if (t->stumbles > MAX_STUMBLES) {
        return stop(t, "the orbit is too sensitive to be computed, as it is near a separatrix");
    }
    t->arrived = is_outside(t, &t->next);
    const double border = border_near(t, &t->next);
    const bool beside =
        t->arrived && (t->course.may_retreat || is_on_border(t, &t->here) || !return_to_border(t));
    if (beside && !t->course.may_retreat &&
        fabs(t->here.parameter - border) > BESIDE_BORDER * t->here.scales[t->curve->varied]) {
        return stop(t, NO_SEQUEL);
    }
    keep_here(t);
    if (t->branch != NULL) {
        mark_corner(t);
    }
    if (beside) {
        t->here.parameter = border;
        return HG_OK;
    }
    forget_bend(t);
    move_on(t);
    return HG_OK;
}

/* A small ripple on a mean that moves far would else take a step for each tenth of the ripple. */
static double longest_step(const tracer *t) {
    double travelled = 0.0;
    for (int i = 0; i < t->curve->coordinates; i++) {
        travelled = fmax(travelled, fabs(t->here.amplitude[i] - t->first_amplitude[i]));
    }
    const double sizes = travelled / fmax(t->here.size, t->first_size);
    /* Far from the origin the scales stop shrinking with a cycle, and the steps must not. */
    const double small = t->course.may_vanish ? fmin(1.0, t->here.size / t->here.scales[0]) : 1.0;
    return fmax(LONGEST_STEP * haste(t) * sqrt(t->curve->coordinates) * small,
                TRAVEL * (sizes - FAR));
}

static hg_status advance(tracer *t) {
    if (t->step < t->course.shortest) {
        return turn_corner(t);
    }
    const double step = t->step;
    const double strain = attempt_step(t);
    if (strain > LARGEST_STRAIN || !finish_step(t)) {
        t->step = step * (isfinite(strain) && strain > LARGEST_STRAIN ? 1.0 / strain : 0.5);
        t->cautious = true;
        return HG_OK;
    }
    t->step = fmin(step * fmin(1.0 / strain, t->cautious ? 1.0 : 3.0), longest_step(t));
    t->cautious = false;
    t->stumbles = step > VISIBLE_STEP ? 0 : t->stumbles;
    return t->arrived || t->step < RECAST_STEP ? HG_OK : recast(t);
}

/* Ends the curve at the equilibrium that it is shrinking into, if that lies on the course. */
static bool vanishes(tracer *t) {
    if (!t->course.may_vanish || !hg_shrinks_to_rest(t->curve, &t->shrinking, &t->here, &t->next) ||
        (is_outside(t, &t->next) && !is_on_border(t, &t->next))) {
        return false;
    }
    keep_here(t);
    hg_point_copy(t->curve, &t->next, &t->here);
    if (t->branch != NULL) {
        hg_branch_append(t->curve, &t->here, t->branch);
        hg_branch_mark(t->curve->context, HG_BIFURCATION_HOPF, t->branch);
    }
    return true;
}

/* Towards a homoclinic orbit the parameter converges exponentially in the period. */
static bool meets_saddle(tracer *t) {
    if (!(fabs(t->here.parameter - t->pause.parameter) <=
          STANDSTILL * t->here.scales[t->curve->varied])) {
        t->pause = (landmark){t->here.parameter, t->here.omega, t->here.size};
    }
    return t->course.may_vanish && t->curve->kind->exact &&
           SLOWED * t->here.omega < t->pause.omega &&
           hg_distance_from_one(&t->here.floquet.all) > LOST;
}

/* If that orbit is very unstable, rounding makes the steps creep long before the parameter stands.
 */
static bool creeps_to_saddle(tracer *t) {
    const landmark before = t->check;
    t->check = (landmark){t->here.parameter, t->here.omega, t->here.size};
    return t->course.may_vanish && SLOWED * t->here.omega < before.omega &&
           fabs(t->here.parameter - before.parameter) <
               CREEP * fabs(t->course.to - t->course.from) &&
           t->here.floquet.all.count > 0 &&
           hg_multiplier_modulus(&t->here.floquet.all, 0) > VERY_UNSTABLE;
}

static hg_status follow(tracer *t) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        HG_TRY(advance(t));
        if (t->arrived || vanishes(t)) {
            return HG_OK;
        }
        if (!t->course.may_retreat && t->here.size > LARGEST_GROWTH * t->first_size) {
            return stop(t, "the amplitude grows without bound, as at a resonance without damping");
        }
        if (meets_saddle(t) || (attempt % ATTEMPTS_PER_CHECK == 0 && creeps_to_saddle(t))) {
            return stop(t, "the period grows without bound, as where a cycle meets a saddle");
        }
        if (t->course.may_retreat && t->here.omega > LARGEST_SPEEDUP * t->omega) {
            return stop(t, "the frequency grows but the amplitude cannot, as between rigid walls");
        }
        if (t->course.may_retreat && t->here.size > LARGEST_SPREAD * t->size) {
            return stop(t, "the motion grows but the amplitude cannot, as at a rigid wall");
        }
        if (t->branch != NULL && t->branch->count >= HG_MAX_BRANCH_POINTS) {
            break;
        }
    }
    return stop(t, "it has used up the allowed number of steps");
}

hg_status hg_trace(hg_curve *curve, hg_course course, hg_point *point, hg_branch *branch) {
    hg_context *const context = curve->context;
    const hg_mark mark = hg_scratch_mark(context);
    tracer *const t = HG_SCRATCH(context, tracer, 1);
    t->curve = curve;
    t->course = course;
    t->course.shortest = fmax(course.shortest, SHORTEST_STEP);
    t->course.leap = fmax(course.leap, BRANCH_POINT_STEP);
    t->branch = branch;
    t->here = hg_point_new(curve);
    t->next = hg_point_new(curve);
    t->inner = hg_point_new(curve);
    t->bend = HG_SCRATCH(context, double, curve->size);
    if (course.may_vanish) {
        t->shrinking = hg_shrinking_new(curve);
    }
    t->step = curve->rough ? LONGEST_STEP : FIRST_STEP;
    t->unkept = 1.0;
    t->flip_way = t->mark_way = -INFINITY;
    t->omega = point->omega;
    t->size = t->first_size = point->size;
    t->first_amplitude = point->amplitude;
    hg_point_copy(curve, point, &t->here);
    keep_here(t);
    const hg_status status = follow(t);
    keep_here(t);
    hg_point_copy(curve, &t->here, point);
    hg_release(context, mark);
    return status;
}
