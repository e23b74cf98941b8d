#include "boundaries/sheet.h"

#include "equilibria/statics.h"
#include "numerics/vectors.h"

#include <float.h>
#include <math.h>

void hg_sheet_init(hg_sheet *sheet, const hg_sheet_kind *kind, const hg_area *area, hg_curve *base,
                   hg_point *point) {
    const int size = base->size + 1;
    *sheet = (hg_sheet){.kind = kind,
                        .area = area,
                        .base = base,
                        .size = size,
                        .places = {base->varied, size - 1},
                        .residual = HG_SCRATCH(base->context, double, size),
                        .jacobian = HG_SCRATCH(base->context, double, size *size)};
    hg_curve wider = *base;
    wider.size = size + 1;
    *point = hg_point_new(&wider);
    point->scales[size] = 1.0;
}

static double unit_of(const hg_sheet *sheet, int row, const double *scales) {
    return sheet->monodromy != NULL && row < sheet->base->states ? scales[row] : 1.0;
}

void hg_sheet_take_rows(hg_sheet *sheet, const double *scales) {
    const hg_curve *const base = sheet->base;
    for (int i = 0; i < base->size - 1; i++) {
        const double unit = unit_of(sheet, i, scales);
        sheet->residual[i] = base->residual[i] / unit;
        for (int j = 0; j < base->size; j++) {
            sheet->jacobian[i * sheet->size + j] =
                base->jacobian[i * base->size + j] * scales[j] / unit;
        }
    }
    sheet->mismatch = base->mismatch;
    sheet->pattern = base->pattern;
}

void hg_sheet_take_slopes(hg_sheet *sheet, const hg_curve *across, const double *scales) {
    const int place = sheet->places[1];
    for (int i = 0; i < across->size - 1; i++) {
        sheet->jacobian[i * sheet->size + place] =
            across->jacobian[i * across->size + across->varied] * scales[place] /
            unit_of(sheet, i, scales);
    }
}

void hg_sheet_scale_values(const hg_sheet *sheet, hg_point *point) {
    double values[2];
    hg_sheet_values(sheet, point->z, values);
    for (int k = 0; k < 2; k++) {
        point->scales[sheet->places[k]] = hg_area_scale(sheet->area, k, values);
    }
}

hg_seed hg_seed_at(const hg_sheet *sheet, hg_bifurcation_kind kind, const hg_point *point) {
    hg_seed seed = {
        .kind = kind, .cycles = sheet->base->cycles, .omega = point->omega, .start = point->start};
    hg_sheet_values(sheet, point->z, seed.values);
    return seed;
}

bool hg_events_change(hg_sheet *sheet, const hg_point *point, double length) {
    hg_context *const context = sheet->base->context;
    const hg_mark mark = hg_scratch_mark(context);
    double *const z = HG_SCRATCH(context, double, sheet->size);
    hg_move(z, point->z, length, point->tangent, sheet->size);
    bool changes = false;
    if (sheet->monodromy != NULL) {
        changes = sheet->kind->evaluate(sheet, z, point->scales, false) == HG_OK &&
                  sheet->pattern != point->pattern;
    } else {
        hg_margins margins = hg_margins_new(context, 2 * sheet->area->model->surface_count + 1);
        (void)sheet->kind->margins(sheet, z, &margins); /* that cannot fail */
        for (int k = 0; k < margins.count; k++) {
            changes = changes || margins.list[k].value < -HG_TOUCH;
        }
    }
    hg_release(context, mark);
    return changes;
}

double hg_sheet_rounding(const hg_sheet *sheet, const double *z, const double *scales) {
    double most = 1.0;
    for (int i = 0; i < sheet->size; i++) {
        most = fmax(most, fabs(z[i]) / scales[i]);
    }
    return DBL_EPSILON * most;
}
