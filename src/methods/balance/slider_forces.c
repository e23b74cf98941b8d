#include "methods/balance/slider_forces.h"

#include "methods/balance/waves.h"
#include "numerics/motion.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { TERMS = HG_WAVE_NODES + 2, FEW_NODES = 8, MOST_COEFFICIENTS = 50000000 };

/* On this share of a piece, few nodes resolve whatever its series does. */
static const double SHORT_PART = 5e-3;

void hg_slider_start(const hg_contacts *c, double *forces) {
    for (const hg_balance_contact *contact = c->list; contact < c->list + c->count; contact++) {
        const hg_residual *const r = contact->galerkin.residual;
        if (r->sliders == NULL) {
            continue;
        }
        const hg_mark mark = hg_scratch_mark(c->context);
        double *const jets = HG_SCRATCH(c->context, double, 3 * r->model->equation_count);
        r->path->sample(r->path, 0, (const double[]){0.0}, 1, jets, 1);
        for (int j = 0; j < r->model->slider_count; j++) {
            forces[hg_slider_place(c, contact, j)] = jets[hg_jet_row(r->model, 0, r->unknowns + j)];
        }
        hg_release(c->context, mark);
    }
}

static hg_motion own_motion(const hg_balance_contact *contact) {
    const hg_galerkin *const g = &contact->galerkin;
    hg_context *const context = g->residual->context;
    const hg_model *const model = g->residual->model;
    const hg_mark mark = hg_scratch_mark(context);
    const hg_problem problem = {.model = model,
                                .options = &(hg_options){.waveform = true},
                                .start = HG_SCRATCH(context, double, model->state_count)};
    hg_solution solution = {0};
    hg_galerkin_result(g, &problem, &solution);
    hg_motion_discard(context, &solution.motion);
    hg_release(context, mark);
    return solution.first_order;
}

/* Writes the series between two times of one force of a motion, from the rate of that, so that a
 * short piece keeps its slope. piece is where the last one lay. */
static int restrict_to(const hg_grid grids[2], const hg_motion *motion, int force,
                       const double *ends, size_t *piece, double *series) {
    while (*piece + 1 < motion->pieces && motion->breaks[*piece + 1] <= 0.5 * (ends[0] + ends[1])) {
        ++*piece;
    }
    const double *const own = &motion->breaks[*piece];
    const double *const c = hg_motion_series(motion, *piece, force);
    const int terms = hg_motion_terms(motion, *piece);
    const double scale = 2.0 / (own[1] - own[0]);
    const hg_grid *const grid = &grids[ends[1] - ends[0] < SHORT_PART * (own[1] - own[0])];
    double rate[HG_MAX_TERMS];
    double values[HG_MAX_NODES];
    hg_chebyshev_derivative(c, terms, own[1] - own[0], rate);
    const int kept = hg_chebyshev_trim(rate, terms, 0x1p-56 * hg_chebyshev_bound(rate, terms));
    hg_grid_points(grid, ends[0], ends[1], values);
    for (int j = 0; j < grid->size; j++) {
        values[j] = hg_chebyshev_value(rate, kept, scale * (values[j] - own[0]) - 1.0);
    }
    hg_clear(series, TERMS);
    hg_grid_fit(grid, values, series);
    (void)hg_chebyshev_integral(series, grid->size, ends[1] - ends[0],
                                hg_chebyshev_value(c, terms, scale * (ends[0] - own[0]) - 1.0),
                                series);
    return grid->size + 1;
}

/* In scratch memory: the breaks of all motions, ascending. Returns their number. */
static size_t gather_breaks(const hg_contacts *c, const hg_motion *own, double **breaks) {
    size_t count = 0;
    for (int e = 0; e < c->count; e++) {
        count += own[e].pieces + 1;
    }
    double *const all = *breaks = HG_SCRATCH(c->context, double, count + 1);
    count = 1;
    for (int e = 0; e < c->count; e++) {
        for (size_t p = 1; p <= own[e].pieces; p++) {
            all[count++] = own[e].breaks[p];
        }
    }
    gsl_sort(all, 1, count);
    size_t kept = 1;
    for (size_t k = 1; k < count; k++) {
        kept += all[k] - all[kept - 1] > HG_SAME_POINT * all[count - 1];
        all[kept - 1] = kept > 1 ? all[k] : 0.0;
    }
    return kept;
}

hg_status hg_slider_motion(const hg_contacts *c, int count, hg_motion *motion) {
    hg_context *const context = c->context;
    const hg_grid grids[] = {hg_grid_new(context, HG_WAVE_NODES), hg_grid_new(context, FEW_NODES)};
    hg_motion *const own = HG_SCRATCH(context, hg_motion, c->count);
    size_t *const pieces = HG_SCRATCH(context, size_t, c->count);
    double *const series = HG_SCRATCH(context, double, count *TERMS);
    for (int e = 0; e < c->count; e++) {
        own[e] = c->list[e].galerkin.residual->sliders != NULL ? own_motion(&c->list[e]) : own[e];
    }
    double *breaks = NULL;
    const size_t break_count = gather_breaks(c, own, &breaks);
    hg_motion_begin(context, motion, count, 0.0, 1.0);
    for (size_t k = 0; k + 1 < break_count && motion->starts[motion->pieces] < MOST_COEFFICIENTS;
         k++) {
        int terms = 0;
        for (int e = 0; e < c->count; e++) {
            for (int j = 0; j < own[e].coordinates; j++) {
                double *const place = &series[hg_slider_place(c, &c->list[e], j) * TERMS];
                terms =
                    (int)fmax(terms, restrict_to(grids, &own[e], j, &breaks[k], &pieces[e], place));
            }
        }
        hg_motion_add(context, motion, breaks[k + 1], series, terms, TERMS);
        hg_poll(context);
    }
    for (int e = 0; e < c->count; e++) {
        hg_motion_discard(context, &own[e]);
    }
    return motion->starts[motion->pieces] < MOST_COEFFICIENTS
               ? HG_OK
               : hg_fail(context, HG_LIMIT,
                         "The forces of all %d jenkins would have more than %d numbers. Give fewer "
                         "Harmonics.",
                         count, MOST_COEFFICIENTS);
}
