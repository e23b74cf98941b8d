#include "boundaries/seeding.h"

#include "boundaries/grazing.h"
#include "boundaries/pair.h"
#include "boundaries/singular.h"
#include "numerics/vectors.h"
#include "orbit/orbit_set.h"

#include <math.h>

enum { MAX_ATTEMPTS = 3, MOST_IMPACTS = 5, MAX_MARGINS = 2048 };

static const double AT_JUNCTION = 2e-3; /* of the swing */
static const double NEAR_SEED = 1e-2;   /* in scaled unknowns */

static hg_locus *locus_of(hg_sheet *sheet, hg_bifurcation_kind kind, hg_point *point) {
    if (kind == HG_BIFURCATION_GRAZE) {
        return hg_grazing_locus(sheet);
    }
    return kind == HG_BIFURCATION_TORUS || kind == HG_BIFURCATION_HOPF
               ? hg_pair_locus(sheet, kind)
               : hg_singular_locus(sheet, kind, point);
}

/* Any normal serves to find the tangent, along which the point is then held. */
static bool settle(hg_locus *locus, hg_point *point) {
    static const hg_effort effort = {.iterations = 12, .halvings = 3};
    hg_curve *const curve = &locus->curve;
    double *const normal = HG_SCRATCH(curve->context, double, 2 * curve->size);
    double *const from = normal + curve->size;
    for (int i = 0; i < curve->size; i++) {
        normal[i] = point->scales[i] * cos(1.0 + i * i);
    }
    hg_copy(from, point->z, curve->size);
    const bool begun = locus->test->begin(locus, point);
    if (!begun || locus->arbitrary) {
        return begun;
    }
    if (curve->kind->evaluate(curve, point->z, point->scales) != HG_OK ||
        !hg_curve_tangent(curve, normal, point->scales, point)) {
        return false;
    }
    hg_copy(normal, point->tangent, curve->size);
    return hg_curve_correct(curve, normal, point->scales, effort, point) &&
           hg_scaled_distance(curve->size, point->z, from, point->scales) < NEAR_SEED &&
           hg_curve_describe(curve, point);
}

hg_locus *hg_locus_through(hg_context *context, const hg_area *area, const hg_seed *seed,
                           hg_point *point) {
    for (int attempt = 0; attempt < (seed->cycles > 0 ? MAX_ATTEMPTS : 1); attempt++) {
        const hg_mark mark = hg_scratch_mark(context);
        hg_sheet *const sheet = seed->cycles > 0
                                    ? hg_orbit_sheet(context, area, seed, attempt, point)
                                    : hg_equilibrium_sheet(context, area, seed, point);
        hg_locus *const locus = sheet != NULL ? locus_of(sheet, seed->kind, point) : NULL;
        if (locus != NULL && settle(locus, point)) {
            return locus;
        }
        hg_release(context, mark);
    }
    return NULL;
}

bool hg_rattles(hg_context *context, const hg_area *area, const hg_seed *seed) {
    const hg_model *const model = area->model;
    if (seed->cycles == 0 || model->barrier_count == 2 * model->slider_count) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(context);
    hg_margins margins = hg_margins_new(context, MAX_MARGINS);
    int *const impacts = HG_SCRATCH(context, int, model->surface_count);
    hg_point point;
    hg_sheet *const sheet = hg_orbit_sheet(context, area, seed, 0, &point);
    bool often = false;
    bool rests = sheet == NULL || sheet->kind->margins(sheet, point.z, &margins) != HG_OK;
    for (const hg_event_margin *m = margins.list; m < margins.list + margins.count; m++) {
        if (hg_is_struck(model, m->surface)) {
            impacts[m->surface] += m->kind == HG_MARGIN_ARRIVAL;
            often = often || impacts[m->surface] > MOST_IMPACTS * seed->cycles;
            rests = rests || m->side == HG_SLIDING;
        }
    }
    hg_release(context, mark);
    return often && !rests;
}

bool hg_repeats_sooner(hg_context *context, const hg_area *area, const hg_seed *seed) {
    if (seed->cycles < 2 || area->model->autonomous) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(context);
    const hg_axis axis = hg_area_axis(area, 0, seed->values);
    hg_orbit_set set = hg_orbit_set_new(
        context, &axis, hg_area_parameters(context, area, seed->values), seed->values[0]);
    const int least = hg_least_cycles(&set, seed->start, seed->cycles, AT_JUNCTION);
    hg_release(context, mark);
    return least < seed->cycles;
}
