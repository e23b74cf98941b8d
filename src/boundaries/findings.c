#include "boundaries/findings.h"

#include "numerics/vectors.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static const double ON_TRACK = 1e-5; /* of the rectangle */

bool hg_is_within(const hg_area *area, const double values[2]) {
    return values[0] >= area->low[0] && values[0] <= area->high[0] && values[1] >= area->low[1] &&
           values[1] <= area->high[1];
}

static hg_seed kept(const hg_findings *found, hg_seed seed) {
    const int m = found->area.model->state_count;
    double *const start = HG_KEEP(found->context, double, m);
    hg_copy(start, seed.start, m);
    seed.start = start;
    return seed;
}

void hg_add_seed(hg_findings *found, hg_seed seed) {
    if (hg_is_wanted(found, seed.kind) && hg_is_within(&found->area, seed.values)) {
        found->seeds = hg_reserve(found->context, found->seeds, found->seed_count + 1, sizeof seed);
        found->seeds[found->seed_count++] = kept(found, seed);
    }
}

static size_t find_landmark(const hg_findings *found, const double values[2], double slack,
                            bool cusp) {
    size_t best = found->landmark_count;
    double least = INFINITY;
    for (size_t k = 0; k < found->landmark_count; k++) {
        const hg_landmark *const old = &found->landmarks[k];
        const double distance = hg_area_distance(&found->area, old->point.values, values);
        if (distance < fmin(least, slack + old->slack) &&
            (old->point.kind == HG_POINT_CUSP) == cusp) {
            best = k;
            least = distance;
        }
    }
    return best;
}

const hg_landmark *hg_landmark_near(const hg_findings *found, const double values[2],
                                    double slack) {
    const size_t k = find_landmark(found, values, slack, false);
    return k < found->landmark_count ? &found->landmarks[k] : NULL;
}

void hg_add_landmark(hg_findings *found, hg_landmark landmark) {
    hg_boundary_point *const point = &landmark.point;
    point->cycles = landmark.seed.cycles;
    point->between[0] = landmark.seed.kind;
    hg_copy(point->values, landmark.seed.values, 2);
    if (point->between[0] == HG_BIFURCATION_GRAZE || point->between[1] == HG_BIFURCATION_GRAZE) {
        point->kind = HG_POINT_GRAZE;
    }
    const size_t k =
        find_landmark(found, point->values, landmark.slack, point->kind == HG_POINT_CUSP);
    if (k == found->landmark_count) {
        found->landmarks =
            hg_reserve(found->context, found->landmarks, ++found->landmark_count, sizeof landmark);
    } else if (landmark.marked &&
               (landmark.slack < found->landmarks[k].slack || !found->landmarks[k].marked)) {
        landmark.has_more = landmark.has_more && found->landmarks[k].has_more;
        hg_discard(found->context, (void *)found->landmarks[k].seed.start);
    } else {
        return;
    }
    landmark.seed = kept(found, landmark.seed);
    found->landmarks[k] = landmark;
}

bool hg_is_on_track(const hg_findings *found, const double values[2]) {
    bool on = false;
    for (size_t k = 0; k < found->track_count && !on; k++) {
        on = hg_track_passes(&found->area, &found->tracks[k], values, ON_TRACK);
    }
    return on;
}

void hg_note_gap(hg_findings *found, const char *format, ...) {
    const size_t used = strlen(found->stops);
    const size_t room = sizeof found->stops - used;
    va_list values;
    va_start(values, format);
    const bool fits = vsnprintf(found->stops + used, room, format, values) < (int)room;
    va_end(values);
    if (!fits) {
        found->stops[used] = '\0';
    }
    found->stops_told += fits;
    found->stop_count++;
}

void hg_discard_findings(hg_findings *found) {
    for (size_t k = 0; k < found->seed_count; k++) {
        hg_discard(found->context, (void *)found->seeds[k].start);
    }
    for (size_t k = 0; k < found->landmark_count; k++) {
        hg_discard(found->context, (void *)found->landmarks[k].seed.start);
    }
    hg_discard(found->context, found->seeds);
    hg_discard(found->context, found->landmarks);
}
