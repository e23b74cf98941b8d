/* Each step is cut where it turns back or ends. On what is left, both parameters run one way, and
 * the points that lie between its ends are listed in their order. */
#include "boundaries/leg.h"

#include "boundaries/apex.h"
#include "continuation/continuation.h"
#include "numerics/vectors.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_STEPS = 5000, STEPS_PER_CHECK = 100 };

/* Of the rectangle. */
static const double USUAL_STRIDE = 0.025;
static const double VISIBLE = 1e-4; /* points closer than this are not all kept */
static const double SAME_PLACE = 1e-6;
static const double SETTLED = 2e-10;   /* the error of an end that is extrapolated */
static const double ROUGHLY = 1e-4;    /* likewise, if the locus gets no nearer */
static const double NEAR_GRAZE = 2e-3; /* from where an end on one may be extrapolated */
static const double NEAR_EDGE = 2e-3;  /* a locus may be singular on one, as at no forcing */

/* In scaled unknowns. */
static const double LEAP = 1e-2;
static const double CLOSING = 0.2;     /* of the way to a graze */
static const double LEAST_WAY = 0.02;  /* between two checks */
static const double CLEAR_STEP = 1e-5; /* shorter ones are too noisy to show bifurcations */
static const double SLOPE_NOISE = 1e-7;
static const double STANDING = 1e-4; /* the slope in the plane at a cusp */
static const double AHEAD[] = {1e-8, 1e-6, 1e-4, 1e-3, 4e-3};

typedef struct {
    hg_lookout lookout; /* first, so that a pointer to it is one to the whole */
    hg_findings *found;
    hg_locus *locus;
    hg_track *track;
    bool spare; /* its last point may give way to the next */
    bool ended;
    hg_track_end end;
    int steps;
    double way; /* since the last check */
    hg_approach approach;
    double *start; /* of an end that is no point of the locus */
} leg;

static void append(leg *l, hg_vertex vertex, const double *start, bool plain) {
    hg_track *const track = l->track;
    track->count -= l->spare;
    const double gap =
        hg_area_distance(&l->found->area, vertex.values, hg_end_vertex(track, 1)->values);
    l->spare = plain && gap < VISIBLE;
    if (gap > 0.0 || l->spare) {
        hg_track_append(l->found->context, vertex, start, track);
    }
}

static hg_seed seed_at(const leg *l, hg_vertex vertex, const double *start) {
    return (hg_seed){l->track->kind,
                     l->track->cycles,
                     {vertex.values[0], vertex.values[1]},
                     vertex.omega,
                     start};
}

/* Once the end is known. */
static void mark_corner(const leg *l, hg_seed seed) {
    hg_add_landmark(l->found, (hg_landmark){.point = {.between[1] = HG_BIFURCATION_GRAZE},
                                            .seed = seed,
                                            .slack = l->end.slack,
                                            .marked = l->end.kind != HG_END_STALL,
                                            .has_more = true});
}

static void mark(const leg *l, hg_vertex vertex, const double *start, hg_point_kind kind,
                 hg_bifurcation_kind other, bool has_more) {
    const hg_seed seed = seed_at(l, vertex, start);
    hg_add_landmark(l->found, (hg_landmark){.point = {.kind = kind, .between[1] = other},
                                            .seed = seed,
                                            .slack = HG_LOCATED,
                                            .marked = true,
                                            .has_more = has_more && hg_is_wanted(l->found, other)});
}

/* The other curve at a crossing of the unit circle. A second multiplier at the locus's own makes a
 * complex pair with that. */
static hg_bifurcation_kind other_kind(const leg *l, hg_bifurcation_kind crossing) {
    const hg_bifurcation_kind own = l->track->kind;
    crossing = crossing == HG_BIFURCATION_BRANCH ? HG_BIFURCATION_FOLD : crossing;
    if (crossing != HG_BIFURCATION_TORUS && crossing != own) {
        return crossing;
    }
    return l->track->cycles > 0 ? HG_BIFURCATION_TORUS : HG_BIFURCATION_HOPF;
}

typedef struct {
    double s;
    hg_vertex vertex;
    double *start;
} stop;

static int compare_stops(const void *first, const void *second) {
    const double a = ((const stop *)first)->s;
    const double b = ((const stop *)second)->s;
    return (a > b) - (a < b);
}

static stop stop_at(const leg *l, const hg_arc *arc, double s) {
    double *const start = HG_SCRATCH(l->found->context, double, l->track->states);
    hg_copy(start, arc->inner->start, l->track->states);
    return (stop){s, hg_vertex_at(l->locus, arc->inner), start};
}

/* The number of values of at from the first that lies above low, up to high. */
static size_t find_levels(const hg_rectangle *rectangle, double low, double high, size_t *first) {
    size_t end = 0;
    for (*first = 0; end < rectangle->at_count && rectangle->at[end] < high; end++) {
        *first += rectangle->at[end] <= low;
    }
    return end - *first;
}

static bool list_stops(leg *l, const hg_arc *arc) {
    const int place = l->locus->sheet->places[1];
    const double ends[] = {arc->start->z[place], arc->end->z[place]};
    size_t first = 0;
    size_t count =
        find_levels(&l->found->rectangle, fmin(ends[0], ends[1]), fmax(ends[0], ends[1]), &first);
    stop *const stops = HG_SCRATCH(l->found->context, stop, count + HG_MAX_FINDINGS);
    for (size_t k = 0; k < count; k++) {
        double s = 0.0;
        if (!hg_locate_unknown(arc, place, l->found->rectangle.at[first + k], &s)) {
            return false;
        }
        stops[k] = stop_at(l, arc, s);
        stops[k].vertex.values[1] = l->found->rectangle.at[first + k];
    }
    hg_finding findings[HG_MAX_FINDINGS];
    const int crossings =
        arc->length > CLEAR_STEP ? hg_find_passages(arc, HG_MAX_FINDINGS, findings) : 0;
    for (int k = 0; k < crossings; k++) {
        if (hg_find_inner(arc, findings[k].s)) {
            const stop meeting = stops[count] = stop_at(l, arc, findings[k].s);
            count += meeting.s > 0.0 && meeting.s < arc->length;
            if (hg_is_within(&l->found->area, meeting.vertex.values)) {
                mark(l, meeting.vertex, meeting.start, HG_POINT_MEETING,
                     other_kind(l, findings[k].kind), true);
            }
        }
    }
    qsort(stops, count, sizeof *stops, compare_stops);
    for (size_t k = 0; k < count; k++) {
        append(l, stops[k].vertex, stops[k].start, false);
    }
    return true;
}

/* Makes the inner point, at s, the end of the arc. */
static hg_point *cut(hg_arc *arc, double s) {
    hg_point *const end = HG_SCRATCH(arc->curve->context, hg_point, 1);
    *end = hg_point_new(arc->curve);
    hg_point_copy(arc->curve, arc->inner, end);
    arc->end = end;
    arc->length = s;
    return end;
}

static double own_gauge(const void *user, const hg_point *point) {
    (void)user;
    return point->gauge;
}

/* How far a point lies beyond the first of the track. */
static double past_home(const void *user, const hg_point *point) {
    const leg *const l = user;
    const hg_vertex *const home = l->track->vertices;
    const hg_vertex vertex = hg_vertex_at(l->locus, point);
    double sum = 0.0;
    for (int k = 0; k < 2; k++) {
        sum += home->slopes[k] * (vertex.values[k] - home->values[k]) /
               hg_area_width(&l->found->area, k);
    }
    return sum / hypot(home->slopes[0], home->slopes[1]);
}

static bool comes_home(const leg *l, hg_arc *arc) {
    const hg_area *const area = &l->found->area;
    const double *const home = l->track->vertices[0].values;
    const hg_vertex ends[] = {hg_vertex_at(l->locus, arc->start), hg_vertex_at(l->locus, arc->end)};
    double s = 0.0;
    const bool comes =
        l->track->count > 3 && past_home(l, arc->start) < 0.0 && past_home(l, arc->end) >= 0.0 &&
        hg_area_distance(area, ends[0].values, home) <=
            1.1 * hg_area_distance(area, ends[0].values, ends[1].values) &&
        hg_locate_zero(arc, past_home, l, 0.01 * SAME_PLACE, &s) &&
        hg_area_distance(area, hg_vertex_at(l->locus, arc->inner).values, home) < SAME_PLACE;
    if (comes) {
        (void)cut(arc, s);
    }
    return comes;
}

static hg_step_outcome cut_at_edges(const leg *l, hg_arc *arc) {
    const hg_area *const area = &l->found->area;
    hg_step_outcome outcome = HG_STEP_PASSES;
    for (int k = 0; k < 2; k++) {
        const int place = l->locus->sheet->places[k];
        const double edge = fmin(fmax(arc->end->z[place], area->low[k]), area->high[k]);
        double s = 0.0;
        if (edge == arc->end->z[place]) {
            continue;
        }
        if (!hg_locate_unknown(arc, place, edge, &s)) {
            return HG_STEP_FAILS;
        }
        cut(arc, s)->z[place] = edge;
        outcome = HG_STEP_ENDS;
    }
    return outcome;
}

/* For an arc on which the parameters do not turn back. A complex pair ends where it becomes real.
 */
static hg_step_outcome walk_straight(leg *l, hg_arc arc, bool plain) {
    const hg_step_outcome outcome = cut_at_edges(l, &arc);
    const bool real = outcome != HG_STEP_FAILS && arc.end->gauge < 0.0;
    double s = 0.0;
    if (outcome == HG_STEP_FAILS || (real && !hg_locate_zero(&arc, own_gauge, NULL, 1e-13, &s))) {
        return HG_STEP_FAILS;
    }
    if (real) {
        cut(&arc, s)->floquet.telling = arc.start->floquet.telling;
    }
    const bool home = comes_home(l, &arc);
    if (!list_stops(l, &arc)) {
        return HG_STEP_FAILS;
    }
    if (home) {
        hg_track_close(l->found->context, l->track);
        return HG_STEP_ENDS;
    }
    const hg_vertex end = hg_vertex_at(l->locus, arc.end);
    append(l, end, arc.end->start, plain && outcome == HG_STEP_PASSES && !real);
    if (real) {
        const hg_stability *const all = &arc.end->floquet.all;
        bool flips = false;
        for (int i = 0; i < all->count && l->track->cycles > 0; i++) {
            flips = flips || hypot(all->real[i] + 1.0, all->imag[i]) < ROUGHLY;
        }
        mark(l, end, arc.end->start, HG_POINT_MEETING,
             flips ? HG_BIFURCATION_FLIP : HG_BIFURCATION_FOLD, true);
    }
    return real ? HG_STEP_ENDS : outcome;
}

typedef struct {
    const hg_locus *locus;
    double direction[2];
} heading;

static double slope_along(const void *user, const hg_point *point) {
    const heading *const h = user;
    double slopes[2];
    hg_area_slopes(h->locus, point, slopes);
    return hg_inner(slopes, h->direction, 2);
}

/* Whether the arc turns back in the direction, which is then written: its own in the plane, or that
 * of a parameter which may pass an edge or a value of at, and return. */
static bool turns_back(const leg *l, const hg_arc *arc, int way, heading *h) {
    *h = (heading){l->locus, {way == 1, way == 2}};
    if (way == 0) {
        hg_area_slopes(l->locus, arc->start, h->direction);
        hg_scaled_normalise(2, (const double[]){1.0, 1.0}, h->direction);
    }
    const bool turns = slope_along(h, arc->start) * slope_along(h, arc->end) < 0.0;
    if (!turns || way == 0) {
        return turns;
    }
    const int place = l->locus->sheet->places[way - 1];
    const double from = arc->start->z[place];
    const double to = from + arc->length * arc->start->tangent[place];
    size_t first = 0;
    return to < l->found->area.low[way - 1] || to > l->found->area.high[way - 1] ||
           (way == 2 &&
            find_levels(&l->found->rectangle, fmin(from, to), fmax(from, to), &first) > 0);
}

static hg_step_outcome walk(leg *l, hg_arc arc, int way, bool plain) {
    heading h;
    while (way < 3 && !turns_back(l, &arc, way, &h)) {
        way++;
    }
    double s = 0.0;
    if (way == 3 || arc.length < SLOPE_NOISE) {
        return walk_straight(l, arc, plain);
    }
    if (!hg_locate_zero(&arc, slope_along, &h, SLOPE_NOISE, &s)) {
        return HG_STEP_FAILS;
    }
    hg_arc rest = arc;
    const hg_point *const middle = rest.start = cut(&arc, s);
    rest.length = hg_scaled_distance(arc.curve->size, rest.end->z, middle->z, middle->scales);
    const hg_vertex vertex = hg_vertex_at(l->locus, middle);
    const bool cusp = way == 0 && l->track->kind == HG_BIFURCATION_FOLD &&
                      hypot(vertex.slopes[0], vertex.slopes[1]) <
                          STANDING * hypot(1.0, 1e3 * slope_along(&h, arc.start));
    const hg_step_outcome outcome = walk(l, arc, cusp ? 3 : way + 1, false);
    if (outcome == HG_STEP_PASSES && cusp) {
        mark(l, vertex, middle->start, HG_POINT_CUSP, HG_BIFURCATION_FOLD, false);
    }
    return outcome == HG_STEP_PASSES ? walk(l, rest, cusp ? 3 : way + 1, plain) : outcome;
}

/* Whether an end that is no point of the locus can follow the last one at once. */
static bool is_next(const leg *l, hg_vertex end) {
    const double last = hg_end_vertex(l->track, 1)->values[1];
    size_t first = 0;
    return hg_is_within(&l->found->area, end.values) &&
           find_levels(&l->found->rectangle, fmin(last, end.values[1]), fmax(last, end.values[1]),
                       &first) == 0;
}

/* On the curve at which its orbits are born. */
static void end_on(leg *l, hg_vertex end, bool at_rest) {
    const int cycles = l->track->cycles;
    const hg_bifurcation_kind other =
        at_rest && l->found->area.model->autonomous && cycles % 2 == 1
            ? HG_BIFURCATION_HOPF
            : (cycles > 0 && cycles % 2 == 0 ? HG_BIFURCATION_FLIP : HG_BIFURCATION_BRANCH);
    append(l, end, l->start, false);
    mark(l, end, l->start, HG_POINT_MEETING, other, false);
}

static double gap_to(const leg *l, hg_apex apex) {
    return hg_area_distance(&l->found->area, apex.vertex.values,
                            hg_end_vertex(l->track, 1)->values);
}

static void end_at_apex(leg *l, hg_apex apex) {
    if (apex.at_rest) {
        end_on(l, apex.vertex, true);
        return;
    }
    append(l, apex.vertex, l->start, false);
    l->end = (hg_track_end){HG_END_CORNER, HG_EXTRAPOLATED + 10.0 * apex.error, NULL};
    mark_corner(l, seed_at(l, apex.vertex, l->start));
}

static hg_step_outcome pass_step(leg *l, const hg_arc *arc) {
    heading h;
    hg_vertex end;
    if (arc->start->orientation != arc->end->orientation && turns_back(l, arc, 0, &h)) {
        if (!hg_locate_junction(arc, &end, l->start) ||
            (!is_next(l, end) && arc->length > STANDING)) {
            return HG_STEP_FAILS;
        }
        end_on(l, end, false);
        return HG_STEP_ENDS;
    }
    const hg_step_outcome outcome = walk(l, *arc, 0, true);
    if (outcome != HG_STEP_PASSES) {
        return outcome;
    }
    hg_note_approach(&l->approach, arc->end, arc->length);
    const hg_apex apex = hg_extrapolate(&l->approach, l->start);
    const double gap = gap_to(l, apex);
    const bool settled = apex.error < SETTLED && (apex.at_rest || gap < NEAR_GRAZE);
    if ((settled || (apex.error < 0.1 * gap && gap < 0.3 * VISIBLE)) && is_next(l, apex.vertex)) {
        end_at_apex(l, apex);
        return HG_STEP_ENDS;
    }
    return HG_STEP_PASSES;
}

static hg_step_outcome examine(hg_lookout *lookout, const hg_arc *arc) {
    leg *const l = (leg *)lookout;
    hg_context *const context = l->found->context;
    const hg_mark scratch = hg_scratch_mark(context);
    const size_t count = l->track->count - l->spare;
    const hg_step_outcome outcome = pass_step(l, arc);
    hg_release(context, scratch);
    if (outcome == HG_STEP_FAILS) {
        l->track->count = count;
        l->spare = false;
        append(l, hg_vertex_at(l->locus, arc->start), arc->start->start, true);
        return outcome;
    }
    l->ended = outcome == HG_STEP_ENDS;
    l->way += arc->length;
    if (++l->steps % STEPS_PER_CHECK != 0) {
        return outcome;
    }
    const bool creeps = l->way < LEAST_WAY;
    l->way = 0.0;
    return creeps || l->steps >= MAX_STEPS ? HG_STEP_ENDS : outcome;
}

/* Steps close in on a graze by shares, which makes their ends good nodes to extrapolate from. */
static double strain(const hg_lookout *lookout, const hg_arc *arc) {
    const leg *const l = (const leg *)lookout;
    const double stride =
        hg_area_distance(&l->found->area, hg_vertex_at(l->locus, arc->start).values,
                         hg_vertex_at(l->locus, arc->end).values);
    return fmax(stride / USUAL_STRIDE, arc->length / (CLOSING * l->approach.reach + CLEAR_STEP));
}

static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    (void)lookout;
    (void)point;
    return place == HG_AT_CORNER;
}

/* The model may end with the rectangle, as it does at a restitution of 1. */
static bool ends_at_edge(leg *l) {
    const hg_area *const area = &l->found->area;
    hg_vertex *const last = hg_end_vertex(l->track, 1);
    bool near = false;
    for (int k = 0; k < 2; k++) {
        const double edge = last->slopes[k] > 0.0 ? area->high[k] : area->low[k];
        const double gap = fabs(edge - last->values[k]) / hg_area_width(area, k);
        near = near || gap < NEAR_EDGE;
        last->values[k] = gap < 5.0 * SETTLED ? edge : last->values[k];
    }
    return near;
}

/* A locus of grazing is put back within its own border first. If it cannot be, its margin has
 * become another. */
static bool meets_corner(const leg *l, const hg_point *point, double length) {
    hg_locus *const locus = l->locus;
    hg_point ahead = hg_point_new(&locus->curve);
    hg_point_copy(&locus->curve, point, &ahead);
    hg_move(ahead.z, point->z, length, point->tangent, locus->curve.size);
    return (locus->test->admit != NULL && !locus->test->admit(locus, ahead.z, ahead.scales)) ||
           hg_events_change(locus->sheet, &ahead, 0.0);
}

static hg_track_end end_of_stall(const leg *l, const hg_point *point) {
    const char *const refusal = l->locus->curve.refusal;
    const size_t trials = l->track->cycles > 0 ? sizeof AHEAD / sizeof *AHEAD : 1;
    for (size_t k = 0; k < trials; k++) {
        if (meets_corner(l, point, AHEAD[k])) {
            return (hg_track_end){HG_END_CORNER, k == 0 ? HG_LOCATED : HG_APPROACHED, NULL};
        }
    }
    const char *const cause = l->steps >= MAX_STEPS
                                  ? "it has used up the allowed number of steps"
                                  : "the orbit is too sensitive to be computed, or ceases to exist";
    return (hg_track_end){HG_END_STALL, HG_APPROACHED, refusal != NULL ? refusal : cause};
}

static void judge_stall(leg *l, const hg_point *point) {
    if (ends_at_edge(l)) {
        return;
    }
    const hg_track_end end = end_of_stall(l, point);
    const hg_apex apex = hg_extrapolate(&l->approach, l->start);
    if ((end.slack > HG_LOCATED || gap_to(l, apex) < 2.0 * VISIBLE) && apex.error < ROUGHLY &&
        hg_is_within(&l->found->area, apex.vertex.values)) {
        end_at_apex(l, apex);
        return;
    }
    l->end = end;
    mark_corner(l, hg_seed_at(l->locus->sheet, l->track->kind, point));
}

void hg_follow_leg(hg_findings *found, hg_locus *locus, hg_point *point, hg_track *track) {
    leg l = {.lookout = {NAN, ends, examine, strain},
             .found = found,
             .locus = locus,
             .track = track,
             .approach = hg_approach_new(locus),
             .start = HG_SCRATCH(found->context, double, track->states)};
    /* How it has ended is judged from its last point. */
    (void)hg_trace(&locus->curve, (hg_course){.lookout = &l.lookout, .leap = LEAP}, point, NULL);
    if (!l.ended) {
        judge_stall(&l, point);
    }
    track->ends[1] = l.end;
}
