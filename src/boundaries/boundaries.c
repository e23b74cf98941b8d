/* hg_boundaries. The list of seeds is the list of work: a curve that is followed adds landmarks,
 * and the ring around each of those adds seeds. */
#include "base/stage.h"
#include "boundaries/apex.h"
#include "boundaries/joining.h"
#include "boundaries/leg.h"
#include "boundaries/lines.h"
#include "boundaries/ring.h"
#include "boundaries/seeding.h"
#include "model/frame.h"
#include "numerics/precision.h"
#include "numerics/vectors.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { DEFAULT_STARTS = 128, CROWD = 4, ALL_KINDS = (2 << HG_BIFURCATION_HOPF) - 1 };

static const double SAME_CURVE = 0.8; /* the share of one that lies on another */
static const double CROWDED = 3e-3;   /* of the rectangle: so many curves so near are a crowd */
static const double THROUGH = 1e-6;   /* of the rectangle, for a curve that passes a landmark */

typedef struct {
    const hg_model *model;
    const double *parameters;
    const hg_rectangle *rectangle;
    hg_boundary_set *set;
} request;

static hg_status check_axes(hg_context *context, const hg_model *model, const hg_rectangle *r) {
    for (int k = 0; k < 2; k++) {
        const int index = r->parameters[k];
        if (index < 0 || index >= model->parameter_count) {
            return hg_fail(context, HG_ARGUMENT, "The model has no parameter with the index %d.",
                           index);
        }
        const bool positive = index == model->frequency_parameter && !model->autonomous;
        if (!isfinite(r->high[k] - r->low[k]) ||
            (positive && !(r->low[k] > 0.0 && r->high[k] > 0.0)) ||
            fabs(r->high[k] - r->low[k]) <= HG_VANISHED * fabs(r->low[k])) {
            return hg_fail(context, HG_ARGUMENT,
                           "The range of %.63s must be two different %snumbers, but it is [%g %g].",
                           model->parameter_names[index], positive ? "positive " : "", r->low[k],
                           r->high[k]);
        }
    }
    return r->parameters[0] != r->parameters[1]
               ? HG_OK
               : hg_fail(context, HG_ARGUMENT,
                         "The two axes must be different parameters, but both are %.63s.",
                         model->parameter_names[r->parameters[0]]);
}

static hg_status check_options(hg_context *context, const hg_model *model, const hg_rectangle *r) {
    if (r->kinds > ALL_KINDS || r->cycles < 0 || r->cycles > HG_MAX_CYCLES || r->starts < 0 ||
        r->starts > HG_MAX_STARTS) {
        return hg_fail(context, HG_OPTION,
                       "Cycles must lie between 1 and %d, Starts between 1 and %d, and each of "
                       "Kinds must be one of a bifurcation.",
                       HG_MAX_CYCLES, HG_MAX_STARTS);
    }
    if (r->at_count > HG_MAX_AT_VALUES) {
        return hg_fail(context, HG_LIMIT, "At may have at most %d values, but it has %zu.",
                       HG_MAX_AT_VALUES, r->at_count);
    }
    for (size_t k = 0; k < r->at_count; k++) {
        if (!((r->at[k] - r->low[1]) * (r->at[k] - r->high[1]) <= 0.0)) {
            return hg_fail(context, HG_OPTION,
                           "At lists values of %.63s, from %g to %g, but one of them is %g.",
                           model->parameter_names[r->parameters[1]], r->low[1], r->high[1],
                           r->at[k]);
        }
    }
    return HG_OK;
}

static hg_rectangle completed(hg_context *context, hg_rectangle rectangle) {
    double *const at = HG_SCRATCH(context, double, rectangle.at_count);
    for (size_t k = 0; k < rectangle.at_count; k++) {
        at[k] = rectangle.at[k];
    }
    gsl_sort(at, 1, rectangle.at_count);
    rectangle.at = at;
    rectangle.kinds = rectangle.kinds != 0 ? rectangle.kinds : ALL_KINDS;
    rectangle.cycles = rectangle.cycles > 0 ? rectangle.cycles : 1;
    rectangle.starts = rectangle.starts > 0 ? rectangle.starts : DEFAULT_STARTS;
    return rectangle;
}

/* Curves count as one if they are so in the plane, as those of two mirror images are. */
static bool is_like(const hg_track *track, hg_bifurcation_kind kind, int cycles) {
    return track->kind == kind && (track->cycles == 0) == (cycles == 0);
}

static bool is_known(const hg_findings *found, hg_bifurcation_kind kind, int cycles,
                     const double values[2]) {
    bool known = false;
    for (size_t k = 0; k < found->track_count && !known; k++) {
        known = is_like(&found->tracks[k], kind, cycles) &&
                hg_track_passes(&found->area, &found->tracks[k], values, 0.0);
    }
    return known;
}

static void note_gap(hg_findings *found, hg_bifurcation_kind kind, const char *what,
                     const double values[2], const char *cause) {
    hg_note_gap(found, " A %s curve %s at %.63s = %.8g, %.63s = %.8g%s%s.",
                hg_bifurcation_name(kind), what, hg_axis_name(&found->area.axes[0]), values[0],
                hg_axis_name(&found->area.axes[1]), values[1], cause != NULL ? ": " : "",
                cause != NULL ? cause : "");
}

/* On the way to chatter, boundaries accumulate without end. The first few stand for them. */
static bool is_left_out(hg_findings *found, hg_seed seed) {
    int count = 0;
    for (size_t k = 0; k < found->track_count; k++) {
        count += found->tracks[k].kind == seed.kind && found->tracks[k].cycles == seed.cycles &&
                 hg_track_passes(&found->area, &found->tracks[k], seed.values, CROWDED);
    }
    const bool left_out = count >= CROWD || hg_rattles(found->context, &found->area, &seed);
    if (left_out && !found->crowded) {
        found->crowded = true;
        note_gap(found, seed.kind, "is left out, with others,", seed.values,
                 "they accumulate there, as they do on the way to chatter");
    }
    return left_out;
}

/* A seed may be missed on a known curve, or a curve may pass where a known one has stalled. */
static void keep_track(hg_findings *found, hg_track *track) {
    for (size_t k = 0; k < found->track_count && track->count > 0; k++) {
        hg_track *const old = &found->tracks[k];
        if (!is_like(old, track->kind, track->cycles)) {
            continue;
        }
        const double own = hg_track_overlap(&found->area, track, old);
        const double other = own > 0.0 ? hg_track_overlap(&found->area, old, track) : 0.0;
        if (fmax(own, other) > SAME_CURVE) {
            hg_track_discard(found->context, own + 0.5 * (1.0 - SAME_CURVE) >= other ? track : old);
        }
    }
    if (track->count > 0) {
        found->tracks =
            hg_reserve(found->context, found->tracks, found->track_count + 1, sizeof *track);
        found->tracks[found->track_count++] = *track;
    }
}

/* Each way begins afresh, since the first may have moved the section. False if none begins. */
static bool follow_seed(hg_findings *found, const hg_seed *seed) {
    hg_context *const context = found->context;
    hg_track track = {.cycles = seed->cycles, .states = found->area.model->state_count};
    bool begun = true;
    for (int side = 0; side < 2 && begun && !track.closed && (side == 0 || track.count > 0);
         side++) {
        const hg_mark mark = hg_scratch_mark(context);
        hg_point point;
        hg_locus *const locus = hg_locus_through(context, &found->area, seed, &point);
        begun = locus != NULL;
        const hg_vertex vertex = begun ? hg_vertex_at(locus, &point) : (hg_vertex){0};
        if (begun && side == 1) {
            hg_track_reverse(&track);
            hg_point_orient(&locus->curve, -point.orientation, &point);
        } else if (begun && !locus->arbitrary && hg_is_wanted(found, locus->kind) &&
                   hg_is_within(&found->area, vertex.values) &&
                   !is_known(found, locus->kind, seed->cycles, vertex.values)) {
            track.kind = locus->kind;
            hg_track_append(context, vertex, point.start, &track);
        }
        if (begun && track.count > 0) {
            hg_follow_leg(found, locus, &point, &track);
        }
        hg_release(context, mark);
    }
    keep_track(found, &track);
    return begun;
}

static bool look_further(hg_findings *found) {
    for (size_t k = 0; k < found->landmark_count; k++) {
        if (found->landmarks[k].has_more) {
            found->landmarks[k].has_more = false;
            hg_look_around(found, &found->landmarks[k].seed);
            return true;
        }
    }
    return false;
}

/* Goes through the seeds from the first on. Lists those at which no curve could be begun, unless
 * failed is NULL. */
static void follow_seeds(hg_findings *found, size_t first, size_t **failed, size_t *failures) {
    double progress = 0.0;
    for (size_t k = first; found->track_count < HG_MAX_BOUNDARY_CURVES;) {
        if (k == found->seed_count) {
            if (!look_further(found)) {
                return;
            }
            continue;
        }
        const hg_seed seed = found->seeds[k];
        progress = fmax(progress, (double)k / (double)found->seed_count);
        hg_set_progress(found->context, progress);
        if (!is_known(found, seed.kind, seed.cycles, seed.values) &&
            !hg_repeats_sooner(found->context, &found->area, &seed) && !is_left_out(found, seed) &&
            !follow_seed(found, &seed) && failed != NULL) {
            *failed = hg_reserve(found->context, *failed, *failures + 1, sizeof k);
            (*failed)[(*failures)++] = k;
        }
        k++;
    }
}

static void note_gaps(hg_findings *found, const size_t *failed, size_t failures) {
    if (found->track_count >= HG_MAX_BOUNDARY_CURVES) {
        hg_note_gap(found,
                    " There are too many: narrow the rectangle, lower Cycles, or give Kinds.");
    }
    for (size_t k = 0; k < 2 * found->track_count; k++) {
        const hg_track *const track = &found->tracks[k / 2];
        if (track->count > 0 && track->ends[k % 2].kind == HG_END_STALL) {
            note_gap(found, track->kind, "stops", hg_end_vertex(track, (int)(k % 2))->values,
                     track->ends[k % 2].cause);
        }
    }
    for (size_t k = 0; k < failures; k++) {
        const hg_seed *const seed = &found->seeds[failed[k]];
        if (!hg_is_on_track(found, seed->values)) {
            note_gap(found, seed->kind, "could not be begun", seed->values, NULL);
        }
    }
}

static void write_curve(hg_context *context, hg_track *track, hg_boundary_curve *curve) {
    if (!track->closed && hg_end_vertex(track, 0)->values[0] > hg_end_vertex(track, 1)->values[0]) {
        hg_track_reverse(track);
    }
    *curve = (hg_boundary_curve){.kind = track->kind,
                                 .cycles = track->cycles,
                                 .count = track->count,
                                 .values = HG_KEEP(context, double, 2 * track->count),
                                 .start = track->starts,
                                 .omega = HG_KEEP(context, double, track->count),
                                 .stable = HG_KEEP(context, bool, track->count),
                                 .closed = track->closed};
    for (size_t row = 0; row < track->count; row++) {
        hg_copy(&curve->values[2 * row], track->vertices[row].values, 2);
        curve->omega[row] = track->vertices[row].omega;
        curve->stable[row] = track->vertices[row].stable;
    }
    hg_discard(context, track->vertices);
}

/* What a multiplier of 1 belongs to is best told by the curves that pass there. */
static hg_boundary_point named(const hg_findings *found, hg_boundary_point point) {
    bool confirmed = point.kind == HG_POINT_CUSP || point.between[1] == HG_BIFURCATION_GRAZE;
    hg_bifurcation_kind other = point.between[1];
    for (size_t k = 0; k < found->track_count && !confirmed; k++) {
        const hg_track *const track = &found->tracks[k];
        if (track->kind != point.between[0] &&
            hg_track_passes(&found->area, track, point.values, THROUGH)) {
            confirmed = track->kind == point.between[1];
            other = track->kind;
        }
    }
    point.kind = other == HG_BIFURCATION_GRAZE ? HG_POINT_GRAZE : point.kind;
    const bool swaps = other < point.between[0];
    point.between[1] = swaps ? point.between[0] : other;
    point.between[0] = swaps ? other : point.between[0];
    return point;
}

static void write_set(hg_findings *found, hg_boundary_set *set) {
    hg_context *const context = found->context;
    set->points = HG_KEEP(context, hg_boundary_point, found->landmark_count);
    for (size_t k = 0; k < found->landmark_count; k++) {
        if (found->landmarks[k].marked) {
            set->points[set->point_count++] = named(found, found->landmarks[k].point);
        }
    }
    set->curves = HG_KEEP(context, hg_boundary_curve, found->track_count);
    for (size_t k = 0; k < found->track_count; k++) {
        if (found->tracks[k].count > 1) {
            write_curve(context, &found->tracks[k], &set->curves[set->curve_count++]);
        }
    }
    set->complete = found->stop_count == 0;
    hg_discard(context, found->tracks);
    hg_discard_findings(found);
}

/* A model that is pulled at a constant speed is followed in the frame that moves with it. */
static hg_moving_frame enter_frame(hg_findings *found, const request *asked, double *parameters) {
    hg_rectangle *const r = &found->rectangle;
    hg_copy(parameters, asked->parameters, asked->model->parameter_count);
    for (int k = 0; k < 2; k++) {
        parameters[r->parameters[k]] = hg_plain_value(
            (const double[]){k == 0 ? r->low[k] : r->high[k], k == 0 ? r->high[k] : r->low[k]});
    }
    const hg_moving_frame frame = hg_find_frame(found->context, asked->model, parameters);
    r->guess = hg_state_in_frame(found->context, &frame, parameters, r->guess);
    return frame;
}

static void leave_frame(const hg_findings *found, const hg_moving_frame *frame) {
    for (size_t k = 0; k < found->track_count && frame->speeds != NULL; k++) {
        const hg_track *const track = &found->tracks[k];
        for (size_t row = 0; row < track->count; row++) {
            const hg_mark mark = hg_scratch_mark(found->context);
            const double *const parameters =
                hg_area_parameters(found->context, &found->area, track->vertices[row].values);
            hg_change_frame(frame->model, hg_frame_speeds(found->context, frame, parameters), 1.0,
                            hg_track_start(track, row));
            hg_release(found->context, mark);
        }
    }
}

static hg_status find_boundaries(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    HG_TRY(check_axes(context, asked->model, asked->rectangle));
    HG_TRY(check_options(context, asked->model, asked->rectangle));
    hg_findings found = {.context = context, .rectangle = completed(context, *asked->rectangle)};
    double *const parameters = HG_SCRATCH(context, double, asked->model->parameter_count);
    const hg_moving_frame frame = enter_frame(&found, asked, parameters);
    if (found.rectangle.kinds == 1U << HG_BIFURCATION_HOPF && !frame.model->autonomous) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "A forced model has no equilibria, and so no Hopf points. What they are to "
                       "an equilibrium, the kind 'torus' is to an orbit.");
    }
    HG_TRY(hg_area_new(context, frame.model, parameters, asked->rectangle, &found.area));
    const int warnings = hg_warning_count(context);
    hg_line_search *lines = NULL;
    HG_TRY(hg_search_lines(&found, &lines));
    size_t *failed = NULL;
    size_t failures = 0;
    follow_seeds(&found, 0, &failed, &failures);
    const size_t first = found.seed_count;
    hg_add_loose_ends(&found, lines);
    follow_seeds(&found, first, NULL, NULL);
    hg_join_tracks(&found);
    note_gaps(&found, failed, failures);
    hg_note_line_gaps(&found, lines);
    hg_discard(context, failed);
    hg_drop_warnings(context, warnings);
    if (found.stop_count > 0) {
        hg_warn(context, HG_INCOMPLETE, "The boundaries are incomplete.%s%s", found.stops,
                found.stop_count > found.stops_told ? " More could not be followed." : "");
    }
    leave_frame(&found, &frame);
    write_set(&found, asked->set);
    return HG_OK;
}

hg_status hg_boundaries(hg_context *context, const hg_model *model, const double *parameters,
                        const hg_rectangle *rectangle, hg_boundary_set *found) {
    *found = (hg_boundary_set){0};
    const hg_status status =
        hg_protect(context, find_boundaries, &(request){model, parameters, rectangle, found});
    hg_set_stage(context, 0.0, 1.0);
    return status;
}
