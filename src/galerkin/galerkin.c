#include "galerkin/galerkin.h"

#include <math.h>

/* No coordinate is measured against less than this part of the largest swing or, since a forced
 * motion may be at rest, of its largest offset. */
static const double SMALLEST_SCALE = 1e-4;

/* A first-order state beside coordinates has other units, so theirs only keep it from zero. */
static const double SMALLEST_STATE = 1e-8;

static const double BALANCED_MEAN = 1e-10; /* of the forces: all that a search leaves of it */

void hg_galerkin_resize(hg_galerkin *g, int terms) {
    hg_context *const context = g->residual->context;
    g->terms = terms;
    g->size = g->residual->unknowns * terms;
    const int count = g->size + HG_EXTRAS;
    g->equations = HG_SCRATCH(context, double, count);
    g->scales = HG_SCRATCH(context, double, count);
    g->lu = hg_lu_new(context, count);
    for (int k = 0; k < 4; k++) {
        g->work[k] = HG_SCRATCH(context, double, 2 * count);
    }
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0.0;
    for (int j = 0; j < count; j++) {
        sum += a[j] * b[j];
    }
    return sum;
}

/* The row that gives x(0) (order 0) or x'(0) (order 1) of a coordinate. */
static void start_row(const hg_galerkin *g, int order, int i, double *row) {
    g->kind->functions(g, 0, 0.0, g->work[0]);
    hg_clear(row, g->size + HG_EXTRAS);
    hg_copy(&row[i * g->terms], &g->work[0][order * g->size + i * g->terms], g->terms);
}

static void condition_row(const hg_galerkin *g, int extra, double *row) {
    if (g->holds[extra] == HG_HOLD_SELF || g->holds[extra] == HG_HOLD_SINE) {
        hg_clear(row, g->size + HG_EXTRAS);
        row[g->holds[extra] == HG_HOLD_SELF ? g->size + extra : g->mean + 1] = 1.0;
    } else {
        start_row(g, g->holds[extra] == HG_HOLD_VELOCITY, 0, row);
    }
}

double hg_galerkin_held(hg_galerkin *g, int extra, const double *unknowns) {
    condition_row(g, extra, g->work[1]);
    return dot(g->work[1], unknowns, g->size + HG_EXTRAS);
}

static bool add_conditions(hg_galerkin *g, const double *unknowns) {
    const int n = g->residual->model->coordinates;
    for (int extra = 0; extra < HG_EXTRAS; extra++) {
        g->equations[g->size + extra] = hg_galerkin_held(g, extra, unknowns) - g->targets[extra];
    }
    for (int k = 0; g->start != NULL && k < 2 * n; k++) {
        start_row(g, k / n, k % n, g->work[1]);
        g->equations[k % n * g->terms + g->mean + k / n] =
            dot(g->work[1], unknowns, g->size) - g->start[k];
    }
    return isfinite(hg_chebyshev_bound(g->equations, g->size + HG_EXTRAS));
}

bool hg_galerkin_evaluate(hg_galerkin *g, const double *unknowns) {
    g->path.omega = unknowns[g->size + HG_OMEGA];
    if (g->assembly != NULL) {
        return g->path.omega > 0.0 && g->assembly->evaluate(g, unknowns) &&
               add_conditions(g, unknowns);
    }
    g->kind->combine(g, unknowns);
    if (!(g->path.omega > 0.0 && hg_residual_sample(g->residual, &g->path, &unknowns[g->size]))) {
        return false;
    }
    hg_find_crossings(g->residual);
    return hg_galerkin_project(g, unknowns);
}

bool hg_galerkin_project(hg_galerkin *g, const double *unknowns) {
    hg_clear(g->equations, g->size);
    g->kind->project(g);
    return add_conditions(g, unknowns);
}

/* Adds to the Jacobian the product of a column with the derivatives of a quantity at one point,
 * whose gradient is given as for a crossing. At a jump, that times the column is the impulse,
 * and the column is work[0], where this leaves the functions there. */
static void add_outer_product(hg_galerkin *g, const double *column, const hg_crossing *at) {
    const int n = g->residual->unknowns;
    double *const functions = g->work[0];
    double *const change = g->work[1];
    g->kind->functions(g, at->piece, at->tau, functions);
    for (int u = 0; u < g->size; u++) {
        change[u] = at->gradient[u / g->terms] * functions[u] +
                    at->gradient[n + u / g->terms] * functions[g->size + u];
    }
    change[g->size + HG_OMEGA] = at->gradient[2 * n];
    for (int w = 0; w < g->size; w++) {
        const double factor = at->jump != NULL ? at->jump[w / g->terms] * column[w] : column[w];
        double *const row = g->lu.matrix + w * g->lu.size;
        for (int u = 0; factor != 0.0 && u <= g->size + HG_OMEGA; u++) {
            row[u] += factor * change[u];
        }
    }
}

/* Adds the weighted integrals of a pull over one panel to those of its equation. */
static void integrate_pull(hg_galerkin *g, int panel, int pull, double *sums) {
    const hg_residual *const r = g->residual;
    const int first = r->pulls[pull].row * g->terms;
    for (int j = 0; j < r->grid->size; j++) {
        const double weight = r->extras[HG_BLEND] * hg_panel_row(r, panel, HG_PANEL_WEIGHT)[j] *
                              hg_panel_row(r, panel, hg_pull_row(r, pull))[j];
        g->kind->functions(g, 0, hg_panel_row(r, panel, HG_PANEL_TAU)[j], g->work[0]);
        hg_move(&sums[first], &sums[first], weight, &g->work[0][first], g->terms);
    }
}

/* A slider that sticks remembers where it was released. Its trial functions know no pieces. */
static void add_releases(hg_galerkin *g, int slider) {
    const hg_residual *const r = g->residual;
    const hg_mark mark = hg_scratch_mark(r->context);
    double *const sums = HG_SCRATCH(r->context, double, g->size);
    double *const gradient = HG_SCRATCH(r->context, double, 2 * r->unknowns + 1);
    for (int p = 0; p < r->count; p++) {
        const int index = hg_panel_phase(r, r->panels[p], slider);
        const hg_slider_phase *const phase = &r->sliders->phases[index];
        if (phase->slip != 0 || isnan(phase->release)) {
            continue;
        }
        for (int k = 0; k < r->pull_count; k++) {
            if (r->pulls[k].slider == slider) {
                integrate_pull(g, p, k, sums);
            }
        }
        if (p + 1 == r->count || hg_panel_phase(r, r->panels[p + 1], slider) != index) {
            hg_offset_gradient(r->sliders, slider, phase, gradient);
            add_outer_product(g, sums, &(hg_crossing){.tau = phase->release, .gradient = gradient});
            hg_clear(sums, g->size);
        }
    }
    hg_release(r->context, mark);
}

/* No equation depends on the mean of a motion that stays within a gap or is held by slipping
 * sliders alone, or on the coefficient of a correction that was zero. If its own equation holds,
 * such an unknown gets the stiffness of the auxiliary oscillator. */
static void anchor_loose_unknowns(hg_galerkin *g) {
    const hg_auxiliary *const l = &g->residual->auxiliary;
    const int count = g->lu.size;
    for (int u = 0; u < g->size; u++) {
        const int f = u % g->terms;
        const bool balanced =
            f < g->mean ? fabs(g->equations[u]) <= BALANCED_MEAN * g->residual->forces[u / g->terms]
                        : f >= g->mean + 2 && g->equations[u] == 0.0;
        const double stiffness = l->masses[u / g->terms] * l->omega * l->omega;
        const double noise = g->residual->sliders != NULL ? BALANCED_MEAN * fabs(stiffness) : 0.0;
        int row = balanced && fabs(g->lu.matrix[u * count + u]) <= noise ? 0 : -1;
        while (row >= 0 && row < count && fabs(g->lu.matrix[row * count + u]) <= noise) {
            row++;
        }
        if (row == count) {
            g->lu.matrix[u * count + u] = stiffness;
        }
    }
}

void hg_galerkin_linearise(hg_galerkin *g) {
    const int n = g->residual->model->coordinates;
    const int count = g->lu.size;
    hg_clear(g->lu.matrix, count * count);
    (g->assembly != NULL ? g->assembly->linearise : g->kind->linearise)(g);
    for (int c = 0; c < g->residual->crossing_count; c++) {
        add_outer_product(g, g->work[0], &g->residual->crossings[c]);
    }
    for (int j = 0; j < g->residual->model->slider_count; j++) {
        add_releases(g, j);
    }
    for (int extra = 0; extra < HG_EXTRAS; extra++) {
        condition_row(g, extra, &g->lu.matrix[(g->size + extra) * count]);
    }
    for (int k = 0; g->start != NULL && k < 2 * n; k++) {
        start_row(g, k / n, k % n, &g->lu.matrix[(k % n * g->terms + g->mean + k / n) * count]);
    }
    anchor_loose_unknowns(g);
}

void hg_galerkin_scale(hg_galerkin *g, const double *unknowns) {
    const bool forced = !g->residual->model->autonomous;
    const int alike = hg_x_count(g->residual->model) * g->terms;
    double largest = 0.0;
    for (int first = 0; first < g->size; first += g->terms) {
        const double *const waves = &unknowns[first + g->mean];
        const double swing = sqrt(dot(waves, waves, g->terms - g->mean));
        const double size = fmax(swing, forced ? fabs(unknowns[first]) : 0.0);
        g->scales[first] = first < alike ? swing : fmax(swing, SMALLEST_SCALE * size);
        largest = first < alike ? fmax(largest, size) : largest;
    }
    for (int first = 0; first < g->size; first += g->terms) {
        const double least = (first < alike ? SMALLEST_SCALE : SMALLEST_STATE) * largest;
        const double scale = largest > 0.0 ? fmax(g->scales[first], least) : 1.0;
        for (int f = 0; f < g->terms; f++) { /* beside an infinite scale any step would be small */
            g->scales[first + f] = isinf(scale) ? NAN : scale;
        }
    }
    g->scales[g->size + HG_OMEGA] = unknowns[g->size + HG_OMEGA];
    g->scales[g->size + HG_DAMPING] = 1.0 + fabs(unknowns[g->size + HG_DAMPING]);
    g->scales[g->size + HG_BLEND] = fabs(unknowns[g->size + HG_BLEND]) + 0.1;
}

double hg_galerkin_norm(const hg_galerkin *g, const double *change) {
    double sum = 0.0;
    for (int u = 0; u < g->size + HG_EXTRAS; u++) {
        sum += (change[u] / g->scales[u]) * (change[u] / g->scales[u]);
    }
    return isnan(sum) ? INFINITY : sqrt(sum);
}
