/* Periodic orbits over two parameters. One shooter serves both: for the derivatives by the second
 * it is lent the other axis, and a flow that carries those. */
#include "boundaries/sheet.h"
#include "model/invariance.h"
#include "numerics/eigen.h"
#include "numerics/vectors.h"
#include "orbit/drift.h"
#include "orbit/shooter.h"

#include <math.h>

static const double LEAST_SIZE = 1e-2;   /* of the largest so far: an orbit may pass through rest */
static const double SYMMETRIC = 1e-4;    /* of the swing: the miss of an orbit at a bifurcation */
static const double CENTRE_ERROR = 1e-7; /* likewise, of the middle of its range */
static const double ANOTHER_SECTION = 0.2360680;

typedef struct {
    hg_sheet sheet; /* first, so that a pointer to it is one to the whole */
    hg_shooter *shooter;
    hg_flow *flows[2]; /* by parameter */
    double *z;         /* for the shooter */
    bool lopsided;     /* a forced model has a mirror in rest, but the orbit has not */
} orbits;

/* Makes the shooter one over parameter k through z, and returns z as it then reads it. */
static double *aim(hg_sheet *sheet, int k, const double *z) {
    const orbits *const o = (orbits *)sheet;
    hg_shooter *const shooter = o->shooter;
    const int cycles = shooter->axis.cycles;
    double values[2];
    hg_sheet_values(sheet, z, values);
    shooter->axis = hg_area_axis(sheet->area, k, values);
    shooter->axis.cycles = cycles;
    shooter->linearised = o->flows[k];
    for (int j = 0; j < 2; j++) {
        shooter->parameters[sheet->area->axes[j].parameter] = values[j];
    }
    hg_copy(o->z, z, sheet->base->size);
    o->z[sheet->places[0]] = values[k];
    return o->z;
}

static hg_status evaluate(hg_sheet *sheet, double *z, const double *scales, bool slopes) {
    hg_curve *const base = sheet->base;
    if (slopes) {
        HG_TRY(base->kind->evaluate(base, aim(sheet, 1, z), scales));
        hg_sheet_take_slopes(sheet, base, scales);
    }
    (void)aim(sheet, 0, z);
    HG_TRY(base->kind->evaluate(base, z, scales));
    hg_sheet_take_rows(sheet, scales);
    for (int i = 0; i < base->states; i++) { /* the shooter's slight anchor would shift a fold */
        double *const entry = &sheet->jacobian[i * sheet->size + i];
        const double exact = sheet->monodromy[i * base->states + i] - 1.0;
        *entry = fabs(exact - *entry) < HG_NEUTRAL && exact != 0.0 ? exact : *entry;
    }
    return HG_OK;
}

/* The scales of rest are only a floor, far below the size of any motion. */
static void set_scales(hg_sheet *sheet, hg_point *point) {
    hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    if (shooter->shot.at_rest) {
        hg_copy(point->scales, shooter->scales.lengths, sheet->base->states);
    }
    hg_sheet_scale_values(sheet, point);
}

static hg_status describe(hg_sheet *sheet, hg_point *point) {
    (void)aim(sheet, 0, point->z);
    HG_TRY(sheet->base->kind->describe(sheet->base, point));
    set_scales(sheet, point);
    return HG_OK;
}

static hg_status list_margins(hg_sheet *sheet, const double *z, hg_margins *margins) {
    hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    double *const own = aim(sheet, 0, z);
    if (!(hg_shooter_omega(shooter, own) > 0.0)) {
        return HG_DOMAIN;
    }
    HG_TRY(hg_shooter_launch(shooter, shooter->plain, own));
    return hg_run_for_margins(shooter->plain, shooter->plain->t + hg_shooter_span(shooter, own),
                              shooter->most_steps, margins);
}

static bool eigenvalues(hg_sheet *sheet, const double *z, double *values) {
    hg_context *const context = sheet->base->context;
    const int m = sheet->base->states;
    const hg_mark mark = hg_scratch_mark(context);
    double *const matrix = HG_SCRATCH(context, double, m *m);
    (void)z;
    hg_copy(matrix, sheet->monodromy, m * m);
    const bool found = hg_eigen_general(context, matrix, m, values, NULL);
    hg_release(context, mark);
    const hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    for (int k = 0; k < (int)shooter->type + hg_shooter_slides(shooter).count; k++) {
        int trivial = 0;
        double least = INFINITY;
        for (int i = 0; i < m; i++) {
            const double distance = hypot(values[2 * i] - 1.0, values[2 * i + 1]);
            trivial = distance < least ? i : trivial;
            least = fmin(least, distance);
        }
        values[2 * trivial] = NAN;
    }
    return found;
}

static double spread(hg_sheet *sheet, const hg_point *point) {
    const orbits *const o = (orbits *)sheet;
    hg_shooter *const shooter = o->shooter;
    hg_flow *const flow = shooter->plain;
    const hg_scales *const scales = &shooter->scales;
    const bool halves = sheet->base->cycles % 2 == 0;
    const double half = HG_PI / hg_shooter_omega(shooter, aim(sheet, 0, point->z));
    if ((!halves && !o->lopsided) || sheet->mirrored ||
        hg_flow_start(flow, 0.0, point->start) != HG_OK ||
        hg_run_until(sheet->base->context, flow, half, NULL) != HG_OK) {
        return point->size;
    }
    for (int i = 0; i < sheet->base->states; i++) {
        o->z[i] = halves ? flow->state[i] : 2.0 * scales->rest[i] - flow->state[i];
    }
    const double gap = scales->lengths[0] *
                       hg_shifted_distance(&shooter->shifts, o->z, point->start, scales->lengths);
    return halves ? gap : fmin(gap, point->size);
}

static double advise(hg_sheet *sheet, const double *z) {
    hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    return hg_shooter_run(shooter, shooter->plain, aim(sheet, 0, z)) == HG_OK ? shooter->shot.advice
                                                                              : 0.0;
}

static bool recast(hg_sheet *sheet, hg_point *point) {
    (void)aim(sheet, 0, point->z);
    return sheet->base->kind->recast(sheet->base, point);
}

/* The proof is made at the orbit, and at a place that is in no way special. */
static bool has_mirror(hg_sheet *sheet, const double *z, const double *centre,
                       const double *slack) {
    const hg_area *const area = sheet->area;
    hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    double *const place = HG_SCRATCH(sheet->base->context, double, sheet->size);
    bool proved = !area->axes[0].plain && !area->axes[1].plain;
    for (int k = 0; k < 3 && proved; k++) {
        hg_copy(place, z, sheet->size);
        for (int j = 0; j < 2 && k < 2; j++) {
            place[sheet->places[j]] =
                area->low[j] + (k == j ? 0.0174533 : 0.9876543) * hg_area_width(area, j);
        }
        const double omega = hg_shooter_omega(shooter, aim(sheet, 0, place));
        proved = hg_has_mirror(sheet->base->context, shooter->model, shooter->parameters,
                               2.0 * HG_PI / omega, centre, slack);
    }
    (void)aim(sheet, 0, z);
    return proved;
}

/* Whether the second half of the orbit, which was measured last, mirrors the first in a centre. */
static bool is_symmetric(hg_shooter *shooter, const hg_point *point, const double *centre) {
    const int m = shooter->curve.states;
    const double section = shooter->section;
    double *const z = HG_SCRATCH(shooter->curve.context, double, shooter->curve.size);
    hg_copy(z, point->z, shooter->curve.size);
    const bool moved = hg_shooter_move(shooter, 0.5, z) == HG_OK;
    shooter->section = section;
    for (int i = 0; i < m; i++) {
        z[i] = 2.0 * centre[i] - z[i];
    }
    return moved && hg_scaled_distance(m, z, point->z, point->scales) < SYMMETRIC;
}

/* The orbit may be singular, so unlike hg_shooter_try_mirror this solves for nothing. */
static void try_mirror(hg_sheet *sheet, hg_point *point) {
    hg_shooter *const shooter = ((orbits *)sheet)->shooter;
    const int m = sheet->base->states;
    const int n = shooter->model->coordinates;
    double *const centres = HG_SCRATCH(sheet->base->context, double, 4 * m);
    double *const slacks = centres + 2 * m;
    hg_copy(centres, shooter->scales.rest, m);
    for (int i = 0; i < m - shooter->model->slider_count; i++) {
        const bool speed = i >= n && i < 2 * n;
        centres[m + i] = speed ? 0.0 : 0.5 * (shooter->shot.highest[i] + shooter->shot.lowest[i]);
        slacks[m + i] = speed ? 0.0 : CENTRE_ERROR * point->scales[i];
    }
    for (int k = 0; k < 2 && !sheet->mirrored && !hg_shot_drifts(shooter); k++) {
        if (is_symmetric(shooter, point, &centres[k * m]) &&
            has_mirror(sheet, point->z, &centres[k * m], &slacks[k * m])) {
            sheet->mirrored = true;
            shooter->centre = &centres[k * m];
            if (shooter->section >= 0.5) {
                hg_shooter_mirror(shooter, point->z);
            }
            shooter->section = fmod(2.0 * shooter->section, 1.0);
        }
    }
}

/* Moves the section by so much and then where it is advised, and measures the orbit there. */
static bool settle_section(hg_shooter *shooter, double fraction, hg_point *point) {
    return hg_shooter_move(shooter, fraction, point->z) == HG_OK &&
           hg_shooter_measure(shooter, point) == HG_OK &&
           (point->advice == 0.0 || (hg_shooter_move(shooter, point->advice, point->z) == HG_OK &&
                                     hg_shooter_measure(shooter, point) == HG_OK));
}

hg_sheet *hg_orbit_sheet(hg_context *context, const hg_area *area, const hg_seed *seed, int attempt,
                         hg_point *point) {
    static const hg_sheet_kind kind = {evaluate, describe, list_margins, eigenvalues,
                                       spread,   advise,   recast};
    const bool forced = !area->model->autonomous;
    orbits *const o = HG_SCRATCH(context, orbits, 1);
    hg_sheet *const sheet = &o->sheet;
    hg_shooter *const shooter = o->shooter =
        hg_shooter_along(context, &area->axes[0], hg_area_parameters(context, area, seed->values));
    shooter->axis.cycles = forced ? seed->cycles : 1;
    shooter->curve.cycles = seed->cycles;
    shooter->least_size = forced ? LEAST_SIZE : shooter->least_size;
    o->flows[0] = shooter->linearised;
    o->flows[1] = hg_flow_new(context, area->axes[1].model, shooter->parameters,
                              &(hg_flow_options){.periods = true, .tangent = true});
    o->z = HG_SCRATCH(context, double, shooter->curve.size);
    hg_sheet_init(sheet, &kind, area, &shooter->curve, point);
    sheet->monodromy = shooter->monodromy;
    hg_shooter_place(shooter, seed->start, seed->values[0], seed->omega, point->z);
    point->z[sheet->places[1]] = seed->values[1];
    (void)aim(sheet, 0, point->z);
    (void)hg_shooter_scales(shooter);
    if (!settle_section(shooter, 0.0, point)) {
        return NULL;
    }
    set_scales(sheet, point);
    try_mirror(sheet, point);
    o->lopsided =
        forced && !sheet->mirrored && has_mirror(sheet, point->z, shooter->scales.rest, NULL);
    if (!settle_section(shooter, attempt * ANOTHER_SECTION, point)) {
        return NULL;
    }
    set_scales(sheet, point);
    return forced || hg_shooter_lay_plane(shooter, point) == HG_OK ? sheet : NULL;
}
