#include "boundaries/grazing.h"

#include "numerics/vectors.h"

#include <math.h>

enum { MAX_MARGINS = 2048, MAX_ALIKE = 256, PROBES = 4 };

static const double DEPTH = 2e-12;           /* at which the locus lies, in scaled unknowns */
static const double DEPTHS[] = {1e-6, 1e-4}; /* at which a seed is probed */
static const double BEYOND = 1e-6;           /* where the new events are surely seen */
static const double PUSH_RATIO = 6.0;
static const double SAME_PHASE = 0.2;

typedef struct {
    hg_locus locus;         /* first, so that a pointer to it is one to the whole */
    hg_event_margin margin; /* at the last point */
    uint64_t pattern;       /* of its side */
    bool known;
    bool twinned; /* by a symmetry that the map does not use, another margin vanishes with it */
    hg_margins alike;
    double *inward;       /* scaled; the margin rises along it as along its gradient */
    double slope;         /* of the margin along that */
    double *last;         /* z where the margin was last found, */
    hg_event_margin seen; /* and what it was */
    double *base;
} grazing;

static void shift(const grazing *g, const double *z, const double *scales, double depth,
                  double *to) {
    for (int j = 0; j < g->locus.sheet->size; j++) {
        to[j] = z[j] + depth * g->inward[j] * scales[j];
    }
}

/* Beyond the border another of the same watch may be the nearest, but it is far too large. */
static const hg_event_margin *look(grazing *g, const double *z, const double *scales) {
    hg_sheet *const sheet = g->locus.sheet;
    if (sheet->kind->margins(sheet, z, &g->alike) != HG_OK) {
        return NULL;
    }
    const hg_event_margin *const found = hg_find_margin(&g->alike, &g->margin);
    const double moved = hg_scaled_distance(sheet->size, z, g->last, scales);
    return found != NULL && fabs(found->phase - g->margin.phase) < SAME_PHASE &&
                   found->value <= fabs(g->seen.value) + 10.0 * g->slope * (moved + BEYOND)
               ? found
               : NULL;
}

static double least_depth(const grazing *g, const double *z, const double *scales) {
    return DEPTH + 100.0 * hg_sheet_rounding(g->locus.sheet, z, scales);
}

static const hg_event_margin *look_home(grazing *g, double *z, const double *scales) {
    hg_sheet *const sheet = g->locus.sheet;
    const bool foreign = g->twinned && (sheet->kind->evaluate(sheet, z, scales, false) != HG_OK ||
                                        sheet->pattern != g->pattern);
    return foreign ? NULL : look(g, z, scales);
}

static bool admit(hg_locus *locus, double *z, const double *scales) {
    grazing *const g = (grazing *)locus;
    const int size = locus->sheet->size;
    const double moved = hg_scaled_distance(size, z, g->last, scales);
    const double least = least_depth(g, z, scales);
    const hg_event_margin *found = look_home(g, z, scales);
    hg_copy(g->base, z, size);
    double depth = fmax(least, 0.01 * pow(moved, 3.0));
    while (found == NULL && depth < 0.3 * moved + 100.0 * least) {
        shift(g, g->base, scales, depth, z);
        found = look_home(g, z, scales);
        depth *= PUSH_RATIO;
    }
    if (found != NULL) {
        g->seen = *found;
        hg_copy(g->last, z, size);
    }
    return found != NULL;
}

static bool margin_at(hg_locus *locus, double *z, const double *scales, double *value) {
    const hg_event_margin *const found = look((grazing *)locus, z, scales);
    *value = found != NULL ? found->value : NAN;
    return found != NULL;
}

/* Along the sheet the orbit keeps its symmetry, so that both of two twins rise. */
static void lay_in_sheet(grazing *g) {
    const hg_locus *const locus = &g->locus;
    hg_context *const context = locus->curve.context;
    const int size = locus->sheet->size;
    const hg_mark mark = hg_scratch_mark(context);
    hg_lu lu = hg_lu_new(context, size - 2);
    double *const weights = HG_SCRATCH(context, double, size);
    for (int i = 0; i < lu.size; i++) {
        weights[i] = hg_inner(&locus->rows[i * size], g->inward, size);
        for (int j = 0; j < lu.size; j++) {
            lu.matrix[i * lu.size + j] =
                hg_inner(&locus->rows[i * size], &locus->rows[j * size], size);
        }
    }
    if (hg_lu_factor(&lu)) {
        hg_lu_solve(&lu, weights);
        for (int i = 0; i < lu.size; i++) {
            hg_add_scaled(g->inward, -weights[i], &locus->rows[i * size], size);
        }
        const double square = hg_inner(g->inward, g->inward, size);
        for (int j = 0; j < size; j++) {
            g->inward[j] /= square;
        }
    }
    hg_release(context, mark);
}

/* The differences are taken so far within that none of them crosses the border. */
static bool fill(hg_locus *locus, const double *z, const double *scales) {
    grazing *const g = (grazing *)locus;
    const int size = locus->sheet->size;
    double *const row = hg_test_row(locus, 0);
    double value = 0.0;
    locus->difference = 4.0 * sqrt(hg_sheet_rounding(locus->sheet, z, scales));
    shift(g, z, scales, (g->twinned ? 10.0 : 2.0) * locus->difference, g->base);
    if (!margin_at(locus, g->base, scales, &value) ||
        !hg_difference_row(locus, g->base, scales, margin_at, value, row)) {
        return false;
    }
    const double slope = sqrt(hg_inner(row, row, size));
    const double target =
        least_depth(g, z, scales) * (locus->sheet->monodromy != NULL ? slope : fmax(slope, 1.0));
    locus->values[0] = (g->seen.value - target) / slope;
    for (int j = 0; j < size && slope > 0.0; j++) {
        row[j] /= slope;
        g->inward[j] = row[j];
        g->slope = slope;
    }
    if (g->twinned && slope > 0.0) {
        lay_in_sheet(g);
    }
    return slope > 0.0;
}

/* The section must keep clear of the events beyond the border too. */
static void follow(hg_locus *locus, hg_point *point) {
    grazing *const g = (grazing *)locus;
    hg_sheet *const sheet = locus->sheet;
    g->margin = g->seen;
    if (sheet->kind->advise != NULL) {
        shift(g, point->z, point->scales, -BEYOND, g->base);
        point->advice = sheet->kind->advise(sheet, g->base);
    }
}

typedef struct {
    grazing *g;
    const hg_point *point;
    hg_margins lists[2];
    double *direction;
    int rank;         /* of the best margin so far; a lower one is better, */
    uint64_t pattern; /* and then the side with fewer events */
} probing;

static void place_probe(const probing *p, double depth) {
    for (int j = 0; j < p->g->locus.sheet->size; j++) {
        p->g->base[j] = p->point->z[j] + depth * p->direction[j] * p->point->scales[j];
    }
}

/* A slider that never slips has any offset, and with that any place of its first slip; but in a
 * mirrored orbit it has none. */
static bool depends_on_offset(const hg_sheet *sheet, const hg_margins *list, int surface) {
    const hg_model *const model = sheet->area->model;
    const int entry = hg_slider_entry(model, surface);
    bool depends = entry >= 0 && !sheet->mirrored;
    for (int k = 0; k < list->count && depends; k++) {
        depends = list->list[k].side != HG_SLIDING ||
                  hg_slider_entry(model, list->list[k].surface) != entry;
    }
    return depends;
}

/* Whether a margin of the nearer probe has doubled at the further one. */
static bool vanishes(const probing *p, const hg_event_margin *near) {
    const hg_event_margin *const far = hg_find_margin(&p->lists[0], near);
    return far != NULL && near->value > 0.0 && fabs(far->value / near->value - 2.0) < 0.3;
}

static void choose(probing *p, const hg_event_margin *margin, double depth) {
    grazing *const g = p->g;
    const hg_sheet *const sheet = g->locus.sheet;
    g->locus.arbitrary = depends_on_offset(sheet, &p->lists[1], margin->surface);
    g->margin = g->seen = *margin;
    g->slope = 100.0 * margin->value / fabs(depth);
    hg_copy(g->last, g->base, sheet->size);
    for (int j = 0; j < sheet->size; j++) {
        g->inward[j] = copysign(1.0, depth) * p->direction[j];
    }
    g->twinned = false;
    for (const hg_event_margin *m = p->lists[1].list; m < p->lists[1].list + p->lists[1].count;
         m++) {
        g->twinned |= m->kind == margin->kind &&
                      fabs(m->phase - margin->phase) > 0.1 * SAME_PHASE && vanishes(p, m);
    }
}

static void probe_side(probing *p, double depth, uint64_t pattern) {
    grazing *const g = p->g;
    hg_sheet *const sheet = g->locus.sheet;
    for (int k = 0; k < 2; k++) {
        place_probe(p, (2 - k) * depth);
        if (sheet->kind->margins(sheet, g->base, &p->lists[k]) != HG_OK) {
            return;
        }
    }
    for (const hg_event_margin *m = p->lists[1].list; m < p->lists[1].list + p->lists[1].count;
         m++) {
        const int rank =
            (int)m->kind + (g->known && pattern != g->pattern ? HG_MARGIN_ARRIVAL + 1 : 0);
        if ((rank < p->rank || (rank == p->rank && pattern < p->pattern)) && vanishes(p, m)) {
            p->rank = rank;
            p->pattern = pattern;
            choose(p, m, depth);
        }
    }
}

/* The two sides must differ, and one on which the orbit does not close is not its own. */
static void probe(probing *p, double depth) {
    grazing *const g = p->g;
    hg_sheet *const sheet = g->locus.sheet;
    uint64_t patterns[2];
    double misses[2];
    for (int k = 0; k < 2; k++) {
        place_probe(p, k == 0 ? depth : -depth);
        const bool found = sheet->kind->evaluate(sheet, g->base, p->point->scales, false) == HG_OK;
        patterns[k] = found ? sheet->pattern : UINT64_MAX;
        misses[k] = found ? sheet->mismatch : INFINITY;
    }
    for (int k = 0; k < 2 && (patterns[0] != patterns[1] || sheet->monodromy == NULL); k++) {
        if (!(misses[k] > 10.0 * sqrt(depth))) {
            probe_side(p, k == 0 ? depth : -depth, patterns[k]);
        }
    }
}

/* Probes along each parameter, and then in two directions of no special kind. */
static bool begin(hg_locus *locus, hg_point *point) {
    grazing *const g = (grazing *)locus;
    hg_context *const context = locus->curve.context;
    const int size = locus->sheet->size;
    const hg_mark mark = hg_scratch_mark(context);
    probing p = {g,
                 point,
                 {hg_margins_new(context, MAX_MARGINS), hg_margins_new(context, MAX_MARGINS)},
                 HG_SCRATCH(context, double, size),
                 INT32_MAX,
                 0};
    for (int k = 0; k < PROBES || (k < 2 * PROBES && p.rank == INT32_MAX); k++) {
        const int which = k % PROBES;
        for (int j = 0; j < size; j++) {
            p.direction[j] = which < 2 ? j == locus->sheet->places[which]
                                       : cos(which + which * j * j) / sqrt(0.5 * size);
        }
        probe(&p, DEPTHS[k / PROBES]);
    }
    hg_release(context, mark);
    if (p.rank == INT32_MAX) {
        return false;
    }
    g->known = true;
    g->pattern = p.pattern;
    hg_copy(point->z, g->last, size);
    return true;
}

hg_locus *hg_grazing_locus(hg_sheet *sheet) {
    static const hg_test_kind test = {1, begin, admit, fill, follow};
    hg_context *const context = sheet->base->context;
    grazing *const g = HG_SCRATCH(context, grazing, 1);
    *g = (grazing){.alike = hg_margins_new(context, MAX_ALIKE),
                   .inward = HG_SCRATCH(context, double, sheet->size),
                   .last = HG_SCRATCH(context, double, sheet->size),
                   .base = HG_SCRATCH(context, double, sheet->size)};
    g->alike.like = &g->margin;
    hg_locus_init(&g->locus, sheet, &test, HG_BIFURCATION_GRAZE);
    return &g->locus;
}
