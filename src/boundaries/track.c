#include "boundaries/track.h"

#include "numerics/vectors.h"

#include <math.h>

static const double SAME_PLACE = 1e-7; /* of the rectangle */
/* Of a chord: the error of the cubic over it, and that for each square of its angles. */
static const double CUBIC_ERROR = 2e-5;
static const double TURN_ERROR = 0.1;
static const double STEEPEST = 1.0; /* slope over a chord; beside a cusp the tangent is noise */

static void add_row(hg_context *context, hg_track *track) {
    track->count++;
    track->vertices = hg_reserve(context, track->vertices, track->count, sizeof(hg_vertex));
    track->starts =
        hg_reserve(context, track->starts, track->count * (size_t)track->states, sizeof(double));
}

void hg_track_append(hg_context *context, hg_vertex vertex, const double *start, hg_track *track) {
    add_row(context, track);
    track->vertices[track->count - 1] = vertex;
    hg_copy(hg_track_start(track, track->count - 1), start, track->states);
}

void hg_track_close(hg_context *context, hg_track *track) {
    add_row(context, track);
    track->vertices[track->count - 1] = track->vertices[0];
    hg_copy(hg_track_start(track, track->count - 1), track->starts, track->states);
    track->closed = true;
    track->ends[0] = track->ends[1] = (hg_track_end){.kind = HG_END_FINAL};
}

void hg_track_reverse(hg_track *track) {
    for (size_t low = 0, high = track->count; low + 1 < high; low++, high--) {
        const hg_vertex vertex = track->vertices[low];
        track->vertices[low] = track->vertices[high - 1];
        track->vertices[high - 1] = vertex;
        for (int i = 0; i < track->states; i++) {
            const double entry = hg_track_start(track, low)[i];
            hg_track_start(track, low)[i] = hg_track_start(track, high - 1)[i];
            hg_track_start(track, high - 1)[i] = entry;
        }
    }
    for (size_t row = 0; row < track->count; row++) {
        track->vertices[row].slopes[0] *= -1.0;
        track->vertices[row].slopes[1] *= -1.0;
    }
    const hg_track_end end = track->ends[0];
    track->ends[0] = track->ends[1];
    track->ends[1] = end;
}

void hg_track_discard(hg_context *context, hg_track *track) {
    hg_discard(context, track->vertices);
    hg_discard(context, track->starts);
    track->vertices = NULL;
    track->starts = NULL;
    track->count = 0;
}

static double slope_over(const double chord[2], const double slopes[2]) {
    const double slope = (chord[0] * slopes[1] - chord[1] * slopes[0]) /
                         (chord[0] * slopes[0] + chord[1] * slopes[1]);
    return fabs(slope) < STEEPEST ? slope : 0.0;
}

/* Between two vertices the curve is a cubic over their chord. */
static bool arc_passes(const hg_area *area, const hg_vertex *ends, const double values[2],
                       double slack) {
    double chord[2];
    double place[2];
    for (int k = 0; k < 2; k++) {
        chord[k] = (ends[1].values[k] - ends[0].values[k]) / hg_area_width(area, k);
        place[k] = (values[k] - ends[0].values[k]) / hg_area_width(area, k);
    }
    const double square = chord[0] * chord[0] + chord[1] * chord[1];
    const double u = (place[0] * chord[0] + place[1] * chord[1]) / square;
    if (!(u >= 0.0 && u <= 1.0)) {
        return hypot(place[0], place[1]) <= slack;
    }
    const double first = slope_over(chord, ends[0].slopes);
    const double last = slope_over(chord, ends[1].slopes);
    const double height = (chord[0] * place[1] - chord[1] * place[0]) / square;
    const double cubic = u * (1.0 - u) * ((1.0 - u) * first - u * last);
    const double error = CUBIC_ERROR + TURN_ERROR * (first * first + last * last);
    return (fabs(height - cubic) - 4.0 * u * (1.0 - u) * error) * sqrt(square) <= slack;
}

bool hg_track_passes(const hg_area *area, const hg_track *track, const double values[2],
                     double slack) {
    bool passes = track->count > 0 && hg_area_distance(area, hg_end_vertex(track, 1)->values,
                                                       values) <= SAME_PLACE + slack;
    for (size_t row = 0; row + 1 < track->count && !passes; row++) {
        passes = arc_passes(area, &track->vertices[row], values, SAME_PLACE + slack);
    }
    return passes;
}

double hg_track_overlap(const hg_area *area, const hg_track *track, const hg_track *other) {
    double shared = 0.0;
    double length = 0.0;
    for (size_t row = 0; row + 1 < track->count; row++) {
        const hg_vertex *const ends = &track->vertices[row];
        const double chord = hg_area_distance(area, ends[0].values, ends[1].values);
        length += chord;
        shared += hg_track_passes(area, other, ends[0].values, 0.0) ? chord : 0.0;
    }
    return length > 0.0 ? shared / length : 0.0;
}
