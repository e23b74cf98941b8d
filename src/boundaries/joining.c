#include "boundaries/joining.h"

#include <math.h>

/* Of the rectangle. */
static const double MERGED = 1e-5;
static const double FARTHEST = 2e-2;

static const double STRAIGHT = 0.999; /* a cosine */

typedef struct {
    hg_track *tracks[2];
    int ends[2];
    double bend; /* 1 minus the cosine of the turn */
} joint;

/* A track of grazing that comes to another at a tangent cannot be told from it, and stalls short of
 * the point where they touch. That is a located landmark straight ahead, or else NULL. */
static const hg_landmark *landmark_ahead(const hg_findings *found, const hg_track *track) {
    const hg_area *const area = &found->area;
    const hg_vertex *const end = hg_end_vertex(track, 1);
    const bool stalled =
        track->kind == HG_BIFURCATION_GRAZE && track->ends[1].slack >= HG_APPROACHED;
    bool merged = false;
    for (size_t k = 0; k < found->track_count && stalled; k++) {
        const hg_track *const other = &found->tracks[k];
        merged = merged || (other != track && other->kind == track->kind &&
                            hg_track_passes(area, other, end->values, MERGED));
    }
    for (size_t k = 0; k < found->landmark_count && merged; k++) {
        const hg_landmark *const landmark = &found->landmarks[k];
        const double *const place = landmark->point.values;
        const double way[] = {(place[0] - end->values[0]) / hg_area_width(area, 0),
                              (place[1] - end->values[1]) / hg_area_width(area, 1)};
        const double length = hypot(way[0], way[1]);
        if (landmark->marked && landmark->slack <= HG_LOCATED && length < FARTHEST &&
            hg_inner(way, end->slopes, 2) >
                STRAIGHT * length * hypot(end->slopes[0], end->slopes[1])) {
            return landmark;
        }
    }
    return NULL;
}

/* The landmark takes the place of an end that was extrapolated, and follows any other. */
static void reach_landmark(const hg_findings *found, hg_track *track) {
    hg_vertex vertex = *hg_end_vertex(track, 1);
    hg_track_end *const end = &track->ends[1];
    const hg_landmark *const near = hg_landmark_near(found, vertex.values, end->slack);
    if (end->kind == HG_END_FINAL || near == NULL) {
        return;
    }
    const hg_landmark *const ahead = near->slack > HG_LOCATED ? landmark_ahead(found, track) : NULL;
    const hg_landmark *const landmark = ahead != NULL ? ahead : near;
    if (!(landmark->slack < end->slack) || landmark->seed.cycles != track->cycles) {
        return;
    }
    found->landmarks[near - found->landmarks].marked = near->marked && landmark == near;
    track->count -= end->slack < HG_APPROACHED;
    vertex.values[0] = landmark->point.values[0];
    vertex.values[1] = landmark->point.values[1];
    vertex.omega = landmark->seed.omega;
    hg_track_append(found->context, vertex, landmark->seed.start, track);
    *end = (hg_track_end){HG_END_CORNER, landmark->slack, NULL};
}

static double gap_of(const hg_area *area, const joint *j) {
    return hg_area_distance(area, hg_end_vertex(j->tracks[0], j->ends[0])->values,
                            hg_end_vertex(j->tracks[1], j->ends[1])->values);
}

/* Infinite if the two ends do not meet. */
static double bend_of(const hg_area *area, const joint *j) {
    const hg_track_end ends[] = {j->tracks[0]->ends[j->ends[0]], j->tracks[1]->ends[j->ends[1]]};
    const hg_vertex *const a = hg_end_vertex(j->tracks[0], j->ends[0]);
    const hg_vertex *const b = hg_end_vertex(j->tracks[1], j->ends[1]);
    if (ends[0].kind == HG_END_FINAL || ends[1].kind == HG_END_FINAL ||
        gap_of(area, j) > ends[0].slack + ends[1].slack) {
        return INFINITY;
    }
    const double cosine =
        hg_inner(a->slopes, b->slopes, 2) /
        sqrt(hg_inner(a->slopes, a->slopes, 2) * hg_inner(b->slopes, b->slopes, 2));
    const double bend = j->ends[0] == j->ends[1] ? 1.0 + cosine : 1.0 - cosine;
    return isnan(bend) ? 2.0 : bend;
}

static double length_of(const hg_area *area, const hg_track *track) {
    double length = 0.0;
    for (size_t row = 0; row + 1 < track->count; row++) {
        length +=
            hg_area_distance(area, track->vertices[row].values, track->vertices[row + 1].values);
    }
    return length;
}

static joint find_joint(const hg_findings *found) {
    joint best = {.bend = INFINITY};
    for (size_t a = 0; a < 2 * found->track_count; a++) {
        for (size_t b = 0; b < a; b++) {
            joint j = {
                {&found->tracks[b / 2], &found->tracks[a / 2]}, {(int)(b % 2), (int)(a % 2)}, 0.0};
            if (j.tracks[0]->count == 0 || j.tracks[1]->count == 0 ||
                j.tracks[0]->kind != j.tracks[1]->kind ||
                j.tracks[0]->cycles != j.tracks[1]->cycles ||
                (a / 2 == b / 2 && length_of(&found->area, j.tracks[0]) < 4.0 * HG_APPROACHED)) {
                continue;
            }
            j.bend = bend_of(&found->area, &j);
            best = j.bend < best.bend ? j : best;
        }
    }
    return best;
}

static void join(const hg_findings *found, const joint *j) {
    hg_track *const first = j->tracks[0];
    hg_track *const second = j->tracks[1];
    const bool same = gap_of(&found->area, j) < HG_LOCATED;
    if (first == second) {
        first->count -= same;
        hg_track_close(found->context, first);
        return;
    }
    if (j->ends[0] == 0) {
        hg_track_reverse(first);
    }
    if (j->ends[1] == 1) {
        hg_track_reverse(second);
    }
    for (size_t row = same; row < second->count; row++) {
        hg_track_append(found->context, second->vertices[row], hg_track_start(second, row), first);
    }
    first->ends[1] = second->ends[1];
    hg_track_discard(found->context, second);
}

void hg_join_tracks(hg_findings *found) {
    for (size_t k = 0; k < 2 * found->track_count; k++) {
        if (found->tracks[k / 2].count > 0) {
            reach_landmark(found, &found->tracks[k / 2]);
            hg_track_reverse(&found->tracks[k / 2]);
        }
    }
    for (joint j = find_joint(found); j.tracks[0] != NULL; j = find_joint(found)) {
        join(found, &j);
        hg_poll(found->context);
    }
}
