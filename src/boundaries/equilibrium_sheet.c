/* Equilibria with fixed sides, over two parameters. */
#include "boundaries/sheet.h"
#include "equilibria/regime.h"
#include "equilibria/stability.h"
#include "numerics/vectors.h"

#include <math.h>

typedef struct {
    hg_sheet sheet; /* first, so that a pointer to it is one to the whole */
    hg_statics *along;
    hg_statics *across;
    double *z; /* of that */
} equilibria;

static hg_statics *placed(hg_sheet *sheet, const double *z) {
    const equilibria *const e = (equilibria *)sheet;
    e->along->parameters[e->across->axis.parameter] = z[sheet->places[1]];
    return e->along;
}

static hg_status evaluate(hg_sheet *sheet, double *z, const double *scales, bool slopes) {
    const equilibria *const e = (equilibria *)sheet;
    HG_TRY(hg_statics_evaluate(&placed(sheet, z)->curve, z, scales));
    hg_sheet_take_rows(sheet, scales);
    if (slopes) {
        hg_copy(e->z, z, sheet->base->size);
        e->z[sheet->places[0]] = z[sheet->places[1]];
        HG_TRY(hg_statics_evaluate(&e->across->curve, e->z, scales));
        hg_sheet_take_slopes(sheet, &e->across->curve, scales);
    }
    return HG_OK;
}

static hg_status describe(hg_sheet *sheet, hg_point *point) {
    hg_curve *const curve = &placed(sheet, point->z)->curve;
    HG_TRY(curve->kind->describe(curve, point));
    hg_sheet_scale_values(sheet, point);
    return HG_OK;
}

static hg_status list_margins(hg_sheet *sheet, const double *z, hg_margins *margins) {
    const hg_statics *const statics = placed(sheet, z);
    hg_statics_run(statics, z);
    margins->count = 0;
    for (int k = 0; k < sheet->area->model->surface_count; k++) {
        const double value = hg_statics_margin(statics, k);
        if (isfinite(value)) {
            hg_add_margin(margins, (hg_event_margin){.surface = k, .value = value});
        }
    }
    return HG_OK;
}

static bool eigenvalues(hg_sheet *sheet, const double *z, double *values) {
    hg_statics *const statics = placed(sheet, z);
    if (!hg_find_eigenvalues(statics, z, values)) {
        return false;
    }
    for (int i = 0; i < 2 * sheet->base->states; i++) {
        const bool rings = i % 2 == 1 && isinf(values[i]);
        values[i] =
            rings ? copysign(1.0, values[i]) : (isinf(values[i]) ? NAN : values[i] / statics->rate);
    }
    return true;
}

hg_sheet *hg_equilibrium_sheet(hg_context *context, const hg_area *area, const hg_seed *seed,
                               hg_point *point) {
    static const hg_sheet_kind kind = {evaluate, describe, list_margins, eigenvalues,
                                       NULL,     NULL,     NULL};
    /* The lengths of a model may vanish with a coefficient, as they do at a bifurcation. */
    const double within[] = {area->low[0] + 0.6180340 * hg_area_width(area, 0),
                             area->low[1] + 0.7071068 * hg_area_width(area, 1)};
    equilibria *const e = HG_SCRATCH(context, equilibria, 1);
    e->along =
        hg_equilibrium_curve(context, &area->axes[0], hg_area_parameters(context, area, within));
    e->across = hg_statics_across(e->along, &area->axes[1]);
    e->z = HG_SCRATCH(context, double, e->along->curve.size);
    hg_sheet_init(&e->sheet, &kind, area, &e->along->curve, point);
    hg_statics_unknowns(e->along, seed->start, seed->values[0], point->z);
    point->z[e->sheet.places[1]] = seed->values[1];
    const bool found = hg_recall_equilibrium(placed(&e->sheet, point->z), point);
    hg_sheet_scale_values(&e->sheet, point);
    return found ? &e->sheet : NULL;
}
